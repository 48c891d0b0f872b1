"""The plain fields of a record, under the ontology's labels for them."""

from collections.abc import Iterable
from typing import Any

from xobase.model.declarations import Kind, Part
from xobase.model.iconobase import Coordinates, Date
from xobase.model.unrolling import filled
from xobase.vocabulary.terms import ontology
from xobase_service.pages.layout import FACTS, Page, Piece, link, outside

#: Where the ontology's label names a property rather than captions a value.
_CAPTIONS = {
    "name_variant": "Other names",
    "common_name_variant": "Other names",
    "name_translated": "Translated name",
    "name_short": "Short name",
    "medium_text": "Technique",
    "all_catalogued": "Fully catalogued",
    "all_catalogued_comments": "Cataloguing",
    "bibliographical_record": "Reference",
    "iiif_service": "IIIF service",
    "url": "Picture",
    "os_type": "Operating system",
}


def add_fields(page: Page, part: Part, leaving: Iterable[str] = (), section: str = FACTS) -> None:
    for field, value in filled(part):
        if field.term.unencoded or field.name in leaving or value == field.term.default:
            continue
        caption = _CAPTIONS.get(field.name) or ontology().label(field.property)
        if field.term.ordered or (field.many and field.kind is Kind.VALUE):
            page.add(section, caption, ", ".join(map(str, value)))
        elif field.kind is not Kind.PART or field.type in (Date, Coordinates):
            for one in value if field.many else (value,):
                page.add(section, caption, _shown(field.kind, one))


def date_text(date: Date | None) -> str:
    if date is None:
        return ""
    is_marked = any(word in date.text.lower() for word in ("activ", "fl."))
    return f"active {date.text}" if date.active and not is_marked else date.text


def _shown(kind: Kind, value: Any) -> Piece:
    if kind is Kind.LINK:
        return link(value)
    if kind is Kind.IRI:
        return outside(value)
    if isinstance(value, Date):
        return date_text(value)
    if isinstance(value, Coordinates):
        return _position(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


def _position(place: Coordinates) -> Piece:
    def angles(hemispheres: str, *values: float | None) -> str:
        return " to ".join(f"{abs(each):.4f}° {hemispheres[each < 0]}" for each in values if each is not None)

    if place.latitude is None or place.longitude is None:
        halves = (
            angles("NS", place.latitude, place.south, place.north),
            angles("EW", place.longitude, place.west, place.east),
        )
        return ", ".join(filter(None, halves))
    address = f"https://www.openstreetmap.org/?mlat={place.latitude:.6f}&mlon={place.longitude:.6f}"
    return outside(address, f"{angles('NS', place.latitude)}, {angles('EW', place.longitude)}")
