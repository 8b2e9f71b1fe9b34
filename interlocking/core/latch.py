"""What a core keeps across a restart: its latch, its epoch, the blocks, and how it last stopped."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path
from typing import Literal
from zlib import crc32

from pydantic import BaseModel, ConfigDict, Field

from interlocking.errors import InputError, Problem
from interlocking.logic.variables import Var

MAX_DIFFERING = 50
_MAX_BYTES = 1 << 20
# Leaves room to rise within the header's four bytes.
_MAX_EPOCH = 0xFFFF0000


class Latch(BaseModel):
    model_config = ConfigDict(frozen=True)

    cause: str
    cycle: int
    differing: tuple[str, ...]
    values: tuple[tuple[int, int], ...] = ()  # of each of those, in A and in B

    def naming(self, of_a: dict[str, int], of_b: dict[str, int]) -> Latch:
        """With the variables that differ between the channels' values."""
        names = sorted(name for name in of_a | of_b if of_a.get(name) != of_b.get(name))
        differing = tuple(names[:MAX_DIFFERING])
        values = tuple((of_a.get(name, 0), of_b.get(name, 0)) for name in differing)
        return self.model_copy(update={"differing": differing, "values": values})


class Record(BaseModel):
    """No field has a default: a record that has lost one must not read as "no latch"."""

    model_config = ConfigDict(frozen=True, strict=True)

    format: Literal[1]
    epoch: int = Field(ge=0, le=_MAX_EPOCH)
    orderly: bool
    critical_commands: int = Field(ge=0)
    latch: Latch | None
    blocks: tuple[Var, ...]  # also local control, and crossings that are closed by command


FIRST_RECORD = Record(format=1, epoch=0, orderly=True, critical_commands=0, latch=None, blocks=())


class Store:
    """Keeps the record in memory, as the bytes that a file would hold."""

    name = "in memory"

    def __init__(self) -> None:
        self._kept: bytes | None = None

    def load(self) -> Record:
        """A record that cannot be read, or fails its check, counts as a latch."""
        try:
            content = self.read()
            return FIRST_RECORD if content is None else _decode(content)
        except (OSError, ValueError):
            cause = f"the latch file {self.name} could not be read{self._keep_aside()}"
            latch = Latch(cause=cause, cycle=0, differing=())
            return FIRST_RECORD.model_copy(update={"latch": latch, "orderly": False})

    def save(self, record: Record) -> None:
        fields = record.model_dump(mode="json")
        fields["crc32"] = _check(fields)
        self.write(json.dumps(fields, indent=2, ensure_ascii=False).encode() + b"\n")

    def read(self) -> bytes | None:
        return self._kept

    def write(self, content: bytes) -> None:
        self._kept = content

    def _keep_aside(self) -> str:
        return ""


def _check(fields: dict[str, object]) -> int:
    return crc32(json.dumps(fields, sort_keys=True, separators=(",", ":")).encode())


def _decode(content: bytes) -> Record:
    record, fields = Record.model_validate_json(content), json.loads(content)
    if fields.pop("crc32", None) != _check(fields):
        raise ValueError("the record fails its check")
    return record


class FileStore(Store):
    def __init__(self, path: Path) -> None:
        self.path, self.name = path, path.name

    def read(self) -> bytes | None:
        try:
            with self.path.open("rb") as file:
                return file.read(_MAX_BYTES)
        except FileNotFoundError:
            return None

    def _keep_aside(self) -> str:
        aside = self.path.with_suffix(".unreadable")
        # Copied, not moved: a crash before the next save must still find it.
        try:
            shutil.copyfile(self.path, aside)
        except OSError as error:  # a start would write over it, blocks and all
            cause = f"the latch file can be neither read nor kept aside: {error.strerror}"
            mend = "Give this user the right to read it, and to write in its folder."
            raise InputError(Problem(cause, mend, str(self.path))) from error
        return f" (kept as {aside.name})"

    def write(self, content: bytes) -> None:
        """Returns only when the record would survive a power cut."""
        draft = self.path.with_suffix(".new")
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.path)
        if os.name == "posix":
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
