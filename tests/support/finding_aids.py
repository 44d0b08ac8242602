"""Finding aids and profiles for tests."""

from io import BytesIO
from pathlib import Path

from chronotope.formats import registry
from chronotope.formats.reader import Chunk
from chronotope.interpreting.interpreter import Additions, StoreInterpreter
from chronotope_indexer import load

FOLKLORE = Path(__file__).parents[2] / "docs" / "examples" / "folklore.yaml"


def aid(did="", rest="", *, title="Mill papers", root="", archdesc=""):
    """An EAD 2002 document. `root` and `archdesc` are attributes of those elements."""
    return (
        f"<ead {root}><eadheader><eadid>mill</eadid><filedesc><titlestmt><titleproper>Guide</titleproper></titlestmt>"
        f'</filedesc></eadheader><archdesc level="collection" {archdesc}>'
        f"<did><unittitle>{title}</unittitle>{did}</did>{rest}</archdesc></ead>"
    )


def ead3(did="", rest=""):
    return (
        '<ead xmlns="http://ead3.archivists.org/schema/"><control><recordid>mill3</recordid></control>'
        f'<archdesc level="collection"><did><unittitle>Mill papers</unittitle>{did}</did>{rest}</archdesc></ead>'
    )


def parse_all(text, name="file"):
    """What the loader makes of a file's text, short of storing it."""
    data = text.encode() if isinstance(text, str) else text
    interpreter = StoreInterpreter(Additions(), day_first=False)
    pieces = registry.split(registry.detect(data, name), BytesIO(data), {})
    chunks = [piece for piece in pieces if isinstance(piece, Chunk)]
    return [registry.parser(each.original.format).parse(each.original, interpreter) for each in chunks]


def read(text):
    (parsed,) = parse_all(text)
    return parsed.item


def load_texts(store, folder, texts, **options):
    """Write files by name into the folder and load it as the source `test`. Gives the summary and the problems."""
    folder = folder / "input"
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    problems = []
    return load(store, folder, source="test", on_problem=problems.append, **options), problems


def years(spans):
    return [(span.start_year, span.end_year) for span in spans]


def titles(store, q="", **parameters):
    return sorted(hit["title"] for hit in store.search(q, **parameters)["hits"])
