"""What a record points at, and under which other keys it can be found."""

from collections.abc import Iterator
from typing import NamedTuple

from xobase import iconclass
from xobase.identity import MAX_KEY_BYTES
from xobase.model.classes import rdf_types
from xobase.model.declarations import Field, Kind, rdf_class
from xobase.model.edges import stated_arcs
from xobase.model.iconobase import Iconography
from xobase.model.record import Record
from xobase.model.traversal import values
from xobase.model.xobis import XobisRecord
from xobase.vocabulary import authority_files
from xobase.xobis import matching

#: The relation under which an Iconobase record is found by an outside identifier.
SAME = "owl:sameAs"


class Link(NamedTuple):
    """A row of the store's `links`."""

    target: str
    #: True for an edge that is stated at its right end, so that the target is on its left.
    inverse: bool
    relation: str
    origin_class: str
    origin: str


def identities(record: Record) -> list[str]:
    """The URIs under which authority files know the very thing that a record is of. A concept has none."""
    if isinstance(record, XobisRecord):
        found = matching.identifiers(record)
    else:
        known = (authority_files.identify(each.uri) for each in getattr(record, "references", ()) if each.uri)
        found = [(each[0], each[0].uri(each[1])) for each in known if each]
    if not found or "xobis:Concept" in rdf_types(type(record)):
        return []
    return [uri for file, uri in found if file.property == SAME and len(uri.encode()) <= MAX_KEY_BYTES]


def _is_link_field(field: Field) -> bool:
    return field.kind is Kind.LINK and not field.term.derived and not field.term.unencoded


def linked_fields(record: Record) -> Iterator[tuple[str, str]]:
    """The property and key of each link that is not an edge: citations, options and the fields of holdings."""
    return ((field.property, key) for field, key in values(record, _is_link_field))


def offering_links(record: XobisRecord) -> set[Link]:
    cls, key = rdf_class(type(record)), record.key
    return {Link(target, False, relation, cls, key) for relation, target in matching.offered(record)}


def links_of(record: Record) -> set[Link]:
    cls, key = rdf_class(type(record)), record.key
    if isinstance(record, XobisRecord):
        sought = [Link(target, False, matching.SOUGHT, cls, key) for target in matching.sought(record)]
        return offering_links(record).union(sought)
    edges = {Link(arc.edge.to, arc.inverse, arc.property, cls, key) for arc in stated_arcs(record)}
    if isinstance(record, Iconography):  # So that it is described anew when one of these comes or goes.
        edges.update(Link(target, False, "skos:broader", cls, key) for target in iconclass.sought(record))
    edges.update([Link(uri, False, SAME, cls, key) for uri in identities(record)])
    return edges.union(Link(target, False, relation, cls, key) for relation, target in linked_fields(record))
