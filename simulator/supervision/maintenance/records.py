"""What the workstation keeps across a restart, and the file that it is kept in."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from interlocking.errors import InputError, Problem
from interlocking.link.wiring import Element
from simulator.supervision.maintenance.states import State
from simulator.supervision.notes import TEXTS, Note

FORMAT = 1
MAX_BYTES = 8 << 20

Stage = Literal["requested", "working", "testing", "closed", "declined", "withdrawn"]


class _Model(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class Condition(_Model):
    """An element's state, and what has led to it."""

    state: State = State.NORMAL
    cause: Note | None = None

    @field_validator("cause")
    @classmethod
    def _can_be_told(cls, cause: Note | None) -> Note | None:
        try:
            return cause if cause is None or TEXTS[cause.code].format_map(cause.params) else None
        except KeyError as missing:
            raise ValueError(f"{missing} is not known") from missing


class History(_Model):
    element: Element
    condition: Condition = Condition()
    checked_ms: int
    throws_s: list[float] = []  # the latest, oldest first


class Order(_Model):
    number: int
    element: Element
    person: str
    task: str
    minutes: float
    stage: Stage = "requested"
    requested_ms: int
    consented_ms: int | None = None
    due_ms: int | None = None
    ended_ms: int | None = None
    answer: str = ""  # why the dispatcher declined
    checks: dict[str, bool]
    rigged: bool = False  # a test shunt lies on the rails, or lamps are out of their holders
    found: Condition = Condition()  # to go back to, if the work is given up


class LostTrain(_Model):
    sections: Annotated[list[str], Field(min_length=1)]
    trains: Annotated[list[str], Field(min_length=1)]
    label: str | None


class Critical(_Model):
    at_ms: int
    step: str
    reason: str


class Records(_Model):
    format: Literal[1]
    since_ms: int | None = None  # an element without a history was last checked then
    histories: list[History] = []
    orders: list[Order] = []  # the open ones and the latest of the others, oldest first
    last_order: int = 0
    blocks: list[Element] = []  # those that `Holds` has placed
    # No picture shows these two, and their blocks must not end with the workstation.
    lost: list[LostTrain] = []
    unauthorised: list[Element] = []
    critical_counts: dict[str, int] = {}
    critical: list[Critical] = []


class Shelf:
    """Keeps nothing: the records of a virtual station end with it."""

    damaged: str | None = None  # the name under which an unreadable file was put aside

    def load(self) -> Records:
        return Records(format=1)

    def save(self, records: Records) -> None:
        """Returns only when the records would survive a power cut. May raise OSError."""


class FileShelf(Shelf):
    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self) -> bytes | None:
        """Refuses the file of a newer version."""
        try:
            with self._path.open("rb") as file:
                content = file.read(MAX_BYTES)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            cause = f"cannot read the maintenance records: {error.strerror}"
            raise InputError(Problem(cause, "Check its permissions.", str(self._path))) from error
        with suppress(ValueError, RecursionError):
            match json.loads(content):
                case {"format": int(newer)} if newer > FORMAT:
                    cause = f"the records have format {newer}, and this version reads {FORMAT}"
                    mend = "Use a newer version, or another state folder."
                    raise InputError(Problem(cause, mend, str(self._path)))
        return content

    def load(self) -> Records:
        """A damaged file must not leave the station without its panel."""
        if (content := self.read()) is not None:
            try:
                return Records.model_validate_json(content)
            except ValueError:
                number = 1
                while (aside := self._path.with_suffix(f".unreadable-{number}")).exists():
                    number += 1
                self._path.replace(aside)
                self.damaged = aside.name
        return super().load()

    def save(self, records: Records) -> None:
        draft = self._path.with_suffix(".new")
        with draft.open("w", encoding="utf-8") as file:
            file.write(records.model_dump_json() + "\n")
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._path)
