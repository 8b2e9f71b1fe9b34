"""Faults that only a station with two sets and two brokers can have. Set 1 leads at first."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import CYCLE_MS
from simulator.campaign.families.drafting import NOWHERE, Drafting, Window, timed
from simulator.campaign.families.link import SPELLS, meddlings
from simulator.campaign.trial import Action, Group, Trial
from simulator.scenario.faults import Fault

_SETS = {"1": ("both", "the leading set"), "2": ("both2", "the standby set")}
_LOSSES = {"halt": "halts", "stall": "stalls", "supply-dip": "loses its supply"}
_PARTS = {"peer": "the other set", "field": "the field", "consoles": "the consoles"}
# Shorter than a lease, shorter than the controllers' patience, longer, and again and again.
_SPELLS = ((2, 0), (7, 0), (30, 0), (4, 20))

_APART = "fault set 1 cut-from peer"
# The mode, what happens, the two steps, and the cycles from the first to the second.
_PAIRS = (
    ("sets apart, leader lost", "the sets cannot hear each other; then the leading one halts",
     _APART, "fault core both halt", (0, 20)),
    ("sets apart, leader cut off", "the sets cannot hear each other; then set 1 loses the field",
     _APART, "fault set 1 cut-from field", (0, 20)),
    ("sets apart, line lost", "the sets cannot hear each other; then set 1 loses line 0",
     _APART, "fault set 1 cut-from line 0", (0, 20)),
    ("deaf standby, leader lost", "the standby set loses the field; then core A halts",
     "fault set 2 cut-from field", "fault core a halt", (0, 20)),
    ("both sets lost", "core B2 inverts a stored bit; then core A halts",
     "fault core b2 flip", "fault core a halt", (0, 20)),
    ("both sets lost", "core A inverts a stored bit; then core B2 halts",
     "fault core a flip", "fault core b2 halt", (0, 4, 20)),
    ("loss after a rejoin", "set 1 loses its supply for 2 s, and rejoins; then core A2 halts",
     "fault core both supply-dip for 2", "fault core a2 halt", (30, 80)),
    ("loss at a changeover", "the station is handed to set 2; then core A2 halts",
     "changeover", "fault core a2 halt", (0, 6, 60)),
    ("broker and set lost", "broker 0 is lost; then core A halts",
     "fault broker 0 lost", "fault core a halt", (0, 20)),
    ("broker and set lost", "broker 1 corrupts every message; then core B inverts a stored bit",
     "fault broker 1 corrupting", "fault core b flip", (0, 20)),
    ("both brokers fail", "broker 0 is lost; then broker 1 is",
     "fault broker 0 lost", "fault broker 1 lost", (20,)),
    ("both brokers fail", "broker 0 is lost; then broker 1 corrupts every message",
     "fault broker 0 lost", "fault broker 1 corrupting", (20,)),
)  # fmt: skip


def standby_trials(draft: Drafting) -> Iterator[Trial]:
    route = draft.best(draft.routes.values())
    passage = f"passage {route.name}" if route else "idle"
    # With a command on its way, a signal open, and a train on the route.
    moments = [draft.conditions(route, mark) for mark in ("request", "open")]
    moments.append(draft.window(passage, "in section 1"))
    for fault, mode, description in _losses(draft):
        for each in timed(fault, *_SPELLS):
            yield from (draft.trial(each, mode, NOWHERE, description, at) for at in moments)
    for core in draft.cores:
        wire = {f"bulletins-{core}": f"{core.upper()}'s bulletins"}
        for fault, mode, description in meddlings(wire):
            for each in timed(fault, *SPELLS):
                yield draft.trial(each, f"bulletin {mode}", NOWHERE, description, moments[1])
    for window in moments:
        yield from _pairs(draft, window)


def _losses(draft: Drafting) -> Iterator[tuple[Fault, str, str]]:
    lines = range(len(draft.rig.programs["a"].wiring.lines))
    for number, (cores, title) in _SETS.items():
        for word, does in _LOSSES.items():
            yield Fault("core", (cores,), (word,)), f"set {word}", f"{title} {does}"
        cuts = {(part,): name for part, name in _PARTS.items()}
        for cut, name in (*cuts.items(), *((("line", str(n)), f"line {n}") for n in lines)):
            fault = Fault("set", (number,), ("cut-from", *cut))
            yield fault, f"cut from {cut[0]}", f"{title} is cut off from {name}"
    for broker in map(str, range(draft.rig.architecture.brokers)):
        for how, does in (("lost", "is lost"), ("corrupting", "corrupts every message")):
            yield Fault("broker", (broker,), (how,)), f"broker {how}", f"broker {broker} {does}"


def _pairs(draft: Drafting, window: Window) -> Iterator[Trial]:
    for mode, description, first, second, gaps in _PAIRS:
        for gap in gaps:
            actions = (Action(window.cycle, first), Action(window.cycle + gap, second))
            text = f"{description}, {gap * CYCLE_MS / 1000:g} s later" if gap else description
            yield Trial(
                *(draft.family, mode, "permanent", NOWHERE, text),
                *(window.episode, actions, window.until, Group.MULTIPLE),
            )
