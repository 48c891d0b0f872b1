"""All that differs between SQLite and PostgreSQL."""

import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, Protocol

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, OperationalError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

from xobase.errors import XobaseError


class Items(FunctionElement[str]):
    """The items of a JSON array, as a table with the column `value`."""

    inherit_cache = True


@compiles(Items)
def _items(items: Items, compiler: SQLCompiler, **options: Any) -> str:
    function = "json_each" if compiler.dialect.name == "sqlite" else "json_array_elements_text"
    return f"{function}({compiler.process(items.clauses, **options)})"


class Backend(Protocol):
    """A method that returns False has waited briefly for another writer. Short spells keep Ctrl-C working."""

    name: str
    engine: Engine

    def prepare(self) -> bool:
        """Once, before the tables are made."""

    def reading(self) -> AbstractContextManager[Connection]:
        """A connection that sees one state for as long as it is held."""

    def close(self) -> None: ...

    def writing(self) -> AbstractContextManager[Connection]:
        """A connection for `begin_writing`."""

    def begin_writing(self, connection: Connection) -> bool: ...

    def insert(self, connection: Connection, table: Table, rows: Sequence[tuple[Any, ...]]) -> None: ...


class SQLite:
    _READERS_KEPT = 12
    _ROWS_AT_ONCE = 100
    #: A load adds to its indexes at random, and a page that leaves the cache is written and read again.
    _READER_CACHE, _WRITER_CACHE = "cache_size = -32768", "cache_size = -262144"

    def __init__(self, path: Path) -> None:
        self.name = str(path)
        self._readers: list[Connection] = []
        url = URL.create("sqlite", database=self.name)
        self.engine = create_engine(url, connect_args={"timeout": 1, "isolation_level": None}, max_overflow=-1)
        event.listen(self.engine, "connect", self._configure)

    def _configure(self, connection: Any, _: object) -> None:
        for pragma in ("synchronous = FULL", self._READER_CACHE, "journal_size_limit = 67108864"):
            connection.execute(f"PRAGMA {pragma}")

    def prepare(self) -> bool:
        with self.engine.connect() as connection:
            connection.exec_driver_sql("PRAGMA page_size = 16384")  # Most descriptions then fit into one.
            return self._unless_locked(connection, "PRAGMA journal_mode = WAL")

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """SQLAlchemy's pool and transactions would cost as much as the queries of a whole request."""
        try:
            connection = self._readers.pop()
        except IndexError:
            connection = self.engine.connect()
        driver: Any = connection.connection.driver_connection
        try:
            driver.execute("BEGIN")
            yield connection
            driver.rollback()
        except BaseException:
            connection.close()
            raise
        if len(self._readers) < self._READERS_KEPT:
            self._readers.append(connection)
        else:
            connection.close()

    def close(self) -> None:
        while self._readers:
            self._readers.pop().close()
        self.engine.dispose()

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            driver: Any = connection.connection.driver_connection
            driver.execute(f"PRAGMA {self._WRITER_CACHE}")
            try:
                yield connection
            finally:
                if not connection.invalidated:  # As Ctrl-C leaves it.
                    driver.execute(f"PRAGMA {self._READER_CACHE}")

    def begin_writing(self, connection: Connection) -> bool:
        return self._unless_locked(connection, "BEGIN IMMEDIATE")

    @staticmethod
    def _unless_locked(connection: Connection, statement: str) -> bool:
        try:
            connection.exec_driver_sql(statement)
        except OperationalError as error:
            if "locked" not in str(error.orig):
                raise
            return False
        return True

    def insert(self, connection: Connection, table: Table, rows: Sequence[tuple[Any, ...]]) -> None:
        """Many rows a statement take a third less time. With OR FAIL such a statement needs no journal of its own."""
        start, row = f"INSERT OR FAIL INTO {table.name} VALUES ", f"({','.join('?' * len(table.c))})"
        size, whole = self._ROWS_AT_ONCE, len(rows) - len(rows) % self._ROWS_AT_ONCE
        if groups := [tuple(chain.from_iterable(rows[at : at + size])) for at in range(0, whole, size)]:
            connection.exec_driver_sql(start + ",".join([row] * size), groups)
        if rest := rows[whole:]:
            connection.exec_driver_sql(start + row, rest)


class PostgreSQL:
    #: The advisory lock by which writers take turns, so that the log's positions are committed in order.
    _WRITER = "2020565601, 1"
    # Every look-up here is by index, and a table that the same transaction has filled has no statistics yet.
    _OPTIONS = "-c enable_seqscan=off -c jit=off -c client_encoding=UTF8"

    def __init__(self, address: str) -> None:
        try:
            url = make_url(address)
        except (ArgumentError, ValueError):
            url = None
        if url is None or url.drivername not in ("postgresql", "postgres", "postgresql+psycopg"):
            raise XobaseError("A database is given as postgresql://user:password@host/name.")
        self.name = url.difference_update_query(["password"]).render_as_string(hide_password=True)
        given = " ".join(url.normalized_query.get("options", ()))
        try:
            self.engine = create_engine(
                url.set(drivername="postgresql+psycopg"),
                connect_args={"options": f"{self._OPTIONS} {given}".strip(), "connect_timeout": 10},
                pool_size=8,
                max_overflow=12,
                pool_timeout=None,
                pool_pre_ping=True,
            )
        except ImportError:
            raise XobaseError('PostgreSQL needs its driver: pip install "psycopg[binary]".') from None

    def prepare(self) -> bool:
        return True

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield connection

    def close(self) -> None:
        self.engine.dispose()

    def writing(self) -> Connection:
        return self.engine.connect()

    def begin_writing(self, connection: Connection) -> bool:
        # Each statement must see all that the last writer committed while this one waited.
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
        if connection.exec_driver_sql(f"SELECT pg_try_advisory_xact_lock({self._WRITER})").scalar():
            return True
        connection.rollback()
        time.sleep(0.02)
        return False

    def insert(self, connection: Connection, table: Table, rows: Sequence[tuple[Any, ...]]) -> None:
        driver: Any = connection.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {table.name} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
