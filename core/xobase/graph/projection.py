"""Brings the graph up to the change log, from wherever it stands."""

import hashlib
import threading
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad, RdfFormat, Store, parse

from xobase.errors import Unavailable, XobaseError
from xobase.graph import layers
from xobase.graph.bulk import BulkLoad
from xobase.graph.snapshots import Snapshots, Version
from xobase.identity import uri_of
from xobase.namespaces import ONTOLOGY_GRAPH
from xobase.progress import Progress
from xobase.rdf.encoding import quads
from xobase.store import descriptions, foreign_graphs, history
from xobase.store.database import Database, Transaction, batches
from xobase.store.settings import base_uri
from xobase.vocabulary.terms import ontology_turtle, published_ontology

#: Replacing a record costs about ten times as much as bulk-loading it.
_REBUILD_SHARE = 10
_ALWAYS_IN_PLACE = 500


def catch_up(database: Database, snapshots: Snapshots, progress: Progress, *, afresh: bool = False) -> None:
    """Afterwards the current snapshot holds every change that was committed before the call."""
    if not afresh and is_current(database, snapshots):
        return
    try:
        with snapshots.writing(), database.read() as transaction:
            _project(transaction, snapshots, progress, afresh)
    except OSError as error:
        raise Unavailable(
            f"The graph in {snapshots.folder} cannot be written: {error}. The records are safe, and the graph will "
            "catch up with them the next time that it can."
        ) from error


def lineage_of(transaction: Transaction) -> str:
    """Stands for all that the graph depends on besides the log."""
    made_from = (transaction.setting("identity"), base_uri(transaction), _ontology_digest())
    return hashlib.sha256(repr(made_from).encode()).hexdigest()[:16]


@cache
def _ontology_digest() -> str:
    return hashlib.sha256(ontology_turtle().encode()).hexdigest()


def is_current(database: Database, snapshots: Snapshots) -> bool:
    with database.read() as transaction:
        wanted = (history.last_position(transaction), lineage_of(transaction))
    version = snapshots.version()
    return version is not None and (version.position, version.lineage) == wanted and snapshots.is_intact(version)


def _project(transaction: Transaction, snapshots: Snapshots, progress: Progress, afresh: bool) -> None:
    position, lineage, version = history.last_position(transaction), lineage_of(transaction), snapshots.version()
    is_usable = version and version.lineage == lineage and version.position <= position and snapshots.is_intact(version)
    if version and is_usable and not afresh:
        with suppress(OSError, RuntimeError):  # It is damaged, and is built again.
            if _update(transaction, snapshots, version, progress):
                return
    folder = snapshots.draft(None)
    _build(folder, transaction, progress)
    layers.publish(snapshots, folder, position, lineage)


