"""MARCXML from file to queryable graph, against marc2bibframe2's converting: `python -m benchmarks.marc [SAMPLES]`."""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pymarc
from lxml import etree

from benchmarks.rig import SAMPLES, XOBASE, Row, cost_of
from xobase.errors import XobaseError
from xobase.graph.snapshots import Snapshots
from xobase.namespaces import PREFIXES

#: Records a second, measured side by side on the sample MARCXML: marc2bibframe2 converting, and pymarc parsing.
MARC2BIBFRAME2, PYMARC = 83, 2400
_TARGET = 4
_BY_RATIO, _ONE_BY_ONE = "by its ratio to pymarc", "a record at a time"
_WORKS = f"SELECT (COUNT(*) AS ?n) {{ ?work a <{PREFIXES['xb']}Record>, <{PREFIXES['xobis']}Work> }}"


def sample_records(samples: Path, copies: int) -> Iterator[pymarc.Record]:
    """The records of the bibliographic MARCXML files. Each copy has ids and headings of its own."""
    files = sorted((samples / "marc" / "bibliographic").glob("*.xml"))
    for copy in range(copies):
        for file in files:
            for record in pymarc.parse_xml_to_array(str(file)):
                record["001"].data += f"-{file.stem}-{copy}"
                for field in record.fields:
                    if field.tag[0] in "1678" and field.tag != "852" and not field.control_field:
                        field.subfields = [
                            pymarc.Subfield(code, f"{copy} {value}" if code in "at" else value)
                            for code, value in field.subfields
                        ]
                yield record


def write(path: Path, records: Iterator[pymarc.Record]) -> int:
    count = 0
    with path.open("wb") as file:
        writer = pymarc.XMLWriter(file)
        for record in records:
            writer.write(record)
            count += 1
        writer.close(close_fh=False)
    return count


def parsing_seconds(path: Path) -> float:
    start = time.perf_counter()
    pymarc.map_xml(lambda record: None, str(path))
    return time.perf_counter() - start


def stylesheet_seconds(stylesheet: Path, samples: Path, folder: Path) -> dict[str, float]:
    """For one record, under lxml. It reads its tables anew for each document."""
    convert, path = etree.XSLT(etree.parse(stylesheet)), folder / "few.xml"
    count = write(path, sample_records(samples, 3))
    whole = path.read_bytes()
    ways = {_ONE_BY_ONE: list(map(etree.tostring, etree.fromstring(whole))), "a file at a time": [whole]}
    seconds = {}
    for way, documents in ways.items():
        start = time.perf_counter()
        for document in documents:
            bytes(convert(etree.fromstring(document)))
        seconds[way] = (time.perf_counter() - start) / count
    return seconds


def seconds_until_queryable(graph: Path, records: int, start: float, is_loading) -> float:
    """Until a query, made as a server makes it, finds every record."""
    snapshots = Snapshots(graph)
    while not snapshots.version() and is_loading():
        time.sleep(0.05)
    try:
        snapshot = snapshots.current()
    except XobaseError as error:
        sys.exit(str(error))
    ((found,),) = snapshot.store.query(_WORKS)
    if int(found.value) != records:
        sys.exit(f"The graph has {found.value} of {records} Works.")
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", nargs="?", type=Path, default=SAMPLES, help="the folder of sample records")
    parser.add_argument("--copies", type=int, default=100, help="how many copies of the sample records to load")
    parser.add_argument("--stylesheet", type=Path, help="marc2bibframe2.xsl, to run it as well")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(1) as beside:
        path, catalog = Path(folder, "records.xml"), Path(folder, "catalog")
        if not (count := write(path, sample_records(arguments.samples, arguments.copies))):
            parser.error(f"{arguments.samples} has no MARCXML; name the folder of samples, or set XOBASE_SAMPLES")

        def peer_seconds() -> dict[str, float]:
            by_ratio = {_BY_RATIO: parsing_seconds(path) / count * PYMARC / MARC2BIBFRAME2}
            sheet = arguments.stylesheet
            return by_ratio | (stylesheet_seconds(sheet, arguments.samples, Path(folder)) if sheet else {})

        before, start = peer_seconds(), time.perf_counter()
        loading = beside.submit(cost_of, [*XOBASE, "load", path, "--catalog", catalog])
        queryable = seconds_until_queryable(catalog / "graph", count, start, lambda: not loading.done())
        whole = loading.result()
        peer = {way: (before[way] + after) / 2 for way, after in peer_seconds().items()}
        triples = len(Snapshots(catalog / "graph").current().store)
    print(f"{count:,} records make {triples:,} triples. Records a second:")
    print(f"  {count / queryable:,.0f} from file to queryable graph")
    print(f"  {count / whole.wall:,.0f} to the command's end, with the search index and compaction")
    print(f"  {count / whole.cpu:,.0f} by its CPU time on all cores")
    print(f"  {PYMARC / MARC2BIBFRAME2 / peer[_BY_RATIO]:,.0f} parsed by pymarc")
    rows = [
        Row(
            f"Times as fast as marc2bibframe2, {way}",
            seconds * count / queryable,
            at_least=_TARGET if way in (_BY_RATIO, _ONE_BY_ONE) else None,
            detail=f"it converts {1 / seconds:,.0f} a second",
        )
        for way, seconds in peer.items()
    ]
    print(*rows, sep="\n")
    return int(not all(row.is_met for row in rows))


if __name__ == "__main__":
    sys.exit(main())
