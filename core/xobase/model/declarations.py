"""How a field is declared. Decoding, the RDF codec and the generated shapes all walk these declarations."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Union, get_args, get_origin, get_type_hints

import msgspec


class Part(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False, cache_hash=True):
    """An immutable piece of a record. In the graph it is a hash IRI under the record."""

    #: The namespace of this class and of the properties of the fields that it declares.
    prefix: ClassVar[str]
    #: The field that a bare string stands for in record JSON.
    shorthand: ClassVar[str | None] = None
    #: Triples that follow from the fields alone: the property, and the attribute that gives its value.
    computed: ClassVar[dict[str, str]] = {}

    @property
    def is_private(self) -> bool:
        return False

    def completed(self) -> "Part | None":
        """This part with whatever follows from its other fields filled in, or None if it says nothing."""
        return self


@dataclass(frozen=True)
class Term:
    """What a field's annotation says beyond its Python type."""

    #: The RDF property; by default the field's name in camel case.
    property: str | None = None
    #: The SKOS scheme that values come from.
    scheme: str | None = None
    #: Where that list is open: the property that holds other words, as text.
    open: str | None = None
    #: The value is the key of a record, of one of these classes if any are named.
    link: tuple[str, ...] | None = None
    iri: bool = False
    #: The value is a fixed number of integers, with a property for each.
    spread: tuple[str, ...] = ()
    #: The integers after the first, where they are left out.
    padding: tuple[int, ...] = ()
    #: The property that gives each part's shorthand as plain text. A lone part that says no more then has no node.
    brief: str | None = None
    #: A list of plain values whose order matters.
    ordered: bool = False
    #: The literal is tagged with the language that the part's `lang` names.
    tagged: bool = False
    required: bool = False
    default: str | bool | None = None
    private: bool = False
    #: Kept exactly as typed, encrypted when stored, and never written out.
    secret: bool = False
    #: Worked out when the record is shown; never stored, and ignored when read.
    derived: bool = False
    #: Has no triple of its own.
    unencoded: bool = False
    #: Other names that record JSON may use.
    aliases: tuple[str, ...] = ()


class Kind(Enum):
    TEXT = auto()
    INTEGER = auto()
    DECIMAL = auto()
    BOOLEAN = auto()
    VALUE = auto()
    LINK = auto()
    IRI = auto()
    SPREAD = auto()
    PART = auto()


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    json_name: str
    property: str
    kind: Kind
    many: bool
    #: What an absent field holds.
    empty: Any
    #: The class of the value, or of each value.
    type: Any
    term: Term


_SCALARS = {str: Kind.TEXT, int: Kind.INTEGER, float: Kind.DECIMAL, bool: Kind.BOOLEAN}


@cache
def fields(cls: type[Part]) -> tuple[Field, ...]:
    """The fields of a class, in the order in which it declares them."""
    hints = get_type_hints(cls, include_extras=True)
    return tuple(_field(cls, info, hints[info.name]) for info in msgspec.structs.fields(cls))


@cache
def rdf_class(cls: type[Part]) -> str:
    return f"{cls.prefix}:{cls.__name__}"


def _field(cls: type[Part], info: msgspec.structs.FieldInfo, hint: Any) -> Field:
    hint, term = get_args(hint) if get_origin(hint) is Annotated else (hint, Term())
    if get_origin(hint) in (Union, UnionType):
        (hint,) = (choice for choice in get_args(hint) if choice is not NoneType)
    many = get_origin(hint) is tuple and not term.spread
    if many:
        hint = get_args(hint)[0]
    owner = next(
        base for base in reversed(cls.__mro__) if issubclass(base, Part) and info.name in base.__struct_fields__
    )
    camel = re.sub(r"_(.?)", lambda match: match[1].upper(), info.name)
    property = term.property or (term.spread[0] if term.spread else f"{owner.prefix}:{camel}")
    return Field(info.name, info.encode_name, property, _kind(hint, term), many, info.default, hint, term)


def _kind(hint: Any, term: Term) -> Kind:
    marked = {Kind.VALUE: term.scheme, Kind.LINK: term.link is not None, Kind.IRI: term.iri, Kind.SPREAD: term.spread}
    return next((kind for kind, mark in marked.items() if mark), None) or _SCALARS.get(hint, Kind.PART)
