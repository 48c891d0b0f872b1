"""Records to triples, driven by the model's declarations.

The triples are Turtle text in which records are relative IRIs such as `<tate/N00530>`. Read with the prefixes of
`namespaces` and the base `{base}id/`, the same text serves the validator, the graph and any base URI.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from json.encoder import encode_basestring as quoted
from typing import Any

from pyoxigraph import Quad, RdfFormat, parse

from xobase.identity import is_iri, path_of
from xobase.languages import language_tag
from xobase.model.classes import rdf_types
from xobase.model.declarations import Field, Kind, Part, fields, rdf_class
from xobase.model.edges import Arc, needs_node, stated_arcs
from xobase.model.record import Record
from xobase.model.unrolling import Unrolled, filled
from xobase.namespaces import TURTLE_PREFIXES
from xobase.vocabulary.values import value_list

#: Stands for a part's IRI. A literal has it escaped, and an IRI cannot have it.
_HERE = "\0"


@lru_cache(maxsize=32768)
def node(key: str) -> str:
    return f"<{path_of(key)}>"


def literal(value: str | int | float | bool, language: str | None = None) -> str:
    if isinstance(value, str):
        return f"{quoted(value)}@{language}" if language else quoted(value)
    if isinstance(value, float):  # Oxigraph's spelling, so that the graph and a description agree.
        return quoted(f"{value:.7f}".rstrip("0").rstrip(".")) + "^^xsd:decimal"
    return str(value).lower()


def statement(subject: str, pairs: Iterable[str]) -> str:
    """One subject with its "property object" pairs; nothing if there are none."""
    text = ";".join(pairs)
    return f"{subject} {text} .\n" if text else ""


def status_triple(key: str, status: str) -> str:
    return f"{node(key)} xb:status xb:{status.capitalize()} .\n"


def quads(turtle: str, base: str) -> Iterator[Quad]:
    """Parses text that this module wrote."""
    return parse(TURTLE_PREFIXES + turtle, RdfFormat.TURTLE, base_iri=base + "id/")


def encode(record: Record, stated: list[Arc] | None = None, stated_elsewhere: Iterable[Arc] = ()) -> str:
    """The triples of a record and its parts. `stated` is its `stated_arcs`, for a caller who has them.

    A direct triple is written with its subject, so an edge stated at its right end gives only its node here, and its
    direct triple where the record on the left is encoded with it among `stated_elsewhere`.
    """
    key, parts = record.key, [""]
    path, arcs = path_of(key), stated_arcs(record) if stated is None else stated
    pairs = [_types(type(record)), f"xb:id {quoted(key)}", *_pairs(record, path + "#", parts)]
    if arcs or stated_elsewhere:
        direct = (*[arc for arc in arcs if not arc.inverse], *stated_elsewhere)
        pairs += {f"{arc.property} {node(arc.right)}": None for arc in direct}
    for position, arc in enumerate(filter(needs_node, arcs), 1):
        ends = f"icono:from {node(arc.left)};icono:relation {arc.property};icono:to {node(arc.right)}"
        pairs.append(
            "icono:edge " + _part(arc.edge, f"{path}#edge-{position}", parts, f";xb:position {position};{ends}")
        )
    parts[0] = f"<{path}> {';'.join(pairs)} .\n"
    return "".join(parts)


@cache
def _types(cls: type[Record]) -> str:
    return "a " + ",".join(rdf_types(cls))


def _part(part: Part, iri: str, parts: list[str], more: str = "") -> str:
    cls, pieces = _template(part)
    parts.append(f"<{iri}> a {cls}{more}{iri.join(pieces)}")
    return f"<{iri}>"


@lru_cache(maxsize=32768)
def _template(part: Part) -> tuple[str, tuple[str, ...]]:
    """A part's class, and its other triples cut at each use of its IRI. The same parts come again and again."""
    inner: list[str] = []
    pairs = ["", *_pairs(part, _HERE + "-", inner)]
    for property, attribute in part.computed.items():
        if (value := getattr(part, attribute)) is not None:
            pairs.append(f"{property} {literal(value)}")
    return rdf_class(type(part)), tuple(f"{';'.join(pairs)} .\n{''.join(inner)}".split(_HERE))


