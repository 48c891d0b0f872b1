"""The derived triples of XOBIS records."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

from xobase.description.authority import by_heading, by_id
from xobase.description.facts import Facts, identity_property
from xobase.description.labels import linking_parts
from xobase.description.making import CONTRIBUTOR, CREATOR, Years, spanning
from xobase.description.shortcuts import PLACE_OF_MAKING
from xobase.description.view import View
from xobase.identity import is_blind, is_iri
from xobase.model.xobis import (
    Being,
    Concept,
    Entry,
    Heading,
    Object,
    Place,
    Reference,
    TimePoint,
    Work,
    XobisRecord,
)
from xobase.store.descriptions import BlindUse
from xobase.vocabulary import authority_files
from xobase.vocabulary.authority_files import identify
from xobase.vocabulary.values import value_list
from xobase.xobis import headings, matching

_SUBJECT, _LANGUAGE, _PUBLISHER = "dcterms:subject", "dcterms:language", "dcterms:publisher"
_YEARS, _MATCH = "xb:startYear", "skos:exactMatch"
_AGENTS = ("being", "organization", "event")
#: What a superordinate target of the record's own element is to it.
_PARENT = {Concept: "skos:broader", Place: "dcterms:isPartOf", Work: "dcterms:isPartOf"}
_TIMES = ("time", "duration")
_BIRTHS, _DEATHS = ("born", "birth", "b."), ("died", "death", "d.")


def describe(view: View, record: XobisRecord, stored: XobisRecord, facts: Facts) -> None:
    """`record` is `stored` with its references resolved."""
    entry, element = record.entry or Entry(), record.element
    facts.language = headings.language(entry)
    facts.add_text("xobis:filingHeading", [headings.display(entry, element, filing=True)])
    others = ((each.entry, each.element or element) for each in record.variants if each.entry)
    facts.add_names((headings.display(other, kind), headings.language(other)) for other, kind in others)
    for file, uri in matching.identifiers(stored):
        facts.add_iri(identity_property(record, file), uri)
    facts.add_years(_years(record))
    _relationships(record, facts)
    _outside_links(record, facts)
    _whole_subjects(view, stored, facts)
    facts.blind_uses = _blind_uses(view, record.key)
    substitutes = [each for each in record.variants if each.substitute]
    facts.passed_on += [element, entry, substitutes, sorted(matching.offered(stored))]


@lru_cache(maxsize=4096)
def _implied(name: str | None) -> str | None:
    names = value_list("xobis:RelationshipNames")
    return names.fact(names.spell((name or "").rstrip(".,: ")), "xb:implies")


@lru_cache(maxsize=64)
def _property(type: str | None) -> str:
    return value_list("xobis:RelationshipTypes").fact(type, "xb:implies") or "xobis:related"


def _relationships(record: XobisRecord, facts: Facts) -> None:
    credits, key, is_made = [], record.key, isinstance(record, Work | Object)
    for relationship in record.relationships:
        target = relationship.target
        if target is None or target.to is None or target.to == key:
            continue
        facts.add_link(_property(relationship.type), target.to)
        if relationship.type == "superordinate" and target.element == record.element and type(record) in _PARENT:
            facts.add_link(_PARENT[type(record)], target.to)
        if not is_made:  # A Being's "Author" or "Topic" is one that it is related to.
            continue
        implied = _implied(relationship.name)
        if implied == _SUBJECT:
            facts.add_link(_SUBJECT, target.to)
        elif implied == _LANGUAGE and target.element == "language":
            facts.add_link(_LANGUAGE, target.to)
        elif implied in (PLACE_OF_MAKING, _YEARS) and target.element == "place":  # "Published" takes either.
            facts.add_link(PLACE_OF_MAKING, target.to)
        elif implied == _PUBLISHER and target.element in _AGENTS:
            facts.add_link(_PUBLISHER, target.to)
        elif implied in (CREATOR, CONTRIBUTOR) and target.element in _AGENTS:
            credits.append((implied, target.to))
    facts.add_credits(credits)


def _outside_links(record: XobisRecord, facts: Facts) -> None:
    """Every URI that a relationship gives is in the graph, here where its target's node does not have it."""
    for alternate in record.alternates:
        if alternate.status is None and matching.is_outside(alternate.value) and not identify(alternate.value or ""):
            facts.add_iri("rdfs:seeAlso", alternate.value)
    for relationship in record.relationships:
        target = relationship.target
        if target and matching.is_outside(target.href):
            if _implied(relationship.name) == _MATCH and not matching.is_undifferentiated(record):
                facts.add_iri(_MATCH, target.href)
            elif not (target.to and is_blind(target.to)):
                facts.add_iri("rdfs:seeAlso", target.href)
        for uri in matching.noted_uris(relationship) if relationship.notes else ():
            facts.add_iri("rdfs:seeAlso", uri)


