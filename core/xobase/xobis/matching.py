"""The keys under which references seek an authority, and those under which an authority can be found."""

import re
from collections.abc import Iterator
from functools import lru_cache

from xobase import iconclass
from xobase.identity import MAX_KEY_BYTES
from xobase.model.declarations import Field
from xobase.model.record import Record
from xobase.model.traversal import values
from xobase.model.xobis import (
    BLIND_HREFS,
    Entry,
    Holdings,
    Identifier,
    Link,
    Reference,
    Relationship,
    TimePoint,
    Work,
    XobisRecord,
)
from xobase.vocabulary import authority_files
from xobase.xobis.headings import display, heading_key, reference_text, subdivided_text

SOUGHT = "xobis:refersTo"
ENTRY, VARIANT, OTHER_ID, CODE = OFFERS = ("xobis:entry", "xobis:variant", "xobis:alternateId", "xobis:Code")
#: The one key under which every Work with a code is found.
CODES = "_blind/codes"
#: The type of a record that its own source has deleted.
DELETED = "Deleted at its source"

Linking = Link | Reference | TimePoint

#: As qualifiers or dates these are values rather than headings: "2nd ed." is no authority that is yet to come.
_VALUES = frozenset({"time", "duration", "string"})
_ADDRESS = re.compile(r"(https?://|urn:)\S+", re.IGNORECASE)


def is_linking(field: Field) -> bool:
    return field.type in (Link, Reference, TimePoint)


def is_outside(href: str | None) -> bool:
    return bool(href and ":" in href and _ADDRESS.fullmatch(href))


def id_keys(part: Linking, source: str) -> list[str]:
    """What the `href` of a part of a record of that source may name: a record's key, then an outside identifier."""
    href = part.href
    if not href or href in BLIND_HREFS or len(href.encode()) > MAX_KEY_BYTES:
        return []
    keys = [f"{part.source or source}/{href}"]
    if is_outside(href):
        found = authority_files.identify(href)
        keys.append(found[0].uri(found[1]) if found else href)
    return keys


def blind_key(field: Field, part: Linking) -> str | None:
    """The key of the heading by which a part is matched when its `href` leads nowhere, if it is matched so."""
    if type(part) is Link:
        return heading_key("concept", part.title) if part.title and part.set else None
    if type(part) is not Reference or not part.element or (part.element in _VALUES and field.name != "target"):
        return None
    text = display(part, part.element, exact=True) or part.title
    return heading_key(part.element, text) if text else None


def whole_heading_key(reference: Reference) -> str:
    """Subject lists also establish a heading together with its subdivisions, as one concept."""
    return heading_key("concept", subdivided_text(reference))


def noted_uris(relationship: Relationship) -> list[str]:
    """A reference has one `href`. Further URIs of the target, or of its whole heading, are notes of their own."""
    notes = (note.text for note in relationship.notes if note.text and len(note.text.encode()) <= MAX_KEY_BYTES)
    return [text for text in notes if is_outside(text)]


def rules_out(reference: Reference, record: Record) -> bool:
    """Whether the two have different ids in one authority file, and so only share a name."""
    cited = authority_files.identify(reference.href) if reference.href and is_outside(reference.href) else None
    if not cited or not isinstance(record, XobisRecord):
        return False
    own = {uri for file, uri in identifiers(record) if file is cited[0]}
    return bool(own) and cited[0].uri(cited[1]) not in own


def shares_scheme(reference: Reference, record: Record) -> bool | None:
    """None where either names no scheme."""
    scheme = record.entry.scheme if isinstance(record, XobisRecord) and record.entry else None
    return scheme.casefold() == reference.scheme.casefold() if scheme and reference.scheme else None


def set_keys(link: Link, source: str) -> tuple[list[str], str]:
    """A set is named by an id in the later dialects and by its heading in the first."""
    return id_keys(Link(href=link.set), source), heading_key("concept", link.set or "")


