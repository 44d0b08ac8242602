"""Generated entries and queries, and what a brute-force search of them answers. It shares no code with an engine."""

import random
from collections import Counter
from fnmatch import fnmatchcase
from functools import cache

import msgspec
import shapely

from chronotope.engines.entry import Body, Document
from chronotope.engines.interface import Bucket, Position, Write
from chronotope.item import Original
from chronotope.places.place import Box
from chronotope.search.query import And, During, Intersects, Not, Or, Pattern, Phrase, Range, Terms
from chronotope.time.days import FIRST_DAY, LAST_DAY

FIRST_STAMP = 1_700_000_000_000_000

WORDS = ["abbey", "abbot", "able", "bell", "belle", "crete", "drama", "drum", "москва", "東", "𐌰𐌱", "1588", "w" * 300]
TAGS = [f"tag {n:02}" for n in range(12)] + ["Zürich", "zebra", "Ａ", "𝐀", "a*b", 'say "no"']
# Few enough that spans often touch, nest and coincide; wide enough for geology and open ends.
DAYS = sorted(
    {FIRST_DAY, LAST_DAY, *(day + step for day in (-(10**12), -(10**9), -65536, -256, 0, 4096) for step in (-1, 0, 1))}
)
LONGITUDES = [-180, -179.5, -120, -60.25, -0.1, 0, 0.1, 10, 33.3, 100, 170, 179.5, 180]
LATITUDES = [-90, -60, -17.1, 0, 0.1, 20, 51.5, 75, 90]


def write(entry_id, stamp, *, digest=1, replaces=False, data=b"", **fields):
    """A write with just these fields. Its stamp is counted from `FIRST_STAMP`."""
    body = Body(entry_id, "note", "test", (), False, Original("test", data), msgspec.Raw(b"\xc0"))
    fields = {name: value for name, value in fields.items() if value}
    return Write(Document(entry_id, digest, fields, msgspec.msgpack.encode(body)), FIRST_STAMP + stamp, replaces)


def generate(count, seed=1):
    rng = random.Random(seed)
    ranks = rng.sample(range(-count, count), count)
    return [
        write(
            f"e{n}",
            n,
            digest=rng.getrandbits(63),
            title=_text(rng),
            notes=_text(rng),
            tag=rng.sample(TAGS, rng.randrange(4)),
            topic=list({f"t{int(rng.paretovariate(0.5))}" for _ in range(rng.randrange(5))}),
            source=[rng.choice("abc")],
            millifeet=[rng.choice((0, 500, 1000, 1000, 10**10))] if rng.random() < 0.7 else [],
            about=[_span(rng) for _ in range(rng.randrange(4))],
            about_edges=rng.sample(range(-20, 20), rng.randrange(3)),
            about_middle=[rng.choice(DAYS) for _ in range(rng.randrange(3))],
            shape=[_shape(rng) for _ in range(rng.choice((0, 1, 1, 2)))],
            # Neighbours that a float cannot tell apart.
            created_order=[2**62 + ranks[n]],
            about_order=[ranks[-n]],
            title_order=[f"{rng.choice(WORDS)[:9].encode().hex()}00{n:010x}"],
        )
        for n in range(count)
    ]


def _text(rng):
    values = [" ".join(rng.choices(WORDS, k=rng.randint(1, 4))) for _ in range(rng.randrange(3))]
    return f"| {' | '.join(values)} |" if values else ""


def _span(rng):
    return tuple(sorted(rng.choice(DAYS) if rng.random() < 0.7 else rng.randint(-5000, 5000) for _ in "ab"))


def _shape(rng):
    def scattered(count):
        # Off the grid of the queries, so that no slanting edge passes within rounding of a corner.
        x, y, reach = rng.uniform(-60, 60), rng.uniform(-40, 40), rng.choice((5, 40, 119))
        return [(x + rng.uniform(-reach, reach), y + rng.uniform(-reach, reach) * 0.4) for _ in range(count)]

    (west, east), (south, north) = sorted(rng.choices(LONGITUDES, k=2)), sorted(rng.choices(LATITUDES, k=2))
    hull = shapely.MultiPoint(scattered(5)).convex_hull
    shapes = [
        shapely.Point(west, south),
        shapely.MultiPoint([(west, south), (east, north)]).envelope.convex_hull,
        shapely.MultiPolygon([shapely.box(170, -20, 180, -10), shapely.box(-180, -20, -179.5, -10)]),
        shapely.LineString(scattered(3)),
        hull,
        hull.reverse(),
        hull.difference(shapely.affinity.scale(hull, 0.8, 0.8, origin="centroid")),
        shapely.GeometryCollection([shapely.MultiPoint(scattered(2)), hull]),
    ]
    return rng.choice(shapes).wkt


