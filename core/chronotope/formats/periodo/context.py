"""The JSON-LD context of PeriodO's data, with the few terms that our own periods need beside it."""

from typing import Any

from chronotope.formats.period_links import ARK_BASE

Json = dict[str, Any]

PREFIXES = {
    "bibo": "http://purl.org/ontology/bibo/",
    "chronotope": "urn:chronotope:vocabulary#",
    "dce": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "lexvo": "http://lexvo.org/ontology#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "periodo": f"{ARK_BASE}p0v#",
    "prov": "http://www.w3.org/ns/prov#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "time": "http://www.w3.org/2006/time#",
    "void": "http://rdfs.org/ns/void#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}

_PLAIN = {
    "Authority": "skos:ConceptScheme", "Period": "skos:Concept",
    "label": "skos:prefLabel", "languageTag": "dce:language", "note": "skos:note",
    "editorialNote": "skos:editorialNote",
    "start": "time:intervalStartedBy", "stop": "time:intervalFinishedBy", "in": "time:hasDateTimeDescription",
    "spatialCoverageDescription": "periodo:spatialCoverageDescription",
    "source": "dcterms:source", "title": "dcterms:title", "abstract": "dcterms:abstract", "name": "foaf:name",
    "citation": "dcterms:bibliographicCitation", "locator": "bibo:locator", "yearPublished": "dcterms:issued",
    "periodTypes": "chronotope:periodType", "headings": "chronotope:heading", "citations": "chronotope:citation",
    "modelLabelled": "chronotope:modelLabelled", "modelLabelledFacts": "chronotope:modelLabelledFact",
    "modelLabelledNames": "chronotope:modelLabelledName",
}  # fmt: skip
_LINKS = {
    "authority": "skos:inScheme", "broader": "skos:broader", "narrower": "skos:narrower", "related": "skos:related",
    "predecessor": "chronotope:predecessor", "successor": "chronotope:successor",
    "derivedFrom": "prov:wasDerivedFrom", "sameAs": "owl:sameAs", "seeAlso": "rdfs:seeAlso", "url": "foaf:page",
    "language": "dcterms:language", "script": "lexvo:inScript", "partOf": "dcterms:isPartOf",
    "primaryTopicOf": "foaf:isPrimaryTopicOf", "inDataset": "void:inDataset", "changes": "dcterms:provenance",
}  # fmt: skip
_YEARS = {"year": "time:year", "earliestYear": "periodo:earliestYear", "latestYear": "periodo:latestYear"}
_SETS = {"spatialCoverage": "dcterms:spatial", "creators": "dcterms:creator", "contributors": "dcterms:contributor"}

CONTEXT: Json = {
    "@base": ARK_BASE,
    **PREFIXES,
    "id": "@id",
    "type": "@type",
    **_PLAIN,
    **{term: {"@id": iri, "@type": "@id"} for term, iri in _LINKS.items()},
    **{term: {"@id": iri, "@type": "xsd:gYear"} for term, iri in _YEARS.items()},
    **{term: {"@id": iri, "@container": "@set"} for term, iri in _SETS.items()},
    "dateAccessed": {"@id": "dcterms:date", "@type": "xsd:date"},
    "localizedLabels": {"@id": "skos:altLabel", "@container": "@language"},
    "authorities": {"@id": "rdfs:member", "@container": "@index"},
    "periods": {"@reverse": "skos:inScheme", "@container": "@index"},
}


def terms_of(context: object) -> Json:
    """A context as one table. One given by address is never fetched: it is taken to be PeriodO's."""
    terms: Json = {}
    for part in context if isinstance(context, list) else [context]:
        terms |= part if isinstance(part, dict) else CONTEXT
    return terms


def meaning(term: str, terms: Json) -> Json:
    """A term's definition with its prefixes spelled out, so that two contexts can be compared."""
    definition = terms.get(term)
    parts = definition if isinstance(definition, dict) else {"@id": definition}
    return {key: _spelled_out(value, terms) for key, value in parts.items()}


def _spelled_out(value: object, terms: Json) -> object:
    prefix, colon, rest = value.partition(":") if isinstance(value, str) else ("", "", "")
    return terms[prefix] + rest if colon and isinstance(terms.get(prefix), str) else value


def differing(own: Json, shared: Json) -> Json:
    """The terms to which one context gives another meaning than a second does."""
    return {term: own[term] for term in own if meaning(term, own) != meaning(term, shared)}
