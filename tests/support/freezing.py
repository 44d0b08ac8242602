"""A frozen store of each format, with its layout and the answers that it gave. Every release must open them all."""

import argparse
import json
import shutil
import tempfile
import zipfile
from pathlib import Path

import msgspec
import tantivy
from msgspec import inspect

from chronotope import Store
from chronotope.changes import changing
from chronotope.curation import patches
from chronotope.engines.elasticsearch.control import Control
from chronotope.engines.elasticsearch.mapping import control_mapping, entries_mapping
from chronotope.engines.embedded.schema import SCHEMA, to_tantivy
from chronotope.engines.entry import STORE_FORMAT, Body
from chronotope.engines.interface import Write
from chronotope.formats.periodo.definition import Dataset, Definition
from chronotope.item import Item, Original
from chronotope.places import gazetteer
from chronotope.places.place import Place
from chronotope.preparing import BUNDLE_NOTE
from chronotope.search.documents import item_document, note_id, state_id
from chronotope.search.fields import FIELDS
from chronotope_indexer import delete, load
from chronotope_indexer.harvesting import progress
from tests.support import periods
from tests.support.finding_aids import FOLKLORE, aid
from tests.support.marc import iso, marc
from tests.support.stores import record

FORMATS = Path(__file__).parents[1] / "faults" / "formats"

STORED_TYPES = (Body, Item, Place, patches.Patch, patches.Content, progress.Progress, Dataset, Definition, Control)

SEARCHES = (
    {"q": "plzen"},
    {"q": '"harbour charts"'},
    {"from_": 1560, "to": 1570, "time": "about"},
    {"from_": -300, "to": -200},
    {"from_": 1800, "to": 1999, "relation": "within", "time": "created"},
    {"place": "England"},
    {"place": "Millbrook Fen"},
    {"bbox": "179,-18,179.5,-17"},
    {"bbox": "0.1,52.1,0.2,52.2"},
    {"period": "periodo:p0zz2bbk7n2"},
    {"kind": "period", "source": "survey"},
    {"kind": "collection", "t": "1990"},
    {"subject": "Drama", "language": "eng"},
    {"sort": "date"},
    {"sort": "-title"},
)

_PLACE = {"type": "Feature", "properties": {"name": "Millbrook Fen"}}
FILES = {
    "places.geojson": json.dumps({**_PLACE, "geometry": {"type": "Point", "coordinates": [0.3, 52.4]}}),
    "survey.json": json.dumps(periods.dataset()),
    "reigns.csv": "id,period,start,stop,places\nfen,Fen Drainage,1630,ca. 1655,Millbrook Fen\n",
    "catalog.mrc": iso(
        marc("1", "Plays", "100 1_$aKyd, Thomas", "020 __$a9780000000002", "650 _0$aDrama$zEngland$y1558-1603"),
        marc("2", "Plzeň café", "651 _0$aRome$xHistory$y265-30 B.C.", dates="s1850    "),
        marc("3", "Harbour charts", "034 1_$dE1770000$eW1780000$fS0160000$gS0190000", kind="em"),
        marc("4", "Kilns", "651 _0$aGreece$xAntiquities", "648 _7$a1500-1200 B.C.", dates="c19729999"),
        marc("5", "Withdrawn"),
    ),
    "objects.csv": (
        'id,title,date,coverage,geometry\n1,Eel trap,12/01/1892,Millbrook Fen,"POLYGON((0 52,1 52,0 53,0 52))"\n'
    ),
    "letters.xml": (
        '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">'
        "<dc:identifier>a</dc:identifier><dc:title>A letter</dc:title><dc:date>ca. 1900</dc:date></dc>"
    ),
    "prints.xml": (
        '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>A print</title></titleInfo>'
        "<originInfo><dateCreated>1810</dateCreated></originInfo></mods>"
    ),
    "mill.xml": aid(
        "<unitdate>1880-1890</unitdate><physdesc><extent>12 linear feet</extent></physdesc>",
        "<controlaccess><subject>Mills</subject></controlaccess><dsc><c><did><unittitle>Ledgers</unittitle></did></c></dsc>",
    ),
    "folklore.yaml": FOLKLORE.read_text(),
}


def layout():
    """Lines that say how a store is written."""
    with tempfile.TemporaryDirectory() as folder:
        tantivy.Index(SCHEMA, folder)
        schema = json.loads(Path(folder, "meta.json").read_text())["schema"]
    sample = record(
        "1",
        "The Plzeň café: 東京",
        about=["250 B.C.", "1558-1603"],
        created=["1972-"],
        subjects=["Drama--History--To 1500"],
        shapes=("POINT (1 2)",),
    )
    terms = to_tantivy(Write(item_document(sample, Original("test", b""), gazetteer.bundled()), 1, False))[0].to_dict()
    mappings = {"entries": entries_mapping(), "control": control_mapping()}
    return [
        *(f"field {name}: {field.type}{' column' * field.column}" for name, field in FIELDS.items()),
        *(f"tantivy {json.dumps(field)}" for field in schema),
        *(f"{index} {n}: {json.dumps(each)}" for index, m in mappings.items() for n, each in m["properties"].items()),
        *(
            f"sample {name}: {sorted(values)}"
            for name, values in sorted(terms.items())
            if name not in ("body", "digest")
        ),
        f"ids: {note_id('topic', 'key')}, {state_id('id', 0)}",
    ]


