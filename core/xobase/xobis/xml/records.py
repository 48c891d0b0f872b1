"""Writes a record: control data, its principal element and its relationships."""

from collections.abc import Sequence

from xobase.model.declarations import Field, Kind, Part
from xobase.model.record import Record, Status, class_name
from xobase.model.unrolling import filled
from xobase.model.xobis import Entry, Holdings, Identifier, Note, Relationship, Variant, Version, XobisRecord
from xobase.xobis.sources import stated_source
from xobase.xobis.xml.headings import HeadingWriter, substitute
from xobase.xobis.xml.markup import DEFAULT_SOURCE, ELEMENTS, TEMPORAL, Element, add, assign

_ATTRIBUTES = frozenset(Record.__struct_fields__)


def add_record(parent: Element, record: Record, base: str | None, default_source: str = DEFAULT_SOURCE) -> Element:
    """A new child for any record. `default_source` is what a reader assumes of one that names none."""
    # That a record is public needs no saying: a load judges it again.
    status = record.status if record.status == Status.DRAFT else None
    published = False if record.published is False else None
    if not isinstance(record, XobisRecord):
        attributes = {"source": record.source or None, "id": record.id or None, "published": published}
        element = add(parent, f"xobase:{class_name(type(record))}", attributes | {"status": status})
        _add_fields(element, record)
        return element
    assumed = stated_source(record.owner, record.owner_description) or default_source
    source = None if record.source == assumed else record.source
    element = add(parent, "record", {"lang": record.lang, "xobase:source": source, "xobase:status": status})
    assign(element, {"xobase:published": published})
    _RecordWriter(record, base).fill(element)
    if record.attached:
        attached = add(element, "xobase:attached")
        for each in record.attached:
            add_record(attached, each, base, "")
    return element


def _add_fields(element: Element, part: Part) -> None:
    """What XOBIS has no words for: an element for each value, named as in record JSON."""
    for field, value in filled(part):
        if not (field.term.secret or field.term.derived or (isinstance(part, Record) and field.name in _ATTRIBUTES)):
            for each in value if field.many else (value,):
                child = add(element, f"xobase:{field.json_name}", None, _text(field, each))
                if field.kind is Kind.PART:
                    _add_fields(child, each)


def _text(field: Field, value: object) -> str | None:
    if field.kind is Kind.PART:
        return None
    if isinstance(value, tuple):
        return "-".join(map(str, value))
    return value if isinstance(value, str) else str(value).lower()


