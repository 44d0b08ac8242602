"""The usual names of a spreadsheet's columns."""

import re
from functools import lru_cache

from chronotope.formats.statements import FIELDS
from chronotope.text import fold

_USUAL_NAMES = {
    "id": "objectid, object id, record id, item id, unique id, pid, uuid, source id, record number, bib id, mms id",
    "title": "name, object name, item title, main title, object title, unittitle, label, titel, titre, titulo, titolo",
    "alternative": "alternative title, alternate title, alt title, other title, other titles, title alternative, "
    "uniform title, variant title, series, series title",
    "creator": "creators, author, authors, artist, artists, artist display name, maker, photographer, composer, "
    "cartographer, names, contributor author, autor, auteur, urheber",
    "contributor": "contributors, editor, recipient, interviewer, interviewee, scribe, translator, illustrator",
    "subject": "subjects, keyword, keywords, tags, topic, topics, subject headings, lcsh, subject lcsh, "
    "subject topic, schlagwort, schlagworter, sujet, materia",
    "genre": "genres, form, genre form, classification",
    "description": "abstract, summary, caption, scope and content, description abstract, beschreibung, descripcion",
    "note": "notes, comment, comments, source, provenance, relation, collection, is part of, transcript, "
    "transcription, object transcript, table of contents, citation, credit line, repository",
    "publisher": "publishers, verlag, editeur",
    "type": "resource type, item type, object type, type of resource, work type, material type",
    "format": "extent, medium, dimensions, material, materials, physical description, format original, "
    "original format, format extent, format medium",
    "language": "languages, lang, language iso, sprache, langue, idioma",
    "rights": "rights statement, rightsstatement, license, licence, copyright, access rights",
    "identifier": "identifiers, accession number, object number, reference code, "
    "local identifier, inventory number, catalog number, catalogue number, doi, ark, handle, identifier uri",
    "shelfmark": "call number, shelf mark, class mark, classmark, signatur, cote, segnatura, signatura",
    "link": "links, url, uri, permalink, reference url, object location, object url, item url",
    "date": "dates, year, created, issued, date created, creation date, date of creation, date issued, date made, "
    "publication date, date published, date of publication, publication year, year published, pub date, pub year, "
    "date original, original date, object date, display date, date display, date text, date range, unitdate, "
    "production date, datum, jahr, datierung, annee, fecha, ano",
    "date_start": "start, begin, start date, begin date, start year, begin year, date begin, year start, date from, "
    "year from, from, earliest date, date earliest, object begin date",
    "date_end": "end, end date, end year, year end, date to, year to, to, latest date, date latest, object end date",
    "approximate": "date is approximate, circa, approximate date flag",
    "other_date": "copyright date, date copyrighted",
    "temporal": "temporal coverage, coverage temporal, subject temporal, period, time period, era, epoch, dynasty, "
    "decade, century, about, dates covered, date depicted, epoche, periode, periodo",
    "spatial": "place, places, location, locations, spatial coverage, coverage spatial, geographic coverage, "
    "geographic, geography, geographic location, geographic subject, subject geographic, place name, region, site, "
    "locality, findspot, geonames, geonames uri, ort, lieu, lugar, luogo",
    "city": "town, village, municipality, stadt, ville, ciudad",
    "state": "province, state province, state or province",
    "country": "nation, land, pays, pais",
    "origin": "place of publication, publication place, publisher location, place of origin, place made, "
    "place of creation, place created, place of production, production place, erscheinungsort",
    "coordinates": "coords, lat long, lat lon, latlong, latitude longitude, geolocation, geometry, wkt, bbox, "
    "bounding box, koordinaten",
    "latitude": "lat, decimal latitude, breitengrad, latitud",
    "longitude": "lon, long, lng, decimal longitude, langengrad, longitud",
    "ignore": "display template, image small, image thumb, thumbnail, filename, file name, parentid, youtubeid, "
    "date accessioned, date available, date modified, date digital, date digitized, description provenance",
}
_FIELD_OF = {
    fold(name): field for field in FIELDS for name in (field, *_USUAL_NAMES.get(field, "").split(", ")) if name
}
_VOCABULARY = re.compile(r"^(?:dc ?terms|dct|dc|dublin core|mods|item type metadata|field) ")
_HINT = re.compile(r"\s*[(\[].*")
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")
_NUMBER = re.compile(r"(?<=\w)(?: (?:no|nr|num)\.?| ?#)$", re.IGNORECASE)
_REPEAT = re.compile(r" ?\d{1,2}$")


@lru_cache(4096)
def usual_field(column: str) -> str:
    """The same for `Date Created`, `dateCreated`, `dc.date.created[en]` and `Date created 2`. Empty if unknown."""
    for spelling in (column, _HINT.sub("", column), _NUMBER.sub(" number", column.replace("_", " "))):
        for name in (fold(spelling), fold(_WORD_START.sub(" ", spelling))):
            if field := _FIELD_OF.get(_REPEAT.sub("", _VOCABULARY.sub("", name))):
                return field
    return ""
