"""The five states of an element. The only way back to normal is a planned outage and a check."""

from __future__ import annotations

from enum import StrEnum


class State(StrEnum):
    NORMAL = "normal"
    PLANNED = "planned"  # out of use under a work order
    UNPLANNED = "unplanned"  # it has failed, on the safe side
    HAZARDOUS = "hazardous"  # it has failed so that the cores may not know
    ACCIDENT = "accident"


class Event(StrEnum):
    SAFE_FAILURE = "safe failure"
    HAZARDOUS_FAILURE = "hazardous failure"
    ACCIDENT = "accident"
    CONSENT = "consent"
    CHECKED = "checked"
    GIVEN_UP = "given up"


# In rising order of gravity.
FAILURES = {
    State.UNPLANNED: Event.SAFE_FAILURE,
    State.HAZARDOUS: Event.HAZARDOUS_FAILURE,
    State.ACCIDENT: Event.ACCIDENT,
}

# An event that is not listed leaves the state as it is.
TRANSITIONS: dict[State, dict[Event, State]] = {
    State.NORMAL: {
        Event.SAFE_FAILURE: State.UNPLANNED,
        Event.HAZARDOUS_FAILURE: State.HAZARDOUS,
        Event.ACCIDENT: State.ACCIDENT,
        Event.CONSENT: State.PLANNED,
    },
    State.PLANNED: {Event.CHECKED: State.NORMAL, Event.GIVEN_UP: State.UNPLANNED},
    State.UNPLANNED: {
        Event.HAZARDOUS_FAILURE: State.HAZARDOUS,
        Event.ACCIDENT: State.ACCIDENT,
        Event.CONSENT: State.PLANNED,
    },
    State.HAZARDOUS: {Event.ACCIDENT: State.ACCIDENT, Event.CONSENT: State.PLANNED},
    State.ACCIDENT: {Event.CONSENT: State.PLANNED},
}


def after(state: State, event: Event) -> State:
    return TRANSITIONS[state].get(event, state)
