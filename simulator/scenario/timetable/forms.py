"""The timetable's part of the step language."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal

STATES = ("expected", "waiting", "running", "standing", "finished", "cancelled")

FORMS: dict[Literal["dispatcher", "technician", "instructor", "script"], dict[str, str]] = {
    "dispatcher": {
        "ars on|off [SIGNAL...]": "Hand signals to automatic route setting, or take them back",
    },
    "technician": {},
    "instructor": {
        "timetable delay NAME by MINUTES": "Make a train that has yet to come later",
        "timetable hold NAME": "Keep a train outside the station",
        "timetable release NAME": "Let a train that was held come",
        "timetable cancel NAME": "Strike out a train that has yet to come",
    },
    "script": {
        f"expect timetable NAME {'|'.join(STATES)}": "The timetable shows the train so",
    },
}


def state_of(view: Mapping[str, Any], number: str) -> str:
    """What `expect timetable` compares with."""
    return str((view.get("timetable") or {}).get("states", {}).get(number, "not in the timetable"))
