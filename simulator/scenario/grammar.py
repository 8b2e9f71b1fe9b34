"""Every form of the step language. The parser, the panel's help and the docs all follow this."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Literal

from interlocking.logic.variables import CRITICAL
from interlocking.station.plan import Aspect, Lamp
from simulator.scenario.timetable import forms as timetable

__all__ = ["CRITICAL", "GRAMMAR", "TALK", "Form", "StepRole"]

StepRole = Literal["dispatcher", "technician", "instructor", "script"]

WIRES = (
    *("orders", "orders-a", "orders-b", "exchange", "exchange-a", "exchange-b"),
    *("statuses", "statuses-a", "statuses-b", "commands", "commands-a", "commands-b"),
)
# With standby. Both sets' orders share the wires above.
STANDBY_WIRES = (
    *("exchange-a2", "exchange-b2", "statuses-a2", "statuses-b2", "commands-a2", "commands-b2"),
    *("bulletins", "bulletins-a", "bulletins-b", "bulletins-a2", "bulletins-b2"),
)
STANDBY_CORES = ("a2", "b2", "both2")
STANDBY_VERBS = ("changeover", "fault set", "repair set", "expect set")
THREATS = (
    *("repetition", "deletion", "insertion", "re-sequencing", "corruption", "masquerade"),
    *("burst", "valid-crc", "replay-64"),
)
COLUMNS = (
    *("sections", "points", "flank", "conflicts"),
    *("fouling", "overlap", "overlap-points", "crossings", "approach", "flank-space"),
)
# In falling order of priority.
ALARMS = {
    "high": (
        *("protective", "no-picture", "passed-at-stop", "train-lost", "train-missed"),
        *("accident", "signal-dark", "crossing-not-closed", "line-silent", "power-cut"),
        *("work-unauthorised", "archive-full", "records-unsaved", "records-damaged"),
    ),
    "medium": (
        *("controllers-silent", "controller-silent", "controller-faulty", "points-timeout"),
        *("points-undetected", "out-of-sequence", "left-occupied", "crossing-not-open"),
        *("work-overdue", "standby-lost", "broker-lost", "broker-corrupt", "trap-open"),
    ),
    "low": ("lamp-out", "link-errors", "points-worn", "inspection-overdue"),
}
# The verbs, or their first words, that only a desk with the duty officer's aids can serve.
DUTY = (
    *("route", "shunt-route", "describe", "undescribe", "acknowledge", "report", "work", "age"),
    *("expect alarm", "expect maintenance", "expect block", "expect number", "expect work"),
)
_CHOICES = {
    "ALARM": "|".join(("any", *(code for codes in ALARMS.values() for code in codes))),
    "CONDITION": "normal|planned|unplanned|hazardous|accident",
    "COLOUR": "|".join(Lamp),
    "ASPECT": "|".join((*Aspect, "proceed")),
    "CHANNEL": "a|b|both",
    "CORE": "|".join(("a|b|both", *STANDBY_CORES)),
    "SET": "1|2",
    "DUTY": "leading|standby|joining|seeking|offering|out|protective",
    "KIND": "signal|points|section|end|crossing",
    "ASSET": "section|points|signal|crossing",
    "WIRE": "|".join((*WIRES, *STANDBY_WIRES)),
    "THREAT": "|".join(THREATS),
    "COLUMN": "|".join(COLUMNS),
}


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
        "route ENTRY EXIT [via SIGNAL...]": "Set train routes across several signals, all or none",
        "shunt-route ENTRY EXIT [via SIGNAL...]": "Set a chain of shunt routes, all or none",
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
        "confirm [REASON]": "Confirm a critical command",
        "describe SECTION as NAME": "Give the train on a section its number",
        "undescribe NAME": "Take a train number off the panel",
        "acknowledge alarm N": "Acknowledge an alarm",
        "acknowledge all": "Acknowledge every alarm",
        "report ASSET ELEMENT unplanned|hazardous|accident REASON": "Record a failure",
        "work consent ASSET ELEMENT": "Consent to work, and block the element",
        "work decline ASSET ELEMENT REASON": "Decline a request for work",
        "work extend ASSET ELEMENT by MINUTES": "Give work more time",
    },
    "technician": {
        "reset REASON": "End the protective state, after a full self-test",
        "changeover": "Hand the station to the standby set",
        "reset-controller KIND ELEMENT": "Give power back to a controller's group, if it is sound",
        "work request ASSET ELEMENT by PERSON for MINUTES REASON": "Ask for consent to work",
        "work withdraw ASSET ELEMENT": "Take a request back, or give the work up",
        "work mend ASSET ELEMENT": "Mend the element",
        "work test ASSET ELEMENT": "Begin the test that ends the work",
        "work throw POINTS normal|reverse": "Throw points under test",
        "work shunt SECTION on|off": "Lay a shunt on a section under test, or lift it",
        "work lamps SIGNAL out|in": "Take a lamp out of a signal under test, or put it back",
        "work close ASSET ELEMENT": "Give the tested element back",
    },
    "instructor": {
        "train NAME at END length M speed KMH": "Bring a train in, or stand one at a buffer",
        "train NAME behind SIGNAL length M speed KMH": "Stand a train at a signal",
        "vehicle NAME in SECTION length M": "Leave a vehicle with no driver in a section",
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
        "age ASSET ELEMENT by DAYS": "Put an element's last inspection further back",
        "fault section SECTION false-occupied|false-clear|loss-of-shunt": "Fail a track circuit",
        "fault points POINTS jammed|no-detection|trailed|broken-bond|slow": "Fail points",
        "fault signal SIGNAL lamp-out COLOUR": "Fail a lamp",
        "fault crossing CROSSING stuck|no-detection|false-closed": "Fail a level crossing",
        "fault controller KIND ELEMENT CHANNEL switch OUTPUT open|shorted": (
            "Fail one pole of an output"
        ),
        "fault controller KIND ELEMENT CHANNEL input INPUT stuck-0|stuck-1": (
            "Fail one half's input"
        ),
        "fault controller KIND ELEMENT CHANNEL dead": "Stop one half of a controller",
        "fault controller KIND ELEMENT CHANNEL address N": "Give one half a wrong address",
        "fault core CORE flip|halt|stall|restart": (
            "Invert a stored bit in a core, or stop the core"
        ),
        "fault core CORE fast|slow PERCENT": "Let a core's clock drift",
        "fault core CORE supply-dip|corrupt-latch|comparator-stuck": "Fail a part of a core",
        "fault core CORE corrupt-configuration N": "Change one bit of a core's tables",
        "fault logic CORE gate N stuck-0|stuck-1": "Fail a gate",
        "fault logic CORE bit VARIABLE stuck-0|stuck-1|flip": "Fail a stored bit",
        "fault logic CORE timer VARIABLE stopped|expired|fast": "Fail a timer",
        "fault table ROUTE COLUMN ENTRY-NAME missing|extra|reversed": "Spoil the control table",
        "fault link WIRE THREAT": "Meddle with every message on a wire",
        "fault link WIRE delay S": "Delay every message on a wire",
        "fault line LINE cut": "Cut a line of controllers; the first is 0",
        "fault broker BROKER lost|corrupting": "Fail a broker; the first is 0",
        "fault set SET cut-from peer|field|consoles": "Part a set from the others, both ways",
        "fault set SET cut-from line LINE": "Part a set from one line",
        "repair section SECTION": "Undo a section's fault",
        "repair points POINTS": "Undo the faults of points",
        "repair signal SIGNAL": "Replace a signal's lamps",
        "repair crossing CROSSING": "Undo a level crossing's faults",
        "repair controller KIND ELEMENT": "Undo a controller's faults",
        "repair core CORE": "Undo a core's faults",
        "repair logic CORE": "Undo the faults in a channel's logic",
        "repair table ROUTE": "Put a route's row right",
        "repair link WIRE": "Leave a wire alone",
        "repair line LINE": "Mend a cut line",
        "repair broker BROKER": "Bring a broker back",
        "repair set SET": "Join a set to the network again",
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
        "expect train NAME on SECTION": "Some part of the train is on the section",
        "expect state working|protective|starting": "The cores are in this state",
        "expect set SET DUTY": "With standby, the set has this duty",
        "expect alarm ALARM raised|acknowledged|escalated|absent": "The alarm list has it so",
        "expect maintenance ASSET ELEMENT CONDITION": "The element is in this state",
        "expect work ASSET ELEMENT requested|working|testing|none": "Its work order has got so far",
        "expect block signal|points|section ELEMENT on|off": "The cores have it blocked, or not",
        "expect number NAME in SECTION": "The train describer shows the number there",
        "expect hazard": "The hazard monitor has reported a new hazard",
    },
}
GRAMMAR = tuple(
    Form(role, usage, text)
    for role, forms in _FORMS.items()
    for usage, text in (forms | timetable.FORMS[role]).items()
)

# Only an exercise has people who answer, so its own menu offers these, and the panel does not.
_TALK: dict[StepRole, dict[str, str]] = {
    "dispatcher": {
        "ask driver NAME": "Ask where a train is, and whether it stands",
        "tell driver NAME stop|go|reverse|couple|uncouple": "Give a driver an instruction",
        "offer NAME to LINE-END": "Ask a neighbour to take a train",
        "accept NAME": "Take the train that a neighbour offers",
        "decline NAME": "Refuse it for now",
        "inspect ASSET ELEMENT": "Send the attendant to look at an element",
        "guard CROSSING": "Send a flagman to stop the road traffic",
        "ask repair ASSET ELEMENT": "Call the technician to a failure in the fault log",
        "ask reset": "Have the technician repair and reset the cores",
        "hand-over": "End the exercise now",
    },
    "script": {
        "expect answer": "Everyone who was asked has answered",
        "expect offer NAME": "A neighbour is offering the train",
    },
}
TALK = tuple(
    Form(role, usage, text) for role, forms in _TALK.items() for usage, text in forms.items()
)
