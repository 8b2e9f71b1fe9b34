"""The states of a core, and every move between them."""

from enum import StrEnum


class State(StrEnum):
    OFF = "off"
    GREETING = "greeting"
    CYCLING = "cycling"
    PROTECTIVE = "protective"


TRANSITIONS = {
    (State.OFF, "start"): State.GREETING,
    (State.GREETING, "latched"): State.PROTECTIVE,
    (State.GREETING, "agreed"): State.CYCLING,
    (State.CYCLING, "partner stopped"): State.GREETING,
    (State.CYCLING, "latched"): State.PROTECTIVE,
    (State.PROTECTIVE, "reset"): State.GREETING,
    **{(state, event): State.OFF for state in State for event in ("stop", "supply lost")},
}
