"""Reading records from text, as a load does, without a store."""

import io
from functools import cache

from chronotope.formats import registry
from chronotope.formats.reader import Chunk
from chronotope.interpreting.interpreter import Additions, StoreInterpreter
from chronotope.places.gazetteer import bundled

NAMESPACES = (
    'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" '
    'xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
)


def interpreter(day_first=False):
    return _interpreter(day_first)


@cache
def _interpreter(day_first):
    return StoreInterpreter(Additions(), day_first=day_first)


def pieces(content, name="file", options=None):
    data = content.encode() if isinstance(content, str) else content
    return list(registry.split(registry.detect(data, name), io.BytesIO(data), options or {}))


def records(content, name="file", options=None):
    reader = interpreter("day_first" in (options or {}))
    reader.remarks = []
    chunks = [piece for piece in pieces(content, name, options) if isinstance(piece, Chunk) and not piece.deleted]
    return [registry.parser(chunk.original.format).parse(chunk.original, reader).item for chunk in chunks]


def dublin_core(*elements):
    """Each element is (name, text)."""
    children = "".join(f"<{name}>{text}</{name.split()[0]}>" for name, text in elements)
    return f"<oai_dc:dc {NAMESPACES}>{children}</oai_dc:dc>"


def years(spans):
    return [(span.start_year, span.end_year) for span in spans]


def sites(places):
    """`Erie, Illinois` for a place that was found, and `in Illinois` for one that fell back on its parent."""
    gazetteer, found = bundled(), []
    for place in places:
        if place.id is None:
            found.append(f"?{place.label}")
            continue
        wider = [name for name in gazetteer.within(place.id) if not name.endswith(" County")]
        own = gazetteer.get(place.id)
        name = f"{own.name}, {wider[0]}" if own.kind == "city" or own.name.endswith(" County") else own.name
        found.append(name if place.exact else f"in {name}")
    return found
