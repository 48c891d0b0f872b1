"""Walks the table over the fields of a MARC record, and makes the records that it becomes."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from xobase.model import holdings as held
from xobase.model import xobis
from xobase.model.record import Record
from xobase.model.xobis import Entry, Link, Name, Note, Relationship, Variant, Work
from xobase.xobis.headings import display, subdivided_text
from xobase.xobis.matching import DELETED
from xobase_loaders.marc import access_points, authority, control, identifiers, titles
from xobase_loaders.marc.draft import Draft
from xobase_loaders.marc.headings import named
from xobase_loaders.marc.holdings import Holdings
from xobase_loaders.marc.record import Field, Kind
from xobase_loaders.marc.table import ROWS, Row

#: The rows of the table that have no reader here are read with the record as a whole.
READERS: dict[str, Callable[[Draft, Field, Row], None]] = {
    "control number": control.control_number,
    "identifier": control.identifier,
    "note": control.note,
    "private note": control.private_note,
    "note unless private": control.note_unless_private,
    "term": control.term,
    "language": control.language,
    "address": control.address,
    "title": titles.title,
    "variant title": titles.variant_title,
    "imprint": titles.imprint,
    "years and language": titles.years_and_language,
    "creator": access_points.creator,
    "contributor": access_points.contributor,
    "uniform title": access_points.uniform_title,
    "related work": access_points.related_work,
    "subject": access_points.subject,
    "keyword": access_points.keyword,
    "place": access_points.place,
    "series": access_points.series,
    "series statement": access_points.series_statement,
    "linked work": access_points.linked_work,
    "entry": authority.entry,
    "variant": authority.variant,
    "see also": authority.see_also,
    "equivalent": authority.equivalent,
    "dates": authority.dates,
}

#: By position 06 of the leader. Printed text, the usual case, goes without saying.
_MATERIALS = {
    "c": "Notated music",
    "d": "Manuscript music",
    "e": "Cartographic material",
    "f": "Manuscript map",
    "g": "Projected medium",
    "i": "Sound recording",
    "j": "Musical sound recording",
    "k": "Graphic",
    "m": "Computer file",
    "o": "Kit",
    "p": "Mixed materials",
    "r": "Object",
    "t": "Manuscript",
}
#: By position 07.
_WORK_CLASSES = {"b": "serial", "i": "serial", "s": "serial", "c": "collective", "d": "collective"}
_CLASSES = {cls.__name__.lower(): cls for cls in xobis.CLASSES}
_WITH_ROLE = ("being", "place", "work")
#: By the first word of a letter's name in Unicode, where that is not the script's own.
_SCRIPTS = {"CJK": "Han", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "HANGUL": "Korean"}


class Unusable(Exception):
    """The record lacks what its kind cannot do without."""


def mapped(draft: Draft, kind: Kind, unmapped: Counter[str]) -> tuple[Sequence[Record], Sequence[Record]]:
    """The records that a MARC record becomes, and stubs for those that it only mentions. Counts the tags left out."""
    _walk(draft, kind, unmapped)
    if kind == "holdings":
        return _holdings(draft)
    own = identifiers.normalised(draft.stated_source, identifiers.compact(draft.marc.control("001")))
    if own.value != draft.key.id and draft.key.id == identifiers.compact(draft.marc.control("001")):
        control.add_number(draft, own)
    for field in draft.marc.tagged("001")[1:]:
        control.add_number(draft, identifiers.Number("", identifiers.compact(field.text)))
    if kind == "authority":
        return [_authority(draft)], ()
    embedded = Holdings(draft.marc, draft.key, draft.key)
    return [_work(draft), *embedded.records], embedded.locations


def _walk(draft: Draft, kind: Kind, unmapped: Counter[str]) -> None:
    rows = ROWS[kind]
    scripts = _other_scripts(draft.marc.tagged("880"), rows, unmapped) if "880" in rows else {}
    fields = draft.marc.fields
    if kind == "authority":  # What other fields mean depends on what the heading is.
        fields = sorted(fields, key=lambda field: not field.tag.startswith("1"))
    for field in fields:
        if (own := rows.get(field.tag)) is None:
            unmapped[field.tag] += 1
            continue
        first = len(draft.relationships)
        _read(draft, field, own)
        for other in scripts.pop(f"{field.tag}-{_occurrence(field)}", ()) if scripts and field.first("6") else ():
            # A field's twin is as private as the field.
            twin = replace(other, indicators="0 ") if _is_private(field, rows) else other
            _read_other_script(draft, twin, own, first)
    for other in (each for others in scripts.values() for each in others):
        _read_other_script(draft, other, rows[other.tag], len(draft.relationships))


def _read(draft: Draft, field: Field, rows: list[Row]) -> None:
    for row in rows:
        if reader := READERS.get(row.becomes):
            reader(draft, field, row)


def _is_private(field: Field, rows: dict[str, list[Row]]) -> bool:
    return field.indicators[0] == "0" and rows[field.tag][0].becomes == "note unless private"


def _occurrence(field: Field) -> str:
    return field.first("6")[4:].partition("/")[0].strip("\u200f ").lstrip("0")


def _other_scripts(fields: list[Field], rows: dict[str, list[Row]], unmapped: Counter[str]) -> dict[str, list[Field]]:
    """Each 880 under the tag that it stands for, by the tag and number that pair it with its twin."""
    found: dict[str, list[Field]] = {}
    for field in fields:
        tag = field.first("6")[:3]
        if tag > "099" and tag in rows and rows[tag][0].becomes in READERS:
            found.setdefault(f"{tag}-{_occurrence(field)}", []).append(replace(field, tag=tag))
        else:
            unmapped["880"] += 1
    return found


def _read_other_script(draft: Draft, field: Field, rows: list[Row], first: int) -> None:
    """A title or heading becomes a variant, and a name a note on its twin's relationship, which starts at `first`."""
    read = draft.blank()
    _read(read, field, rows)
    if read.entry:
        read.variants.insert(0, Variant(entry=read.entry))
        read.relationships.clear()
    draft.variants += [replace(each, entry=_in_script(each.entry)) for each in read.variants if each.entry]
    draft.notes += read.notes
    twins = list(range(first, len(draft.relationships)))
    for relationship in read.relationships:
        at = next((at for at in twins if _are_alike(draft.relationships[at], relationship)), None)
        if at is None:
            draft.relationships.append(relationship)
            continue
        twins.remove(at)
        twin = draft.relationships[at]
        if relationship.target and twin.target and (text := subdivided_text(relationship.target)):
            note = (Note(text=text, kind="transcription"),) if text != subdivided_text(twin.target) else ()
            draft.relationships[at] = replace(twin, notes=(*note, *twin.notes))