def sought(record: XobisRecord) -> set[str]:
    keys: set[str | None] = set()
    for field, part in values(record, is_linking):
        keys.add(blind_key(field, part))
        if part.href:
            keys.update(id_keys(part, record.source))
        if type(part) is Link and part.set:
            ids, heading = set_keys(part, record.source)
            keys.update(ids, [heading])
        elif type(part) is Reference and part.subdivisions:
            keys.add(whole_heading_key(part))
    for relationship in record.relationships:
        if relationship.notes:
            keys.update(noted_uris(relationship))
    return set(filter(None, keys))


def offered(record: XobisRecord) -> Iterator[tuple[str, str]]:
    yield from ((OTHER_ID, uri) for _, uri in identifiers(record))
    for alternate in record.alternates:
        if (alternate.status or "").startswith("cancelled") and _has_same_owner(alternate, record):
            yield from ((OTHER_ID, key) for key in id_keys(Link(href=alternate.value), record.source)[:1])
        elif alternate.status == "valid linking" and (owner := _owner(alternate)):  # Its id in another catalogue.
            yield from ((OTHER_ID, key) for key in id_keys(Link(href=alternate.value), owner)[:1])
        elif (
            alternate.status is None and is_outside(uri := alternate.value or "") and not authority_files.identify(uri)
        ):
            # Its URI in another catalogue, as a pull notes it.
            yield from ((OTHER_ID, key) for key in id_keys(Link(href=uri), record.source)[1:])
    if isinstance(record, Work) and any(variant.substitute == "code" for variant in record.variants):
        yield CODE, CODES
    if record.entry and _controls_heading(record):
        # "History" is both a subject and a subdivision, and a deleted heading may live on in another record.
        gives_way = record.usage == "subdivision" or any(link.title == DELETED for link in record.types)
        yield from _headings(VARIANT if gives_way else ENTRY, record.entry, record.element)
        for variant in record.variants:
            yield from _headings(VARIANT, variant.entry, variant.element or record.element)


def _controls_heading(record: XobisRecord) -> bool:
    """Iconclass is cited by notation. Its captions, such as "Nature", would capture other lists' headings."""
    is_authority = record.role != "instance" and type(record) is not Holdings
    return is_authority and not is_undifferentiated(record) and record.source != iconclass.CONCEPTS


def _headings(relation: str, entry: Entry | None, element: str) -> Iterator[tuple[str, str]]:
    if entry and (text := display(entry, element, exact=True)):
        yield relation, heading_key(element, text)
        if (shorter := display(entry, element)) != text:  # Few references give the day of a birth.
            yield VARIANT, heading_key(element, shorter)


def is_undifferentiated(record: XobisRecord) -> bool:
    return record.entry is not None and record.entry.class_ == "undifferentiated"


def identifiers(record: XobisRecord) -> list[tuple[authority_files.AuthorityFile, str]]:
    """The record's valid ids in known authority files, as URIs."""
    if is_undifferentiated(record):
        return []
    valid = [each for each in record.alternates if not each.status or each.status.startswith("valid")]
    found = [_identified(record.id, _owner(record)), *[_identified(each.value, _owner(each)) for each in valid]]
    return [each for each in found if each]


@lru_cache(maxsize=8192)
def _identified(value: str | None, owner: str | None) -> tuple[authority_files.AuthorityFile, str] | None:
    if not value or len(value.encode()) > MAX_KEY_BYTES // 3:
        return None
    if found := authority_files.identify(value):
        return found[0], found[0].uri(found[1])
    file = authority_files.named(owner or "")
    return (file, file.uri(value)) if file else None


def _owner(holder: XobisRecord | Identifier) -> str | None:
    return holder.owner_description or (reference_text(holder.owner) if holder.owner else None)


def _has_same_owner(alternate: Identifier, record: XobisRecord) -> bool:
    if alternate.owner and record.owner and alternate.owner.href and alternate.owner.href == record.owner.href:
        return True
    return _owner(alternate) in (None, _owner(record), record.source)