def span_query(rng):
    return During("about", rng.choice(("overlaps", "within", "contains")), *_span(rng))


def shape_query(rng):
    south, north = sorted(rng.choices(LATITUDES, k=2))
    return Intersects(Box(rng.choice(LONGITUDES), south, rng.choice(LONGITUDES), north))


def phrase_query(rng):
    return Phrase(rng.choice(("title", "notes")), tuple(rng.choices([*WORDS, "|", "|"], k=rng.randint(1, 3))))


def pattern_query(rng):
    masks = ["ab*", "*e", "b?ll*", "dr?m*", "?", "??", "*o*", "мос*", "a.*", "www*", "none*", "|", "crete", "1588"]
    return Pattern("title", tuple(rng.choices(masks, k=rng.choice((1, 1, 2, 2, 3)))))


def terms_query(rng):
    field, values = rng.choice((("tag", TAGS), ("title", WORDS), ("id", [f"e{n}" for n in range(40)])))
    return Terms(field, tuple(rng.sample(values, rng.choice((0, 1, 1, 2, 3, 13)))))


def range_query(rng):
    field, values = rng.choice((("about_middle", DAYS), ("created_order", range(2**62 - 99, 2**62 + 99))))
    return Range(field, *(rng.choice((rng.choice(values), rng.choice(values), None, 2**70, -(2**70))) for _ in "ab"))


def boolean_query(rng, depth=3):
    if depth == 0 or rng.random() < 0.25:
        return rng.choice((span_query, shape_query, phrase_query, pattern_query, terms_query, range_query))(rng)
    kind = rng.choice((And, Or, Or, Not))
    if kind is Not:
        return Not(boolean_query(rng, depth - 1))
    return kind(tuple(boolean_query(rng, depth - 1) for _ in range(rng.choice((0, 1, 2, 2, 2, 3)))))


def values(entry, field):
    given = {"id": [entry.document.id], "stamp": [entry.stamp], **entry.document.fields}.get(field, [])
    return given.split() if isinstance(given, str) else given


def matches(entry, query):
    match query:
        case Terms(field, wanted):
            return any(value in wanted for value in values(entry, field))
        case Phrase(field, words) | Pattern(field, words):
            text = values(entry, field)
            return any(all(map(fnmatchcase, text[n:], words)) for n in range(len(text) - len(words) + 1))
        case Range(field, low, high):
            return any((low is None or low <= n) and (high is None or n <= high) for n in values(entry, field))
        case During(field, "overlaps", first, last):
            return any(start <= last and first <= end for start, end in values(entry, field))
        case During(field, "within", first, last):
            return any(first <= start and end <= last for start, end in values(entry, field))
        case During(field, "contains", first, last):
            return any(start <= first and last <= end for start, end in values(entry, field))
        case Intersects(box):
            return any(_geometry(wkt).intersects(area) for wkt in values(entry, "shape") for area in _areas(box))
        case And(parts):
            return all(matches(entry, part) for part in parts)
        case Or(parts):
            return any(matches(entry, part) for part in parts)
        case Not(part):
            return not matches(entry, part)
    raise AssertionError(query)


_geometry = cache(shapely.from_wkt)


@cache
def _areas(box):
    sides = [(box.west, box.east)] if box.west <= box.east else [(box.west, 180), (-180, box.east)]
    return [shapely.MultiPoint([(west, box.south), (east, box.north)]).envelope.convex_hull for west, east in sides]


def ranked(entries, query, order):
    """(id, position) of every match, in order."""

    def position(entry):
        rungs = [next((n for n, q in enumerate(each) if matches(entry, q)), len(each)) for each in order.ladders]
        return Position(tuple(rungs), values(entry, order.field)[0])

    found = [(entry.document.id, position(entry)) for entry in entries if matches(entry, query)]
    found.sort(key=lambda hit: hit[1].key, reverse=order.descending)
    return sorted(found, key=lambda hit: hit[1].rungs)


def buckets(entries, query, facet):
    counts, weights = Counter(), Counter()
    for entry in entries:
        if matches(entry, query):
            for value in set(values(entry, facet.field)):
                if facet.only is None or value in facet.only:
                    counts[value] += 1
                    weights[value] += sum(values(entry, facet.weight))
    amounts = weights if facet.weight else counts
    largest = sorted(counts, key=lambda value: (-amounts[value], value))[: facet.size]
    return [Bucket(value, counts[value], weights[value], _parts(entries, query, facet, value)) for value in largest]


def _parts(entries, query, facet, value):
    inside = And((query, Terms(facet.field, (value,))))
    return tuple(buckets(entries, inside, facet.of_parts())) if facet.split else ()
