"""Functions that have the fields of a class written out one by one, as `dataclasses` writes its methods.

A load goes over every part of every record several times, and most fields are empty. Written out, they are passed over
three times as fast as in a loop. The source is made from the declarations alone, never from a record.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from xobase.model.declarations import Field, Part, fields


class Unrolled:
    """A function for each class of part. `lines` gives the body for a class when that is first called."""

    def __init__(self, parameters: str, lines: "Callable[[Unrolled, type[Part]], Iterable[str]]") -> None:
        self._parameters, self._lines = parameters, lines
        self._names: dict[str, Any] = {}
        self.of: Callable[[type[Part]], Callable[..., Any]] = cache(self._compiled)

    def name(self, value: object) -> str:
        """What the lines call a value."""
        self._names[name := f"_{id(value)}"] = value
        return name

    def name_for(self, cls: type[Part]) -> str:
        """What the lines call the function for a class, which may be the one that is being written."""
        self._names.setdefault(name := f"for_{id(cls)}", lambda *arguments: self.of(cls)(*arguments))
        return name

    def if_filled(self, field: Field) -> str:
        """Opens a block in which `value` is what a field of `part` holds."""
        return f"if (value := part.{field.name}) is not {self.name(field.empty)}:"

    def _compiled(self, cls: type[Part]) -> Callable[..., Any]:
        name = self.name_for(cls)
        source = "\n    ".join([f"def {name}({self._parameters}):", *self._lines(self, cls), "pass"])
        exec(compile(source, f"<{self._lines.__module__} for {cls.__name__}>", "exec"), self._names)
        function: Callable[..., Any] = self._names[name]
        return function


def _listing(code: Unrolled, cls: type[Part]) -> list[str]:
    appends = (f"{code.if_filled(field)} found.append(({code.name(field)}, value))" for field in fields(cls))
    return ["found = []", *appends, "return found"]


_LISTING = Unrolled("part", _listing)


def filled(part: Part) -> list[tuple[Field, Any]]:
    """The fields that hold something, with their values."""
    found: list[tuple[Field, Any]] = _LISTING.of(type(part))(part)
    return found
