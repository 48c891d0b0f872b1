"""The smallest graph in which the shapes give some records the same verdict as they would in the whole catalogue.

Its size does not depend on how many records point at these. `editing.impact` answers the reverse question, and a
property test holds both to full validation.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache

from xobase.description.describing import presented, stated_turtle
from xobase.description.labels import linking_parts
from xobase.description.view import View
from xobase.identity import is_blind
from xobase.model import iconobase, xobis
from xobase.model.declarations import rdf_class
from xobase.model.links import Link
from xobase.model.record import Record
from xobase.rdf.encoding import encode, node
from xobase.rules.engines import focus_types
from xobase.vocabulary.relations import marked, table
from xobase.xobis import matching

PART_OF = "icono:partOf"
#: All that a shape may read of a record that the focus merely points at.
_OUTLINE_FIELDS = ("type", "duplicate", "role", "enumeration_captions", "chronology_captions")
#: Of most kinds of arriving edge one will do. For these classes a rule looks at each, or at what kind its origin is.
_EVERY_ARRIVAL = {
    iconobase.Office: ("icono:hasOffice",),
    iconobase.Place: ("icono:locatedIn", "icono:ownsThisBuilding"),
}


@cache
def deep_relations() -> frozenset[str]:
    """The relations over which shapes read whole records, and go on from there."""
    return marked("xb:owns") | {"icono:impressionOf", PART_OF}


def outline(record: Record) -> Record:
    kept = {name: getattr(record, name) for name in _OUTLINE_FIELDS if hasattr(record, name)}
    if isinstance(record, xobis.XobisRecord):
        kept["variants"] = tuple(variant for variant in record.variants if variant.substitute)
    return type(record)(source=record.source, id=record.id, **kept)


@lru_cache(maxsize=32768)
def _outline_turtle(record: Record) -> str:
    return encode(outline(record))


def extract(view: View, keys: Collection[str]) -> str:
    """Turtle for `engines.check(focused=True)`. Keys that the view cannot see are passed over."""
    view.prepare(keys)
    focus = {key: record for key in keys if (record := view.get(key))}
    whole = _deep(view, focus.keys())
    beside = {key for each in whole for key in _read_whole(view, each, each in focus)}
    if any(isinstance(record, xobis.XobisRecord) for record in focus.values()):
        beside.update(link.origin for link in view.records.offers(matching.CODES))
    beside -= whole
    view.prepare(beside)
    outlined = {key for each in whole | beside for key in _targets(view, each)} - whole - beside
    view.records.load(outlined)
    return "".join(
        [
            *(f"{node(key)} {focus_types(type(record))} .\n" for key, record in focus.items()),
            *(stated_turtle(view, key) for key in (*whole, *beside)),
            *(_outline_turtle(record) for key in outlined if (record := view.get(key))),
            *(
                f"{node(link.origin)} a {link.origin_class};{link.relation} {node(link.target)} .\n"
                for link in _witnesses(view, focus)
                if link.origin not in whole
            ),
        ]
    )


def _deep(view: View, keys: Iterable[str]) -> set[str]:
    found, deep = set(keys), deep_relations()
    frontier = set(found)
    while frontier := {arc.right for key in frontier for arc in view.arcs(key) if arc.property in deep} - found:
        view.prepare(frontier)
        found |= frontier
    return found


def _read_whole(view: View, key: str, is_focus: bool) -> Iterator[str]:
    """The other records of which the shapes need more than an outline, for this one's sake."""
    record = view.get(key)
    yield from (arc.right for arc in view.stated_elsewhere(key))  # They hold the nodes of its edges.
    if record is None or not is_focus:
        return
    if record.dependent:
        yield from view.owners(key)
    elif type(record) in _EVERY_ARRIVAL:
        yield from (arc.left for arc in view.arriving(key, _EVERY_ARRIVAL[type(record)]))
    elif isinstance(record, xobis.XobisRecord):
        parts = linking_parts(view, key)
        yield from (part.to for part in parts if type(part) is xobis.Link and part.to and part.in_set)
    for arc in [arc for arc in view.stated(key) if arc.edge.options]:
        for option in arc.edge.options:
            criteria = view.owners(option)
            yield from (arc.left, arc.right, option, *criteria)
            yield from (owner for criterion in criteria for owner in view.owners(criterion))


def _targets(view: View, key: str) -> list[str]:
    record = presented(view, key)
    if not isinstance(record, xobis.XobisRecord):
        return view.targets(key) if record else []
    parts = linking_parts(view, key)
    sets = [part.in_set for part in parts if type(part) is xobis.Link and part.in_set]
    return [part.to for part in parts if part.to and not is_blind(part.to)] + sets


@lru_cache(maxsize=256)
def _arriving_kinds(cls: type[Record], written: frozenset[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    """The table's pairs of relation and class, and those just written: no gate has seen to it that they fit."""
    rows = (row for row in table() if rdf_class(cls) in row.right and row.property not in marked("xb:owns"))
    kinds = {(row.property, left) for row in rows for left in row.left}
    relations = {relation for relation, _ in kinds}
    return tuple(sorted(kinds.union(kind for kind in written if kind[0] in relations)))


def _witnesses(view: View, focus: dict[str, Record]) -> Iterator[Link]:
    by_class: dict[type[Record], list[str]] = defaultdict(list)
    for key, record in focus.items():
        by_class[type(record)].append(key)
    for cls, keys in by_class.items():
        links = _arrivals(view, keys, cls)
        yield from links
        if cls is iconobase.Heading:
            linked = {link.target for link in links if link.relation != PART_OF}
            parents = {link.target for link in links} - linked
            seen: set[str] = set()
            for key in sorted(parents):
                yield from _descent(view, key, linked, seen)


def _arrivals(view: View, keys: list[str], cls: type[Record]) -> list[Link]:
    links = view.witnesses(keys, _arriving_kinds(cls, view.records.kinds_written))
    for key in keys:
        for arc in view.stated(key):
            if arc.inverse and (left := view.get(arc.left)):
                links.append(Link(key, False, arc.property, rdf_class(type(left)), arc.left))
    return links


def _descent(view: View, top: str, linked: set[str], seen: set[str]) -> Iterator[Link]:
    """The links on one way down from a Heading to one that is in use. `linked` and `seen` carry over between calls."""

    def children(key: str) -> Iterator[str]:
        yield from (arc.left for arc in view.stated(key) if arc.inverse and arc.property == PART_OF)
        yield from view.records.origins(key, PART_OF)

    seen.add(top)
    path = [(top, children(top))]
    while path and top not in linked:
        parent, rest = path[-1]
        child = next(rest, None)
        if child is None:
            path.pop()
            continue
        if not isinstance(view.get(child), iconobase.Heading):
            continue
        yield Link(parent, False, PART_OF, "icono:Heading", child)
        if child not in seen and child not in linked:
            seen.add(child)
            uses = [link for link in _arrivals(view, [child], iconobase.Heading) if link.relation != PART_OF]
            yield from uses
            if not uses:
                path.append((child, children(child)))
                continue
            linked.add(child)
        if child in linked:
            linked.update(key for key, _ in path)
