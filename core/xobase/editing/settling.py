"""Fills in what a record leaves to its neighbours: which record an id means, a relation left out, `current`."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from xobase import dates
from xobase.editing.absorbing import redirected
from xobase.identity import key_of
from xobase.model.declarations import Field, rdf_class
from xobase.model.decoding import Undecodable
from xobase.model.edges import with_ordered_edges
from xobase.model.iconobase import Date, Edge, IconobaseRecord, Organisation, Person
from xobase.model.record import Record
from xobase.model.traversal import rewritten, values, with_links
from xobase.model.xobis import XobisRecord
from xobase.vocabulary.relations import Reading, reading_of, readings, row_for
from xobase.vocabulary.values import folded, suggestion, value_list
from xobase.xobis import matching

_CHILD_OF = ("son of", "daughter of")


@dataclass(frozen=True)
class Neighbours:
    """The records of the catalogue as they will be after the load, whatever its order."""

    exists: Callable[[str], bool]
    get: Callable[[str], Record | None]
    #: Making processes that say nothing. Links to them are dropped.
    hollow: Container[str]
    base: str
    #: Where each merged record went.
    successors: Mapping[str, str]

    def key(self, link: str, source: str) -> str:
        """An id may itself contain a slash, so `a/b` is an id in the same source if there is no record `a/b`."""
        if "/" not in link:
            return f"{source}/{link}"
        if own := key_of(link, self.base):
            return own
        return f"{source}/{link}" if not self.exists(link) and self.exists(f"{source}/{link}") else link


def settled(record: Record, neighbours: Neighbours) -> Record:
    """A canonical record in the form that is stored. Raises Undecodable."""

    def resolve(link: str) -> str | None:
        key = neighbours.key(link, record.source)
        return None if key in neighbours.hollow else neighbours.successors.get(key, key)

    def with_own_id(field: Field, part: Any) -> Any:
        if not part.href and not part.source:
            return part
        source, _, id = (
            key_of(part.href or "", neighbours.base) or f"{part.source or ''}/{part.href or ''}"
        ).partition("/")
        source = "" if source == record.source or not id else source
        same = (source, id) == (part.source or "", part.href or "")
        return part if same else replace(part, href=id or None, source=source or None)

    if isinstance(record, XobisRecord):
        if any(with_own_id(field, part) is not part for field, part in values(record, matching.is_linking)):
            record = rewritten(record, matching.is_linking, with_own_id) or record
        return redirected(record, neighbours.successors) if neighbours.successors else record
    linked = with_links(record, resolve)
    if not isinstance(linked, IconobaseRecord) or not linked.edges:
        return linked
    cls = rdf_class(type(record))
    edges = tuple([_settled_edge(linked, cls, edge, neighbours) for edge in linked.edges])
    return with_ordered_edges(replace(linked, edges=edges))


def _settled_edge(record: IconobaseRecord, cls: str, edge: Edge, neighbours: Neighbours) -> Edge:
    if not edge.to:
        raise Undecodable("edge-target", f'The edge "{edge.relation or ""}" needs a "to": an id, or a whole record.')
    reading = readings(cls).get(edge.relation or "")
    if reading is None:
        reading = _reading(cls, edge, neighbours.get(edge.to))
        edge = replace(edge, relation=reading.phrase)
    if reading.property == "icono:in" and edge.current is None and (other := neighbours.get(edge.to)):
        thing, location = (other, record) if reading.inverse else (record, other)
        row = row_for(reading.property, rdf_class(type(thing)), rdf_class(type(location)))
        if row and "icono:current" in row.attributes:
            kinds = location.type if isinstance(location, Organisation) else ()
            types = value_list("icono:OrganisationTypes")
            edge = replace(edge, current=all(types.fact(kind, "icono:currentByDefault") != "false" for kind in kinds))
    return edge


def _reading(cls: str, edge: Edge, other: Record | None) -> Reading:
    name = cls.partition(":")[2]
    if edge.relation:
        if folded(edge.relation) in _CHILD_OF and isinstance(other, Person) and other.sex == "female":
            return reading_of(cls, "has mother") or _reading(cls, edge, None)
        if reading := reading_of(cls, edge.relation):
            return reading
    elif other is None:
        raise Undecodable("edge-target", f"An edge leads to {edge.to}, and there is no such record.")
    fitting = [each for each in readings(cls).values() if other is None or rdf_class(type(other)) in each.others]
    if not edge.relation:
        # Between two of a class, "part of" and its inverse are one relation, read from the left.
        forward = [each for each in fitting if not each.inverse]
        if len({each.property for each in fitting}) == 1:
            return (forward or fitting)[0]
    phrases = [each.phrase for each in fitting]
    between = f"{name} and {type(other).__name__}" if other else f"{name} and other records"
    allowed = f"Between {between} there are: {', '.join(phrases)}." if phrases else f"There is none between {between}."
    if edge.relation:
        wrong = f'The edge to {edge.to} has the unknown relation "{edge.relation}".{suggestion(edge.relation, phrases)}'
    else:
        wrong = f'The edge to {edge.to} needs a "relation".'
    raise Undecodable("edge-kind", f"{wrong} {allowed}")


def _is_date(field: Field) -> bool:
    return field.type is Date


def date_warnings(record: Record) -> Iterator[tuple[str, str]]:
    """What the parser has to say of the date strings that were left to it, each with its string."""
    for _, date in values(record, _is_date):
        span = dates.parse(date.date_string or "")
        if date.date_string and span.warning and (date.date_start, date.date_end) == (span.start, span.end):
            yield span.warning, date.date_string
