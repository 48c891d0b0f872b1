"""MARCXML and MarcXchange, with or without their namespace, in any wrapper."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml import etree

from xobase.loading import Input, InputError, Remark, Unreadable
from xobase_loaders import xml_stream
from xobase_loaders.marc.record import Field, Marc, data_field

_NAMESPACES = (
    "http://www.loc.gov/MARC21/slim",
    "https://www.loc.gov/MARC21/slim",
    "info:lc/xmlns/marcxchange-v1",
    "info:lc/xmlns/marcxchange-v2",
)
_OAI = "{http://www.openarchives.org/OAI/2.0/}"
#: A record that declares no namespace takes its wrapper's, so OAI-PMH's own records are looked into as well.
_TAGS = frozenset({"record", f"{_OAI}record", *(f"{{{namespace}}}record" for namespace in _NAMESPACES)})
_PARTS = ("{*}leader", "{*}controlfield", "{*}datafield")
_PREFIX = r"(?:[\w.-]{1,40}:)?"
_FIELD = re.compile(rf"<{_PREFIX}(?:leader[\s>]|(?:control|data)field\s)")
_TAGGED_FIELD = re.compile(rf"""<{_PREFIX}(?:control|data)field\s[^<>]{{0,200}}?tag\s*=\s*["']\d{{3}}["']""")
_RECORD_TAG = re.compile(rf"<(/?){_PREFIX}record(?:\s[^<>]*)?>|<!--|-->")
#: The complaints of `xml_stream` that may concern a single record.
_LOCAL_FAULT = re.compile("is not well-formed|the byte 0x")


def recognises(file: Input) -> bool:
    head = file.head_text().lstrip("\ufeff \t\r\n")
    has_fields = head.startswith("<") and bool(_TAGGED_FIELD.search(head))
    return has_fields or (xml_stream.declares_namespace(file, _NAMESPACES) and "collection" in head[:1000])


def read(file: Input) -> Iterator[Marc | Unreadable | Remark]:
    count = deleted = 0
    try:
        for found in xml_stream.records(file, _TAGS):
            if isinstance(found, Remark):
                yield found
                continue
            element = found.element if isinstance(found, xml_stream.Stray) else found
            if str(element.tag).startswith(_OAI):
                deleted += element.find(f"{_OAI}header[@status='deleted']") is not None
            for record in _records_in(element):
                count += 1
                yield _record(f"line {xml_stream.line_of(record)}", record)
    except InputError as error:
        if not _LOCAL_FAULT.search(str(error)) or file.encoding() != "utf-8-sig":
            raise
        yield from _salvaged(file, count, error)
    if deleted:
        yield Remark(f"{file.name}: {deleted:,} reported as deleted by OAI-PMH, and not deleted here.")


def _records_in(element: etree._Element) -> list[etree._Element]:
    if next(element.iterchildren(*_PARTS), None) is not None:
        return [element]
    parents = (part.getparent() for part in element.iterdescendants(*_PARTS))
    return [parent for parent in dict.fromkeys(parents) if parent is not None]


def _record(place: str, element: etree._Element) -> Marc:
    leader, fields = "", []
    for child in element.iterchildren(*_PARTS):
        tag = child.get("tag")
        if len(child):
            subfields = [(each.get("code", ""), _text(each) if len(each) else each.text or "") for each in child]
            indicators = (child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]
            fields.append(data_field(tag or "", indicators, subfields))
        elif tag in (None, "LDR"):
            leader = (child.text or "").strip("\n\t")
        else:
            fields.append(Field(tag or "", text=child.text or ""))
    return Marc(place, leader, fields)


def _text(element: etree._Element) -> str:
    return "".join(map(str, element.itertext()))


def _salvaged(file: Input, done: int, fault: InputError) -> Iterator[Marc | Unreadable | Remark]:
    """The rest of a file that is not well-formed, with each record parsed on its own."""
    declaration = re.match(rb"\s*(<\?xml\s[^>]*\?>)", file.head())
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True)
    found = damaged = 0
    for line, text in islice(_written_records(file), done, None):
        found += 1
        # Only local names matter, so the prefixes that the lost wrapper declared may be bound to anything.
        prefixes = set(re.findall(r"[<\s]([A-Za-z][\w.-]{0,40}):\w", text, re.ASCII)) - {"xml", "xmlns"}
        wrapper = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in prefixes)
        written = (declaration[1] if declaration else b"") + f"<records{wrapper}>{text}</records>".encode("latin-1")
        try:
            yield _record(f"line {line}", etree.fromstring(written, parser)[0])
        except etree.XMLSyntaxError as error:
            damaged += 1
            cause = re.sub(r",? line \d+(, column \d+)?", "", error.msg).strip().rstrip(".")
            reason = f"Its XML is not well-formed in line {line + (error.lineno or 1) - 1}: {cause}."
            yield Unreadable(
                file.name, f"line {line}", reason, text.encode("latin-1").decode(errors="backslashreplace")
            )
    if not found and not done:
        raise fault
    if not damaged:
        yield Remark(f"{fault} The records around the fault were read.")


def _written_records(file: Input) -> Iterator[tuple[int, str]]:
    """The text of each record, a character a byte, with its line. One that is not closed ends at the next."""
    line, rest, in_comment = 1, "", False
    with file.open() as stream:
        while True:
            chunk = stream.read(max(2**20, len(rest)))
            text, start = rest + chunk.decode("latin-1"), 0
            was_in_comment = in_comment
            for tag in _RECORD_TAG.finditer(text):
                if tag[1] is None:
                    in_comment = tag[0] == "<!--"
                elif not in_comment:
                    end = tag.end() if tag[1] else tag.start()
                    if _has_fields(piece := text[start:end]):
                        yield line, piece
                    line, start, was_in_comment = line + piece.count("\n"), end, False
            rest, in_comment = text[start:], was_in_comment
            if not chunk:
                break
    if _has_fields(rest):
        yield line, rest


def _has_fields(text: str) -> bool:
    """Whether any stand outside comments."""
    first, *comments = text.split("<!--")
    return any(_FIELD.search(each) for each in (first, *(comment.partition("-->")[2] for comment in comments)))
