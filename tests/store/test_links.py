"""A first load defers the links of XOBIS records, and nobody can tell."""

from contextlib import closing

import pytest
from sqlalchemy import select

from xobase.editing.change import Change
from xobase.model.links import Link
from xobase.model.record import Status
from xobase.model.xobis import Entry, Name, Reference, Relationship, Work
from xobase.progress import Progress
from xobase.store import records, schema
from xobase.store.database import Database
from xobase.store.records import Stored
from xobase.xobis.matching import SOUGHT


@pytest.fixture(params=["sqlite", "postgresql"])
def change(request, tmp_path):
    location = request.getfixturevalue("database_url") if request.param == "postgresql" else tmp_path / "records"
    with closing(Database(location)) as database, database.write() as transaction:
        yield Change(transaction, Progress())


def citing(id, *targets):
    relationships = tuple(Relationship(name="Cites", target=Reference(element="work", href=each)) for each in targets)
    entry = Entry(names=(Name(text=id),))
    work = Work(source="t", id=id, role="instance", entry=entry, relationships=relationships)
    return {work.key: Stored(work, Status.PUBLISHED)}


def finished(change):
    change.finish("test")
    return sorted((row.origin, row.target) for row in change.transaction.rows(select(schema.links)))


def test_each_way_of_asking_finds_a_deferred_link(change):
    change.put(citing("a", "x"))
    assert change.records.links_to(["t/x"]) == [Link("t/x", False, SOUGHT, "xobis:Work", "t/a")]
    change.put(citing("b", "y"))
    assert [link.origin for link in change.records.links_to(["t/y"], [SOUGHT])] == ["t/b"]
    change.put(citing("c", "z"))
    assert list(change.records.origins("t/z", SOUGHT)) == ["t/c"]
    change.put(citing("d", "a"))
    assert change.records.linked_to(["t/a", "t/b"]) == {"t/a"}


@pytest.mark.parametrize("is_read_first", [False, True])
def test_a_record_that_changes_or_is_taken_back_leaves_no_link(change, is_read_first):
    change.put(citing("kept", "x") | citing("changed", "x", "y") | citing("refused", "x"))
    if is_read_first:
        change.view(public=True).prepare(["t/kept", "t/changed", "t/refused"])
    change.put(citing("changed", "y", "z"))
    change.revert(["t/refused"])
    assert finished(change) == [("t/changed", "t/y"), ("t/changed", "t/z"), ("t/kept", "t/x")]


@pytest.mark.parametrize("count", [99, 100, 101, 350])
def test_every_link_is_written_once_however_they_fall_into_statements(change, monkeypatch, count):
    monkeypatch.setattr(records, "_WAITING", 150)
    change.put({key: stored for number in range(count) for key, stored in citing(f"w{number}", "x").items()})
    assert finished(change) == sorted((f"t/w{number}", "t/x") for number in range(count))
