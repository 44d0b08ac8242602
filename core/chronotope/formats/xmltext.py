"""Making XML text safe to parse. The parser never sees a DOCTYPE, so it has nothing to fetch or to expand.

Entities are resolved here: the document's own, then the HTML and ISO names. Every repair is reported.
"""

import re
from collections.abc import Iterator
from html.entities import html5
from typing import BinaryIO

from chronotope.errors import InputError, LimitError
from chronotope.formats.decoding import text_blocks
from chronotope.formats.limits import MAX_ENTITY_CHARACTERS, MAX_ENTITY_DEPTH, MAX_PROLOG_CHARACTERS, megabytes
from chronotope.formats.reader import Warn

_QUOTED = r"""(?:"[^"]*+"|'[^']*+')"""
_COMMENT = r"<!--(?>.*?-->)"
_INSTRUCTION = r"<\?(?>.*?\?>)"
_SUBSET = rf"""(?:{_COMMENT}|{_INSTRUCTION}|{_QUOTED}|[^\]"'])*+"""
_DOCTYPE = rf"""<!DOCTYPE(?:{_QUOTED}|[^\[>"'])*+(?:\[(?P<subset>{_SUBSET})\]\s*)?>"""
_MISCELLANY = rf"(?:\s|{_COMMENT}|{_INSTRUCTION})*+"
_PROLOG = re.compile(rf"{_MISCELLANY}(?:{_DOCTYPE}{_MISCELLANY})?(?=<[^\W\d][^\s/>]*+[\s/>])", re.DOTALL)
_DECLARED = re.compile(rf"{_COMMENT}|<!ENTITY\s+([^\s%]+)\s+({_QUOTED}|SYSTEM|PUBLIC)", re.DOTALL)
_REFERENCE = re.compile(
    r"&(?!(?:amp|lt|gt|quot|apos);)(?:([^\W\d][\w.:-]{0,99});|#([0-9]{1,9});|#x([0-9a-fA-F]{1,8});)?"
)
_VERBATIM = re.compile(r"<(?:!\[CDATA\[|!--|\?)")
_VERBATIM_ENDS = {"<![CDATA[": "]]>", "<!--": "-->", "<?": "?>"}
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LONGEST_REFERENCE = 102


def safe_blocks(stream: BinaryIO, warn: Warn) -> Iterator[str]:
    """A document's text from its root element on, with the same line numbers."""
    blocks = text_blocks(stream)
    text = next(blocks, "")
    while (prolog := _PROLOG.match(text)) is None:
        if len(text) > MAX_PROLOG_CHARACTERS or not (block := next(blocks, "")):
            before = re.match(_MISCELLANY, text, re.DOTALL)
            at = before.end() if before else 0
            line = text.count("\n", 0, at) + 1
            raise InputError(f"line {line}: not well-formed XML: expected an element, found {text[at : at + 40]!r}")
        text += block
    entities = _Entities(prolog["subset"] or "", warn)
    text = "\n" * prolog[0].count("\n") + text[prolog.end() :]
    for block in blocks:
        # Hold back an unfinished tag or reference, so that none is cut in two.
        cut = text.rfind(">") + 1 or max(text.rfind("&", -_LONGEST_REFERENCE), text.rfind("<"), 0) or len(text) - 2
        yield entities.resolve(text[:cut])
        text = text[cut:] + block
    yield entities.resolve(text)


class _Entities:
    def __init__(self, subset: str, warn: Warn) -> None:
        self._declared = {name: value for name, value in reversed(_DECLARED.findall(subset)) if name}
        self._expanded: dict[str, str] = {}
        self._depth = 0
        self._allowance = MAX_ENTITY_CHARACTERS
        self._verbatim_end = ""
        self._warn = warn

    def resolve(self, text: str) -> str:
        """Resolve the references of the next block, except in CDATA sections, comments and instructions."""
        self._allowance += len(text)
        if found := _FORBIDDEN.search(text):
            self._forbidden(ord(found[0]))
            text = _FORBIDDEN.sub(" ", text)
        parts, at = [], 0
        while at < len(text):
            if self._verbatim_end:
                end = text.find(self._verbatim_end, at)
                if end < 0:
                    end = len(text)
                else:
                    self._verbatim_end = ""
                parts.append(text[at:end])
            else:
                opening = _VERBATIM.search(text, at)
                end = opening.end() if opening else len(text)
                self._verbatim_end = _VERBATIM_ENDS[opening[0]] if opening else ""
                parts.append(_REFERENCE.sub(self._replacement, text[at:end]))
            at = end
        return "".join(parts)

    def _replacement(self, found: re.Match[str]) -> str:
        name, decimal, hexadecimal = found.groups()
        if decimal or hexadecimal:
            code = int(decimal) if decimal else int(hexadecimal, 16)
            if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF or _FORBIDDEN.match(chr(code)):
                return self._forbidden(code)
            return found[0]
        if name is None:
            self._warn("an ampersand is not escaped; it was kept as text")
            return "&amp;"
        value = self._declared.get(name, "")
        if value.startswith(("'", '"')):
            return self._own(name, value[1:-1])
        if characters := html5.get(f"{name};"):
            return "".join(f"&#{ord(char)};" for char in characters)
        if value:
            self._warn(f"the entity &{name}; is in another file, which is never read; its text is left out")
            return ""
        self._warn(f"the entity &{name}; is not declared; it was kept as text")
        return f"&amp;{name};"

    def _own(self, name: str, value: str) -> str:
        if name not in self._expanded:
            self._depth += 1
            if self._depth > MAX_ENTITY_DEPTH:
                raise LimitError(f"the entity &{name}; nests deeper than the limit of {MAX_ENTITY_DEPTH} levels")
            if "<" not in value:
                value = value.replace('"', "&quot;").replace("'", "&apos;")
            self._expanded[name] = _REFERENCE.sub(self._replacement, value.replace("\n", " "))
            self._depth -= 1
        self._allowance -= len(self._expanded[name])
        if self._allowance < 0:
            raise LimitError(f"the entity &{name}; expands past the limit of {megabytes(MAX_ENTITY_CHARACTERS)}")
        return self._expanded[name]

    def _forbidden(self, code: int) -> str:
        self._warn(f"the character U+{code:04X} is not allowed in XML; it was replaced by a space")
        return " "
