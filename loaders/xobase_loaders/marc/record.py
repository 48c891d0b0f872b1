"""A MARC record as every carrier gives it."""

from functools import lru_cache
from typing import Literal

import msgspec

from xobase_loaders.marc.punctuation import undirected

Kind = Literal["bibliographic", "authority", "holdings"]

#: By position 06 of the leader.
_KINDS: dict[str, Kind] = {
    **dict.fromkeys("abcdefghijkmnoprt", "bibliographic"),
    **dict.fromkeys("uvxy", "holdings"),
    "z": "authority",
}
_OTHER_FORMATS = {"w": "classification", "q": "community information"}


class Field(msgspec.Struct, array_like=True, frozen=True, gc=False):
    """A control field has `text`; any other has two indicators and subfields."""

    tag: str
    indicators: str = "  "
    subfields: tuple[tuple[str, str], ...] = ()
    text: str = ""

    def all(self, codes: str) -> list[str]:
        return [value for code, value in self.subfields if code in codes]

    def first(self, codes: str) -> str:
        for code, value in self.subfields:
            if code in codes:
                return value
        return ""

    def joined(self, codes: str) -> str:
        return " ".join(self.all(codes))


def data_field(tag: str, indicators: str, subfields: list[tuple[str, str]]) -> Field:
    """A field without empty subfields, and with blank indicators however the file spells them."""
    kept = [
        (code, text)
        for code, value in subfields
        if len(code) == 1 and (text := value.strip() if value.isascii() else undirected(value))
    ]
    return Field(tag, _indicators(indicators), tuple(kept))


@lru_cache(maxsize=1024)
def _indicators(written: str) -> str:
    return written[:2].ljust(2).replace("#", " ").replace("\\", " ")


class Marc(msgspec.Struct, array_like=True, frozen=True):
    place: str
    leader: str
    fields: list[Field]
    #: What had to be guessed in reading it, each as a sentence.
    warnings: list[str] = []

    def tagged(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]

    def control(self, tag: str) -> str:
        for field in self.fields:
            if field.tag == tag:
                return field.text
        return ""

    @property
    def kind(self) -> Kind | None:
        """None for a record of another format. Without a usable leader, a title makes a record bibliographic."""
        code = self.leader[6:7]
        if code in _OTHER_FORMATS or self._is_unimarc():
            return None
        return _KINDS.get(code) or ("bibliographic" if self.tagged("245") else None)

    def why_unsupported(self) -> str:
        code = self.leader[6:7]
        if self._is_unimarc():
            what = "It is a UNIMARC record, not MARC 21."
        elif code in _OTHER_FORMATS:
            what = f'It is a {_OTHER_FORMATS[code]} record (type "{code}" in the leader).'
        elif code.strip():
            what = f'Its leader has the unknown record type "{code}", and it has no title (245).'
        else:
            what = "It has neither a record type in its leader nor a title (245)."
        return f"{what} Xobase reads bibliographic, authority and holdings records of MARC 21."

    def _is_unimarc(self) -> bool:
        """UNIMARC has its title or heading in 2XX, and a date and codes where MARC 21 has the author."""
        if any(field.tag in ("008", "245") for field in self.fields):
            return False
        return bool(self.tagged("200")) or any(field.first("a")[:8].isdecimal() for field in self.tagged("100"))

    def as_text(self) -> str:
        """In MarcEdit's form, which loads again."""
        lines = [f"=LDR  {self.leader}"]
        for field in self.fields:
            subfields = "".join(f"${code}{value.replace('$', '{dollar}')}" for code, value in field.subfields)
            content = field.indicators.replace(" ", "\\") + subfields if subfields else field.text.replace(" ", "\\")
            lines.append(f"={field.tag}  {content}")
        return "\n".join(lines) + "\n"
