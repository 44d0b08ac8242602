"""Made-up PeriodO data, and short ways to load, export and patch it."""

import copy
import json

from chronotope.curation import patches
from chronotope.exporting.formats import read_export
from chronotope.exporting.streaming import Exporter
from chronotope.search.parameters import as_pairs
from chronotope_indexer import load

GREECE = {"id": "http://www.wikidata.org/entity/Q41", "label": "Greece"}
KILN = "/authorities/p0zz2bb/periods/p0zz2bbk7n2"
TEMPORARY = "https://example.org/.well-known/genid/"


def end(year, label=None):
    return {"label": label or year, "in": {"year": year}}


def definition(key, label, start, stop, **more):
    return {"id": key, "type": "Period", "label": label, "start": end(start), "stop": end(stop), **more}


def authority(key, title, *periods):
    source = {"title": title, "creators": [{"name": "Survey Office"}], "yearPublished": 1999}
    return {"id": key, "type": "Authority", "source": source, "periods": {each["id"]: each for each in periods}}


def dataset():
    kiln = definition(
        "p0zz2bbk7n2",
        "Kiln Phase",
        "-1599",
        "-1099",
        start_note="a key that PeriodO does not have",
        language="http://lexvo.org/id/iso639-1/en",
        localizedLabels={"en": ["Kiln Phase"], "el-Grek": ["Φάση κλιβάνου"], "fr": ["Époque des fours"]},
        spatialCoverage=[GREECE],
        spatialCoverageDescription="Crete",
        note="From the chart.",
        editorialNote="Checked twice.",
        broader="p0zz2bbq4r5",
        source={"locator": "page 12", "partOf": "http://example.org/book"},
    )
    kiln["start"] = {"label": "c. 1650/1600 BC", "in": {"earliestYear": "-1649", "latestYear": "-1599"}}
    loom = definition("p0zz2bbq4r5", "Loom Age", "-2999", "-0999", spatialCoverage=[GREECE])
    rival = definition("p0zz3ccm2m3", "Loom Age", "-2799", "-0899", spatialCoverage=[GREECE])
    return copy.deepcopy(
        {
            "@context": {"@base": "http://n2t.net/ark:/99152/", "id": "@id", "label": "http://example.org/label"},
            "id": "p0d/#authorities",
            "remark": ["about the dataset"],
            "authorities": {
                "p0zz2bb": authority("p0zz2bb", "Island Survey", kiln, loom),
                "p0zz3cc": authority("p0zz3cc", "Mainland Survey", rival),
                "p0zz4dd": authority("p0zz4dd", "Survey With No Periods"),
            },
        }
    )


def in_old_layout(document):
    text = json.dumps(document)
    names = {"authorities": "periodCollections", "periods": "definitions"}
    for current, old in (names | {"Authority": "PeriodCollection", "Period": "PeriodDefinition"}).items():
        text = text.replace(f'"{current}"', f'"{old}"')
    return json.loads(text)


def load_as(store, path, content, **options):
    """Write JSON, text or bytes to a file and load it. Gives the summary and the messages."""
    content = content if isinstance(content, str | bytes) else json.dumps(content, ensure_ascii=False)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    problems = []
    return load(store, path, on_problem=problems.append, **options), " ".join(map(str, problems))


def exported(store, format, **parameters):
    exporter = Exporter(store.catalog, store.snapshot(), read_export(as_pairs({"format": format, **parameters})))

    async def gather():
        return b"".join([piece async for piece in exporter.pieces()])

    return store.run(gather())


def propose(store, operations, by="Proposer"):
    data = operations if isinstance(operations, bytes) else json.dumps(operations).encode()
    with store.changing() as changes:
        return patches.patch_json(*patches.propose(changes, data, by))


def accept(store, patch):
    with store.changing() as changes:
        return patches.patch_json(*patches.accept(changes, patch["id"], "Curator", "99999"))


def pointer(key):
    return key.replace("~", "~0").replace("/", "~1")
