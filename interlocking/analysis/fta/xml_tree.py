"""Parses XML into elements that know their line. Entities are refused, and no DTD is fetched."""

from __future__ import annotations

import re
from array import array
from dataclasses import dataclass, field
from itertools import accumulate
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from interlocking.errors import Report, quoted

MAX_DEPTH = 100
MAX_ELEMENTS = 1_000_000

_SOON_PARSED = 500_000  # characters; a longer file is measured first
_NO_ELEMENT = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|<\?.*?(?:\?>|\Z)", re.DOTALL)
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
# In a document that does not stand alone, the parser drops an undefined entity in silence.
_STANDS_ALONE = '<?xml version="1.0" standalone="yes"?>'
_KEYWORDS = {"role", "type", "unit"}  # attributes whose values are no names
_NO_ENTITIES = "Write the text out, with '&amp;' for an ampersand."


@dataclass(slots=True)
class Element:
    tag: str  # in lower case, without its namespace
    attributes: dict[str, str]
    file: str
    line: int
    spelt: str = ""  # the tag as it was written
    children: list[Element] = field(default_factory=list)
    text: list[str] = field(default_factory=list)


def parse_xml(text: str, file: str) -> Element:
    report = Report(file)
    if declared := _DECLARATION.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    if len(text) > _SOON_PARSED:
        _check_limits(*_extent(text), None, report)
    builder = _Builder(report)
    try:
        builder.parser.feed(_STANDS_ALONE + text)
        builder.parser.close()
    except DefusedXmlException as error:
        name = getattr(error, "name", None)
        cause = f"the XML entity {quoted(name)} is refused" if name else "XML entities are refused"
        raise report.fatal(builder.line, cause, _NO_ENTITIES) from None
    except ParseError as error:
        reason = expat.ErrorString(error.code)
        mend = "Look for a missing quote or bracket, or an '&' or '<' in text."
        if "entity" in reason:
            mend = _NO_ENTITIES
        elif len(builder.open) > 1 and reason in ("mismatched tag", "no element found"):
            mend = f"Close the <{builder.open[-1].tag}> of line {builder.open[-1].line}."
        raise report.fatal(error.position[0], f"this is not valid XML: {reason}", mend) from None
    return builder.open[0].children[0]


def _extent(text: str) -> tuple[int, int]:
    """The depth and the number of elements, from the brackets alone. Neither is ever too high."""
    data = _NO_ELEMENT.sub("", text).encode(errors="replace").replace(b"<!", b"")
    marks = data.replace(b"</", b"\xff").replace(b"/>", b"\xff")
    steps = marks.translate(bytes.maketrans(b"<", b"\x01"), bytes(range(0xFF)).replace(b"<", b""))
    if (count := steps.count(1)) > MAX_ELEMENTS:
        return 0, count
    return max(accumulate(array("b", steps[: 2 * MAX_ELEMENTS])), default=0), count


def _check_limits(depth: int, elements: int, line: int | None, report: Report) -> None:
    if depth > MAX_DEPTH:
        cause = f"the nesting is over the limit of {MAX_DEPTH} levels"
        raise report.fatal(line, cause, "Define inner formulas as gates.")
    if elements > MAX_ELEMENTS:
        cause = f"the file is over the limit of {MAX_ELEMENTS:,} elements"
        raise report.fatal(line, cause, "Solve its independent parts one by one.")


class _Builder:
    def __init__(self, report: Report) -> None:
        self.parser = DefusedXMLParser(target=self)
        self.open = [Element("", {}, report.file, 1)]
        self._expat = self.parser.parser
        self._report = report
        self._count = 0

    @property
    def line(self) -> int:
        return int(self._expat.CurrentLineNumber)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._count += 1
        _check_limits(len(self.open), self._count, self.line, self._report)
        folded = {key.lower(): value for key, value in attributes.items()}
        for key in _KEYWORDS.intersection(folded):
            folded[key] = folded[key].strip().lower()
        spelt = tag.rpartition("}")[2]
        element = Element(spelt.lower(), folded, self._report.file, self.line, spelt)
        if len(folded) < len(attributes):
            cause = f"<{element.tag[:70]}> has an attribute twice, in different case"
            raise self._report.fatal(self.line, cause, "Keep one of them.")
        self.open[-1].children.append(element)
        self.open.append(element)

    def end(self, tag: str) -> None:
        self.open.pop()

    def data(self, text: str) -> None:
        if not text.isspace() or self.open[-1].text:
            self.open[-1].text.append(text)
