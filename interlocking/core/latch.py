"""What a core keeps across a restart: its latch, its epoch, the blocks, and how it last stopped."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import Literal, Protocol

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from interlocking.logic.variables import Var

_MAX_BYTES = 1 << 20
# Leaves room to rise within the header's four bytes.
_MAX_EPOCH = 0xFFFF0000


class Latch(BaseModel):
    model_config = ConfigDict(frozen=True)

    cause: str
    cycle: int
    differing: tuple[str, ...]


class Record(BaseModel):
    """No field has a default: a record that has lost one must not read as "no latch"."""

    model_config = ConfigDict(frozen=True, strict=True)

    format: Literal[1]
    epoch: int = Field(ge=0, le=_MAX_EPOCH)
    orderly: bool
    critical_commands: int = Field(ge=0)
    latch: Latch | None
    blocks: tuple[Var, ...]


FIRST_RECORD = Record(format=1, epoch=0, orderly=True, critical_commands=0, latch=None, blocks=())


class Store(Protocol):
    def load(self) -> Record: ...

    def save(self, record: Record) -> None:
        """Returns only when the record would survive a power cut."""


class MemoryStore:
    def __init__(self) -> None:
        self.record = FIRST_RECORD

    def load(self) -> Record:
        return self.record

    def save(self, record: Record) -> None:
        self.record = record


class FileStore:
    def __init__(self, path: Path) -> None:
        self.path = path

    def load(self) -> Record:
        """A record that cannot be read counts as a latch."""
        try:
            with self.path.open("rb") as file:
                return Record.model_validate_json(file.read(_MAX_BYTES))
        except FileNotFoundError:
            return FIRST_RECORD
        except (OSError, ValidationError):
            aside = self.path.with_suffix(".unreadable")
            # Copied, not moved: a crash before the next save must still find it.
            shutil.copyfile(self.path, aside)
            cause = f"the latch file {self.path.name} could not be read (kept as {aside.name})"
            latch = Latch(cause=cause, cycle=0, differing=())
            return FIRST_RECORD.model_copy(update={"latch": latch, "orderly": False})

    def save(self, record: Record) -> None:
        draft = self.path.with_suffix(".new")
        with draft.open("w", encoding="utf-8") as file:
            file.write(record.model_dump_json(indent=2) + "\n")
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.path)
        if os.name == "posix":
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
