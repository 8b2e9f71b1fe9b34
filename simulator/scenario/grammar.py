"""Every form of the step language. The parser, the panel's help and the docs all follow this."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Literal

from interlocking.station.plan import Aspect, Lamp

StepRole = Literal["dispatcher", "technician", "instructor", "script"]

_CHOICES = {"COLOUR": "|".join(Lamp), "ASPECT": "|".join((*Aspect, "proceed"))}


@dataclass(frozen=True)
class Form:
    """In `usage`, lower case is a keyword, `a|b` a choice, and upper case a name or a number."""

    role: StepRole
    usage: str
    help: str

    @cached_property
    def tokens(self) -> tuple[str, ...]:
        return tuple(_CHOICES.get(token, token) for token in self.usage.split())

    @cached_property
    def verb(self) -> str:
        return " ".join(takewhile(lambda token: token.islower() and "|" not in token, self.tokens))

    @property
    def verb_words(self) -> int:
        return len(self.verb.split())


_FORMS: dict[StepRole, dict[str, str]] = {
    "dispatcher": {
        "set ENTRY EXIT [via POINTS...]": "Set a train route",
        "shunt ENTRY EXIT [via POINTS...]": "Set a shunt route",
        "cancel ENTRY": "Put the signal to stop and release its route",
        "close SIGNAL": "Put the signal to stop and keep its route locked",
        "open SIGNAL": "Clear the signal again",
        "throw POINTS normal|reverse": "Move points",
        "auto ENTRY on|off": "Keep the route, and clear again behind each train",
        "resume": "Ask to end the restart hold: all movements have stopped",
        "confirm": "Confirm a critical command",
    },
    "technician": {
        "reset REASON": "End the protective state, after a full self-test",
    },
    "instructor": {
        "train NAME at END length M speed KMH": "Bring a train in, or stand one at a buffer",
        "remove train NAME": "Take a train away",
        "reverse train NAME": "Have a standing train's driver change ends",
        "occupy SECTION": "Lay a test shunt on the rails",
        "vacate SECTION": "Lift the test shunt",
        "neighbour LINE-END open|closed": "Set the signal beyond a line end",
        "traffic auto|manual|off": "Offer trains and route them, only offer them, or neither",
        "fault section SECTION false-occupied|false-clear": "Fail a track circuit",
        "fault points POINTS jammed|no-detection": "Fail points",
        "fault signal SIGNAL lamp-out COLOUR": "Fail a lamp",
        "fault core a|b flip|halt": "Invert a stored bit in a core, or stop the core",
        "fault line LINE cut": "Cut a line of controllers; the first is 0",
        "repair section SECTION": "Undo a section's fault",
        "repair points POINTS": "Undo the faults of points",
        "repair signal SIGNAL": "Replace a signal's lamps",
        "repair core a|b": "Undo a core's faults",
        "repair line LINE": "Mend a cut line",
    },
    "script": {
        "wait S": "Let time pass",
        "expect refused COMMAND": "The command is refused",
        "expect signal SIGNAL ASPECT": "The lamps show this aspect, or any for 'proceed'",
        "expect points POINTS normal|reverse|moving": "The blades lie so",
        "expect section SECTION locked|free|occupied|clear": "The cores report the section so",
        "expect train NAME stopped": "The train is at rest",
        "expect state working|protective": "The cores are in this state",
        "expect hazard": "The hazard monitor has reported a new hazard",
    },
}
GRAMMAR = tuple(
    Form(role, usage, text) for role, forms in _FORMS.items() for usage, text in forms.items()
)
