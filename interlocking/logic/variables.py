"""The list of variables that the two channels share. docs/variables.md defines each one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interlocking.station.plan import Lamp, Position, RouteKey, Station, cycles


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


class Timer(NamedTuple):
    limit: int  # cycles
    start: Start = Start()


# Each channel makes these for the sections that it finds in a route itself. They start unset.
PER_SECTION_OF_ROUTE = ("holds", "entered")

ROUTE_BITS = ("called", "open", "cleared", "approached", "cancelling")
SIGNAL_COMMANDS = ("cancel", "close", "reopen", "auto-on", "auto-off")
MAIN_LAMPS = (Lamp.YELLOW, Lamp.SECOND_YELLOW, Lamp.GREEN)


class Variables:
    def __init__(self, station: Station, routes: Sequence[RouteKey]) -> None:
        self.routes = tuple(routes)
        self.statuses = tuple(_statuses(station))
        self.commands = tuple(_commands(station, routes))
        self.inputs = (*self.statuses, *self.commands)
        self.stored = dict(_stored(station, routes))
        self.timers = dict(_timers(station, routes))
        self.orders = tuple(_orders(station))
        self.indications = tuple(_indications(station, routes))
        self.outputs = (*self.orders, *self.indications)

    def start(self, var: Var) -> Start:
        return Start() if var.family in PER_SECTION_OF_ROUTE else self.stored[var]


def _statuses(station: Station) -> Iterator[Var]:
    yield from (Var("clear", section) for section in station.sections)
    yield from (Var("detected", name, lie) for name in station.points for lie in Position)
    for name, signal in station.signals.items():
        yield Var("healthy", name)
        if signal.is_main:
            yield Var("proceeding", name)
            yield from (Var("sound", name, lamp) for lamp in MAIN_LAMPS)
        if signal.starts_shunts:
            yield Var("sound", name, Lamp.WHITE)
    yield from (Var("neighbour-open", end) for end in station.line_ends)


def _commands(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    yield from (Var("set", route.name) for route in routes)
    yield from (Var(verb, name) for name in station.signals for verb in SIGNAL_COMMANDS)
    yield from (Var("throw", drive, lie) for drive in station.drives for lie in Position)
    yield from (Var("resume"), Var("confirm"))


def _stored(station: Station, routes: Sequence[RouteKey]) -> Iterator[tuple[Var, Start]]:
    yield Var("restart-hold"), Start(restart=True)
    yield Var("resume-asked"), Start()
    for route in routes:
        yield from ((Var(family, route.name), Start()) for family in ROUTE_BITS)
        if route.kind == "train":
            automatic = station.signals[route.entry].automatic
            yield Var("auto", route.name), Start(automatic, automatic)
    yield from ((Var("closed", name), Start()) for name in station.signals)
    for drive in station.drives:
        yield from ((Var("moving", drive, lie), Start()) for lie in Position)
        yield from ((Var(family, drive), Start()) for family in ("locked", "failed"))


def _timers(station: Station, routes: Sequence[RouteKey]) -> Iterator[tuple[Var, Timer]]:
    times = station.timings
    yield Var("restart-time"), Timer(cycles(times.restart_hold_s))
    yield Var("confirm-time"), Timer(cycles(times.confirm_s))
    for section in station.sections:
        yield Var("settle-time", section), Timer(cycles(times.settle_s), Start(clean=True))
    for drive in station.drives:
        yield Var("throw-time", drive), Timer(cycles(times.throw_limit_s))
    for route in routes:
        long_s = times.cancel_train_s if route.kind == "train" else times.cancel_shunt_s
        yield Var("short-delay", route.name), Timer(cycles(times.cancel_short_s))
        yield Var("long-delay", route.name), Timer(cycles(long_s))


def _orders(station: Station) -> Iterator[Var]:
    yield from (Var("drive", name, lie) for name in station.points for lie in Position)
    for name, signal in station.signals.items():
        if signal.is_main:
            yield from (Var("light", name, lamp) for lamp in MAIN_LAMPS)
            yield Var("flash", name)
        if signal.starts_shunts:
            yield Var("light", name, Lamp.WHITE)


def _indications(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    yield Var("accepted")
    yield from (Var(family, route.name) for route in routes for family in ("active", "whole"))
    for section in station.sections:
        families = ("train-locked", "shunt-locked", "releasing")
        yield from (Var(family, section) for family in families)
    yield from (Var(family, name) for name in station.points for family in ("routed", "guarding"))
