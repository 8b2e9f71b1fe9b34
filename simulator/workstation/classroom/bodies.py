"""What the classroom's pages send."""

from __future__ import annotations

import unicodedata
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from simulator.scenario.steps import MAX_LINE_CHARS
from simulator.training.classroom import MAX_SEATS
from simulator.training.classroom.lesson import MAX_NAME_CHARS, MAX_SPEED


def _tidy(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if not (0 < len(name) <= MAX_NAME_CHARS and name.isprintable()):
        raise ValueError(f"give a name of 1 to {MAX_NAME_CHARS} printable characters")
    return name


class _Body(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class Name(_Body):
    name: Annotated[str, AfterValidator(_tidy)]


class Choice(_Body):
    exercise: str = Field(max_length=200)


class Clock(_Body):
    """What is left out stays as it is."""

    start: bool = Field(default=False, description="Stop waiting for the trainee")
    paused: bool | None = None
    speed: int | None = Field(default=None, ge=1, le=MAX_SPEED)


class Seats(_Body):
    seats: list[int] | None = Field(None, max_length=MAX_SEATS, description="Left out, it is all")


class SeatsClock(Seats, Clock):
    pass


class SeatsChoice(Seats, Choice):
    pass


class SeatsStep(Seats):
    line: str = Field(max_length=MAX_LINE_CHARS)


class Rewind(Seats):
    back_s: int = Field(ge=1, le=1_000_000, description="Seconds of the station's time")


class Restore(Seats):
    save: str = Field(max_length=255, description="A name from the list of saves")
