"""The limits on what is loaded. Input past one is refused before it can use up memory."""

MEGABYTE = 2**20

MAX_FILE_BYTES = 2**40
MAX_ITEM_BYTES = 64 * MEGABYTE
"""One XML item, or a JSON or text file that has to be read whole. Finding aids are the largest items."""
MAX_MARC_BYTES = MEGABYTE
MAX_ITEM_TAGS = 3_000_000
"""Start and end tags in one XML item. A tree costs memory by the element, not by the byte."""
MAX_JSON_CONTAINERS = 3_000_000

MAX_XML_DEPTH = 256
"""libxml2's own limit."""
MAX_JSON_DEPTH = 100
MAX_ENTITY_DEPTH = 16
MAX_ENTITY_CHARACTERS = MEGABYTE
"""What a document's own entities may add to it, beyond its own length."""
MAX_PROLOG_CHARACTERS = MEGABYTE

MAX_EXPANSION = 200
"""How many times its own size an archive may grow, once past `FREE_EXPANSION_BYTES`. Catalogs grow 4 to 40 times."""
FREE_EXPANSION_BYTES = 32 * MEGABYTE
MAX_ARCHIVE_DEPTH = 3
MAX_ARCHIVE_MEMBERS = 200_000


def megabytes(size: int) -> str:
    return f"{size // MEGABYTE:,} MB"
