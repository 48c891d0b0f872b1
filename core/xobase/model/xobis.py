"""One model for all that the three XOBIS dialects can say."""

from functools import cache
from typing import TYPE_CHECKING, Annotated, ClassVar, final

from msgspec import field
from msgspec.structs import replace

from xobase import dates
from xobase.model.declarations import Part, Term
from xobase.model.record import Record
from xobase.vocabulary.terms import ontology
from xobase.vocabulary.values import value_list

if TYPE_CHECKING:
    from lxml.etree import _Element

#: Values of `href` that say why a reference is blind. They are not ids.
BLIND_HREFS = frozenset({"unverified", "conflict"})

Substitute = Annotated[str | None, Term(scheme="xobis:Substitutes")]
Names = Annotated[tuple["Name", ...], Term("xobis:name", aliases=("name",))]
Qualifiers = Annotated[tuple["Reference", ...], Term("xobis:qualifier")]
When = Annotated[tuple["Reference", ...], Term("xobis:when")]
Notes = Annotated[tuple["Note", ...], Term("xobis:note")]
Variants = Annotated[tuple["Variant", ...], Term("xobis:variant")]
Relationships = Annotated[tuple["Relationship", ...], Term("xobis:relationship")]
HoldingLinks = Annotated[tuple["Link", ...], Term("xobis:holding")]
#: The key of the record or blind node that a link leads to at present.
Resolved = Annotated[str | None, Term("xobis:refersTo", link=(), derived=True)]


class XobisPart(Part, frozen=True):
    prefix: ClassVar[str] = "xobis"


class Name(XobisPart, frozen=True, kw_only=True):
    """A name or title, or one part of it. `nonfiling` counts the first characters of `text`."""

    shorthand: ClassVar[str | None] = "text"

    text: Annotated[str | None, Term(tagged=True, required=True)] = None
    #: None is XOBIS's "generic".
    type: Annotated[str | None, Term("xobis:partType", scheme="xobis:PartTypes")] = None
    lang: str | None = None
    script: str | None = None
    transliteration: str | None = None
    nonfiling: int = 0
    qualifiers: Qualifiers = ()

    def completed(self) -> "Name":
        return replace(self, type=None) if self.type == "generic" else self


@final
class Link(XobisPart, frozen=True, kw_only=True):
    """A word under authority control, such as a type or a calendar.

    Here and in a TimePoint or Reference, `href` is an id, an outside URI or one of BLIND_HREFS, and `source` is given
    only for an id in another source than the record's own.
    """

    shorthand: ClassVar[str | None] = "title"

    title: str | None = None
    href: str | None = None
    source: Annotated[str | None, Term("xobis:hrefSource")] = None
    set: str | None = None
    lang: str | None = None
    #: The record's own wording, where that is not the title: "n." for the part of speech Noun.
    text: str | None = None
    to: Resolved = None
    in_set: Annotated[str | None, Term(link=(), derived=True)] = None

    def completed(self) -> "Link":
        return replace(self, title=self.text, text=None) if self.text and self.title in (None, self.text) else self


Type = Annotated[Link | None, Term("xobis:typeLink", brief="xobis:typeName")]


@final
class TimePoint(XobisPart, frozen=True, kw_only=True):
    """A point in time, in numbers of its own calendar or by name. An empty one is the open end of a duration."""

    computed: ClassVar[dict[str, str]] = {
        "xobis:calendarCode": "calendar_code",
        "xobis:startYear": "start_year",
        "xobis:endYear": "end_year",
    }

    type: Type = None
    certainty: Annotated[str | None, Term(scheme="xobis:Certainties")] = None
    certainty_set: str | None = None
    quality: Annotated[tuple[str, ...], Term(scheme="xobis:Qualities")] = ()
    names: Names = ()
    year: int | None = None
    month: int | None = None
    day: int | None = None
    hour: int | None = None
    minute: int | None = None
    second: int | None = None
    milliseconds: int | None = None
    tz_hour: int | None = None
    tz_minute: int | None = None
    #: The second part of a double date such as 1641/2.
    alternative: "TimePoint | None" = None
    calendar: Link | None = None
    scheme: str | None = None
    lang: str | None = None
    transliteration: str | None = None
    title: str | None = None
    href: str | None = None
    source: Annotated[str | None, Term("xobis:hrefSource")] = None
    substitute: Substitute = None
    to: Resolved = None

    @property
    def calendar_code(self) -> str | None:
        """None for the Gregorian calendar."""
        code = dates.calendar_code(self.calendar.title or self.calendar.href if self.calendar else None)
        return "other" if code is None else code or None

    @property
    def start_year(self) -> int | None:
        return self._years()[0]

    @property
    def end_year(self) -> int | None:
        second = self.alternative
        if self.year is None or second is None or second.year is None:
            return self._years()[1]
        # The second part may give only the last digits: 1641/2, 1699/00.
        step = 10 ** len(str(second.year))
        year = second.year if step > abs(self.year) else self.year + (second.year - self.year) % step
        return replace(second, year=year, calendar=second.calendar or self.calendar)._years()[1]

    def _years(self) -> tuple[int | None, int | None]:
        code = self.calendar_code or ""
        if self.year is not None and code != "other":
            return dates.gregorian_years(code, self.year, self.month, self.day) or (None, None)
        if self.names and not code:
            span = dates.parse(self.names[0].text or "")
            return (span.start[0] if span.start else None, span.end[0] if span.end else None)
        return None, None


