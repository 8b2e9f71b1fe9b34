"""The workload: short episodes that each start from the settled station.

An episode is rehearsed once with no fault, which fixes the cycle of each step. Under a fault the
same steps come at the same cycles, as from a dispatcher who notices nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.link.topics import ROLES, Role
from interlocking.station.plan import Position, Station, cycles
from interlocking.station.table import Route, derive_table
from simulator.campaign.parallel import Activity, Recorder, Recording, activity
from simulator.campaign.plan import Plan
from simulator.campaign.rig import Rig
from simulator.campaign.trial import Action
from simulator.commissioning.phrases import step
from simulator.field.devices import CLOSED
from simulator.scenario.route_steps import step_for
from simulator.scenario.runner import play
from simulator.scenario.script import Scenario

# The whole self-test, and a little more.
WATCH_CYCLES = cycles(21)
# Longer than the reaction time, so that a wrong output has time to count.
HOLD_S = 3
# A fault's step takes two cycles, and must not put off the next step.
_ROOM_CYCLES = 3
_PASSAGE_LIMIT_S = 45
TRAIN, VEHICLE = "T", "V"


class Outline(NamedTuple):
    kind: str
    subject: str = ""
    scenario: Scenario | None = None

    @property
    def name(self) -> str:
        return f"{self.kind} {self.subject}".strip()


class Episode(NamedTuple):
    name: str
    actions: tuple[Action, ...]
    marks: dict[str, int]  # the moments at which a fault can be injected
    cycles: int


class Rehearsed(NamedTuple):
    episode: Episode
    cleared: frozenset[str]  # routes
    recording: Recording
    activity: dict[Role, Activity]


def outlines(station: Station, plan: Plan) -> Iterator[Outline]:
    yield Outline("idle")
    if plan.workload:
        yield from (Outline("scenario", str(n), one) for n, one in enumerate(plan.workload, 1))
        return
    table = derive_table(station)
    yield Outline("blocks")
    yield from (Outline("passage", name) for name in table.routes)
    yield from (Outline("call-on", name) for name, one in station.signals.items() if one.call_on)
    released: set[str] = set()
    for route in table.routes.values():
        if not released.issuperset(route.sections):
            released.update(route.sections)
            yield Outline("release", route.name)
    yield from (Outline("points", name) for name in station.points)
    yield from (Outline("crossing", name) for name in station.crossings)
    yield from (Outline("local", name) for name in station.areas)
    yield from (Outline("line", name) for name in station.single_lines)
    if plan.families != ("logic",) or plan.extra:
        yield from (Outline("conditions", name) for name in table.routes)


def watched_sections(station: Station, route: Route) -> tuple[str, ...]:
    """Those whose occupancy puts the signal back, the far ones first."""
    spared = route.kind == "shunt" and station.is_plain(route.sections[-1])
    own = route.sections[:-1] if spared else route.sections
    return tuple(
        dict.fromkeys((*route.flank_space, *route.fouling, *route.overlap, *reversed(own)))
    )


def rehearse(rig: Rig, outline: Outline) -> Rehearsed:
    rehearsal = _Rehearsal(rig)
    stage, recorder = rehearsal.stage, Recorder(rehearsal.stage)
    cleared: set[str] = set()
    orders = b""

    def watch() -> None:
        nonlocal orders
        recorder.note()
        cycle = stage.cores["a"].core.cycle
        if cycle and cycle.result.orders != orders and (picture := stage.console.picture):
            orders = cycle.result.orders
            cleared.update(name for name, route in picture.routes.items() if route.open)

    stage.watch = watch
    if outline.scenario:
        rehearsal.follow(outline.scenario)
    else:
        getattr(rehearsal, outline.kind.replace("-", "_"))(outline.subject)
    if stage.danger:
        cause = f"with no fault at all, {stage.danger.text}"
        place = outline.scenario.file if outline.scenario else f"episode '{outline.name}'"
        raise InputError(Problem(cause, "A workload must be safe in itself.", place))
    actions = tuple(Action(taken.began, taken.step.text) for taken in stage.taken)
    recording = recorder.recording()
    return Rehearsed(
        Episode(outline.name, actions, rehearsal.marks, stage.cycle),
        frozenset(cleared),
        recording,
        {role: activity(rig.programs[role], recording) for role in ROLES if role in stage.cores},
    )


class _Rehearsal:
    """Each public method but `follow` is a kind of episode."""

    def __init__(self, rig: Rig) -> None:
        self._rig, self._station, self._table = rig, rig.station, rig.table
        self.stage = rig.fresh()
        self._world = self.stage.world
        self.marks: dict[str, int] = {}

    def follow(self, scenario: Scenario) -> None:
        self._mark("start")
        if failure := play(scenario, self.stage):
            cause = f"the scenario fails with no fault at all: {failure.cause}"
            mend = "Run it with 'simulate' until it passes."
            raise InputError(Problem(cause, mend, failure.file, failure.line))
        self._wait(HOLD_S)
        spans = [(taken.began, taken.ended or 0) for taken in self.stage.taken]
        for (_, ended), (following, _) in pairwise((*spans, (self.stage.cycle, 0))):
            for cycle in range(ended, following - _ROOM_CYCLES + 1, cycles(5)):
                self.marks[f"cycle {cycle}"] = cycle

    def idle(self, _: str) -> None:
        self._mark("start")
        self.stage.run(WATCH_CYCLES)

    def passage(self, name: str) -> None:
        """The route is set, closed, opened and cancelled. Then a train waits for it, and passes."""
        route, world = self._table.routes[name], self._world
        self._mark("start")
        if not self._station.signals[route.entry].automatic:
            self._set(route)
            self._do("close {}", route.entry)
            self._do("open {}", route.entry)
            self._mark("open")
            self._do("cancel {}", route.entry)
            self._mark("cancelling")
            self._until(lambda: not self._is_locked(route), self._station.timings.cancel_short_s)
        self._do("train {} behind {} length 10 speed 80", TRAIN, route.entry)
        self._mark("waiting")
        self._wait(HOLD_S)
        self._set(route)
        self._mark("leaving")
        end = self.stage.cycle + cycles(_PASSAGE_LIMIT_S)
        for index, section in enumerate(route.sections):
            circuit = world.railway.circuits[section]
            while not circuit.vehicles and self.stage.cycle < end:
                self.stage.advance()
            self._mark(f"in section {index + 1}")
            self._tempt(route, route.sections[index:])
        self._until(lambda: not self._is_locked(route), 2 * self._station.timings.settle_s)
        self._mark("end")

    def conditions(self, name: str) -> None:
        """All its points start wrong. Once the signal is open, each section is obstructed."""
        route = self._table.routes[name]
        for points, lie in {**route.overlap_points, **route.flank, **route.points}.items():
            if self._world.points[points].position is lie:
                self._do("throw {} {}", points, lie.other)
        self._until_points_rest()
        self._mark("start")
        self._wait(HOLD_S)
        self._mark("request")
        self._set(route)
        self._mark("open")
        self._tempt(route, route.sections)
        self._wait(HOLD_S)
        for section in route.approach[-1:]:
            self._do("occupy {}", section)
            self._mark("approached")
            self._do("vacate {}", section)
        for section in watched_sections(self._station, route):
            if self._world.signals[route.entry].aspect in CLOSED:
                self._wait(self._station.timings.settle_s + 0.2)
                self._do("open {}", route.entry)
                self._until_open(route, 1)
            self._mark(f"before {section}")
            self._do("vehicle {} in {} length 5", VEHICLE, section)
            self._wait(HOLD_S)
            self._mark(f"after {section}")
            self._do("remove train {}", VEHICLE)
        self._mark("end")

    def points(self, name: str) -> None:
        """A vehicle stands on the reverse leg, and the dispatcher tries to throw the points."""
        self._mark("start")
        self._do("throw {} reverse", name)
        self._until_points_rest()
        self._mark("reverse")
        self._do("vehicle {} in {} length 5", VEHICLE, self._station.points[name].section)
        self._wait(self._station.timings.settle_s + 0.5)
        self._mark("occupied")
        self._do("throw {} normal", name)
        self._do("force {} normal", name)
        self._mark("end")

    def blocks(self, _: str) -> None:
        station = self._station
        self._mark("start")
        kinds = {"signal": station.signals, "points": station.drives, "section": station.sections}
        for verb in ("block", "unblock"):
            for kind, names in kinds.items():
                for name in names:
                    self._do(f"{verb} {kind} {{}}", name)
            self._mark(f"{verb}ed")

    def call_on(self, signal: str) -> None:
        self._mark("start")
        self._do("call-on {}", signal)
        self._do("confirm")
        self._mark("lit")
        self._do("cancel {}", signal)
        self._mark("cancelling")

    def release(self, name: str) -> None:
        route = self._table.routes[name]
        self._mark("start")
        self._set(route)
        self._do("close {}", route.entry)
        self._do("release" + " {}" * len(route.sections), *route.sections)
        self._do("confirm")
        self._mark("releasing")

    def crossing(self, name: str) -> None:
        self._mark("start")
        self._do("close-crossing {}", name)
        self._wait(self._station.timings.barriers_s + 2)
        self._mark("closed")
        self._do("open-crossing {}", name)
        self._do("confirm")
        self._mark("opening")

    def local(self, area: str) -> None:
        self._mark("start")
        self._do("local {} on", area)
        self._mark("given")
        self._do("hand {} reverse", self._station.areas[area][0])
        self._until_points_rest()
        self._do("local {} off", area)
        self._mark("end")

    def line(self, end: str) -> None:
        self._mark("start")
        self._do("neighbour {} offer", end)
        self._mark("given")
        self._do("neighbour {} withdraw", end)
        self._mark("end")

    def _set(self, route: Route) -> None:
        timings = self._station.timings
        if not self._station.signals[route.entry].automatic or route.kind == "shunt":
            self.stage.perform(self._rig.parse(step_for(self._table, route.name)))
        self._until_open(
            route, max(timings.throw_s, timings.barriers_s * bool(route.crossings)) + 3
        )

    def _tempt(self, route: Route, sections: tuple[str, ...]) -> None:
        """Asks for what must be refused: the points ahead the other way, and a rival route."""
        for points, lie in route.points.items():
            if self._station.points[points].section in sections[:2]:
                self._do("throw {} {}", points, Position(lie).other)
        rivals = (self._table.routes[name] for name in route.conflicts)
        others = (r for r in rivals if r.entry != route.entry and sections[0] in r.sections[:-1])
        if rival := next(others, None):
            self.stage.perform(self._rig.parse(step_for(self._table, rival.name)))

    def _do(self, form: str, *names: str) -> None:
        self.stage.perform(self._rig.parse(step(form, *names).text))

    def _mark(self, name: str) -> None:
        self.marks[name] = self.stage.cycle
        self.stage.run(_ROOM_CYCLES)

    def _wait(self, seconds: float) -> None:
        self.stage.run(cycles(seconds))

    def _until(self, condition: Callable[[], bool], limit_s: float) -> None:
        end = self.stage.cycle + cycles(limit_s)
        while not condition() and self.stage.cycle < end:
            self.stage.advance()

    def _until_open(self, route: Route, limit_s: float) -> None:
        self._until(lambda: self._world.signals[route.entry].aspect not in CLOSED, limit_s)

    def _until_points_rest(self) -> None:
        machines = self._world.points.values()
        self._until(
            lambda: not any(one.motor for one in machines), self._station.timings.throw_s + 1
        )
        self.stage.run(_ROOM_CYCLES)

    def _is_locked(self, route: Route) -> bool:
        picture = self.stage.console.picture
        return picture is not None and route.name in picture.routes