def _pairs(part: Part, stem: str, parts: list[str]) -> list[str]:
    pairs: list[str] = _WRITING.of(type(part))(part, stem, parts)
    return pairs


def _writing(code: Unrolled, cls: type[Part]) -> Iterator[str]:
    yield "pairs = []"
    for field in fields(cls):
        if field.term.unencoded or field.name == "edges":
            continue
        if field.term.tagged:
            action = f"pairs.append({code.name(_tagged)}({field.property!r}, value, part))"
        elif field.kind is Kind.PART or field.term.ordered:
            action = f"pairs += {code.name(_nodes_writer(field))}(value, stem, parts)"
        elif field.many:
            action = f"pairs += map({code.name(_writer(field))}, value)"
        elif field.kind is Kind.TEXT:
            action = f"pairs.append({field.property + ' '!r} + {code.name(quoted)}(value))"
        else:
            action = f"pairs.append({code.name(_writer(field))}(value))"
        yield f"{code.if_filled(field)} {action}"
    yield "return pairs"


_WRITING = Unrolled("part, stem, parts", _writing)


def _tagged(property: str, text: str, part: Part) -> str:
    return f"{property} {literal(text, language_tag(getattr(part, 'lang', None)))}"


def _bare_text(parts: tuple[Part, ...]) -> str | None:
    """The shorthand of a lone part that says nothing else."""
    if len(parts) != 1 or len(held := filled(parts[0])) != 1:
        return None
    return held[0][1] if held[0][0].name == parts[0].shorthand else None


def _nodes_writer(field: Field) -> Callable[[Any, str, list[str]], list[str]]:
    """What gives the pairs for a field whose values are nodes, and adds their own triples to `parts`."""
    property, name, brief = field.property, field.property.partition(":")[2], field.term.brief

    def one(value: Part, stem: str, parts: list[str]) -> list[str]:
        return [f"{property} {_part(value, stem + name, parts)}"]

    def several(values: tuple[Part, ...], stem: str, parts: list[str]) -> list[str]:
        return [
            f"{property} {_part(each, f'{stem}{name}-{place}', parts, f';xb:position {place}')}"
            for place, each in enumerate(values, 1)
        ]

    def listed(values: tuple[Any, ...], stem: str, parts: list[str]) -> list[str]:
        items = [(f"<{stem}{name}-{place}>", place, each) for place, each in enumerate(values, 1)]
        parts += [f"{iri} a xb:ListItem;xb:position {at};rdf:value {literal(each)} .\n" for iri, at, each in items]
        return [f"{property} {iri}" for iri, _, _ in items]

    nodes: Callable[[Any, str, list[str]], list[str]] = listed if field.term.ordered else several if field.many else one

    def briefly(value: Any, stem: str, parts: list[str]) -> list[str]:
        values = value if field.many else (value,)
        if text := _bare_text(values):
            return [f"{brief} {quoted(text)}"]
        texts = (getattr(each, field.type.shorthand) for each in values)
        return [*nodes(value, stem, parts), *{f"{brief} {quoted(text)}": None for text in texts if text}]

    return briefly if brief else nodes


def _writer(field: Field) -> Callable[[Any], str]:
    """What turns one plain value into its pairs. A value that does not fit is a literal, for the shapes to report."""
    term, property = field.term, field.property
    if term.scheme:
        known = {word: f"{property} {name}" for word, name in value_list(term.scheme).terms.items()}
        return lambda word: known.get(word) or f"{term.open or property} {quoted(word)}"
    if term.spread:
        return lambda numbers: ";".join(
            f"{name} {number}"
            for name, number in zip(term.spread, numbers[:1] if numbers[1:] == term.padding else numbers, strict=False)
        )
    if field.kind is Kind.LINK:
        return lambda key: f"{property} {node(key)}"
    if field.kind is Kind.IRI:
        return lambda text: f"{property} <{text}>" if is_iri(text) else f"{property} {quoted(text)}"
    if field.kind is Kind.TEXT:
        return lambda text: f"{property} {quoted(text)}"
    return lambda value: f"{property} {literal(value)}"