def _update(transaction: Transaction, snapshots: Snapshots, version: Version, progress: Progress) -> bool:
    """Publishes a snapshot with the changes since a version, unless it is quicker to start again."""
    position = history.last_position(transaction)
    keys = history.publicly_changed(transaction, version.position)
    graphs = history.changed_graphs(transaction, version.position)
    if not keys and not graphs:
        snapshots.publish(
            snapshots.folder / version.name, position, version.lineage, version.layers, version.compact_files
        )
        return True
    below, new = layers.below(version, len(keys)), set()
    if graphs or len(keys) > _ALWAYS_IN_PLACE:
        below, new = (), history.first_made_public(transaction, version.position)
    elif below:
        keys = history.publicly_changed(transaction, below[-1].position)
    replaced = keys - new
    if not below and len(replaced) > max(_ALWAYS_IN_PLACE, descriptions.count(transaction) // _REBUILD_SHARE):
        return False
    folder = snapshots.draft(below[-1] if below else version)
    _apply(folder, transaction, replaced, new, graphs, progress)
    layers.publish(snapshots, folder, position, version.lineage, below, len(keys), version.compact_files)
    return True


def _apply(
    folder: Path, transaction: Transaction, replaced: set[str], new: set[str], graphs: set[str], progress: Progress
) -> None:
    store, base = Store(str(folder)), base_uri(transaction)
    _replace(store, transaction, replaced, progress)
    if new:
        with BulkLoad(store, base) as load:
            for batch in progress.over("Indexing", batches(sorted(new), 2000), len(new)):
                load.add(descriptions.turtle(transaction, batch))
    for name in graphs:
        store.remove_graph(NamedNode(foreign_graphs.iri(name, base)))
        store.bulk_extend(foreign_graphs.quads(transaction, name, base))
    store.flush()


def _build(folder: Path, transaction: Transaction, progress: Progress) -> None:
    store, done, total = _new_store(folder), 0, descriptions.count(transaction)
    with BulkLoad(store, base_uri(transaction)) as load:
        for count, text in descriptions.all_turtle(transaction):
            progress.report("Indexing", done, total)
            load.add(text)
            done += count
    _add_foreign_graphs(store, transaction)


def _new_store(folder: Path) -> Store:
    store = Store(str(folder))
    store.bulk_extend(vocabulary())
    return store


def _add_foreign_graphs(store: Store, transaction: Transaction) -> None:
    for name in foreign_graphs.sizes(transaction):
        store.bulk_extend(foreign_graphs.quads(transaction, name, base_uri(transaction)))
    store.flush()


class HeadStart:
    """Builds a catalogue's first graph on another core while its records are still being checked."""

    def __init__(self, snapshots: Snapshots, transaction: Transaction) -> None:
        self._snapshots, self._transaction = snapshots, transaction
        self._writing = ExitStack()
        self._draft: tuple[Path, Store, BulkLoad] | None = None
        self._version = (0, "")
        self._finishing: threading.Thread | None = None

    def add(self, turtle: str) -> None:
        try:
            if self._draft is None:
                self._writing.enter_context(self._snapshots.writing())
                store = _new_store(folder := self._snapshots.draft(None))
                self._draft = (folder, store, BulkLoad(store, base_uri(self._transaction)))
        except OSError as error:
            raise Unavailable(f"{self._snapshots.folder} cannot be written: {error}. Nothing was changed.") from error
        self._draft[2].add(turtle)

    def restart(self) -> None:
        if self._draft:
            self._draft[2].abandon()
        self._draft = None
        self._writing.close()

    def end(self) -> None:
        if self._draft:
            for text in descriptions.all_statuses(self._transaction):
                self._draft[2].add(text)
            self._draft[2].end()

    def seal(self) -> None:
        """Once the transaction has made its last change."""
        if self._draft:
            self._version = (history.last_position(self._transaction), lineage_of(self._transaction))

    def finish(self, database: Database) -> None:
        """Once the transaction is committed. It goes on by itself, and has the graph to itself until it is done."""
        if self._draft:
            drafts, self._draft = [self._draft], None
            arguments = (drafts, database, self._writing.pop_all())
            self._finishing = threading.Thread(target=self._publish, args=arguments, daemon=True)
            self._finishing.start()

    def wait(self, progress: Progress) -> None:
        while self._finishing and self._finishing.is_alive():
            progress.report("Indexing", 0, None)
            self._finishing.join(0.5)

    def _publish(self, drafts: list[tuple[Path, Store, BulkLoad]], database: Database, writing: ExitStack) -> None:
        """After any fault here, `catch_up` builds the graph in the usual way."""
        with writing, suppress(OSError, RuntimeError, XobaseError):
            folder, store, load = drafts.pop()
            load.wait()
            with database.read() as transaction:  # A later change to a foreign graph is applied again, harmlessly.
                _add_foreign_graphs(store, transaction)
            del store, load  # Which closes it.
            layers.publish(self._snapshots, folder, *self._version)


def vocabulary() -> Iterator[Quad]:
    """The ontology without its class expressions and table rows, since the graph has no blank nodes."""
    graph = NamedNode(ONTOLOGY_GRAPH)
    for subject, predicate, object, _ in parse(published_ontology(), RdfFormat.TURTLE):
        if not isinstance(subject, BlankNode) and not isinstance(object, BlankNode):
            yield Quad(subject, predicate, object, graph)


def _replace(store: Store, transaction: Transaction, keys: Collection[str], progress: Progress) -> None:
    base = base_uri(transaction)
    for batch in progress.over("Indexing", batches(sorted(keys), 1000), len(keys)):
        old = {quad for key in batch for quad in _described(store, uri_of(key, base))}
        new = set(quads(descriptions.turtle(transaction, batch), base))
        for quad in old - new:
            store.remove(quad)
        store.extend(new - old)


def _described(store: Store, uri: str) -> Iterator[Quad]:
    """The triples about a record and its parts. No other record's description has any of them."""
    subjects, inside = [NamedNode(uri)], uri + "#"
    for subject in subjects:
        for quad in store.quads_for_pattern(subject, None, None, DefaultGraph()):
            yield quad
            if isinstance(part := quad.object, NamedNode) and part.value.startswith(inside) and part not in subjects:
                subjects.append(part)
