"""Profiles in RDF.

A value that holds in every world is an ordinary triple. Otherwise its place is taken by a multidimensional node,
whose facets each pair a context specifier with a value. A fully reduced profile is therefore plain RDF.
"""

import hashlib
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

import msgspec
from rdflib import RDF, RDFS, BNode, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

from chronotope.collections.context import write_context
from chronotope.collections.profile import ELEMENTS, MAX_DEPTH, MAX_VALUES, SUB_COLLECTION, Profile, Value, is_link
from chronotope.errors import InputError, LimitError
from chronotope.formats.jsontext import parse_json
from chronotope.formats.profile.document import Document
from chronotope.formats.reader import Damage, Notice
from chronotope.formats.xmltree import parse_xml, to_bytes

PREFIXES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "dcmitype": "http://purl.org/dc/dcmitype/",
    "cld": "http://purl.org/cld/terms/",
    "rslp": "http://purl.org/rslp/terms#",
    "marcrel": "http://id.loc.gov/vocabulary/relators/",
    "profile": "urn:chronotope:profile:",
    "mrdf": "urn:chronotope:mrdf:",
}
MRDF = Namespace(PREFIXES["mrdf"])
COLLECTION = URIRef(f"{PREFIXES['dcmitype']}Collection")

_BASE = "http://relative.invalid/"
"""Relative references resolve against this, so that no local path enters a description."""


def _uri(term: str) -> URIRef:
    prefix, _, name = term.partition(":")
    return URIRef(PREFIXES[prefix] + name)


_PROPERTIES = {name: _uri(element.term) for name, element in ELEMENTS.items()}
_ELEMENT_OF: dict[Node, str] = {
    **{_uri(each.term.replace("dc:", "dcterms:")): name for name, each in ELEMENTS.items()},
    **{uri: name for name, uri in _PROPERTIES.items()},
    **{_uri(term): "abstract" for term in ("dc:description", "dcterms:description")},
    **{_uri(term): "location" for term in ("cld:isAccessedVia", "rslp:hasLocation")},
    _uri("dc:format"): "medium",
    _uri("dc:coverage"): "spatial_coverage",
    _uri("dcterms:accrualPolicy"): "accrual_status",
    _uri("rslp:legalStatus"): "legal_status",
    _uri("rslp:owner"): "owner",
    _uri("rslp:contentsDateRange"): "contents_date_range",
    URIRef("http://www.loc.gov/loc.terms/relators/OWN"): "owner",
}
_LABELS = (RDF.value, RDFS.label, _PROPERTIES["title"], _uri("dcterms:title"), URIRef("http://xmlns.com/foaf/0.1/name"))
_MEMBER = re.compile(re.escape(f"{RDF}_") + r"(\d{1,9})")


def to_graph(profile: Profile, uri: str = "") -> Graph:
    """`uri` names a collection that has none of its own."""
    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    # Blank nodes are named alike on every run, and apart from those of any other collection.
    stem = hashlib.sha256(msgspec.msgpack.encode(profile)).hexdigest()[:10]
    _add_profile(graph, profile, uri, (BNode(f"n{stem}x{number:05d}") for number in count()))
    return graph


def write_rdf(profile: Profile, syntax: str, uri: str = "") -> str:
    """`syntax` is one of rdflib's: turtle, xml, json-ld or nt."""
    options: dict[str, Any] = {"context": PREFIXES} if syntax == "json-ld" else {}
    return str(to_graph(profile, uri).serialize(format=syntax, **options))


def _add_profile(graph: Graph, profile: Profile, uri: str, blanks: Iterator[BNode]) -> Node:
    name = next((each for each in (profile.uri, uri) if is_link(each)), None)
    node = URIRef(name) if name else next(blanks)
    graph.add((node, RDF.type, COLLECTION))
    for element, predicate in _PROPERTIES.items():
        values = profile.of(element)
        if values and ELEMENTS[element].bag:
            bag = next(blanks)
            graph.add((node, predicate, bag))
            graph.add((bag, RDF.type, RDF.Bag))
            for number, value in enumerate(values, 1):
                graph.add((bag, URIRef(f"{RDF}_{number}"), _object(graph, [value], blanks)))
        elif ELEMENTS[element].single and any(value.context for value in values):
            graph.add((node, predicate, _object(graph, values, blanks)))
        else:
            for value in values:
                graph.add((node, predicate, _object(graph, [value], blanks)))
    return node


def _object(graph: Graph, values: list[Value], blanks: Iterator[BNode]) -> Node:
    """One plain value, or the multidimensional node of these alternatives."""
    if not any(value.context for value in values):
        return _plain(graph, values[0], blanks)
    node = next(blanks)
    graph.add((node, RDF.type, MRDF.Node))
    for value in values:
        facet = next(blanks)
        graph.add((node, MRDF.facet, facet))
        graph.add((facet, MRDF.context, Literal(write_context(value.context))))
        graph.add((facet, RDF.value, _plain(graph, value, blanks)))
    return node


def _plain(graph: Graph, value: Value, blanks: Iterator[BNode]) -> Node:
    if value.part:
        return _add_profile(graph, value.part, "", blanks)
    if is_link(value.text) and value.element != "identifier" and not value.language:
        return URIRef(value.text)
    return Literal(value.text, lang=value.language or None)


