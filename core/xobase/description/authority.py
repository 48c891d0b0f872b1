"""Authority control: what each reference leads to, and what it shows, given the records that can be seen now.

Nothing here is stored in a record, so the order in which records arrive cannot matter.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from msgspec.structs import replace

from xobase.description.view import View
from xobase.model.declarations import Field
from xobase.model.record import Record
from xobase.model.traversal import rewritten
from xobase.model.xobis import Entry, Link, Name, Reference, Relationship, TimePoint, XobisRecord
from xobase.xobis import matching
from xobase.xobis.headings import display, reference_text

L = TypeVar("L", Link, Reference, TimePoint)
Label = Callable[[View, str], str]

#: Qualifiers that are links may have linked qualifiers in turn. Beyond this depth they show their own text.
_MAX_DEPTH = 4
_HEADING_FIELDS = ("prequalifiers", "names", "times", "qualifiers", "pos", "organization", "identifier")


def by_id(view: View, keys: list[str]) -> str | None:
    """The record with one of these keys, or the only one that has it as a cancelled id or an outside identifier."""
    for key in keys:
        if found := key if view.get(key) else _only(view, key, matching.OTHER_ID):
            return found
    return None


def by_heading(view: View, key: str, reference: Reference | None = None) -> str | None:
    """The only record that has a heading as its entry; if none has, the only one that has it as a variant.

    What else a reference says narrows the choice: its scheme, and its id in an authority file.
    """
    if not view.records.may_offer_headings or not (links := view.records.offers(key)):
        return None
    offers = [(link, record) for link in links if (record := view.get(link.origin))]
    if reference:
        offers = [(link, record) for link, record in offers if not matching.rules_out(reference, record)]
        # What one list establishes, another may have as a mere variant of something else.
        offers = [
            (link, record)
            for link, record in offers
            if link.relation == matching.ENTRY or matching.shares_scheme(reference, record) is not False
        ]
        offers = [(link, record) for link, record in offers if matching.shares_scheme(reference, record)] or offers
    entries = {link.origin for link, _ in offers if link.relation == matching.ENTRY}
    found = entries or {link.origin for link, _ in offers if link.relation == matching.VARIANT}
    return found.pop() if len(found) == 1 else None


def _only(view: View, key: str, relation: str) -> str | None:
    found = {link.origin for link in view.records.offers(key) if link.relation == relation and view.get(link.origin)}
    return found.pop() if len(found) == 1 else None


def resolved(view: View, key: str, label: Label) -> XobisRecord:
    """A XOBIS record that can be seen, with each reference leading somewhere and showing its target's present entry.

    `label` names a target that is not a XOBIS record.
    """
    if key not in view.resolved:
        record = view.shown(key)
        assert isinstance(record, XobisRecord)
        resolver = _Resolver(view, label, record.source, record.source, (key,))
        result = rewritten(record, matching.is_linking, resolver.resolve) or record
        if any(each.name_link for each in result.relationships):
            pairs = zip(record.relationships, result.relationships, strict=True)
            result = replace(result, relationships=tuple(_renamed(*pair) for pair in pairs))
        view.resolved[key] = result
    return view.resolved[key]


def _renamed(old: Relationship, new: Relationship) -> Relationship:
    if old.name_link and new.name_link and old.name_link.title != new.name_link.title:
        return replace(new, name=new.name_link.title)
    return new


class _Resolver:
    def __init__(self, view: View, label: Label, source: str, shown_in: str, path: tuple[str, ...]) -> None:
        self._view, self._label, self._path = view, label, path
        #: The source of the record that has the parts, and of the record that they will be shown in.
        self._source, self._shown_in = source, shown_in

    def resolve(self, field: Field, part: Any) -> Any:
        is_link = type(part) is Link
        if part.to or (is_link and part.in_set):  # Taken over from a target's entry, and resolved there.
            return part
        if is_link and not (part.href or part.set):
            return part
        heading, linked = matching.blind_key(field, part), None
        if part.href:
            ids = matching.id_keys(part, self._source)
            linked = by_id(self._view, ids)
        target = linked or (heading and by_heading(self._view, heading, part if type(part) is Reference else None))
        if part.href:
            part = self._addressed(part, ids, linked)
        if is_link:
            return self._link(field, part, target, linked) if target or part.set else part
        if target and type(part) is Reference:
            part = self._showing(part, target)
        return replace(part, to=target or heading) if target or heading else part

    def _addressed(self, part: L, ids: list[str], linked: str | None) -> L:
        """The part with the id that it is to show."""
        if not ids or (matching.is_outside(part.href) and linked != ids[0]):
            return part
        if not linked and self._is_draft(ids[0]):
            return replace(part, href=None, source=None)
        source, _, id = (linked or ids[0]).partition("/")
        return replace(part, href=id, source=None if source == self._shown_in else source)

    def _is_draft(self, key: str) -> bool:
        return (stored := self._view.records.get(key)) is not None and stored.is_live

    def _link(self, field: Field, link: Link, target: str | None, linked: str | None) -> Link:
        changes: dict[str, Any] = {"to": target}
        if link.set:
            ids, heading = matching.set_keys(link, self._source)
            changes["in_set"] = by_id(self._view, ids) or by_heading(self._view, heading)
            if ids and not changes["in_set"] and self._is_draft(ids[0]):
                changes["set"] = None
        # A calendar's title says how to convert it, and holdings have no heading of their own.
        if linked and field.name not in ("calendar", "holdings"):
            record = self._view.shown(linked)
            forms = [self._text(record, entry) for entry in (self._entry(linked, None), *_substitutes(record))]
            changes["title"] = link.title if link.title in forms else forms[0] or link.title
        return replace(link, **changes)

    def _showing(self, reference: Reference, target: str) -> Reference:
        if target in self._path or len(self._path) > _MAX_DEPTH:
            return reference
        record, entry = self._view.shown(target), self._entry(target, reference)
        text = self._text(record, entry)
        if not text or text == reference_text(self._with_resolved_qualifiers(reference)):
            return reference
        if not isinstance(record, XobisRecord) or record.element != reference.element:
            entry = Entry(names=(Name(text=text),))
        heading = {name: getattr(entry, name) for name in _HEADING_FIELDS}
        return replace(reference, title=reference.title and text, **heading)

    def _with_resolved_qualifiers(self, reference: Reference) -> Reference:
        return rewritten(reference, matching.is_linking, self.resolve) or reference

    def _entry(self, target: str, reference: Reference | None) -> Entry:
        """The target's entry, or the substitute that a reference asks for, with its own qualifiers resolved."""
        record = self._view.shown(target)
        if not isinstance(record, XobisRecord):
            return Entry(names=(Name(text=self._label(self._view, target)),))
        entry = record.entry or Entry()
        if reference and reference.substitute:
            choices = _substitutes(record, reference.substitute)
            same = (each for each in choices if display(each, record.element) == reference_text(reference))
            entry = next(same, choices[0] if choices else entry)
        if target in self._path or len(self._path) > _MAX_DEPTH:
            return entry
        inner = _Resolver(self._view, self._label, record.source, self._shown_in, (*self._path, target))
        return rewritten(entry, matching.is_linking, inner.resolve) or entry

    @staticmethod
    def _text(record: Record | None, entry: Entry) -> str:
        return display(entry, record.element if isinstance(record, XobisRecord) else None)


def _substitutes(record: Record | None, kind: str = "unspecified") -> list[Entry]:
    """The substitutes of a kind; failing those, the ones that state no kind."""
    variants = [each for each in getattr(record, "variants", ()) if each.substitute and each.entry]
    for wanted in (kind, "unspecified"):
        if found := [each.entry for each in variants if kind == "unspecified" or each.substitute == wanted]:
            return found
    return []
