"""A save: an exercise, a seed, and every step with its cycle. It is restored by replaying.

The file is JSON Lines: a heading, and then entries in order of time. An attempt appends to such a
file as it goes, so what a killed server leaves behind is a save too.
"""

from __future__ import annotations

import json
import os
from base64 import b64encode
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from interlocking.errors import InputError, Problem
from interlocking.textfile import read_text, write_text
from simulator.supervision.archive.search import LAST_MS

FORMAT = 2
SUFFIX = ".save"
MAX_BYTES = 16_000_000
_KIND = "interlocking training save"
_MEND = "Give a file from the saves folder of 'interlocking train', as it was written."

Cycle = Annotated[int, Field(ge=0, le=10_000_000)]


class _Line(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True, extra="forbid")


class Heading(_Line):
    kind: str = _KIND
    format: int = FORMAT
    name: str  # the exercise's
    seed: int = Field(ge=0)
    epoch_ms: int = Field(ge=0, le=LAST_MS)  # when it begins, by the station's clock
    trainee: str = ""
    seat: int = 0
    rewinds: int = Field(default=0, ge=0, le=1_000_000)
    folder: str  # where the exercise's station and timetable files are
    exercise: str  # the text of its file
    equations: str = ""  # those that it was made under, packed and in base64; format 1 has none


class Taken(_Line):
    cycle: Cycle
    role: Literal["dispatcher", "instructor"]
    step: str
    reason: str = ""


class Mark(_Line):
    """The attempt got this far."""

    cycle: Cycle
    digest: str = ""  # empty if unknown


Entry = Taken | Mark
_ENTRY: TypeAdapter[Entry] = TypeAdapter(Entry)


class Save(NamedTuple):
    heading: Heading
    entries: tuple[Entry, ...] = ()

    @property
    def cycle(self) -> int:
        return self.entries[-1].cycle if self.entries else 0

    def before(self, cycle: int) -> Save:
        return Save(
            self.heading, (*(e for e in self.entries if e.cycle < cycle), Mark(cycle=cycle))
        )

    def headed(self, **fields: object) -> Save:
        return Save(self.heading.model_copy(update=fields), self.entries)

    def under(self, equations: bytes) -> Save:
        """For going on under these equations. A digest that others gave says nothing of them."""
        # Those of a very large station would leave no room for the steps.
        text = b64encode(equations).decode() if len(equations) <= MAX_BYTES // 2 else ""
        if (FORMAT, text) == (self.heading.format, self.heading.equations):
            return self
        entries = (e if isinstance(e, Taken) else Mark(cycle=e.cycle) for e in self.entries)
        return Save(self.heading, tuple(entries)).headed(format=FORMAT, equations=text)

    def write(self, path: Path) -> None:
        """Of the marks, only the last is of any use."""
        steps = [entry for entry in self.entries[:-1] if isinstance(entry, Taken)]
        write_text(path, "".join(map(_text, (self.heading, *steps, *self.entries[-1:]))))


def read_save(path: Path, *, torn: bool = False) -> Save:
    """With `torn`, a last line that a kill cut short is left out."""
    lines = read_text(path, max_bytes=MAX_BYTES).split("\n")
    numbered = [
        (n, line) for n, line in enumerate(lines[: -1 if torn else None], 1) if line.strip()
    ]
    number, line = numbered[0] if numbered else (1, "")
    heading = _heading(line, str(path), number)
    entries: list[Entry] = []
    for number, line in numbered[1:]:
        try:
            entry = _ENTRY.validate_json(line)
        except ValidationError as error:
            cause = "this line is not a step or a mark; the save is damaged"
            raise InputError(Problem(cause, _MEND, str(path), number)) from error
        if entries and entry.cycle < entries[-1].cycle:
            cause = f"cycle {entry.cycle} comes after cycle {entries[-1].cycle}"
            raise InputError(Problem(cause, "Put the lines in order of time.", str(path), number))
        entries.append(entry)
    return Save(heading, tuple(entries))


def _heading(line: str, file: str, number: int) -> Heading:
    try:
        fields = json.loads(line)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.get("kind") != _KIND:
        raise InputError(Problem("this is not a save of an exercise", _MEND, file, number))
    if isinstance(version := fields.get("format"), int) and version > FORMAT:
        cause = f"the save has format {version}, and this program reads format {FORMAT}"
        raise InputError(Problem(cause, "Install a newer version of interlocking.", file, number))
    try:
        return Heading.model_validate_json(line)
    except ValidationError as error:
        where = "".join(map(str, error.errors()[0]["loc"]))[:40]
        cause = f"the save's heading is damaged at {where!a}"
        raise InputError(Problem(cause, _MEND, file, number)) from error


def _text(line: _Line) -> str:
    """In ASCII, so that a file that is cut anywhere can still be decoded."""
    unknown = {"equations"} if isinstance(line, Heading) and not line.equations else None
    return f"{json.dumps(line.model_dump(exclude=unknown))}\n"


class GrowingSave:
    """The save that an attempt appends to."""

    def __init__(self, path: Path, save: Save) -> None:
        save.write(path)
        self.heading, self._entries = save.heading, list(save.entries)
        self._path, self._size = path, path.stat().st_size

    @property
    def save(self) -> Save:
        return Save(self.heading, tuple(self._entries))

    def add(self, entry: Entry) -> None:
        """A step is on disk when this returns. On an OSError, nothing has been added."""
        data = _text(entry).encode()
        if self._size + len(data) > MAX_BYTES:
            raise OSError(0, f"its file is over {MAX_BYTES:,} bytes")
        with self._path.open("r+b") as stream:
            stream.truncate(self._size)  # whatever a full disk left of the line before
            stream.seek(self._size)
            stream.write(data)
            stream.flush()
            if isinstance(entry, Taken):
                os.fsync(stream.fileno())
        self._size += len(data)
        if self._entries and isinstance(self._entries[-1], Mark):
            self._entries.pop()
        self._entries.append(entry)
