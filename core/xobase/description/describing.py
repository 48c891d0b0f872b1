"""Works out the description of a record: all of its triples, and what others take from it."""

import hashlib
from collections.abc import Collection
from functools import lru_cache

import msgspec

from xobase.description import holdings, iconobase, xobis
from xobase.description.facts import Facts
from xobase.description.identity import same_as
from xobase.description.labels import label, resolved
from xobase.description.view import View
from xobase.model.holdings import HoldingsRecord
from xobase.model.iconobase import IconobaseRecord
from xobase.model.links import identities
from xobase.model.record import Record
from xobase.model.xobis import XobisRecord
from xobase.rdf.encoding import encode, literal, node, statement
from xobase.search.entries import blind_entry, entry_of
from xobase.store.descriptions import BlindUse, Description
from xobase.vocabulary.relations import marked
from xobase.vocabulary.values import value_list

BATCH = 4000


def presented(view: View, key: str) -> Record | None:
    """A record as the view shows it, with its XOBIS references resolved."""
    record = view.shown(key)
    return resolved(view, key) if isinstance(record, XobisRecord) else record


def stated_turtle(view: View, key: str) -> str:
    """The triples that shapes read."""
    if key not in view.turtle:
        record = presented(view, key)
        view.turtle[key] = encode(record, view.stated(key), view.stated_elsewhere(key)) if record else ""
    return view.turtle[key]


def describe(view: View, key: str) -> tuple[Description, list[BlindUse]] | None:
    record = view.shown(key)
    if record is None:
        return None
    facts = Facts(label(view, key))
    if isinstance(record, IconobaseRecord):
        iconobase.describe(view, record, facts)
    elif isinstance(record, XobisRecord):
        xobis.describe(view, resolved(view, key), record, facts)
    elif isinstance(record, HoldingsRecord):
        holdings.describe(view, record, facts)
    facts.add_links("owl:sameAs", same_as(view, key))
    entry = entry_of(view, record, facts)
    pairs = [f"rdfs:label {literal(facts.label, facts.language)}", *sorted(set(facts.pairs))]
    face = hashlib.blake2b(msgspec.msgpack.encode([facts.label, facts.passed_on]), digest_size=12).hexdigest()
    # An editor's export must load back as it was, so its references keep their own words.
    stated = stated_turtle(view, key) if view.public else encode(record, view.stated(key), view.stated_elsewhere(key))
    turtle = statement(node(key), pairs) + stated
    return Description(key, facts.label, facts.language, face, turtle, entry), facts.blind_uses


def blind_description(use: BlindUse, outside: Collection[str]) -> Description:
    pairs = [_blind_types(use.element), f"rdfs:label {literal(use.label, use.language)}", *xobis.blind_matches(outside)]
    turtle = statement(node(use.node), pairs)
    return Description(use.node, use.label, use.language, "", turtle, blind_entry(use))


@lru_cache(maxsize=64)
def _blind_types(element: str) -> str:
    cls = value_list("xobis:Elements").terms.get("time" if element == "duration" else element)
    return f"a xobis:BlindReference,{cls}" if cls else "a xobis:BlindReference"


def prepare(view: View, keys: Collection[str]) -> None:
    """Reads ahead what describing these records needs: their parts, and what those point at."""
    view.prepare(keys)
    whole = [record for key in keys if (record := view.get(key)) and not record.dependent]
    view.records.load_paired([record.key for record in whole])
    view.records.load_offers([uri for record in whole for uri in identities(record)])
    inside = {*marked("xb:owns"), "icono:impressionOf"}
    parts = {arc.right for key in keys for arc in view.arcs(key) if arc.property in inside}.difference(keys)
    view.prepare(parts)
    view.prepare({arc.right for key in parts for arc in view.arcs(key, "icono:hasCopy")})
