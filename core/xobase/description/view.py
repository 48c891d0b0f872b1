"""The records as the public sees them, or as an editor does."""

from collections.abc import Collection, Iterable, Set
from itertools import islice

from msgspec.structs import replace

from xobase.identity import is_blind
from xobase.model.edges import Arc, stated_arcs
from xobase.model.iconobase import IconobaseRecord
from xobase.model.links import Link
from xobase.model.record import Record, Status
from xobase.model.traversal import is_link, values, with_links, without_private
from xobase.model.xobis import XobisRecord
from xobase.store.records import Records
from xobase.vocabulary.relations import marked
from xobase.xobis import matching


class View:
    """Remembers what it has worked out, so it is good only until the next write.

    A link to a deleted record is left out; so, in public, is a link to a draft. A link to a record that does not
    exist stays, for the shapes to report.
    """

    def __init__(
        self, records: Records, *, public: bool, hidden: Set[str] = frozenset(), dangling: Set[str] = frozenset()
    ) -> None:
        """`hidden` records count as drafts. `dangling` ones are deleted, but links to them are not yet forgiven."""
        self.records = records
        self.public = public
        #: Whether a draft has been kept from any answer so far, and the records that private fields have been.
        self.concealed = False
        self.stripped: set[str] = set()
        self._hidden = hidden
        self._dangling = dangling
        self._visible: dict[str, Record | None] = {}
        self._shown: dict[str, Record | None] = {}
        self._stated: dict[str, list[Arc]] = {}
        self._arcs: dict[str, list[Arc]] = {}
        self._prepared: set[str] = set()
        self._targets: dict[str, list[str]] = {}
        # Kept here by the modules that work them out.
        self.depicted: dict[str, list[str]] = {}
        self.labels: dict[str, str] = {}
        self.resolved: dict[str, XobisRecord] = {}
        self.linking: dict[str, list[matching.Linking]] = {}
        self.turtle: dict[str, str] = {}

    def prepare(self, keys: Collection[str]) -> None:
        """Reads these records and what they point at in a few queries, rather than in one each."""
        keys = set(keys) - self._prepared
        self._prepared |= keys
        self.records.load_attached(keys)
        targets: set[str] = set()
        sought: set[str] = set()
        for key in keys:
            if links := self.records.attached(key):
                targets.update([link.origin for link in links])
            targets.update(self.targets(key))
            if (stored := self.records.get(key)) and isinstance(stored.record, XobisRecord):
                sought |= self.records.sought_by(stored.record)
        ids = [key for key in sought if not is_blind(key)]
        self.records.load(targets.union(ids))
        self.records.load_offers(sought if self.records.may_offer_headings else ids)

    def targets(self, key: str) -> list[str]:
        """The keys that a record's edges and fields hold, whether or not those can be seen."""
        if key not in self._targets:
            stored = self.records.get(key)
            self._targets[key] = [target for _, target in values(stored.record, is_link)] if stored else []
        return self._targets[key]

    def get(self, key: str) -> Record | None:
        """The record as it is stored, if it can be seen."""
        if key in self._visible:
            return self._visible[key]
        stored = self.records.get(key)
        record = stored.record if stored and stored.status != Status.DELETED else None
        if stored and record and self.public and (stored.status == Status.DRAFT or key in self._hidden):
            record, self.concealed = None, True
        self._visible[key] = record
        return record

    def shown(self, key: str) -> Record | None:
        """The record without the fields and links that cannot be seen."""
        if key not in self._shown:
            record = self.get(key)
            self._shown[key] = record and self._filtered(key, record)
        return self._shown[key]

    def _filtered(self, key: str, record: Record) -> Record:
        if self.public and (stripped := without_private(record)) is not record:
            record = stripped
            self.stripped.add(key)
        if self._dangling and isinstance(record, IconobaseRecord):  # An owner always lets its deleted part go.
            gone = {arc.edge for arc in stated_arcs(record) if arc.property in marked("xb:owns")}
            edges = tuple(edge for edge in record.edges if edge.to not in self._dangling or edge not in gone)
            record = replace(record, edges=edges)
        return record if all(map(self.get, self.targets(key))) else with_links(record, self._kept)

    def _kept(self, key: str) -> str | None:
        return key if self.get(key) or key in self._dangling or self.records.get(key) is None else None

    def stated(self, key: str) -> list[Arc]:
        """The edges that a record states, at either end."""
        if key not in self._stated:
            record = self.shown(key)
            self._stated[key] = stated_arcs(record) if record else []
        return self._stated[key]

    def stated_elsewhere(self, key: str) -> list[Arc]:
        """The edges that have this record on their left and are stated at their right."""
        if not (links := self.records.attached(key)):
            return []
        origins = sorted({link.origin for link in links if link.inverse})
        return [arc for origin in origins for arc in self.stated(origin) if arc.inverse and arc.left == key]

    def arcs(self, key: str, *properties: str) -> list[Arc]:
        """The edges that have this record on their left, or those of some relations."""
        arcs = self._arcs.get(key)
        if arcs is None:
            own = [arc for arc in self.stated(key) if not arc.inverse]
            arcs = self._arcs[key] = own + self.stated_elsewhere(key) if self.get(key) else []
        return [arc for arc in arcs if arc.property in properties] if properties and arcs else arcs

    def arriving(self, key: str, properties: Iterable[str]) -> list[Arc]:
        """All edges of these relations that have this record on their right. A hub may have very many."""
        record, wanted = self.get(key), frozenset(properties)
        if record is None:
            return []
        links = self.records.attached(key) if record.dependent else self.records.links_to([key], wanted)
        origins = sorted({link.origin for link in links if link.relation in wanted and not link.inverse})
        self.records.load(origins)
        others = (arc for origin in origins for arc in self.stated(origin) if not arc.inverse and arc.right == key)
        own = (arc for arc in self.stated(key) if arc.inverse)
        return [arc for arc in (*others, *own) if arc.property in wanted]

    def witnesses(self, keys: list[str], kinds: tuple[tuple[str, str], ...]) -> list[Link]:
        """For each key and each pair of relation and class, one link to it from a record that can be seen."""
        links = []
        for link in self.records.witnesses(keys, kinds, public=self.public):
            if link.origin not in self._hidden:
                links.append(link)
            else:
                others = self.records.links_to([link.target], [link.relation])
                links += islice((each for each in others if each[:4] == link[:4] and self.get(each.origin)), 1)
        return links

    def owners(self, key: str) -> list[str]:
        """The records that a dependent record belongs to: exactly one, once the gate has passed it."""
        record, owning = self.get(key), marked("xb:owns")
        if record is None:
            return []
        found = {link.origin for link in self.records.attached(key) if link.relation in owning and not link.inverse}
        found.update([arc.left for arc in stated_arcs(record) if arc.inverse and arc.property in owning])
        return [owner for owner in sorted(found) if self.get(owner)]
