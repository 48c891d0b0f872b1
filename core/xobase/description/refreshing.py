"""Keeps the stored descriptions true as records change."""

from collections.abc import Collection, Iterable
from typing import Protocol

from xobase.description import iconobase
from xobase.description.describing import BATCH, blind_description, describe, prepare
from xobase.description.view import View
from xobase.model.xobis import XobisRecord
from xobase.progress import Progress
from xobase.store import descriptions
from xobase.store.database import batches
from xobase.store.descriptions import Description
from xobase.store.records import Records
from xobase.xobis import matching


class Feed(Protocol):
    """Takes the triples of a catalogue's first records as they are worked out, before they are committed."""

    def add(self, turtle: str) -> None: ...

    def restart(self) -> None:
        """Forgets all that was added."""

    def end(self) -> None:
        """No description or status will change any more."""


class Refresher:
    """One for a transaction. A description is a function of the records alone, so none is worked out twice."""

    def __init__(self, records: Records, feed: Feed | None) -> None:
        self._records, self._feed = records, feed
        #: The keys whose triples or search entries have changed.
        self.changed: set[str] = set()
        self._ahead: set[str] = set()
        self._is_hopeful = True
        self._blind_nodes: set[str] = set()

    def describe_ahead(self, view: View, new_keys: list[str]) -> None:
        """Describes new records while the gate has them at hand, in the hope that it will take nothing back."""
        if self._is_hopeful and new_keys:
            self._ahead.update(new_keys)
            self._describe(view, new_keys, are_new=True)

    def retract(self) -> None:
        """Records are changing again, so whatever was described ahead may be wrong."""
        if self._ahead:
            transaction = self._records.transaction
            descriptions.replace(transaction, self._ahead, [])
            descriptions.replace_blind_uses(transaction, self._ahead, [])
            self._ahead, self.changed, self._is_hopeful = set(), set(), False
            if self._feed:
                self._feed.restart()

    def finish(self, keys: Collection[str], progress: Progress, *, are_all: bool) -> None:
        """Describes these records anew, and then any that draw on them."""
        done, self._ahead = self._ahead, set()
        pending, faces = sorted(key for key in keys if key not in done), list(self.changed)
        done.update(pending)
        while pending or faces:
            for batch in progress.over("Describing", batches(pending, BATCH), len(pending)) if pending else ():
                self._records.trim()
                faces += self._describe(View(self._records, public=True), batch, are_new=are_all)
            readers = () if are_all else (key for batch in batches(faces, BATCH) for key in self._readers(batch))
            pending, faces = sorted(set(readers) - done), []
            done.update(pending)
        for batch in batches(sorted(self._blind_nodes), BATCH):
            uses = descriptions.first_uses(self._records.transaction, batch)
            outside = descriptions.outside_uris(self._records.transaction, batch)
            described = {use.node: blind_description(use, outside.get(use.node, ())) for use in uses}
            self._store(batch, described, are_all)
        if self._feed:
            self._feed.end()

    def _describe(self, view: View, keys: list[str], *, are_new: bool) -> list[str]:
        prepare(view, keys)
        found = [each for key in keys if (each := describe(view, key))]
        uses = [use for _, uses in found for use in uses]
        self._blind_nodes |= descriptions.replace_blind_uses(self._records.transaction, () if are_new else keys, uses)
        return self._store(keys, {description.key: description for description, _ in found}, are_new)

    def _store(self, keys: list[str], new: dict[str, Description], are_new: bool) -> list[str]:
        """Returns the keys whose face changed."""
        transaction = self._records.transaction
        old = {} if are_new else descriptions.stored(transaction, keys)
        differing = [key for key in keys if old.get(key) != new.get(key)]
        written = [new[key] for key in differing if key in new]
        if self._feed:
            self._feed.add("".join([each.turtle for each in written]))
        descriptions.replace(transaction, [key for key in differing if key in old], written)
        both = {key for key in differing if key in old and key in new}
        self.changed.update(key for key in differing if key not in both or _told(old[key]) != _told(new[key]))
        return [key for key in differing if key not in both or old[key].face != new[key].face]

    def _readers(self, keys: list[str]) -> Iterable[str]:
        """The records whose descriptions may draw on these."""
        self._records.trim()
        view = View(self._records, public=False)
        view.prepare(keys)
        targets = set(keys)
        for key in keys:
            record = view.get(key)
            if isinstance(record, XobisRecord):
                targets.update(target for _, target in matching.offered(record) if target != matching.CODES)
            yield from (arc.left for arc in view.stated(key) if arc.inverse)
            for arc in view.arcs(key):
                if (other := view.get(arc.right)) and (other.dependent or isinstance(other, iconobase.READ_ARRIVING)):
                    yield arc.right
        yield from (link.origin for link in self._records.links_to(targets) if not link.inverse)


def _told(description: Description) -> tuple[str, str | None]:
    return description.turtle, description.entry
