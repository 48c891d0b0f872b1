"""Walks over a record that visit only the fields in which something of interest can be."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, TypeVar

from msgspec.structs import replace

from xobase.model.declarations import Field, Kind, Part, fields
from xobase.model.record import Record
from xobase.model.unrolling import Unrolled

P = TypeVar("P", bound=Part)
Test = Callable[[Field], bool]


def _steps(cls: type[Part], test: Test) -> list[tuple[Field, bool, bool]]:
    """The fields that matter, each with whether it passes the test and whether any within its values do."""
    steps = ((field, test(field), _leads_to(field, test, {Record})) for field in fields(cls))
    return [step for step in steps if step[1] or step[2]]


@cache
def _collecting(test: Test) -> Unrolled:
    def lines(code: Unrolled, cls: type[Part]) -> Iterator[str]:
        for field, is_wanted, leads_on in _steps(cls, test):
            yield code.if_filled(field)
            actions = [f"found.append(({code.name(field)}, value))"] if is_wanted else []
            actions += [f"{code.name_for(field.type)}(value, found)"] if leads_on else []
            yield f"    {'for value in value: ' if field.many else ''}{'; '.join(actions)}"

    return Unrolled("part, found", lines)


@cache
def _rewriting(test: Test) -> Unrolled:
    def lines(code: Unrolled, cls: type[Part]) -> Iterator[str]:
        yield "changes = {}"
        for field, is_wanted, leads_on in _steps(cls, test):
            steps = [f"new = change({code.name(field)}, value)" if is_wanted else "new = value"]
            steps += [f"if new is not None: new = {code.name_for(field.type)}(new, change)"] if leads_on else []
            yield code.if_filled(field)
            if field.many:
                yield from ("    kept, is_changed = [], False", "    for value in value:")
                steps += ["if new is not None: kept.append(new)", "if new is not value: is_changed = True"]
                yield from (f"        {step}" for step in steps)
                yield f"    if is_changed: changes[{field.name!r}] = tuple(kept)"
                continue
            steps += ["if new is None: return None"] if field.term.required and not issubclass(cls, Record) else []
            yield from (f"    {step}" for step in (*steps, f"if new is not value: changes[{field.name!r}] = new"))
        yield f"return {code.name(replace)}(part, **changes) if changes else part"

    return Unrolled("part, change", lines)


def _leads_to(field: Field, test: Test, seen: set[type[Part]]) -> bool:
    if field.kind is not Kind.PART or field.type in seen:
        return False
    seen.add(field.type)
    return any(test(inner) or _leads_to(inner, test, seen) for inner in fields(field.type))


def values(part: Part, test: Test) -> list[tuple[Field, Any]]:
    """Every value, at any depth, of the fields that pass the test. The test must be a lasting function."""
    found: list[tuple[Field, Any]] = []
    _collecting(test).of(type(part))(part, found)
    return found


def rewritten(part: P, test: Test, change: Callable[[Field, Any], Any]) -> P | None:
    """A part with `change` applied to every such value, outermost first; the same object if nothing changed.

    Where `change` gives None the value is removed, and so is a part (but not a record) that cannot do without it.
    """
    result: P | None = _rewriting(test).of(type(part))(part, change)
    return result


def is_link(field: Field) -> bool:
    return field.kind is Kind.LINK and not field.term.derived


def with_links(record: Record, change: Callable[[str], str | None]) -> Record:
    """A record with the keys that it links to changed, and the links left out for which `change` gives None."""

    def relink(field: Field, key: str) -> str | None:
        new = change(key)
        return key if new == key else new

    return rewritten(record, is_link, relink) or record


def _may_be_private(field: Field) -> bool:
    return field.term.private or (field.kind is Kind.PART and field.type.is_private is not Part.is_private)


def without_private(record: Record) -> Record:
    def keep(field: Field, value: Any) -> Any:
        return None if field.term.private or value.is_private else value

    has_any = any(keep(*each) is None for each in values(record, _may_be_private))
    return (has_any and rewritten(record, _may_be_private, keep)) or record


def _is_derived(field: Field) -> bool:
    return field.term.derived


def without_derived(record: Record) -> Record:
    return rewritten(record, _is_derived, lambda field, value: None) or record
