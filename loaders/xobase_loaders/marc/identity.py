"""Which record each MARC record becomes, decided over a whole load so that its order cannot matter."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import msgspec

from xobase.identity import key_problem, source_name
from xobase.loading import Remark
from xobase.model.canonical import clean
from xobase.xobis.headings import normalised
from xobase_loaders.marc import identifiers
from xobase_loaders.marc.record import Kind, Marc

_EXTENSIONS = re.compile(r"(\.(mrc|marc|mrk8?|mrc8|xml|marcxml|jsonl?|ndjson|dat|bin|iso|txt|gz))+$", re.IGNORECASE)
_HEADINGS = {"bibliographic": ("245",), "authority": tuple(map(str, range(100, 200))), "holdings": ("852",)}
#: Leaves room in a key for the source, and for what the ids of items add.
_MAX_ID_BYTES = 300
#: Of different kinds of record with one id, the first keeps it.
_PRECEDENCE = ("bibliographic", "authority", "holdings")


class Key(NamedTuple):
    source: str
    id: str

    def __str__(self) -> str:
        return f"{self.source}/{self.id}"


class Claim(NamedTuple):
    """What a record says of itself, as far as it tells a later copy from a different record."""

    kind: Kind
    #: 005, the time of the last change.
    date: str
    digest: str
    #: Digests of the title or heading, and of the web addresses.
    title: str
    addresses: str
    #: 008/00-05, the day on which the record was first entered.
    entered: str
    file: str
    place: str
    #: Counts the records of the load.
    number: int


def date_of(marc: Marc) -> str:
    """005 as text that sorts. Empty where it is missing or nonsense."""
    digits = re.sub(r"\D", "", marc.control("005"), flags=re.ASCII)
    return digits[:15].ljust(15, "0") if len(digits) >= 8 and digits.startswith(("19", "20")) else ""


def stated_source(marc: Marc, file: str) -> str:
    """003, or else the file's name."""
    return _source(marc.control("003"), file)


@lru_cache(maxsize=256)
def _source(organization: str, file: str) -> str:
    stated = identifiers.organization(organization)
    named = source_name(clean(_EXTENSIONS.sub("", file.rpartition("/")[2])))
    return next((each for each in (stated, named) if not key_problem(each, each * 3)), "marc")


def _digest(value: object) -> str:
    written = msgspec.json.encode(value)
    composed = written if written.isascii() else unicodedata.normalize("NFC", written.decode()).encode()
    return hashlib.sha256(composed).hexdigest()[:16]


def _claim(marc: Marc, kind: Kind, file: str, number: int) -> Claim:
    title = " ".join(field.joined("a" if kind == "bibliographic" else "abt") for field in marc.tagged(*_HEADINGS[kind]))
    addresses = sorted(field.first("u").partition(":")[2] for field in marc.tagged("856"))
    # Carriers differ in the leader's lengths, and in blanks at the end of a control field.
    content = [(field.tag, field.indicators, field.subfields, field.text.rstrip()) for field in marc.fields]
    entered = marc.control("008")[:6]
    marks = _digest(normalised(title)), _digest(addresses), entered if entered.isdecimal() else ""
    return Claim(kind, date_of(marc), _digest(content), *marks, file, marc.place, number)


def _are_copies(one: Claim, other: Claim) -> bool:
    if one.kind != other.kind:
        return False
    if one.digest == other.digest:
        return True
    if one.date == other.date and one.file == other.file:
        return False  # Nothing says that either replaces the other.
    if one.title == other.title:
        return True
    is_ordered = bool(one.date and other.date) and one.date != other.date
    return is_ordered and (one.entered == other.entered or not (one.entered and other.entered))