def _whole_subjects(view: View, stored: XobisRecord, facts: Facts) -> None:
    """A work on "Bridges -- Colombia" is about Bridges, and about the whole heading where that has an authority."""
    for relationship in stored.relationships if isinstance(stored, Work | Object) else ():
        target = relationship.target
        if not (target and target.subdivisions and _implied(relationship.name) == _SUBJECT):
            continue
        found = by_id(view, matching.noted_uris(relationship)) if relationship.notes else None
        if not found and view.records.may_offer_headings:
            found = by_heading(view, matching.whole_heading_key(target), Reference(scheme=target.scheme))
        if found:
            facts.add_link(_SUBJECT, found)


def _years(record: XobisRecord) -> Years:
    """From the record's own time, else its entry's time qualifier, else its time of publication or existence."""
    entry = record.entry or Entry()
    qualifiers = (*entry.qualifiers, *(each for name in entry.names for each in name.qualifiers))
    published = (each for each in record.relationships if _implied(each.name) == _YEARS)
    candidates: list[Iterable[Heading]] = [
        [entry] if record.element in _TIMES else [],
        _times(qualifiers),
        _times(each for relationship in published for each in (relationship.target, *relationship.time)),
    ]
    found = [years for times in candidates if (years := spanning(map(_span, times))) != Years()] or [Years()]
    start, end = found[0].start, found[0].end
    if isinstance(record, Being):  # A heading is not always changed when its bearer dies.
        start, end = found[-1].start if start is None else start, found[-1].end if end is None else end
    return Years(start, end) if start is None or end is None or start <= end else found[0]


def _times(references: Iterable[Reference | None]) -> list[Reference]:
    return [each for each in references if each and each.element in _TIMES]


def _span(time: Heading) -> Years:
    points = time.times
    if not points:  # A link to a Time of the other kind shows only its words.
        points = (TimePoint(names=time.names),)
    first, last = points[0], points[-1]
    kind = ((first.type and first.type.title) or "").lower() if len(points) == 1 else ""
    open_start = "before" in first.quality or kind in _DEATHS
    open_end = "after" in last.quality or kind in _BIRTHS
    return Years(None if open_start else first.start_year, None if open_end else last.end_year)


def _blind_uses(view: View, key: str) -> list[BlindUse]:
    uses: dict[tuple[str, str], BlindUse] = {}
    for part in linking_parts(view, key):
        if part.to and type(part) is Reference and is_blind(part.to):
            # A key has a limit of length, and so has a label that is part of one.
            text = " ".join(headings.reference_text(part).split())[:500]
            outside = earlier.outside if (earlier := uses.get((part.to, text))) else None
            if part.href and matching.is_outside(part.href):
                outside = f"{outside} {part.href}" if outside else part.href
            element, language = part.element or "", headings.language(part)
            uses[part.to, text] = BlindUse(part.to, text, key, element, language, outside)
    return list(uses.values())


def blind_matches(uris: Collection[str]) -> list[str]:
    """What joins a blind node to the URIs that its references give. Two from one file mean namesakes, and no match."""

    def file(uri: str) -> str:
        known = authority_files.identify(uri)
        return known[0].name if known else uri.rpartition("/")[0]

    if not uris:
        return []
    files = {uri: file(uri) for uri in sorted(uris) if is_iri(uri)}
    counts = Counter(files.values())
    return [f"{_MATCH if counts[name] == 1 else 'rdfs:seeAlso'} <{uri}>" for uri, name in files.items()]
