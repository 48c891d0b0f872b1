"""Reads a heading from any field that has one.

An authority's entry and a reference to it both come from `heading`, and so they always match.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from xobase.model.xobis import Entry, Name, Note, Reference
from xobase.xobis.headings import display
from xobase_loaders.marc import identifiers, times
from xobase_loaders.marc.draft import Draft
from xobase_loaders.marc.identity import Key
from xobase_loaders.marc.punctuation import bare, nonfiling, trimmed
from xobase_loaders.marc.record import Field

Subfields = list[tuple[str, str]]

#: By the last two digits of the tag. Any other heading is a concept.
_ELEMENTS = {
    "00": "being",
    "20": "being",
    "10": "organization",
    "11": "event",
    "47": "event",
    "30": "work",
    "40": "work",
    "43": "work",
    "48": "time",
    "82": "time",
    "51": "place",
    "81": "place",
    "91": "place",
}
#: German-speaking libraries say in `$D` of 689 what kind of heading it is.
_CHAIN_ELEMENTS = {"p": "being", "b": "organization", "f": "event", "g": "place", "u": "work"}
_SUBDIVISIONS = {"v": "concept", "x": "concept", "y": "time", "z": "place"}
#: The subfields of a title that follows a name, or of a uniform title.
_TITLE = "atdfgklmnoprs"
_EVENT_QUALIFIERS = {"n": "string", "d": "time", "c": "place", "g": "string"}


class Heading(NamedTuple):
    element: str
    entry: Entry
    subdivisions: tuple[Reference, ...] = ()

    @property
    def text(self) -> str:
        return display(self.entry, self.element)

    def whole(self) -> "Heading":
        """With its subdivisions as one name. That is a concept, unless it is a place within a place."""
        if not self.subdivisions:
            return self
        text = " -- ".join([self.text, *(display(each, each.element) for each in self.subdivisions)])
        is_place = {self.element, *(each.element for each in self.subdivisions)} == {"place"}
        return Heading("place" if is_place else "concept", Entry(names=(Name(text=text),)))

    def plain(self) -> Entry:
        """The same words in one part, which takes a fraction of the triples. A work keeps the link to its author."""
        if self.element == "work":
            title = display(Entry(names=self.entry.names), "work")
            first = replace(self.entry.names[0], text=title)
            return Entry(names=(first,), qualifiers=self.entry.qualifiers)
        return Entry(names=(Name(text=self.text),))

    def reference(self) -> Reference:
        if self.element != "work":
            return Reference(element=self.element, names=(Name(text=self.text),), subdivisions=self.subdivisions)
        plain = self.plain()
        names = (Name(text=plain.names[0].text),)
        return Reference(element=self.element, names=names, qualifiers=plain.qualifiers, subdivisions=self.subdivisions)


@lru_cache(maxsize=4096)
def named(element: str, text: str) -> Reference | None:
    return Reference(element=element, names=(Name(text=text),)) if any(map(str.isalnum, text)) else None


def _all_named(element: str, texts: list[str]) -> tuple[Reference, ...]:
    return tuple([found for text in texts if (found := named(element, text))]) if texts else ()


def heading(field: Field, subdivided: bool = False, skips: str = "") -> Heading | None:
    """None where the field has no words. `skips` is the indicator that counts nonfiling characters."""
    element = _CHAIN_ELEMENTS.get(field.first("D")) or _ELEMENTS.get(field.tag[1:], "concept")
    codes = [code for code, _ in field.subfields]
    parts = list(field.subfields)
    subdivisions: tuple[Reference, ...] = ()
    if subdivided:
        found = (named(_SUBDIVISIONS[code], trimmed(value)) for code, value in parts if code in _SUBDIVISIONS)
        subdivisions = tuple(filter(None, found))
    if element == "work":
        entry = title(parts, skips)
    elif "t" in codes and element in _NAMES:
        author = Heading(element, _NAMES[element](parts[: codes.index("t")], field.indicators[0]))
        authors = _all_named(element, [author.text])
        work = title([part for part in parts[codes.index("t") :] if part[0] != "a"])
        element, entry = ("work", replace(work, qualifiers=authors)) if work.names else (element, author.entry)
    else:
        entry = _NAMES.get(element, _term)(parts, field.indicators[0])
    if entry.names:
        return Heading(element, entry, subdivisions)
    if not subdivisions:
        return None
    first, *others = subdivisions  # The authority of a subdivision has nothing else.
    return Heading(first.element or element, Entry(names=first.names), tuple(others))


def _values(parts: Subfields, codes: str) -> list[str]:
    return [text for code, value in parts if code in codes and (text := trimmed(value))]


def _person(parts: Subfields, form: str) -> Entry:
    name = " ".join(_values(parts, "ab"))
    surname, comma, given = (each.strip() for each in name.partition(","))
    names = [Name(text=name)] if name else []
    if form in "12" and surname and comma and given:
        names = [Name(text=surname, type="surname"), Name(text=given, type="given")]
    names += [Name(text=bare(text), type="expansion") for text in _values(parts, "q")[:1] if names and bare(text)]
    qualifiers: list[Reference | None] = []
    # The qualifiers of a family share one pair of parentheses, which opens in `$a`.
    shared = name.count("(") > name.count(")")
    for code, value in parts:
        if code == "d" and bare(value):
            qualifiers.append(times.heading_dates(bare(value)))
        elif code in "cgj":
            qualifiers.append(named("string" if bare(value) == trimmed(value) else "concept", bare(value)))
    if shared:
        words = [name, *(display(each, each.element) for each in qualifiers if each)]
        return Entry(names=(Name(text=" : ".join(words) + ")"),))
    return Entry(names=tuple(names), qualifiers=tuple(filter(None, qualifiers)))


def _body(parts: Subfields, form: str, levels: str = "ab") -> Entry:
    """The last unit is the name, and those above it are its prequalifier."""
    *above, name = _values(parts, levels) or [""]
    parent = "event" if "e" in levels else "place" if form == "1" and len(above) == 1 else "organization"
    above_text = display(Entry(names=tuple(Name(text=each) for each in above)), parent)
    qualifiers = (
        times.heading_dates(text) if code == "d" else named(_EVENT_QUALIFIERS[code], text)
        for code, value in parts
        if code in _EVENT_QUALIFIERS and (text := bare(value))
    )
    return Entry(
        prequalifiers=_all_named(parent, [above_text]),
        names=(Name(text=name),) if name else (),
        qualifiers=tuple(filter(None, qualifiers)),
    )


def _meeting(parts: Subfields, form: str) -> Entry:
    return _body(parts, form, "aqe")


def _term(parts: Subfields, form: str) -> Entry:
    name = ", ".join(_values(parts, "ab"))
    qualifiers = _all_named("string", [bare(text) for text in _values(parts, "g")])
    return Entry(names=(Name(text=name),) if name else (), qualifiers=qualifiers)


_NAMES = {"being": _person, "organization": _body, "event": _meeting}


def title(parts: Subfields, skips: str = "") -> Entry:
    """A uniform title. Its medium, number and key follow commas, and its other parts are sections."""
    names: list[Name] = []
    before = ""
    for code, value in parts:
        if code not in _TITLE or not (text := trimmed(value)):
            continue
        if not names:
            names.append(Name(text=text, nonfiling=nonfiling(value, text, skips)))
        elif code in "mor" or before.endswith(",") or text.startswith("("):
            names[-1] = replace(names[-1], text=f"{names[-1].text}{' ' if text.startswith('(') else ', '}{text}")
        else:
            names.append(Name(text=text, type="section"))
        before = value
    return Entry(names=tuple(names))


def linked(draft: Draft, reference: Reference, field: Field) -> tuple[Reference, tuple[Note, ...]]:
    """The reference with the best id of `$0` and `$1`, and any other URIs as notes."""
    if not (given := field.all("01")):
        return reference, ()
    own = sorted((part for part in field.subfields if part[0] in "01"), key=lambda part: part[0])
    whole: list[str] = []
    if reference.subdivisions:
        # An id that stands before the first subdivision is the main heading's; one at the end is the whole heading's.
        codes = "".join(code for code, _ in field.subfields)
        before = len(re.sub("[^01]", "", re.split("[vxyz]", codes)[0]))
        own = [("0", value) for value in given[:before] if value not in given[before:]]
        whole = [] if re.search("[01].*[vxyz]", codes) else given
    uris = list(dict.fromkeys(filter(None, (identifiers.uri(value) for _, value in own))))
    numbers = [value for code, value in own if code == "0"]
    local = (
        None if any(map(identifiers.uri, numbers)) else next(filter(None, (_local(draft, n) for n in numbers)), None)
    )
    if local:
        reference = replace(reference, href=local.id, source=None if local.source == draft.key.source else local.source)
    elif uris:
        reference = replace(reference, href=uris.pop(0))
    others = dict.fromkeys([*uris, *filter(None, map(identifiers.uri, whole))])
    return reference, tuple(Note(text=uri) for uri in others)


def _local(draft: Draft, text: str) -> Key | None:
    number = identifiers.number(text)
    if not identifiers.names_record(number):
        return None
    return draft.identities.authority(Key(draft.source_of(number.owner), number.value))
