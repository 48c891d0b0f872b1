"""Headings as they are displayed, filed and compared."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from xobase.characters import Translation
from xobase.identity import BLIND
from xobase.languages import language_tag
from xobase.model.xobis import Heading, Name, Reference, TimePoint

_SURNAMES = ("surname", "paternal surname", "maternal surname")
_BEFORE_PART = {"subtitle": ": ", "section": ". "}
_CERTAINTY = {"approximate": "ca. {}", "estimated": "{}?", "implied": "[{}]"}
#: The place of a year in a duration already says this much.
_LIFE_EVENTS = frozenset({"born", "birth", "died", "death"})
#: After a Being's name these follow a comma. Other qualifiers stand in parentheses.
_BARE_QUALIFIERS = frozenset({"time", "duration", "string"})


def display(heading: Heading, element: str | None, *, filing: bool = False, exact: bool = False) -> str:
    """A heading with XOBIS punctuation, such as `Lane, L. C. (Levi Cooper), 1828-1902`.

    `filing` leaves out nonfiling characters. `exact` keeps the months and days of a Being's dates.
    """
    names = heading.names
    if len(names) == 1 and not ((only := names[0]).qualifiers or only.type or filing):  # As nearly every reference has.
        text = (only.text or "").lstrip() or _times(heading, years_only=False)
    else:
        text = _names(names, element, filing) or _times(heading, years_only=False)
    if not (heading.prequalifiers or heading.qualifiers or heading.organization or heading.identifier):
        return text
    for prequalifier in reversed(heading.prequalifiers):
        text = _joined(display(prequalifier, prequalifier.element, filing=filing), ". ", text)
    qualifiers = [*heading.qualifiers, *filter(None, (heading.organization, heading.identifier))]
    if element != "being":
        return _qualified(text, qualifiers, filing)
    for qualifier in qualifiers:
        if qualifier.element not in _BARE_QUALIFIERS:
            text = _qualified(text, [qualifier], filing)
        else:
            shown = _times(qualifier, years_only=not exact) or display(qualifier, qualifier.element, filing=filing)
            text = _joined(text, ", ", shown)
    return text


def reference_text(reference: Reference) -> str:
    """The heading that a reference shows, without its subdivisions."""
    return display(reference, reference.element) or reference.title or ""


def subdivided_text(reference: Reference) -> str:
    text = reference_text(reference)
    return " -- ".join([text, *map(reference_text, reference.subdivisions)]) if reference.subdivisions else text


def language(heading: Heading) -> str | None:
    """The tag of a heading whose first name gives a language and is not transliterated."""
    first = heading.names[0] if heading.names else None
    return language_tag(first.lang) if first and not first.transliteration else None


def _joined(before: str, mark: str, after: str) -> str:
    if not before or not after:
        return before or after
    return before + (" " if before.endswith(mark.strip() or " ") else mark) + after


def _qualified(text: str, qualifiers: Sequence[Reference], filing: bool) -> str:
    shown = [display(each, each.element, filing=filing) or each.title for each in qualifiers]
    inside = " : ".join(filter(None, shown))
    return f"{text} ({inside})" if text and inside else text or inside


def _names(names: Sequence[Name], element: str | None, filing: bool) -> str:
    text, previous = "", None
    for name in names:
        words = (name.text or "")[name.nonfiling if filing else 0 :].lstrip()
        if name.type == "expansion":
            words = f"({words})"
        if name.qualifiers:
            words = _qualified(words, name.qualifiers, filing)
        if not text:
            text = words
        elif element == "being":
            is_inverted = previous in _SURNAMES and name.type not in (*_SURNAMES, "expansion")
            text = _joined(text, ", " if is_inverted else " ", words)
        else:
            text = _joined(text, _BEFORE_PART.get(name.type or "", ". "), words)
        previous = name.type
    return text


@lru_cache(maxsize=4096)
def _times(heading: Heading, years_only: bool) -> str:
    points = [_point(point, years_only, len(heading.times) == 1) for point in heading.times]
    mark = " - " if any("-" in point or " " in point.removeprefix("ca. ") for point in points) else "-"
    text = mark.join(points).strip() if any(points) else ""
    return f"{heading.type.title.lower()} {text}" if text and heading.type and heading.type.title else text


def _point(point: TimePoint, years_only: bool, alone: bool) -> str:
    text = _numbers(point, years_only) or _names(point.names, "time", filing=False)
    if not text:
        return ""
    if point.alternative:
        text += "/" + _point(point.alternative, years_only, alone=False)
    if point.calendar and point.calendar.title and point.calendar_code:
        text += " " + point.calendar.title
    text = " ".join([*point.quality, _CERTAINTY.get(point.certainty or "", "{}").format(text)])
    kind = ((point.type and point.type.title) or "").lower()
    return f"{kind} {text}" if kind and (alone or kind not in _LIFE_EVENTS) else text


def _numbers(point: TimePoint, years_only: bool) -> str:
    def padded(*numbers: int | None) -> list[str]:
        return [f"{number:02}" for number in numbers if number is not None]

    if years_only and point.year is not None:
        return str(point.year)
    day = "-".join([*([] if point.year is None else [str(point.year)]), *padded(point.month, point.day)])
    return f"{day} {':'.join(padded(point.hour, point.minute, point.second))}".strip()


#: Accents and ligature halves. The marks of other scripts tell words apart, and stay.
_ACCENTS = re.compile("[\u0300-\u036f\ufe20-\ufe2f'’ʹʺʻʼ]")
_LETTERS = str.maketrans({"æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ł": "l", "þ": "th", "ı": "i"})


def _compared(character: str) -> str:
    letters = _ACCENTS.sub("", character.casefold()).translate(_LETTERS)
    return "".join(each if unicodedata.category(each)[0] in "LMN" or each in "&+#♭♯" else " " for each in letters)


_COMPARED = Translation(_compared)
#: The same for `bytes.translate`, which is several times as fast: its table, and what it deletes.
_COMPARED_IN_ASCII = (
    "".join(_compared(chr(code)) or " " for code in range(128)).encode().ljust(256),
    bytes(code for code in range(128) if not _compared(chr(code))),
)


def normalised(text: str) -> str:
    """Text without case, accents and punctuation, much as libraries compare headings."""
    if text.isascii():
        return " ".join(text.encode().translate(*_COMPARED_IN_ASCII).decode().split()) or text
    return " ".join(unicodedata.normalize("NFKD", text).translate(_COMPARED).split()) or text


#: One person is "Smith, John, b. 1900" under older rules and "Smith, John, 1900-" under newer ones.
_DATE_WORDINGS = {
    **dict.fromkeys(("b.", "d.", "born", "died"), ""),
    "ca.": "approximately",
    "fl.": "active",
    "cent.": "century",
    "cent": "century",
}
_DATE_WORDING = re.compile(r"\b(?:(?:b\.|d\.|born|died|fl\.)(?= (?:ca\. )?\d)|ca\.(?= \d)|(?<=\d[a-z]{2} )cent\b\.?)")
_NOT_IN_SLUG = re.compile("[^a-z0-9]+")


@lru_cache(maxsize=65536)
def heading_key(element: str, text: str) -> str:
    """The key that all headings of one element and one normalised text share. It is also their blind node's."""
    if element in ("being", "work"):
        text = _DATE_WORDING.sub(lambda match: _DATE_WORDINGS[match[0]], text)
    elif element in ("time", "duration"):  # "1902", "1902-" and "-1902" are three times.
        text = re.sub("-$", " onwards", re.sub("^-", "until ", text))
    words = f"{'time' if element == 'duration' else element} {normalised(text)}"
    slug = _NOT_IN_SLUG.sub("-", words).lstrip("-")[:60].rstrip("-")
    return f"{BLIND}/{slug}-{hashlib.sha256(words.encode()).hexdigest()[:12]}"