class Heading(XobisPart, frozen=True, kw_only=True):
    """What an entry and a reference to it have in common."""

    shorthand: ClassVar[str | None] = "names"

    prequalifiers: Annotated[tuple["Reference", ...], Term("xobis:prequalifier")] = ()
    names: Names = ()
    #: One for a Time, two for a Duration.
    times: Annotated[tuple[TimePoint, ...], Term("xobis:timePoint")] = ()
    qualifiers: Qualifiers = ()
    pos: tuple[Link, ...] = ()
    #: For an Object: who holds it, and the String that it is known by there.
    organization: "Reference | None" = None
    identifier: "Reference | None" = None
    type: Type = None
    scheme: str | None = None


@final
class Reference(Heading, frozen=True, kw_only=True):
    names: Annotated[tuple[Name, ...], Term("xobis:name", aliases=("name",), brief="xobis:nameText")] = ()
    element: Annotated[str | None, Term(scheme="xobis:Elements", required=True)] = None
    title: str | None = None
    href: str | None = None
    source: Annotated[str | None, Term("xobis:hrefSource")] = None
    substitute: Substitute = None
    subdivisions: Annotated[tuple["Reference", ...], Term("xobis:subdivision")] = ()
    to: Resolved = None


class Entry(Heading, frozen=True, kw_only=True):
    class_: Annotated[str | None, Term(scheme="xobis:Classes")] = field(default=None, name="class")
    #: A title or event name that means little without its qualifiers.
    generic: bool = False
    #: When a Being's entry type applied.
    time: When = ()
    id: Annotated[str | None, Term("xobis:entryId")] = None
    group: str | None = None
    preferred: bool | None = None


class Note(XobisPart, frozen=True, kw_only=True):
    shorthand: ClassVar[str | None] = "text"

    text: Annotated[str | None, Term(tagged=True, required=True)] = None
    kind: Annotated[str | None, Term("xobis:noteKind", scheme="xobis:NoteKinds")] = None
    lang: str | None = None
    type: Type = None
    sources: Annotated[tuple[Reference, ...], Term("xobis:noteSource")] = ()

    @property
    def is_private(self) -> bool:
        return self.kind == "documentation"


class Variant(XobisPart, frozen=True, kw_only=True):
    shorthand: ClassVar[str | None] = "entry"

    entry: Annotated[Entry | None, Term("xobis:variantEntry", required=True)] = None
    #: Given only where it is not the record's own element: a Duration as a variant of a Time.
    element: Annotated[str | None, Term(scheme="xobis:Elements")] = None
    type: Type = None
    time: When = ()
    included: Annotated[str | None, Term(scheme="xobis:Inclusions")] = None
    substitute: Substitute = None
    notes: Notes = ()


class Relationship(XobisPart, frozen=True, kw_only=True):
    name: Annotated[str | None, Term("xobis:relationshipName")] = None
    lang: str | None = None
    name_link: Link | None = None
    type: Annotated[str | None, Term("xobis:relationshipType", scheme="xobis:RelationshipTypes")] = None
    class_: Annotated[str | None, Term("xobis:relationshipClass", scheme="xobis:RelationshipClasses")] = field(
        default=None, name="class"
    )
    degree: Annotated[str | None, Term(scheme="xobis:Degrees")] = None
    modifier: Name | None = None
    enumeration: Reference | None = None
    time: When = ()
    target: Reference | None = None
    notes: Notes = ()

    def completed(self) -> "Relationship":
        implied = None if self.class_ or not self.target else _relationship_classes().get(self.target.element or "")
        return replace(self, class_=implied) if implied else self


