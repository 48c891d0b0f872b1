"""Control numbers and URIs, as `$0`, `$1`, `$w` and the 0XX fields give them."""

import re
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

from xobase.identity import is_iri, key_problem, source_name
from xobase.model.canonical import clean
from xobase.vocabulary import authority_files

#: Who assigns an authority number, its form there, and the file in `ontology/authority-files.ttl` that it belongs to.
_AUTHORITY_NUMBERS = tuple(
    (organization.casefold(), re.compile(pattern), file)
    for organization, pattern, file in (
        ("DLC", r"(n[a-z]?\d+)", "LCNAF"),
        ("DLC", r"(sh\d+)", "LCSH"),
        ("DLC", r"(gf\d+)", "LCGFT"),
        ("DE-588", r"([\dX-]+)", "GND"),
        ("gnd", r"([\dX-]+)", "GND"),
        ("DNLM", r"([DQ]\d+(?:Q\d+)?)", "MeSH"),
        ("OCoLC", r"fst0*(\d+)", "FAST"),
        ("CStmoGRI", r"aat(?:gf)?(\d+)", "AAT"),
        ("aat", r"(\d+)", "AAT"),
        ("ulan", r"(\d+)", "ULAN"),
        ("gettyulan", r"(\d+)", "ULAN"),
        ("tgn", r"(\d+)", "TGN"),
        ("gettytgn", r"(\d+)", "TGN"),
        ("viaf", r"(\d+)", "VIAF"),
        ("isni", r"([\dX]{16})", "ISNI"),
        ("orcid", r"([\dX-]{19})", "ORCID"),
        ("wikidata", r"(Q\d+)", "Wikidata"),
        ("geonames", r"(\d+)", "GeoNames"),
    )
)
_PREFIXED = re.compile(r"\(([^()]*)\)(.*)", re.DOTALL)
_LC_AUTHORITY = re.compile(r"(?:https?://lccn\.loc\.gov/)?((?:n[bors]?|sh|gf)\d{8,10})")
_NOT_IN_URL = re.compile(r"""[\s\x00-\x1f"<>\\^`{|}#\[\]]|%(?![0-9A-Fa-f]{2})""")


class Number(NamedTuple):
    #: The code of who assigned it; empty where the record does not say.
    owner: str
    value: str


def compact(text: str) -> str:
    """An id without blanks, which LC pads its numbers with."""
    return clean("".join(text.split()))


@lru_cache(maxsize=1024)
def organization(code: str) -> str:
    return source_name(clean(code).strip("(). "))


def number(text: str) -> Number:
    """A control number such as `(OCoLC)ocm00012345`, in the one form by which records find each other."""
    prefixed = _PREFIXED.match(text.strip())
    owner, value = (organization(prefixed[1]), prefixed[2]) if prefixed else ("", text)
    return normalised(owner, compact(value).rstrip(".,;"))


def normalised(owner: str, value: str) -> Number:
    if owner == "OCoLC" and (digits := re.fullmatch(r"(?:oc[lmn]7?(?=\d{7})|oc[mn]|on)?0*(\d+)", value)):
        value = digits[1]
    elif owner == "DLC":  # LC's own rule: nothing after a slash counts, and the serial number has six digits.
        year, hyphen, serial = value.partition("/")[0].partition("-")
        value = year + serial.zfill(6 if hyphen else 0)
    return Number(owner, value)


def names_record(found: Number) -> bool:
    return bool(found.value) and not key_problem(found.owner or "local", found.value)


def in_authority_file(found: Number) -> Number | None:
    """The same number under the name of its authority file, if it is in a known one."""
    stated = found.owner.casefold()
    for owner, pattern, file in _AUTHORITY_NUMBERS:
        if owner == stated and (match := pattern.fullmatch(found.value)):
            return Number(file, match[1])
    return None


@lru_cache(maxsize=4096)
def uri(text: str) -> str | None:
    """The URI of what a `$0` or `$1` names, in its publisher's own spelling. None for a local number."""
    found = number(text)
    address = re.sub(r"^(https?):/+", r"\1://", found.value, flags=re.IGNORECASE)
    if found.owner in ("", "uri") and (lccn := _LC_AUTHORITY.fullmatch(address)):
        found = Number("DLC", lccn[1])
    elif re.match(r"https?://.", address, re.IGNORECASE):
        known = authority_files.identify(address)
        return known[0].uri(known[1]) if known else address if is_iri(address) else None
    listed = in_authority_file(found)
    file = authority_files.named(listed.owner) if listed else None
    return file.uri(listed.value) if file and listed else None


def listed_uri(address: str) -> Number | None:
    """The authority file and the id of a URI."""
    known = authority_files.identify(address)
    return Number(known[0].name, known[1]) if known else None


def escaped(text: str) -> str:
    return _NOT_IN_URL.sub(lambda match: quote(match[0]), text)
