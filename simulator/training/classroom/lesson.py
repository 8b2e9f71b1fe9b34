"""What a lesson keeps on disk, so that the same command resumes it with the same links."""

from __future__ import annotations

import hashlib
import hmac
import json
import secrets
from base64 import urlsafe_b64encode
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError

from interlocking.errors import InputError, Problem
from interlocking.textfile import read_text, write_text
from simulator.training.classroom import MAX_SEATS

FORMAT = 1
FILE_NAME = "lesson.json"
MAX_SPEED = 20
MAX_NAME_CHARS = 60
ATTEMPT_KEY = r"^[0-9a-f]{16}$"
_MAX_BYTES = 200_000


def new_key() -> str:
    return secrets.token_hex(8)


class Place(BaseModel):
    """A seat, as the lesson remembers it."""

    trainee: str = Field(default="", max_length=MAX_NAME_CHARS)
    attempt: Annotated[str, Field(pattern=ATTEMPT_KEY)] | None = None
    paused: bool = False
    speed: int = Field(default=1, ge=1, le=MAX_SPEED)


class Lesson(BaseModel):
    format: int = FORMAT
    key: str = Field(default_factory=new_key)
    secret: str = Field(default_factory=lambda: secrets.token_hex(16), min_length=32)
    command: str = ""  # stands for the exercise, the seed and the driver
    places: list[Place] = Field(default=[], max_length=MAX_SEATS)

    def token(self, purpose: str) -> str:
        """No token tells anything of another."""
        digest = hmac.digest(self.secret.encode(), purpose.encode(), hashlib.sha256)
        return urlsafe_b64encode(digest[:18]).decode()

    def write(self, folder: Path) -> None:
        path = folder / FILE_NAME
        with suppress(OSError):  # the writing then says why
            path.touch(0o600)  # every token comes from its secret
        write_text(path, self.model_dump_json(indent=1))


def read_lesson(folder: Path) -> Lesson:
    """A new one if the folder has none."""
    path = folder / FILE_NAME
    if not path.exists() or path.stat().st_size == 0:
        return Lesson()
    try:
        fields = json.loads(read_text(path, max_bytes=_MAX_BYTES))
        if fields["format"] > FORMAT:
            cause = f"the lesson has format {fields['format']}, and this program reads {FORMAT}"
            raise InputError(Problem(cause, "Install a newer version of interlocking.", str(path)))
        return Lesson.model_validate(fields)
    except (ValueError, ValidationError, LookupError, TypeError, RecursionError) as error:
        mend = "Begin a new lesson with --new; the records and saves stay."
        raise InputError(Problem("the lesson's file is damaged", mend, str(path))) from error