class _RecordWriter(HeadingWriter):
    def __init__(self, record: XobisRecord, base: str | None) -> None:
        super().__init__(record.source, base)
        self._record = record

    def fill(self, element: Element) -> None:
        self._control_data(add(element, "controlData"))
        self._principal(add(element, self._record.element))
        self._relationships(element, self._record.relationships)

    def _control_data(self, element: Element) -> None:
        record = self._record
        own = Identifier(
            value=record.id, owner=record.owner, owner_description=record.owner_description, status=record.id_status
        )
        id = self._id(element, own)
        if record.alternates:
            alternates = add(id, "alternates")
            for alternate in record.alternates:
                self._id(alternates, alternate)
        if record.types:
            types = add(element, "types")
            for link in record.types:
                self.link(types, "type", link)
        if record.actions:
            actions = add(element, "actions")
            for action in record.actions:
                step = add(actions, "action")
                self.link(step, "type", action.type)
                self.role(step, "when", TEMPORAL, *action.time)
                self._notes(step, action.notes)

    def _id(self, parent: Element, identifier: Identifier) -> Element:
        element = add(parent, "id", {"status": identifier.status})
        self.role(element, "owner", {"organization"}, identifier.owner)
        if identifier.owner_description:
            add(element, "description", None, identifier.owner_description)
        add(element, "value", None, identifier.value)
        return element

    def _principal(self, element: Element) -> None:
        record, kind = self._record, self._record.element
        assign(element, {"role": record.role, "type": record.type, "usage": record.usage, "subtype": record.subtype})
        entry = element
        if record.entry:
            entry = self._entry(element, record.entry, kind)
            assign(entry if kind == "work" else element, {"class": record.entry.class_})
        if isinstance(record, Holdings):
            self._holdings(element, entry, record)
        self._variants(element, record.variants)
        self._note_list(element, record.notes)
        for link in record.holdings:
            self.worded_link(element, "holdings", link)
        if record.versions:
            versions = add(element, "versions")
            for version in record.versions:
                self._version(add(versions, "version", {"xobase:id": version.id}), version)

    def _holdings(self, element: Element, entry: Element, record: Holdings) -> None:
        heading = list(entry)
        self.role(entry, "of", {"work", "object"}, record.of)
        self.role(entry, "form", {"concept"}, record.form)
        entry.extend(heading)  # What is held stands before its qualifiers.
        if record.enumeration or record.chronology or record.summary_notes:
            summary = add(element, "summary")
            for name, text in (("enumeration", record.enumeration), ("chronology", record.chronology)):
                if text:
                    add(summary, name, None, text)
            self._notes(summary, record.summary_notes)

    def _entry(self, parent: Element, entry: Entry, kind: str) -> Element:
        attributes = {"id": entry.id, "group": entry.group, "preferred": entry.preferred}
        element = add(parent, "entry", attributes | {"xobase:generic": entry.generic or None})
        self.heading(element, entry, kind, entry.time)
        return element

    def _variants(self, parent: Element, variants: Sequence[Variant]) -> None:
        if not variants:
            return
        group, own = add(parent, "variants"), self._record.element
        for variant in variants:
            kind = variant.element if variant.element and variant.element in ELEMENTS else own
            element = add(group, kind, {"includes": variant.included})
            assign(element, {"xobase:element": variant.element if kind == own else None})
            self.link(element, "type", variant.type)
            self.role(element, "when", TEMPORAL, *variant.time)
            entry = element
            if variant.entry:
                entry = self._entry(element, variant.entry, kind)
                assign(entry, {"class": variant.entry.class_})
            assign(entry, substitute(variant.substitute))
            self._note_list(element, variant.notes)

    def _version(self, element: Element, version: Version) -> None:
        if version.text:
            add(element, "name", None, version.text)
        self.references(element, "qualifiers", version.qualifiers)
        self._variants(element, version.variants)
        self._note_list(element, version.notes)
        for link in version.holdings:
            self.worded_link(element, "holdings", link)
        if version.relationships:
            self._relationships(element, version.relationships)

    def _note_list(self, parent: Element, notes: Sequence[Note]) -> None:
        if notes:
            self._notes(add(parent, "noteList"), notes)

    def _notes(self, parent: Element, notes: Sequence[Note]) -> None:
        for note in notes:
            element = add(parent, "note", {"type": note.kind, "lang": note.lang}, note.text)
            self.link_on(element, note.type)
            for source in note.sources:
                self.references(element, "source", [source])

    def _relationships(self, parent: Element, relationships: Sequence[Relationship]) -> None:
        group = add(parent, "relationships")
        for each in relationships:
            element = add(group, "relationship", {"type": each.type, "degree": each.degree})
            if each.class_ != Relationship(target=each.target).completed().class_:
                assign(element, {"xobase:class": each.class_})
            if each.name or each.lang or each.name_link:
                self.link_on(add(element, "name", {"lang": each.lang}, each.name), each.name_link)
            self.names(element, "modifier", [each.modifier] if each.modifier else [], "string")
            self.role(element, "enumeration", {"string"}, each.enumeration)
            self.role(element, "when", TEMPORAL, *each.time)
            # In 2018 the target is whatever comes last. The 2020 wrapper says so where that would mislead.
            is_wrapped = each.enumeration or (each.time and not each.target)
            holder = add(element, "target") if is_wrapped else element
            if each.target:
                self.reference(holder, each.target)
            self._notes(element, each.notes)