def parse_rdf(text: str) -> Graph:
    """Turtle, N-Triples, RDF/XML or JSON-LD. Nothing is fetched."""
    start = text.lstrip()
    syntax, data = "turtle", text
    if re.match(r"<(?:[?!]|[\w.-]+(?::[\w.-]+)?\s[^>]*xmlns)", start):
        syntax, data = "xml", to_bytes(parse_xml(text.encode())).decode()
    elif re.match(r"\{|\[\s*\{", start):
        syntax = "json-ld"
        _refuse_remote_contexts(parse_json(text))
    try:
        return Graph().parse(data=data, format=syntax, publicID=_BASE)
    except RecursionError:
        raise LimitError("the RDF is nested too deeply") from None
    except Exception as error:  # rdflib's parsers share no exception
        raise InputError(f"not valid RDF ({syntax}): {' '.join(str(error).split())[:200]}") from None


def _refuse_remote_contexts(content: Any, *, in_context: bool = False) -> None:
    if in_context and isinstance(content, str):
        raise InputError(f"the JSON-LD context {content[:100]!r} is never fetched; put its terms in the file")
    if isinstance(content, dict):
        for key, value in content.items():
            _refuse_remote_contexts(value, in_context=key in ("@context", "@import"))
    elif isinstance(content, list):
        for value in content:
            _refuse_remote_contexts(value, in_context=in_context)


def documents_in(graph: Graph) -> Iterator[Document | Damage | Notice]:
    """Each collection that is no part of another, in the form that a curator types."""
    nodes = list(dict.fromkeys(graph.subjects(RDF.type, COLLECTION)))
    if not nodes:
        raise InputError("the RDF describes nothing of the type dcmitype:Collection")
    reader = _GraphReader(graph)
    parts = {each for bag in graph.objects(None, _PROPERTIES[SUB_COLLECTION]) for each in reader.reachable(bag)}
    if not (roots := [node for node in nodes if node not in parts]):
        raise InputError("every collection in the RDF is a part of another, so they form a circle")
    for number, node in enumerate(roots, 1):
        try:
            yield reader.read(node)
        except InputError as error:
            yield Damage(f"collection {number}", str(error))
    for predicate in sorted(reader.unknown):
        yield Notice(f"the property <{predicate}> is not in the collection profile; its values are left out")


class _GraphReader:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._steps = 0
        self.unknown: set[str] = set()

    def read(self, node: Node) -> Document:
        self._steps = 0
        return self._document(node, 0)

    def reachable(self, node: Node) -> list[Node]:
        self._steps = 0
        return [value for value, _ in self._alternatives(node, (), 0)]

    def _document(self, node: Node, depth: int) -> Document:
        if depth > MAX_DEPTH:
            raise LimitError(f"sub-collections form a circle, or nest deeper than the limit of {MAX_DEPTH} levels")
        document: Document = {}
        if isinstance(node, URIRef):
            document = {"identifier": [_name(node)]} if node.startswith(_BASE) else {"uri": str(node)}
        for predicate, target in self._graph.predicate_objects(node):
            if (element := _ELEMENT_OF.get(predicate)) is None:
                self.unknown |= set() if predicate == RDF.type else {str(predicate)}
                continue
            for value, contexts in self._alternatives(target, (), 0):
                marks = {"context": ", ".join(contexts)} if contexts else {}
                is_described = not isinstance(value, Literal) and (value, None, None) in self._graph
                written = self._document(value, depth + 1) if element == SUB_COLLECTION and is_described else None
                document.setdefault(element, []).append(marks | (self._text(value) if written is None else written))
        return document

    def _alternatives(
        self, node: Node, contexts: tuple[str, ...], depth: int
    ) -> Iterator[tuple[Node, tuple[str, ...]]]:
        """The values behind containers, lists and multidimensional nodes, with the contexts on the way."""
        self._steps += 1
        if self._steps > 4 * MAX_VALUES or depth > MAX_DEPTH:
            raise LimitError(f"containers form a circle, or hold more than the limit of {MAX_VALUES:,} values")
        graph = self._graph
        if (context := graph.value(node, MRDF.context)) is not None:
            inner = str(context).strip().removeprefix("[").removesuffix("]").strip()
            contexts, members = (*contexts, inner) if inner else contexts, list(graph.objects(node, RDF.value))
        elif (node, RDF.first, None) in graph:
            members = self._list(node)
        else:
            numbered = [
                (int(m[1]), each) for p, each in graph.predicate_objects(node) if (m := _MEMBER.fullmatch(str(p)))
            ]
            members = [
                *graph.objects(node, MRDF.facet),
                *(each for _, each in sorted(numbered, key=lambda pair: pair[0])),
            ]
            if not members and (node, RDF.type, RDF.Bag) not in graph:
                yield node, contexts
        for member in members:
            yield from self._alternatives(member, contexts, depth + 1)

    def _list(self, node: Node) -> list[Node]:
        try:
            return list(self._graph.items(node))
        except ValueError:
            raise InputError("an RDF list forms a circle") from None

    def _text(self, node: Node) -> Document:
        if not isinstance(node, Literal):
            labels = (label for predicate in _LABELS for label in self._graph.objects(node, predicate))
            fallback = _name(node) if isinstance(node, URIRef) and node != RDF.nil else ""
            node = next((each for each in labels if isinstance(each, Literal)), Literal(fallback))
        return {"value": str(node), "lang": node.language} if node.language else {"value": str(node)}


def _name(node: URIRef) -> str:
    return str(node).removeprefix(_BASE).removeprefix("#")
