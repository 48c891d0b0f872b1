"""The one form in which a record is stored, so that equal records compare equal and survive the graph unchanged."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, TypeVar
from urllib.parse import quote

from msgspec.structs import replace

from xobase.identity import is_iri
from xobase.model.declarations import Field, Kind, Part, fields
from xobase.model.unrolling import Unrolled
from xobase.vocabulary.values import value_list

P = TypeVar("P", bound=Part)

_LINE_BREAK = re.compile(r"\r\n?|[\x0b\x0c]")
#: What XML, and so RDF/XML, cannot carry in any way.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_IRI = re.compile(r"""[\s"<>\\^`{|}]|%(?![0-9A-Fa-f]{2})""")


def clean(text: str) -> str:
    """Text trimmed, in NFC, with plain line breaks, and with each control character replaced by its picture."""
    if not text.isprintable():
        text = _UNWRITABLE.sub(_picture, _LINE_BREAK.sub("\n", text.rstrip("\0")))  # Exports pad with NUL.
    text = text.strip()
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _picture(match: re.Match[str]) -> str:
    return chr(0x2400 + ord(match[0])) if match[0] < " " else "\ufffd"


def _address(text: str) -> str:
    """A URL with the characters escaped that browsers escape unasked. Other text stays, for the shapes to report."""
    text = clean(text)
    if is_iri(text):
        return text
    escaped = _NOT_IN_IRI.sub(lambda match: quote(match[0]), text)
    start = re.match(r"[^/]*//[^/]*|", escaped).end()  # type: ignore[union-attr]
    escaped = escaped[:start] + escaped[start:].replace("[", "%5B").replace("]", "%5D")
    return escaped if "://" in text and is_iri(escaped) else text


def canonical(part: P) -> P:
    """A record with clean text, values spelt as their lists spell them, defaults filled and unordered lists sorted."""
    result: Any = _canonical(part)
    return result or part


def _canonical(part: Part) -> Part | None:
    result: Part | None = _CONVERTING.of(type(part))(part)
    return result


def _converting(code: Unrolled, cls: type[Part]) -> Iterator[str]:
    yield "changes = {}"
    for field in fields(cls):
        yield code.if_filled(field)
        yield f"    if (new := {code.name(_converter(field))}(value)) != value: value = changes[{field.name!r}] = new"
        if field.term.default is not None:
            yield f"if value is None: changes[{field.name!r}] = {code.name(field.term.default)}"
    yield f"return ({code.name(replace)}(part, **changes) if changes else part).completed()"


_CONVERTING = Unrolled("part", _converting)
#: The same dates, notes, edges and references come again and again in a catalogue.
_remembered = lru_cache(maxsize=32768)(_canonical)


def _canonical_part(part: Part) -> Part | None:
    try:
        return _remembered(part)
    except TypeError:  # A program gave a list for a tuple.
        return _canonical(part)


def _converter(field: Field) -> Callable[[Any], Any]:
    if field.term.derived:
        return lambda value: field.empty
    if field.term.secret:
        return lambda value: value or None
    one = _value_converter(field)
    if not field.many and field.kind is Kind.PART:
        return one
    if not field.many:
        return lambda value: field.empty if (result := one(value)) == "" else result
    if field.term.ordered:
        return lambda values: tuple(map(one, values))
    if field.kind is Kind.PART:
        return lambda values: tuple([result for result in map(one, values) if result is not None])
    return lambda values: tuple(sorted(set(map(one, values)) - {""}))


def _value_converter(field: Field) -> Callable[[Any], Any]:
    if field.term.scheme:
        spell = value_list(field.term.scheme).spell
        return lambda word: spell(clean(word))
    converters: dict[Kind, Callable[[Any], Any]] = {
        Kind.TEXT: clean,
        Kind.LINK: clean,
        Kind.IRI: _address,
        Kind.DECIMAL: lambda number: round(float(number), 7) + 0.0,
        Kind.SPREAD: tuple,
        Kind.PART: _canonical_part,
    }
    return converters.get(field.kind, lambda value: value)
