"""Reads text files as people save them, and writes them whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
import shutil
import unicodedata
from contextlib import suppress
from pathlib import Path

from interlocking.errors import InputError, Problem, Report, closest

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OFFICE_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_XML_ENCODING = re.compile(
    rb"""<\?xml\s[^>]{0,80}encoding=["']((?:iso|windows|cp|latin|koi)[\w-]{1,20})""", re.IGNORECASE
)
_SAVE_AS_UTF8 = "Save it as UTF-8 text."
# macOS and PDF files part й into и and a mark, which looks the same and would be another name.
_ACCENT = re.compile("[\\u0300-\\u036f]")
_ACCENTED = re.compile(rf"\w{_ACCENT.pattern}{{1,3}}")

_UPPER, _LOWER = "А-ЯЁЄІЇҐЎ", "а-яёєіїґў"
_LETTER = f"[{_UPPER}{_LOWER}]"
# A name such as Н1 or 2П will do for a word. In Western code pages, Ч and Ш are × and Ø.
_CYRILLIC_WORD = re.compile(
    rf"(?<![^\W\d]){_LETTER}{{2,}}(?![^\W\d])|(?![ЧШ])[{_UPPER}]\d|\d(?![ЧШ])[{_UPPER}]"
)
# What other code pages turn into when they are read as Windows-1251.
_GARBLED = re.compile(
    rf"[^\x00-\x7f{_UPPER}{_LOWER}\xa0«»–—’“”№°…]|[a-z]{_LETTER}|{_LETTER}[a-z]|[{_LOWER}][{_UPPER}]"
)


def read_text(path: Path, *, max_bytes: int, may_be_empty: bool = False) -> str:
    """The file's text, with no byte-order mark, plain line feeds and accented letters whole."""
    report = Report(str(path))
    try:
        with path.open("rb") as stream:
            data = stream.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        raise report.fatal(None, *_unreadable(path, error)) from error
    if len(data) > max_bytes:
        cause = f"the file is over the limit of {max_bytes:,} bytes"
        raise report.fatal(None, cause, "Check that it is the right file.")
    text = _decode(data, report).lstrip("\ufeff").rstrip("\x1a")
    if not (text.strip() or may_be_empty):
        raise report.fatal(None, "the file is empty", "Check that it was saved.")
    if not text.isascii() and _ACCENT.search(text):
        text = _ACCENTED.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_text(path: Path, text: str) -> None:
    """Writes UTF-8. A failure leaves the file as it was."""
    write_bytes(path, text.encode())


def write_bytes(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe cannot be replaced
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        cause = f"cannot write the file: {error.strerror}"
        mend = "Name a file in a folder that exists and that you may write to."
        raise InputError(Problem(cause, mend, str(path))) from error


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".interlocking-{os.getpid()}.tmp")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _unreadable(path: Path, error: OSError | ValueError) -> tuple[str, str]:
    with suppress(OSError):  # only the hint is lost
        if path.is_dir():
            return "this is a folder", "Name a file inside it."
        if isinstance(error, FileNotFoundError) and path.parent.is_dir():
            meant = closest(path.name, (file.name for file in path.parent.iterdir()))
            if meant is not None:
                return "there is no such file", f"Did you mean '{path.with_name(meant)}'?"
    if isinstance(error, FileNotFoundError):
        return "there is no such file", "Check the path."
    reason = error.strerror if isinstance(error, OSError) else error
    return f"cannot read the file: {reason}", "Check its path and permissions."


def _decode(data: bytes, report: Report) -> str:
    if data.startswith(_OFFICE_MARKS):
        cause = "this is a workbook, a document or an archive, not text"
        raise report.fatal(None, cause, "Save it as plain text; from a spreadsheet, as CSV.")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_encoding(data)
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise report.fatal(None, "the file is binary, not text", "Check that it is the right file.")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if not marked and encoding == "utf-8":
            if declared := _XML_ENCODING.match(data):
                with suppress(LookupError, UnicodeError):  # then it is told as any other file
                    return data.decode(declared[1].decode())
            text = data.decode("cp1251", errors="replace")
            if _CYRILLIC_WORD.search(text) and not _GARBLED.search(text):
                return text
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        cause = (
            f"byte 0x{data[error.start]:02X} is not {encoding.upper()}: "
            "the file is in a legacy code page, or damaged"
        )
        raise report.fatal(line, cause, _SAVE_AS_UTF8) from error


def _unmarked_encoding(data: bytes) -> str:
    """In UTF-16, every ASCII character has a zero byte on the same side."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 8 and min(even, odd) <= len(data) / 100:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
