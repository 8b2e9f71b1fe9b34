"""The list of variables that the two channels share. docs/variables.md defines each one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interlocking.station import delays
from interlocking.station.crossing_ways import near_sections
from interlocking.station.lines import lines_of
from interlocking.station.plan import Lamp, Position, RouteKey, Signal, Station, cycles


class Var(NamedTuple):
    family: str
    element: str = ""
    detail: str = ""

    def __str__(self) -> str:
        names = ", ".join(part for part in (self.element, self.detail) if part)
        return f"{self.family}({names})" if names else self.family


class Start(NamedTuple):
    """Whether a stored bit is set, or a timer has run out, in the first cycle."""

    restart: bool = False
    clean: bool = False


_UNSET = Start()


class Timer(NamedTuple):
    limit: int  # cycles
    start: Start = _UNSET


# Each channel makes these for the sections that it finds itself. They start unset.
PER_SECTION_OF_ROUTE = ("holds", "entered", "left", "lent", "call-holds", "call-entered")

ROUTE_BITS = ("called", "open", "cleared", "approached", "cancelling", "passage")
CALL_ON_BITS = ("calling", "call-approached", "call-cancelling")
SIGNAL_COMMANDS = ("cancel", "close", "reopen", "auto-on", "auto-off")
# R11: each has a stored bit, its name with "-asked", that waits for `confirm`.
CRITICAL = ("resume", "release", "force", "call-on", "open-crossing")
BLOCKS = ("signal-blocked", "points-blocked", "section-blocked")
# R16, R19, R20: the core keeps these across a restart, since people on the track rely on them.
KEPT = (*BLOCKS, "shut", "local")
MAIN_LAMPS = (Lamp.YELLOW, Lamp.SECOND_YELLOW, Lamp.GREEN)
# Longer than a status is held, so that a crossing's report is known to be a new one.
_BARRIER_PROVING_S = 1.5


def asked(command: Var) -> Var:
    return command._replace(family=f"{command.family}-asked")


class Variables:
    def __init__(self, station: Station, routes: Sequence[RouteKey]) -> None:
        self.routes = tuple(routes)
        self.statuses = tuple(_statuses(station))
        self.commands = tuple(_commands(station, routes))
        self.critical = tuple(var for var in self.commands if var.family in CRITICAL)
        self.inputs = (*self.statuses, *self.commands)
        self.stored = dict(_stored(station, routes))
        self.stored |= {asked(var): _UNSET for var in self.critical}
        self.timers = dict(_timers(station, routes))
        self.orders = tuple(_orders(station))
        self.indications = tuple(_indications(station, routes))
        self.outputs = (*self.orders, *self.indications)

    def start(self, var: Var) -> Start:
        return _UNSET if var.family in PER_SECTION_OF_ROUTE else self.stored[var]


def _call_on_signals(station: Station) -> Iterator[str]:
    return (name for name, signal in station.signals.items() if signal.call_on)


def _blockable(station: Station) -> Iterator[tuple[str, str]]:
    yield from (("signal", name) for name in station.signals)
    yield from (("points", drive) for drive in station.drives)
    yield from (("section", name) for name in station.sections)


def _has_overlap(station: Station, route: RouteKey) -> bool:
    exit = station.signals.get(route.exit)
    return route.kind == "train" and exit is not None and exit.overlap is not None


def _receiving_signals(station: Station) -> Iterator[Signal]:
    """The main signals at which a train can stand on track that its route has released."""
    for signal in station.signals.values():
        berth = station.approach(signal)
        if signal.is_main and berth and station.is_plain(berth):
            yield signal


def _near_crossings(station: Station) -> Iterator[tuple[str, str]]:
    for name, crossing in station.crossings.items():
        yield from ((name, section) for section in near_sections(station, crossing))


def _statuses(station: Station) -> Iterator[Var]:
    yield from (Var(family, name) for name in station.sections for family in ("clear", "known"))
    yield from (Var("detected", name, lie) for name in station.points for lie in Position)
    for name, signal in station.signals.items():
        yield Var("healthy", name)
        if signal.is_main:
            yield from (Var("proceeding", name), Var("alight", name))
            yield from (Var("sound", name, lamp) for lamp in MAIN_LAMPS)
        if Lamp.WHITE in signal.lamps:
            yield Var("sound", name, Lamp.WHITE)
    yield from (Var("barriers-down", name) for name in station.crossings)
    yield from (Var("neighbour-open", end) for end in station.line_ends)
    yield from (Var(family, e) for e in station.single_lines for family in ("offer", "no-offer"))


def _commands(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    yield from (Var("set", route.name) for route in routes)
    yield from (Var(verb, name) for name in station.signals for verb in SIGNAL_COMMANDS)
    yield from (Var("call-on", name) for name in _call_on_signals(station))
    local = {station.drive_of[name] for area in station.areas.values() for name in area}
    for drive in station.drives:
        verbs = ("throw", "force", "hand") if drive in local else ("throw", "force")
        yield from (Var(verb, drive, lie) for verb in verbs for lie in Position)
    yield from (Var("release", name) for name in station.sections)
    for kind, name in _blockable(station):
        yield from (Var(f"block-{kind}", name), Var(f"unblock-{kind}", name))
    for name in station.crossings:
        yield from (Var("close-crossing", name), Var("open-crossing", name))
    yield from (Var(verb, name) for name in station.areas for verb in ("local-on", "local-off"))
    yield from (Var("resume"), Var("confirm"))


def _stored(station: Station, routes: Sequence[RouteKey]) -> Iterator[tuple[Var, Start]]:
    yield Var("restart-hold"), Start(restart=True)
    for route in routes:
        if route.kind == "train":
            automatic = station.signals[route.entry].automatic
            yield Var("auto", route.name), Start(automatic, automatic)
    for line in lines_of(station):
        # After a restart nobody knows which way a train on the line is going.
        yield from ((Var("heading", line.name, end), Start(restart=True)) for end in line.ends)
    yield from ((var, _UNSET) for var in _starting_unset(station, routes))


def _starting_unset(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    for route in routes:
        yield from (Var(family, route.name) for family in ROUTE_BITS)
        if route.kind == "shunt":
            yield Var("turned", route.name)
        if _has_overlap(station, route):
            yield from (Var("overlap", route.name), Var("served", route.name))
    yield from (Var("closed", name) for name in station.signals)
    yield from (Var(family, name) for name in _call_on_signals(station) for family in CALL_ON_BITS)
    for drive in station.drives:
        yield from (Var("moving", drive, lie) for lie in Position)
        yield from (Var(family, drive) for family in ("locked", "failed"))
    yield from (Var("freeing", name) for name in station.sections)
    yield from (Var(f"{kind}-blocked", name) for kind, name in _blockable(station))
    yield from (Var(family, c) for c in station.crossings for family in ("shut", "forced-open"))
    for section in station.crossings_on:
        yield from (Var("came-from", section, other) for other in station.neighbours(section))
    for pair in _near_crossings(station):
        yield from (Var("receding", *pair), Var("gone", *pair))
    yield from (Var("running-in", signal.name) for signal in _receiving_signals(station))
    yield from (Var("local", name) for name in station.areas)
    yield from (Var("line-given", end) for end in station.single_lines)


def _timers(station: Station, routes: Sequence[RouteKey]) -> Iterator[tuple[Var, Timer]]:
    times = station.timings
    yield Var("restart-time"), Timer(cycles(times.restart_hold_s))
    yield Var("confirm-time"), Timer(cycles(times.confirm_s))
    for section in station.sections:
        yield Var("settle-time", section), Timer(cycles(times.settle_s), Start(clean=True))
        yield Var("release-time", section), Timer(cycles(times.release_s))
        yield Var("occupied-time", section), Timer(cycles(delays.passing_s(station, section)))
    for drive, points in station.drives.items():
        yield Var("throw-time", drive), Timer(cycles(times.throw_limit_s))
        if any(one.returns for one in points):
            yield Var("return-time", drive), Timer(cycles(times.trap_return_s))
    mains = [signal for signal in station.signals.values() if signal.is_main]
    cancel_s = {signal.name: delays.cancel_s(station, signal) for signal in mains}
    for route in routes:
        long_s = cancel_s[route.entry] if route.kind == "train" else times.cancel_shunt_s
        yield Var("short-delay", route.name), Timer(cycles(times.cancel_short_s))
        yield Var("long-delay", route.name), Timer(cycles(long_s))
        if _has_overlap(station, route):
            overlap_s = delays.overlap_s(station, station.signals[route.exit])
            yield Var("overlap-time", route.name), Timer(cycles(overlap_s))
    for name in _call_on_signals(station):
        yield Var("call-time", name), Timer(cycles(times.call_on_s))
        yield Var("call-short-delay", name), Timer(cycles(times.cancel_short_s))
        yield Var("call-long-delay", name), Timer(cycles(cancel_s[name]))
    for name, signal in station.signals.items():
        if Lamp.WHITE in signal.lamps:
            yield Var("stop-time", name), Timer(cycles(delays.SLOW_STOP_S))
    for signal in _receiving_signals(station):
        running_in_s = delays.running_in_s(station, signal)
        yield Var("running-in-time", signal.name), Timer(cycles(running_in_s))
    for name in station.crossings:
        yield Var("down-time", name), Timer(cycles(_BARRIER_PROVING_S))
    for name, near in _near_crossings(station):
        yield Var("receding-time", name, near), Timer(cycles(delays.receding_s(station, near)))


def _orders(station: Station) -> Iterator[Var]:
    yield from (Var("drive", name, lie) for name in station.points for lie in Position)
    for name, signal in station.signals.items():
        if signal.is_main:
            yield from (Var("light", name, lamp) for lamp in MAIN_LAMPS)
            yield Var("flash", name)
        if signal.starts_shunts:
            yield Var("light", name, Lamp.WHITE)
    yield from (Var("light-call-on", name) for name in _call_on_signals(station))
    yield from (Var("raise", name) for name in station.crossings)
    yield from (Var("give-line", end) for end in station.single_lines)


def _indications(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    yield Var("accepted")
    yield from (Var(family, route.name) for route in routes for family in ("active", "whole"))
    if any(crossing.strike_in for crossing in station.crossings.values()):
        yield from (Var("awaiting", route.name) for route in routes)
    yield from (Var("call-active", name) for name in _call_on_signals(station))
    for section in station.sections:
        families = ("train-locked", "shunt-locked", "overlap-locked", "releasing")
        yield from (Var(family, section) for family in families)
    for name in station.points:
        yield from (Var(family, name) for family in ("routed", "guarding", "overlapping"))
