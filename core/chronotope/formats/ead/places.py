"""Placing a finding aid whose subjects name no place, so that a period can still find it by its dates."""

import re
from collections.abc import Iterator
from itertools import islice

from chronotope.formats.ead.tree import text_of
from chronotope.formats.reader import Interpreter
from chronotope.formats.xmltree import Element
from chronotope.places.gazetteer import Gazetteer
from chronotope.places.place import PlaceRef

_MARKED = ("did/unittitle//geogname", "did/abstract//geogname", "scopecontent//geogname")
_MOST_MARKED = 20
_ISIL = re.compile(r"([A-Za-z]{2})-\S")
_STATE_AND_ZIP = re.compile(r"[a-z], [A-Z]{2},? \d{5}\b")


def marked_places(archdesc: Element, interpreter: Interpreter) -> Iterator[PlaceRef]:
    """The known places that are marked up in the title, the abstract or the scope note."""
    for name in islice((each for path in _MARKED for each in archdesc.iterfind(path)), _MOST_MARKED):
        text = name.get("normal", "").strip() or text_of(name)
        if text and (place := interpreter.gazetteer.heading([text])).id:
            yield place


def holding_country(root: Element, did: Element, gazetteer: Gazetteer) -> tuple[PlaceRef, ...]:
    """The repository's country. A MARC record of the same collection gives it as the place of making too."""
    for code in _country_codes(root, did):
        if code and (found := gazetteer.coded("iso", code.strip().upper().replace("UK", "GB"))):
            return (PlaceRef(found[0].name, found[0].id),)
    return ()


def _country_codes(root: Element, did: Element) -> Iterator[str]:
    coded = [*did.iterchildren("unitid"), *root.iterfind("eadheader/eadid"), *root.iterfind("*/maintenanceagency")]
    yield from (each.get("countrycode", "") for each in coded)
    agencies = [
        each.get("repositorycode") or each.get("mainagencycode") or each.findtext("agencycode") for each in coded
    ]
    yield from (isil[1] for each in agencies if (isil := _ISIL.match((each or "").strip())))
    for address in (*did.iterfind("repository"), *root.iterfind("*/filedesc/publicationstmt/address")):
        if _STATE_AND_ZIP.search(text_of(address)):
            yield "US"
