"""What one transaction has done to the records so far. Any of it can be taken back until the end."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from msgspec.structs import replace

from xobase.description.refreshing import Feed, Refresher
from xobase.description.view import View
from xobase.editing.impact import Impact
from xobase.model.record import PUBLIC, Record, Status
from xobase.progress import Progress
from xobase.store import history
from xobase.store.database import Transaction, batches
from xobase.store.history import Kind
from xobase.store.records import Records, Stored


class State(NamedTuple):
    """A row without its body, which `history` has."""

    status: str
    revision: int
    stub: bool
    ruling: str | None
    came_with: str | None


def _state(stored: Stored) -> State:
    return State(stored.status, stored.revision, stored.stub, stored.ruling, stored.came_with)


@cache
def _shared(status: str, revision: int) -> tuple[str, int]:
    """One tuple for the millions of records that stand alike."""
    return status, revision


class Change:
    def __init__(self, transaction: Transaction, progress: Progress, feed: Feed | None = None) -> None:
        """`feed` is used only if the catalogue is empty."""
        self.transaction = transaction
        self.progress = progress
        self.records = Records(transaction)
        self.impact = Impact(self.records)
        #: How each record that was written stood at the start; None for a new one.
        self.before: dict[str, State | None] = {}
        self._after: dict[str, tuple[str, int]] = {}
        #: Deleted here. Whatever still links to one of these breaks `edge-target`, unless that is forgiven.
        self.dangling: set[str] = set()
        self.forgives_links = False
        #: In a catalogue that was empty, every record is checked anyway.
        self.was_empty = self.records.is_empty()
        self.records.may_offer_headings = not self.was_empty
        self.records.defers_links = self.was_empty
        self.merged: set[str] = set()
        #: The names of the foreign graphs that were loaded or deleted.
        self.graphs: set[str] = set()
        self._refresher = Refresher(self.records, feed if self.was_empty else None)

    def view(self, *, public: bool, hidden: Collection[str] = ()) -> View:
        dangling = frozenset() if self.forgives_links else self.dangling
        return View(self.records, public=public, hidden=frozenset(hidden), dangling=dangling)

    def describe_ahead(self, view: View, keys: list[str]) -> None:
        self._refresher.describe_ahead(view, [key for key in keys if self.before.get(key, key) is None])

    def put(self, states: dict[str, Stored]) -> None:
        """Writes records. Their revisions are counted here."""
        self.records.load(states)
        replaced, written = [], {}
        for key, new in states.items():
            old = self.records.get(key)
            first = self.before.setdefault(key, _state(old) if old else None)
            revision = old.revision if old else 1
            if old and first and old.record != new.record and revision == first.revision:
                replaced.append(old)
                revision += 1
            written[key] = new if new.revision == revision else replace(new, revision=revision)
        history.keep(self.transaction, replaced)
        self._write({**written})

    def set_status(self, keys: Iterable[str], status: Status) -> None:
        for batch in batches(keys, 4000):
            self.records.trim()
            self.records.load(batch)
            self.put({key: replace(stored, status=status) for key in batch if (stored := self.records.get(key))})

    def revert(self, keys: Iterable[str]) -> None:
        states: dict[str, Stored | None] = {}
        for key in self.before.keys() & keys:
            first, now = self.before.pop(key), self.records.get(key)
            states[key] = None
            if first and now:
                earlier = history.revision(self.transaction, key, first.revision)
                history.forget(self.transaction, key, first.revision)
                states[key] = Stored(earlier or now.record, *first)
        self._write(states)
        self.dangling.difference_update(states)

    def _write(self, states: dict[str, Stored | None]) -> None:
        if not states:
            return
        self._refresher.retract()
        self.records.load(states)
        self.impact.include(states)
        for key, new in states.items():
            if (old := self.records.get(key)) or not self.was_empty:
                self.impact.note(key, old, new)
            if new:
                self._after[key] = _shared(new.status, new.revision)
        self.records.write(states)

    def settle_status(self, keys: list[str], status: Status) -> None:
        """Moves public records between published and provisional, which concerns no other record."""
        unwritten = [key for key in keys if key not in self.before]
        for batch in batches(unwritten, 4000):
            self.records.trim()
            self.records.load(batch)
            for key in batch:
                if old := self.records.get(key):
                    self.before[key] = _state(old)
                    self._after[key] = (old.status, old.revision)
        self._after.update((key, _shared(status, self._after[key][1])) for key in keys)
        self.records.set_status(keys, status)

    def record_before(self, key: str) -> Record | None:
        first, now = self.before.get(key), self.records.get(key)
        if now is None or (key in self.before and first is None):
            return None
        return (first and history.revision(self.transaction, key, first.revision)) or now.record

    def status_before(self, key: str) -> str | None:
        if key in self.before:
            return first.status if (first := self.before[key]) else None
        return stored.status if (stored := self.records.get(key)) else None

    def status_now(self, key: str) -> str | None:
        return self._after[key][0] if key in self.before else self.status_before(key)

    def is_revised(self, key: str) -> bool:
        """Whether the record is new, back from deletion, or has another body."""
        if key not in self.before:
            return False
        first = self.before[key]
        return first is None or first.status == Status.DELETED or first.revision != self._after[key][1]

    def finish(self, agent: str) -> None:
        """Brings the descriptions up to date and writes the log."""
        self.impact.take()
        self._refresher.finish(self.impact.touched, self.progress, are_all=self.was_empty)
        self.records.complete_links()
        history.log(self.transaction, self._entries(self._refresher.changed), agent)

    def _entries(self, described: set[str]) -> Iterator[history.Entry]:
        yield from ((name, Kind.GRAPH, None, None) for name in sorted(self.graphs))
        for key in sorted(chain(self.before, (key for key in described if key not in self.before))):
            first, after = self.before.get(key), self._after.get(key) if key in self.before else None
            if after is None or (first and after == first[:2]):
                if key in described:
                    yield key, Kind.DERIVED, None, None
                continue
            was, now = first is not None and first.status in PUBLIC, after[0] in PUBLIC
            if was != now:
                yield key, Kind.CREATED if now else Kind.MERGED if key in self.merged else Kind.REMOVED, *after
            elif first and now and (key in described or first.status != after[0]):
                yield key, Kind.UPDATED, *after
            else:
                yield key, Kind.PRIVATE, *after