class Identities:
    """Every record of a load is first `add`ed. After `settle`, keys and links can be asked for."""

    def __init__(self, source: str | None) -> None:
        self._source = source
        self._claims: dict[Key, list[Claim]] = defaultdict(list)
        #: The ids of the records that had to give way, by their numbers.
        self._moved: dict[int, str] = {}
        self.count = 0
        self._moved_authorities: dict[Key, str] = {}
        self._sources: set[str] = set()

    def add(self, marc: Marc, kind: Kind, file: str) -> Key:
        """Returns the key that the record claims."""
        claim = _claim(marc, kind, file, self.count)
        self.count += 1
        source, id = self._source or stated_source(marc, file), identifiers.compact(marc.control("001"))
        if kind == "holdings":
            id = _holdings_id(marc, id) or f"holdings-{claim.digest}"
        key = Key(
            source, id if id and not key_problem("source", id) and len(id.encode()) <= _MAX_ID_BYTES else claim.digest
        )
        self._claims[key].append(claim)
        self._sources.add(source)
        return key

    def settle(self) -> Iterator[Remark]:
        """Gives ids of their own to different records that claim one key, and says so."""
        moved, retitled = [], []
        for key, claims in self._claims.items():
            if len(claims) == 1:
                continue
            records = _records_among(claims)
            retitled += [_retitled(key, each) for each in records if len({claim.title for claim in each}) > 1]
            for copies in records[1:]:
                head = copies[0]
                is_first_authority = (
                    head.kind == "authority" != records[0][0].kind and key not in self._moved_authorities
                )
                id = f"{key.id}-{head.kind if is_first_authority else head.digest[:8]}"
                if is_first_authority:
                    self._moved_authorities[key] = id
                self._moved.update({claim.number: id for claim in copies})
                moved.append(f"{key.source}/{id} ({head.file}, {head.place})")
        if moved:
            yield Remark(
                f"{len(moved):,} had the id (001) of a different record in this load. "
                f"All are kept, these under a longer id: {_some(moved)}."
            )
        if retitled:
            yield Remark(
                f"{len(retitled):,} replaced an earlier record with the same id (001) but another title or heading. "
                f"If they are different records, load them under different sources: {_some(retitled)}."
            )

    def key(self, claimed: Key, number: int) -> Key:
        """For the record that was added as the given one, counting from 0."""
        return Key(claimed.source, self._moved.get(number, claimed.id))

    def has_work(self, key: Key) -> bool:
        return any(claim.kind == "bibliographic" for claim in self._claims.get(key, ()))

    def authority(self, key: Key) -> Key | None:
        """What a `$0` with this key means. Many systems count authorities and bibliographic records apart."""
        if key in self._moved_authorities:
            return Key(key.source, self._moved_authorities[key])
        return None if self.has_work(key) else key

    def held(self, marc: Marc, source: str, stated: str) -> Key | None:
        """The Work of a holdings record: in its own source or, if it names none, in the only source that has it."""
        owner, id = identifiers.number(_held_id(marc))
        if not identifiers.names_record(identifiers.Number(source, id)):
            return None
        own = Key(source if owner in ("", stated) else owner, id)
        if self.has_work(own) or owner or marc.control("003").strip():
            return own
        others = [key for each in self._sources if self.has_work(key := Key(each, id))]
        return others[0] if len(others) == 1 else own


def _held_id(marc: Marc) -> str:
    return marc.control("004").strip() or marc.control("001")


def _holdings_id(marc: Marc, id: str) -> str:
    """A holdings record's own number, or else its Work's with its place, which later copies will have too."""
    held = identifiers.compact(_held_id(marc))
    if id and id != held:
        return f"holdings-{id}"
    places = [field.all("abchijt") for field in marc.tagged("852")] or [each.all("u") for each in marc.tagged("856")]
    return held and f"{held}-holdings-{_digest(places)[:8]}"


def _records_among(claims: Iterable[Claim]) -> list[list[Claim]]:
    """The claims in groups that are copies of one record, the latest of each first. The first group keeps the id."""
    groups: list[list[Claim]] = []
    latest_first = sorted(claims, key=lambda claim: (claim.date, claim.digest, claim.file), reverse=True)
    for claim in sorted(latest_first, key=lambda claim: _PRECEDENCE.index(claim.kind)):
        # Where thousands of records share one 001, as where it is a constant, each is compared with a few.
        fitting = [group for group in groups[-20:] if all(_are_copies(claim, each) for each in group[:20])]
        if fitting:
            max(fitting, key=lambda group: _likeness(claim, group[0])).append(claim)
        else:
            groups.append([claim])
    return groups


def _likeness(one: Claim, other: Claim) -> tuple[bool, ...]:
    return one.digest == other.digest, one.title == other.title, one.addresses == other.addresses


def _retitled(key: Key, copies: list[Claim]) -> str:
    lost = next(claim for claim in copies if claim.title != copies[0].title)
    return f"{key} (instead of {lost.file}, {lost.place})"


def _some(names: list[str]) -> str:
    return "; ".join(sorted(names)[:10]) + (f" and {len(names) - 10:,} more" if len(names) > 10 else "")
