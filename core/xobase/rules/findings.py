"""Validation results in a cataloguer's words."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import msgspec
from pyoxigraph import Literal, RdfFormat, parse

from xobase.model.classes import RECORD_CLASSES, part_classes
from xobase.model.declarations import fields
from xobase.model.record import Record
from xobase.model.unrolling import filled
from xobase.namespaces import shorten
from xobase.rules.engines import Result
from xobase.rules.shapes import rules
from xobase.vocabulary.relations import relations
from xobase.vocabulary.terms import ontology
from xobase.vocabulary.values import suggestion, value_list

VIOLATION, WARNING = "violation", "warning"


class Finding(msgspec.Struct, frozen=True, gc=False):
    #: `source/id`, where the record got far enough to have one.
    record: str | None
    rule: str
    tier: str
    severity: str
    #: What is wrong and how to mend it.
    remedy: str
    label: str | None = None
    #: The offending value or edge.
    found: str | None = None
    #: The file and the position in it.
    place: str | None = None
    #: The record that was refused because of this, which may be another than the one that breaks the rule.
    refused: str | None = None
    #: The record that stays a draft because its publication would lead to this.
    held_back: str | None = None
    result: Result | None = None

    @property
    def subject(self) -> str:
        return named(self.record, self.label) if self.record else "A record"

    @property
    def consequence(self) -> str:
        if self.held_back:
            return f" Publishing {self.held_back} would lead to this, so it stays a draft."
        return (
            ""
            if self.refused in (None, self.record)
            else f" The change to {self.refused} would lead to this, and is refused."
        )

    @property
    def message(self) -> str:
        found = f" Found: {self.found}" if self.found else ""
        return f"{self.subject}: {self.remedy}{found}{self.consequence}"

    def as_json(self) -> dict[str, Any]:
        value = {name: getattr(self, name) for name in ("record", "rule", "tier", "severity", "message")}
        return value | {
            name: each for name in ("label", "place", "refused", "held_back") if (each := getattr(self, name))
        }


@dataclass
class Report:
    findings: list[Finding] = field(default_factory=list)

    @property
    def conforms(self) -> bool:
        return all(finding.severity != VIOLATION for finding in self.findings)

    def as_json(self) -> dict[str, Any]:
        return {"conforms": self.conforms, "findings": [finding.as_json() for finding in self.findings]}


def undecodable(key: str | None, rule: str, reason: str, place: str | None) -> Finding:
    """What a decoder reports under a rule's id."""
    return Finding(key, rule, rules()[rule].tier if rule in rules() else "saving", VIOLATION, reason, place=place)


def named(key: str, label: str | None) -> str:
    return f"{label} ({key})" if label and label != key else key


@dataclass(frozen=True)
class Wording:
    """Turns results into findings, given ways to know the nodes of the graph that was checked."""

    #: The key of the record that a node is, or is a part of. Nodes are in N-Triples syntax.
    key: Callable[[str], str | None]
    label: Callable[[str], str | None]
    record: Callable[[str], Record | None] = lambda key: None

    def finding(self, result: Result) -> Finding:
        key = self.key(result.focus) or result.focus
        severity = VIOLATION if result.is_violation else WARNING
        found = self._found(result, key)
        rule = result.rule
        return Finding(key, rule.id, rule.tier, severity, result.message, self.label(key), found, result=result)

    def _found(self, result: Result, key: str) -> str | None:
        path = shorten(result.path[1:-1]) if result.path else None
        if result.value in (None, result.focus):
            text = next((_word(word, path) for word in _unlisted(self.record(key), path)), None)
        else:
            text = self._value(result.value or "", path)
        if part := _part_name(result.focus):
            text = f"{text} (in {part})" if text else part
        return text and (text if text.endswith("?") else text + ".")

    def _value(self, value: str, path: str | None) -> str:
        if value.startswith('"'):
            (quad,) = parse(f"<urn:s> <urn:p> {value} .", RdfFormat.N_TRIPLES, lenient=True)
            return _word(quad.object.value if isinstance(quad.object, Literal) else value, path)
        term = shorten(value[1:-1])
        if ontology().all(term, "rdf:type"):
            return f'"{ontology().label(term)}"'
        if (key := self.key(value)) is None:
            return value
        text = named(key, self.label(key))
        if part := _part_name(value):
            return f"{part} of {text}"
        return f'"{ontology().label(path or "")}" {text}' if path in relations() else text


def _part_name(node: str) -> str:
    """ "edge 2" for the hash IRI `#edge-2`."""
    return node[:-1].partition("#")[2].replace("-", " ") if node.startswith("<") and "/id/" in node else ""


def _word(word: str, path: str | None) -> str:
    choices = _choices().get(path or "", ())
    shown = word if len(word) <= 120 else word[:120] + "…"
    return f'"{shown}"' + ("." + hint if word not in choices and (hint := suggestion(word, choices)) else "")


def _unlisted(record: Record | None, path: str | None) -> Iterable[str]:
    """The words that an open list took in, where the rule wanted one of the listed ones."""
    for each, words in filled(record) if record else ():
        if each.term.open and each.property == path:
            yield from (word for word in words if word not in value_list(each.term.scheme or "").terms)


@cache
def _choices() -> dict[str, set[str]]:
    choices: dict[str, set[str]] = {}
    for cls in (*RECORD_CLASSES, *part_classes()):
        for each in fields(cls):
            if each.term.scheme:
                choices.setdefault(each.property, set()).update(value_list(each.term.scheme).terms)
    return choices
