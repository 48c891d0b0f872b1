"""Records and their links within one transaction, read in batches and cached."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache
from operator import itemgetter
from sys import intern
from typing import Any, cast

import msgspec
from sqlalchemy import Executable, bindparam, false, func, literal, select, true, union_all

from xobase.model.classes import from_stored, to_stored
from xobase.model.declarations import rdf_class
from xobase.model.links import SAME, Link, links_of, offering_links
from xobase.model.record import PUBLIC, Record, Status, class_name
from xobase.model.xobis import XobisRecord
from xobase.store import merges, schema
from xobase.store.database import KEYS, Transaction, batches
from xobase.xobis.matching import ENTRY, OFFERS, SOUGHT, VARIANT, sought

#: Once the cache holds this many records, it drops those that have not been asked for since it last did so.
_CACHED = 20_000
#: Links that may wait to be written together, in the order of their table.
_WAITING = 100_000

_R, _L = schema.records.c, schema.links.c
_ROWS = select(_R.key, _R.body, _R.status, _R.revision, _R.stub, _R.ruling, _R.came_with).where(_R.key.in_(KEYS))
_ALL_LINKS = select(schema.links).where(_L.target.in_(KEYS))
_INVERSE_LINKS = _ALL_LINKS.where(_L.inverse == true())
_LINKS = _ALL_LINKS.where(_L.inverse == false(), _L.relation.in_(bindparam("relations", expanding=True)))
_OF_ONE_KIND = (_L.target == bindparam("key"), _L.inverse == false(), _L.relation == bindparam("relation"))
_ORIGINS = select(_L.origin).where(*_OF_ONE_KIND).order_by(_L.origin_class, _L.origin)
_PAGE = _ORIGINS.offset(bindparam("skip")).limit(bindparam("count"))
_LINKED = select(_R.key).where(_R.key.in_(KEYS), select(_L.origin).where(_L.target == _R.key).exists())
_BROUGHT = select(_R.key, _R.came_with).where(_R.came_with.in_(KEYS), _R.status != Status.DELETED)
_UNLINK = schema.links.delete().where(*(column == bindparam(f"old_{column.name}") for column in _L))
_SET_STATUS = schema.records.update().where(_R.key.in_(KEYS)).values(status=bindparam("new"))


class Ruling(StrEnum):
    """An editor's decision, which outlasts any later load."""

    WITHDRAWN = "withdrawn"
    DELETED = "deleted"
    MERGED = "merged"


class Stored(msgspec.Struct, frozen=True, gc=False):
    record: Record
    status: str
    revision: int = 1
    #: Only mentioned by a file so far; any real record replaces it.
    stub: bool = False
    ruling: str | None = None
    #: For holdings that a file gave inside another record: that record. They go when it no longer brings them.
    came_with: str | None = None

    @property
    def is_public(self) -> bool:
        return self.status in PUBLIC

    @property
    def is_live(self) -> bool:
        return self.status != Status.DELETED

    @property
    def live_record(self) -> Record | None:
        return None if self.status == Status.DELETED else self.record


