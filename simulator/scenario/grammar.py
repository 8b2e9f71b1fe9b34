"""Every form of the step language. The parser, the panel's help and the docs all follow this."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Literal

from interlocking.logic.variables import CRITICAL
from interlocking.station.plan import Aspect, Lamp

__all__ = ["CRITICAL", "GRAMMAR", "Form", "StepRole"]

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
        "block signal SIGNAL": "Put the signal to stop and keep it there",
        "block points POINTS": "Keep points as they lie",
        "block section SECTION": "Bar routes over a section",
        "unblock signal SIGNAL": "Lift a signal's block",
        "unblock points POINTS": "Lift the block of points",
        "unblock section SECTION": "Lift a section's block",
        "close-crossing CROSSING": "Close a level crossing to the road",
        "local AREA on|off": "Hand an area's points to the shunter, or take them back",
        "authorise NAME": "Order a train's driver past the next signal at stop",
        "resume": "Critical: end the restart hold, as all movements have stopped",
        "release SECTION...": "Critical: unlock sections after a delay, occupied or not",
        "force POINTS normal|reverse": "Critical: move points that show occupied",
        "call-on SIGNAL": "Critical: call a train past a signal at stop",
        "open-crossing CROSSING": "Critical: open a level crossing to the road",
        "confirm": "Confirm a critical command",
    },
    "technician": {
        "reset REASON": "End the protective state, after a full self-test",
    },
    "instructor": {
        "train NAME at END length M speed KMH": "Bring a train in, or stand one at a buffer",
        "remove train NAME": "Take a train away",
        "reverse train NAME": "Have a standing train's driver change ends",
        "stop train NAME": "Have the driver stop, and wait",
        "start train NAME": "Let a driver who was stopped go on",
        "attach NAME": "Couple a train to the vehicles just ahead",
        "detach NAME length M as NAME": "Leave the rear of a standing train behind",
        "hand POINTS normal|reverse": "Throw points under local control, as the shunter",
        "occupy SECTION": "Lay a test shunt on the rails",
        "vacate SECTION": "Lift the test shunt",
        "neighbour LINE-END open|closed|offer|withdraw": "Work the neighbour's signal or offer",
        "traffic auto|manual|off": "Offer trains and route them, only offer them, or neither",
        "fault section SECTION false-occupied|false-clear": "Fail a track circuit",
        "fault points POINTS jammed|no-detection": "Fail points",
        "fault signal SIGNAL lamp-out COLOUR": "Fail a lamp",
        "fault crossing CROSSING stuck|no-detection": "Fail a level crossing",
        "fault core a|b flip|halt": "Invert a stored bit in a core, or stop the core",
        "fault line LINE cut": "Cut a line of controllers; the first is 0",
        "repair section SECTION": "Undo a section's fault",
        "repair points POINTS": "Undo the faults of points",
        "repair signal SIGNAL": "Replace a signal's lamps",
        "repair crossing CROSSING": "Undo a level crossing's faults",
        "repair core a|b": "Undo a core's faults",
        "repair line LINE": "Mend a cut line",
    },
    "script": {
        "wait S": "Let time pass",
        "expect refused COMMAND": "The command is refused",
        "expect signal SIGNAL ASPECT": "The lamps show this aspect, or any for 'proceed'",
        "expect points POINTS normal|reverse|moving": "The blades lie so",
        "expect section SECTION locked|free|occupied|clear": "The cores report the section so",
        "expect crossing CROSSING closed|open|moving": "The barriers stand so",
        "expect line LINE-END given|kept": "The single line is given to the neighbour, or is not",
        "expect train NAME stopped|moving": "The train is at rest, or is not",
        "expect state working|protective": "The cores are in this state",
        "expect hazard": "The hazard monitor has reported a new hazard",
    },
}
GRAMMAR = tuple(
    Form(role, usage, text) for role, forms in _FORMS.items() for usage, text in forms.items()
)
