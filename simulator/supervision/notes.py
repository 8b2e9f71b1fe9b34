"""All that the duty officer's aids say. A code and its parameters let a page say it otherwise."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from interlocking.core.commands import Outcome, Ticket

TEXTS = {
    # Alarms
    "protective": "the cores are in the protective state: {cause}",
    "no-picture": "the cores give no agreed picture",
    "standby-lost": "set {set} cannot take over: {cause}",
    "broker-lost": "broker {broker} is lost",
    "broker-corrupt": "broker {broker} corrupts messages",
    "line-silent": "line {line} is silent: none of its {count} controllers answers",
    "controllers-silent": "{count} controllers on line {line} are silent: {names}",
    "controller-silent": "the controller of {kind} {name} is silent",
    "controller-faulty": "the controller of {kind} {name} reports a fault of its own",
    "power-cut": "the outputs of {count} controllers have no power: {names}",
    "link-errors": "link errors are rising: {count} messages dropped in {seconds} s",
    "lamp-out": "signal {name} has a failed lamp: {lamps}",
    "signal-dark": "signal {name} is dark: its stop lamp has failed",
    "points-timeout": "points {name} did not finish their throw",
    "points-undetected": "points {name} have lost detection",
    "points-worn": "points {name} take {seconds} s to throw, and should take {nominal} s",
    "trap-open": "trap points {name} are left open, and would not catch a runaway",
    "accident": "a driver reports an accident: {cause}",
    "crossing-not-closed": "crossing {name} has not closed",
    "crossing-not-open": "crossing {name} has not opened",
    "out-of-sequence": "section {name} became occupied out of sequence",
    "left-occupied": "section {name} stays occupied behind a train",
    "train-lost": "train {train} has vanished from section {name}",
    "train-missed": "section {name} showed clear under train {train}",
    "passed-at-stop": "signal {name} was passed at stop: section {section} became occupied",
    "work-overdue": "work order {order} on {kind} {name} has run over its time",
    "work-unauthorised": "work on {kind} {name} goes on without consent",
    "inspection-overdue": "inspection is overdue: {names}",
    "archive-full": "{reason}",
    "records-unsaved": "the maintenance records cannot be written: {reason}",
    "records-damaged": "the maintenance records could not be read, and are kept as {file}",
    "more": "{count} more alarms like this one: {first}",
    # Why an element is in its state
    "reported": "reported by the dispatcher: {reason}",
    "under-work": "work order {order}: {task}",
    "unchecked": "work order {order} was given up before its test",
    # Threats, and how their blocks end
    "threat.lost-train": (
        "train {train} may stand unseen on {sections}: a route over it, or a throw of points "
        "under it, would be a hazard"
    ),
    "threat.dark-signal": (
        "signal {name} is dark: a driver who misses it would run into section {section}"
    ),
    "threat.section": (
        "section {name} cannot be trusted: a vehicle left on it could go unseen by the next route"
    ),
    "threat.points": "points {name} cannot be trusted: the next train over them could derail",
    "threat.signal": "signal {name} cannot be trusted: the next driver could be misled by it",
    "threat.crossing": (
        "crossing {name} cannot be trusted: the next train could meet a road vehicle on it"
    ),
    "lift.found": "it ends when the train is seen again; or make sure of the track, and unblock it",
    "lift.lamp": "it ends with a new lamp, or when section {section} is free; or unblock it",
    "lift.check": "it ends with a work order on {kind} {name}; or make sure of it, and unblock it",
    "lift.work": "it ends when a work order on {kind} {name} is closed",
    "lift.unauthorised": "it ends with consent to the work; or stop the work, and unblock it",
    "hold.kept": "{kind} {name} cannot be unblocked: {why}; {lift}",
    "hold.stays": "your block of {kind} {name} is lifted, but another stays: {why}",
    # Work orders
    "work.exists": "{kind} {name} already has work order {order}",
    "work.none": "there is no work order on {kind} {name}",
    "work.too-many": "there are already {count} open work orders",
    "work.consented": "work order {order} already has consent",
    "work.no-consent": "work order {order} has no consent yet",
    "work.warned": (
        "work on {kind} {name} needs the dispatcher's consent; another attempt will block it"
    ),
    "work.blocked": "work on {kind} {name} was tried again without consent, so it is blocked",
    "work.not-testing": "the test of work order {order} has not begun",
    "work.not-seen": "the test of {kind} {name} is not complete; still to be seen: {checks}",
    "work.still-faulty": "{kind} {name} cannot go back into use: {why}",
    "work.rigged": "the test of {kind} {name} is still set up; take that down first",
    "work.not-blocked": "{kind} {name} is not blocked yet",
    "work.their-block": "the dispatcher has blocked points {name}, and has to lift that first",
    "work.failed": "{kind} {name} is out of order: {why}",
    "work.no-picture": "there is no picture, so nobody can tell what is in use",
    "use.locked": "section {name} is locked in a route",
    "use.train": "train {train} is on section {name}",
    "use.occupied": "section {name} shows occupied",
    "use.points": "points {name} are locked, moving or under local control",
    "use.signal": "signal {name} is open, or has a route set",
    "use.approach": "a train is approaching signal {name}",
    # Route risk
    "risk.high": (
        "route {route} has a risk of {risk}, over the limit of {limit}; "
        "it fails with probability {probability}, mostly through {kind} {name}"
    ),
    "risk.alternative": "the safest alternative is route {route}, with a risk of {risk}",
    "risk.no-alternative": "there is no safer route from signal {entry}",
    # Long routes
    "route.none": "no chain of up to {count} routes leads from {entry} to {exit}",
    "route.set": "the way from {entry} to {exit} is already set",
    "route.restart-hold": "the restart hold is on",
    "route.in-use": "route {route} is set, but closed, in use or being released",
    "route.occupied": "route {route}: section {name} is not clear",
    "route.locked": "route {route}: section {name} is locked",
    "route.blocked": "route {route}: {kind} {name} is blocked",
    "route.points": "route {route}: points {name} cannot be moved now",
    "route.line": "route {route}: the line at {name} is the neighbour's",
    "route.direction": "route {route}: section {name} of the line is taken the other way",
    "route.running-in": "route {route}: a train may still be running into section {name}",
    "route.other-way": "another way is free: {step}",
    "route.undone": "route {route}: {reason}; the parts already set are cancelled",
    "route.left": "route {route}: {reason}; cancel these parts by hand: {routes}",
    # Other refusals, and what to check before a critical command
    "alarm.none": "there is no alarm {number}",
    "number.clear": "section {name} shows no train",
    "number.taken": "train number {train} is already in use",
    "number.none": "no train has the number {train}",
    "busy": "too many steps are under way",
    "no-duty": "this station runs without alarms, maintenance and long routes",
    "check.occupied": "section {name} shows occupied",
    "check.no-status": "section {name} gives no status",
    "check.near": "a train may be coming to the crossing over section {name}",
    "check.crossing": "crossing {name} is not closed",
    "check.undetected": "points {name} are not detected",
    "check.against": "points {name} lie against the movement",
    "check.unlocked": "points {name} are not locked",
}


class Note(NamedTuple):
    code: str
    params: dict[str, str | int | float]

    @property
    def text(self) -> str:
        return TEXTS[self.code].format_map(self.params)

    def view(self) -> dict[str, Any]:
        return {"code": self.code, "params": self.params, "text": self.text}


def note(code: str, **params: str | int | float) -> Note:
    return Note(code, params)


class Refused(Exception):
    """A step cannot be taken, and has changed nothing but what the note says."""

    def __init__(self, why: Note, element: str = "", rule: str = "duty") -> None:
        super().__init__(why.text)
        self.why, self.element, self.rule = why, element, rule


@dataclass
class Answer(Ticket):
    """A ticket with notes: why the step was refused, and what else should be known."""

    why: Note | None = None
    advice: list[Note] = field(default_factory=list)

    def refuse(self, refused: Refused) -> Answer:
        self.outcome = Outcome(False, refused.rule, refused.why.text, refused.element)
        self.why = refused.why
        return self