def encodings():
    """Lines that say what can be decoded. A type may gain lines, except those that say what it needs."""
    lines, seen = set(), set()

    def forms(kind):
        match kind:
            case inspect.Metadata():
                return forms(kind.type)
            case inspect.UnionType():
                return [form for each in kind.types for form in forms(each)]
            case inspect.LiteralType():
                return [repr(each) for each in kind.values]
            case inspect.CollectionType():
                return [f"list of {form}" for form in forms(kind.item_type)]
            case inspect.TupleType():
                return [f"tuple with {form} at {n}" for n, each in enumerate(kind.item_types) for form in forms(each)]
            case inspect.DictType():
                return [f"map to {form}" for form in forms(kind.value_type)]
            case inspect.StructType() | inspect.NamedTupleType():
                describe(kind)
                return [kind.cls.__name__]
        return [type(kind).__name__.removesuffix("Type").lower()]

    def describe(kind):
        if kind.cls in seen:
            return
        seen.add(kind.cls)
        name = kind.cls.__name__
        lines.add(f"{name} has the tag {getattr(kind, 'tag_field', None)}={getattr(kind, 'tag', None)}")
        for number, field in enumerate(kind.fields):
            place = f"{number}:{field.name}" if getattr(kind, "array_like", True) else field.encode_name
            lines.update(f"{name} {place} may be {form}" for form in forms(field.type))
            if field.required:
                lines.add(f"{name} needs {place}")
            elif field.default is not msgspec.NODEFAULT:
                lines.add(f"{name} {place} defaults to {msgspec.json.encode(field.default).decode()}")

    for each in inspect.multi_type_info(STORED_TYPES):
        forms(each)
    return sorted(lines)


def answers(store):
    """What a store holds and finds, as far as that does not hang on the bundled data or on wording."""

    def item(item_id):
        found = store.run(store.catalog.entry(item_id))
        shown = store.item(item_id)
        spans = [shown["span"]] if found.kind == "period" else shown["about"] + shown["created"]
        places = [each["id"] for each in shown["places"]]
        facts = [shown.get("title") or shown["label"], [[each["begin"], each["end"]] for each in spans], places]
        return [found.stamp, found.original.format, len(found.original.data), *facts]

    def found(parameters):
        ids = [hit["id"] for hit in store.search(**parameters)["hits"]]
        return ids if "sort" in parameters else sorted(ids)

    ids = found({}) + found({"kind": "period", "source": ["survey", "reigns"]})
    return {
        "items": {each: item(each) for each in ids},
        "searches": {json.dumps(each): found(each) for each in SEARCHES},
        "subjects": {each["value"]: each["count"] for each in store.search()["facets"]["subject"]},
        "centuries": [each["count"] for each in store.search(from_=1500, to=1999, interval=100)["facets"]["time"]],
        "linear_feet": store.overview()["linear_feet"],
        "deleted": store.run(store.engine.get("catalog:5")).deleted,
        "patches": sorted(msgspec.json.decode(each, type=patches.Patch).status for each in _notes(store, "patch")),
        "harvests": [msgspec.json.decode(each, type=progress.Progress).since for each in _notes(store, progress.TOPIC)],
    }


def _notes(store, topic):
    return store.run(store.catalog.notes(topic))


def _fill(store, inputs):
    with changing(store.engine) as changes:
        changes.put_note(progress.TOPIC, "letters:0", msgspec.json.encode(progress.Progress(since="2024-03-05")))
    for name, content in FILES.items():
        (inputs / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        summary = load(store, inputs / name)
        assert summary.loaded == summary.read > 0, (name, summary)
    delete(store, ["catalog:5"])
    for note in ("Accepted.", "Still open."):
        with store.changing() as changes:
            operation = {"op": "replace", "path": f"{periods.KILN}/note", "value": note}
            patch, _ = patches.propose(changes, json.dumps([operation]).encode(), "tests")
        if note == "Accepted.":
            with store.changing() as changes:
                patches.accept(changes, patch.id, "tests", store.settings.curation.naan)


def freeze(folder):
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as inputs, Store(Path(inputs, "store")) as store:
        # The bundled periods are left out for their size. Whatever opens the store takes them for out of date.
        store._prepared = True
        with changing(store.engine) as changes:
            changes.put_note(*BUNDLE_NOTE, b"none")
        _fill(store, Path(inputs))
        (folder / "answers.json").write_text(json.dumps(answers(store), indent=1, ensure_ascii=False) + "\n")
        with zipfile.ZipFile(folder / "store.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(Path(store.engine.location).rglob("*")):
                archive.write(path, path.relative_to(store.engine.location))
    for name, lines in (("layout", layout()), ("encodings", encodings())):
        (folder / f"{name}.txt").write_text("\n".join(lines) + "\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--again", action="store_true", help="replace it, which is right only before its first release")
    again, folder = parser.parse_args().again, FORMATS / str(STORE_FORMAT)
    if folder.exists() and not again:
        parser.error(f"format {STORE_FORMAT} is frozen already: raise STORE_FORMAT, or give --again")
    with tempfile.TemporaryDirectory() as draft:
        freeze(Path(draft, "new"))
        shutil.copytree(Path(draft, "new"), folder, dirs_exist_ok=True)
    print(f"Froze {folder}")
