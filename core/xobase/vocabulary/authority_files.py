"""Known authority files: their URIs from an id, and the reverse."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from urllib.parse import quote, unquote

from xobase.vocabulary.terms import ontology
from xobase.vocabulary.values import folded

_START = r"https?://(?:www\.)?"


@dataclass(frozen=True)
class AuthorityFile:
    name: str
    spellings: tuple[str, ...]
    pattern: str
    #: Matches every address under which the file shows a record.
    addresses: re.Pattern[str]
    #: The property that joins a record to one of this file's URIs.
    property: str
    keeps_blanks: bool

    def uri(self, id: str) -> str:
        return self.pattern.replace("{id}", quote(id if self.keeps_blanks else "".join(id.split()), safe=""))


@cache
def _files() -> tuple[AuthorityFile, ...]:
    terms = ontology()
    return tuple(
        AuthorityFile(
            terms.label(file),
            tuple(folded(name) for name in (terms.label(file), *terms.all(file, "skos:altLabel"))),
            terms.one(file, "xb:uriPattern"),
            re.compile("|".join(map(_matching, terms.all(file, "xb:uriPattern") + terms.all(file, "xb:alsoAt")))),
            terms.one(file, "xb:joinedBy"),
            terms.first(file, "xb:keepsBlanks") == "true",
        )
        for file in terms.having("rdf:type", "xb:AuthorityFile")
    )


def _matching(pattern: str) -> str:
    before, _, after = pattern.partition("://")[2].removeprefix("www.").partition("{id}")
    return rf"{_START}{re.escape(before)}([^/?#]+?){re.escape(after)}(?:\.html|/)?"


@cache
def named(name: str) -> AuthorityFile | None:
    return next((file for file in _files() if folded(name) in file.spellings), None)


@cache
def _any_file() -> re.Pattern[str]:
    """Most addresses are of no file, and one pattern with their common start says so at once."""
    return re.compile(f"{_START}(?:{'|'.join(file.addresses.pattern.replace(_START, '') for file in _files())})")


@lru_cache(maxsize=8192)
def identify(uri: str) -> tuple[AuthorityFile, str] | None:
    """The file that a URI belongs to, and the id in it."""
    for file in _files() if _any_file().fullmatch(uri) else ():
        if match := file.addresses.fullmatch(uri):
            return file, unquote(next(group for group in match.groups() if group))
    return None