def _are_alike(one: Relationship, other: Relationship) -> bool:
    """Their names may differ, since a relator is often given only once."""
    return bool(one.target and other.target and one.target.element == other.target.element)


def _in_script(entry: Entry) -> Entry:
    words = {unicodedata.name(each, "").partition(" ")[0] for each in display(entry, None) if each.isalpha()}
    scripts = {_SCRIPTS.get(word, word.capitalize()) for word in words - {"", "LATIN", "MODIFIER", "IDEOGRAPHIC"}}
    script = next((each for each in ("Japanese", "Korean") if each in scripts), min(scripts, default=None))
    return replace(entry, names=tuple(replace(name, script=script) for name in entry.names))


def _parts(draft: Draft) -> dict[str, Any]:
    """What Works and authorities have alike. A variant that repeats a name says nothing."""
    assert draft.entry
    variants = {display(each.entry, draft.element): each for each in reversed(draft.variants) if each.entry}
    variants.pop(display(draft.entry, draft.element), None)
    is_deleted = draft.marc.leader[5:6] in ("d", "s", "x")
    if is_deleted:
        draft.warnings.append("Its leader marks it as deleted. It is loaded; `xobase withdraw` takes it out.")
    return {
        "source": draft.key.source,
        "id": draft.key.id,
        "types": (Link(title=DELETED),) if is_deleted else (),
        "entry": draft.entry,
        "variants": tuple(each for each in dict.fromkeys(draft.variants) if each in variants.values()),
        "alternates": tuple(dict.fromkeys(draft.alternates)),
        "notes": tuple(dict.fromkeys(draft.notes)),
        "relationships": tuple(dict.fromkeys(draft.relationships)),
    }


def _work(draft: Draft) -> Work:
    titles.complete(draft)
    assert draft.entry
    leader = draft.marc.leader
    draft.entry = replace(draft.entry, class_=_WORK_CLASSES.get(leader[7:8]))
    draft.relate("Category", named("concept", _MATERIALS.get(leader[6:7], "")))
    return Work(role="instance", **_parts(draft))


def _authority(draft: Draft) -> Record:
    if draft.entry is None:
        raise Unusable("It is an authority record without a heading (1XX).")
    authority.complete(draft)
    is_subdivision = draft.element == "concept" and bool(draft.marc.tagged("180", "181", "182", "185"))
    role = "authority" if draft.element in _WITH_ROLE else None
    return _CLASSES[draft.element](role=role, usage="subdivision" if is_subdivision else None, **_parts(draft))


def _holdings(draft: Draft) -> tuple[Sequence[Record], Sequence[Record]]:
    work = draft.identities.held(draft.marc, draft.key.source, draft.stated_source)
    if work is None:
        raise Unusable("It is a holdings record that does not say what is held: it has neither 004 nor 001.")
    notes = tuple(
        held.Note(text=f"{each.type.title}: {each.text}" if each.type else each.text, private=each.is_private)
        for each in draft.notes
    )
    found = Holdings(draft.marc, draft.key, work, notes)
    stub = Work(source=work.source, id=work.id, role="instance", entry=Entry(names=(Name(text=f"[Record {work.id}]"),)))
    return found.records, [*found.locations, *([] if draft.identities.has_work(work) else [stub])]