@cache
def _relationship_classes() -> dict[str, str]:
    """By the element of the target."""
    terms, elements = ontology(), value_list("xobis:Elements").terms
    return {word: terms.label(terms.one(term, "xobis:targetOfClass")) for word, term in elements.items()}


class Identifier(XobisPart, frozen=True, kw_only=True):
    value: Annotated[str | None, Term(required=True)] = None
    owner: Reference | None = None
    owner_description: Annotated[str | None, Term(aliases=("description",))] = None
    status: Annotated[str | None, Term("xobis:idStatus", scheme="xobis:IdStatuses")] = None


class Action(XobisPart, frozen=True, kw_only=True):
    type: Type = None
    time: When = ()
    notes: Notes = ()


class Version(XobisPart, frozen=True, kw_only=True):
    id: Annotated[str | None, Term("xobis:versionId")] = None
    text: str | None = None
    qualifiers: Qualifiers = ()
    variants: Variants = ()
    notes: Notes = ()
    holdings: HoldingLinks = ()
    relationships: Relationships = ()


class XobisRecord(Record, frozen=True, kw_only=True, tag="xobis:{}".format):
    """Control data, one principal element and relationships. The class says which element."""

    prefix: ClassVar[str] = "xobis"

    owner: Reference | None = None
    owner_description: str | None = None
    id_status: Annotated[str | None, Term(scheme="xobis:IdStatuses")] = None
    alternates: Annotated[tuple[Identifier, ...], Term("xobis:alternateId")] = ()
    types: Annotated[tuple[Link, ...], Term("xobis:recordType")] = ()
    actions: Annotated[tuple[Action, ...], Term("xobis:action")] = ()
    lang: str | None = None
    role: Annotated[str | None, Term(scheme="xobis:Roles")] = None
    type: Annotated[str | None, Term(scheme="xobis:Types")] = None
    usage: Annotated[str | None, Term(scheme="xobis:Usages")] = None
    subtype: Annotated[str | None, Term(scheme="xobis:Subtypes")] = None
    entry: Entry | None = None
    variants: Variants = ()
    notes: Notes = ()
    holdings: HoldingLinks = ()
    versions: Annotated[tuple[Version, ...], Term("xobis:version")] = ()
    relationships: Relationships = ()
    #: Holdings records that travel with this one. Saving stores them as records of their own.
    attached: Annotated[tuple[Record, ...], Term(unencoded=True)] = ()

    @property
    def element(self) -> str:
        return type(self).__name__.lower()

    @property
    def is_private(self) -> bool:
        return any((link.title or "").casefold() == "suppressed" for link in self.types)

    def serialize_xml(self) -> "_Element":
        """This record in the 2018 dialect."""
        from xobase.xobis.xml import record_element  # The writer imports this module.

        return record_element(self)


class Being(XobisRecord, frozen=True): ...


class Concept(XobisRecord, frozen=True): ...


class Event(XobisRecord, frozen=True): ...


class Language(XobisRecord, frozen=True): ...


class Object(XobisRecord, frozen=True): ...


class Organization(XobisRecord, frozen=True): ...


class Place(XobisRecord, frozen=True): ...


class String(XobisRecord, frozen=True): ...


class Time(XobisRecord, frozen=True): ...


class Duration(XobisRecord, frozen=True): ...


class Work(XobisRecord, frozen=True): ...


class Holdings(XobisRecord, frozen=True, kw_only=True):
    """The 2020 dialect's summary of what is held. Its entry has the qualifiers, and no name."""

    of: Annotated[Reference | None, Term("xobis:holdingsOf")] = None
    form: Annotated[Reference | None, Term("xobis:holdingsForm")] = None
    enumeration: Annotated[str | None, Term("xobis:summaryEnumeration")] = None
    chronology: Annotated[str | None, Term("xobis:summaryChronology")] = None
    summary_notes: Annotated[tuple[Note, ...], Term("xobis:summaryNote")] = ()


CLASSES = tuple(XobisRecord.__subclasses__())