class Records:
    def __init__(self, transaction: Transaction) -> None:
        self.transaction = transaction
        self._rows: dict[str, Stored | None] = {}
        #: The pairs of relation and class of the links that this transaction has added.
        self.kinds_written: frozenset[tuple[str, str]] = frozenset()
        #: False while it is known that no record can be found by its heading, as in a first load without authorities.
        self.may_offer_headings = True
        #: Whether what new XOBIS records seek is left until it is asked for. `complete_links` must then follow.
        self.defers_links = False
        self._deferred: set[str] = set()
        self._waiting: list[tuple[str, bool, str, str, str]] = []
        self._older: dict[str, Stored | None] = {}
        self._attached: dict[str, Sequence[Link]] = {}
        self._paired: dict[str, Sequence[str]] = {}
        self._offers: dict[str, Sequence[Link]] = {}

    def get(self, key: str) -> Stored | None:
        try:
            return self._rows[key]
        except KeyError:
            self.load([key])
            return self._rows[key]

    def load(self, keys: Iterable[str]) -> None:
        """Reads records ahead of `get`."""
        rows, older = self._rows, self._older
        missing = {key for key in keys if key not in rows}
        remembered = {key: older.pop(key) for key in missing if key in older}
        rows.update(dict.fromkeys(missing))
        rows.update(remembered)
        for key, body, status, *state in self.transaction.rows_for(_ROWS, sorted(missing.difference(remembered))):
            rows[key] = Stored(from_stored(body), intern(status), *state)

    def note_absent(self, keys: Iterable[str]) -> None:
        """Spares `load` the search for records that the caller knows not to exist."""
        self._rows.update(dict.fromkeys(keys))

    def attached(self, key: str) -> Sequence[Link]:
        """The edges of this record that others state at their right end; for a dependent record, every link to it."""
        if key not in self._attached:
            self.load_attached([key])
        return self._attached[key]

    def load_attached(self, keys: Iterable[str]) -> None:
        missing = [key for key in keys if key not in self._attached]
        self.load(missing)
        dependents = {key for key in missing if (stored := self._rows[key]) and stored.record.dependent}
        rows = self.transaction.rows_for(_ALL_LINKS, dependents)
        rows += self.transaction.rows_for(_INVERSE_LINKS, (key for key in missing if key not in dependents))
        self._attached.update(_by_target(missing, rows))

    def offers(self, key: str) -> Sequence[Link]:
        """The records that can be found under a heading, a cancelled id or an outside identifier."""
        if key not in self._offers:
            self.load_offers([key])
        return self._offers[key]

    def load_offers(self, keys: Iterable[str]) -> None:
        missing = [key for key in keys if key not in self._offers]
        rows = self.transaction.rows_for(_LINKS, missing, relations=(*OFFERS, SAME))
        self._offers.update(_by_target(missing, rows))
        self.load({row.origin for row in rows})

    def sought_by(self, record: XobisRecord) -> set[str]:
        """The keys that a record, as it is stored now, seeks. Its deferred links are made from the same work."""
        targets, key = sought(record), record.key
        if key in self._deferred:
            self._deferred.remove(key)
            cls = rdf_class(type(record))
            self._waiting += [(target, False, SOUGHT, cls, key) for target in targets]
            if len(self._waiting) > _WAITING:
                self._write_waiting()
        return targets

    def complete_links(self) -> None:
        for batch in batches(sorted(self._deferred), 2000):
            for _, body, *_ in self.transaction.rows_for(_ROWS, batch):
                self.sought_by(cast("XobisRecord", from_stored(body)))
        self._write_waiting()

    def _write_waiting(self) -> None:
        self.transaction.insert(schema.links, sorted(self._waiting, key=itemgetter(0)))
        self._waiting.clear()

    def paired(self, key: str) -> Sequence[str]:
        """The records of the other model that an editor has said are of the same thing."""
        if key not in self._paired:
            self.load_paired([key])
        return self._paired[key]

    def load_paired(self, keys: Iterable[str]) -> None:
        missing = [key for key in keys if key not in self._paired]
        self._paired.update(dict.fromkeys(missing, ()))
        self._paired.update(merges.paired(self.transaction, missing))

    def pair(self, one: str, other: str) -> None:
        merges.pair(self.transaction, one, other)
        self._paired.clear()

    def links_to(self, keys: Collection[str], relations: Collection[str] | None = None) -> list[Link]:
        """Every link to these keys; or only those of the given relations that are stated at their left end."""
        if keys and (relations is None or SOUGHT in relations):
            self.complete_links()
        if relations is None:
            return [*map(Link._make, self.transaction.rows_for(_ALL_LINKS, keys))]
        return [*map(Link._make, self.transaction.rows_for(_LINKS, keys, relations=sorted(relations)))]

    def linked_to(self, keys: Iterable[str]) -> set[str]:
        """Those of these records that any other links to."""
        self.complete_links()
        return self._linked_so_far(keys)

    def _linked_so_far(self, keys: Iterable[str]) -> set[str]:
        return {key for (key,) in self.transaction.rows_for(_LINKED, keys)}

    def origins(self, key: str, relation: str) -> Iterator[str]:
        """The records that link to one, read a few at a time for a caller who may stop early."""
        if relation == SOUGHT:
            self.complete_links()
        skip, count = 0, 8
        while rows := self.transaction.rows(_PAGE, key=key, relation=relation, skip=skip, count=count):
            yield from (row.origin for row in rows)
            skip, count = skip + count, count * 4

    def witnesses(self, keys: Iterable[str], kinds: tuple[tuple[str, str], ...], *, public: bool) -> list[Link]:
        """For each key and each pair of relation and class, one link of that kind to it, if there is any."""
        rows = self.transaction.rows_for(_witnesses(kinds, public), self._linked_so_far(keys)) if kinds else []
        return [Link(target, False, relation, cls, origin) for target, relation, cls, origin in rows if origin]

    def brought_by(self, keys: Iterable[str]) -> dict[str, list[str]]:
        """For each of these records, the holdings that came with it."""
        found: dict[str, list[str]] = defaultdict(list)
        for key, came_with in self.transaction.rows_for(_BROUGHT, keys):
            found[came_with].append(key)
        return found

    def has_any(self, status: Status) -> bool:
        return self.transaction.scalar(select(_R.key).where(_R.status == str(status)).limit(1)) is not None

    def keys(self, *statuses: str) -> list[str]:
        return sorted(key for (key,) in self.transaction.rows(select(_R.key).where(_R.status.in_(statuses))))

    def drafts(self, after: str, count: int) -> list[str]:
        statement = select(_R.key).where(_R.status == str(Status.DRAFT), _R.key > after).order_by(_R.key).limit(count)
        return [key for (key,) in self.transaction.rows(statement)]

    def is_empty(self) -> bool:
        return self.transaction.scalar(select(_R.key).limit(1)) is None

    def counts(self, by: str) -> dict[str, int]:
        """The number of records for each "status", or of those not deleted for each "class_name"."""
        statement = select(_R[by], func.count()).group_by(_R[by]).order_by(_R[by])
        return dict(
            self.transaction.rows(statement if by == "status" else statement.where(_R.status != Status.DELETED))
        )

    def write(self, states: dict[str, Stored | None]) -> None:
        """Replaces rows, and their links. None removes a row without trace."""
        self.load(states)
        rows = []
        added: list[Link] = []
        removed: list[Link] = []
        for key, new in states.items():
            old = self._rows[key]
            was, now = old.live_record if old else None, new.live_record if new else None
            if was is None and self.defers_links and isinstance(now, XobisRecord):
                added += offering_links(now)
                self._deferred.add(key)
            elif was is None:
                added += links_of(now) if now else ()
            elif was != now:
                if key in self._deferred:  # Its old links must exist, for the difference to be right.
                    self.sought_by(cast("XobisRecord", was))
                old_links, new_links = links_of(was), links_of(now) if now else set()
                added += new_links - old_links
                removed += old_links - new_links
            if new:
                name = class_name(type(new.record))
                ruling, body = new.ruling and str(new.ruling), to_stored(new.record)
                rows.append((key, name, str(new.status), ruling, new.stub, new.came_with, new.revision, body))
        self.transaction.delete(_R.key, [key for key in states if self._rows[key]])
        self.transaction.insert(schema.records, rows)
        if removed:
            self._write_waiting()
            names = [f"old_{name}" for name in Link._fields]
            self.transaction.connection.execute(_UNLINK, [dict(zip(names, link, strict=True)) for link in removed])
        self.transaction.insert(schema.links, sorted(added, key=itemgetter(0)))
        self.kinds_written |= set(map(itemgetter(2, 3), added))
        self.may_offer_headings |= any(relation in (ENTRY, VARIANT) for relation, _ in self.kinds_written)
        self._rows.update(states)
        if self._attached or self._offers:
            for key in {link.target for link in (*added, *removed)}.union(states):
                self._attached.pop(key, None)
                self._offers.pop(key, None)

    def set_status(self, keys: Collection[str], status: Status) -> None:
        """Only between published and provisional, which changes nothing else."""
        self.transaction.run_for(_SET_STATUS, keys, new=str(status))
        for key in keys:
            self._rows.pop(key, None)
            self._older.pop(key, None)

    def relink(self, keys: Iterable[str]) -> None:
        """Writes the links of records that have none in the table."""
        self.load(keys)
        live = (stored.record for key in keys if (stored := self.get(key)))
        self.transaction.insert(schema.links, sorted(link for record in live for link in links_of(record)))

    def trim(self) -> None:
        """Called between batches, to keep memory level."""
        if len(self._rows) + len(self._offers) > _CACHED:
            self._older, self._rows = self._rows, {}
            self._attached.clear()
            self._offers.clear()
            self._paired.clear()


def _by_target(keys: list[str], rows: list[Any]) -> dict[str, Sequence[Link]]:
    found: dict[str, list[Link]] = defaultdict(list)
    for row in rows:
        found[row[0]].append(Link._make(row))
    return {key: found.get(key, ()) for key in keys}


@cache
def _witnesses(kinds: tuple[tuple[str, str], ...], public: bool) -> Executable:
    rows = (select(literal(relation).label("relation"), literal(cls).label("cls")) for relation, cls in kinds)
    kind, origin = union_all(*rows).subquery(), schema.records.alias()
    one = select(_L.origin).where(
        _L.target == _R.key, _L.inverse == false(), _L.relation == kind.c.relation, _L.origin_class == kind.c.cls
    )
    if public:
        one = one.where(select(origin.c.status).where(origin.c.key == _L.origin).scalar_subquery() != Status.DRAFT)
    pairs = schema.records.join(kind, true())
    found = select(_R.key, kind.c.relation, kind.c.cls, one.limit(1).scalar_subquery().label("origin"))
    return found.select_from(pairs).where(_R.key.in_(KEYS))
