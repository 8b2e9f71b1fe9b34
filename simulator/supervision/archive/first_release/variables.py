"""Where each value lies in a picture of the first release. This order is fixed for good."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from interlocking.core.layout import Layout
from interlocking.link import wiring
from interlocking.link.wiring import Element
from interlocking.logic.variables import Timer, Var
from interlocking.station.plan import Aspect, Lamp, Position, RouteKey, Station, cycles

_LIES = ("normal", "reverse")


def layout_of(station: Station, routes: Sequence[RouteKey]) -> Layout:
    outputs = (*(var for var, _, _ in orders_of(station)), *_indications(station, routes))
    timers = {var: Timer(cycles(seconds)) for var, seconds in _timers(station, routes)}
    return Layout(tuple(_stored(station, routes)), outputs, timers)


def orders_of(station: Station) -> Iterator[tuple[Var, Element, int]]:
    """The first outputs, each with its controller and its bits in the telegram."""
    for name in station.points:
        for lie in _LIES:
            yield Var("drive", name, lie), Element("points", name), wiring.LIE[Position(lie)]
    for name, signal in station.signals.items():
        element = Element("signal", name)
        if signal.is_main:
            for lamp in ("yellow", "second-yellow", "green"):
                yield Var("light", name, lamp), element, wiring.LIT[Lamp(lamp)]
            yield Var("flash", name), element, wiring.FLASHING
        if signal.starts_shunts:
            yield Var("light", name, "white"), element, wiring.LIT[Lamp.WHITE]
    for name in _calling_on(station):
        yield (
            Var("light-call-on", name),
            Element("signal", name),
            wiring.ASPECT_BITS[Aspect.CALL_ON],
        )
    for name in station.crossings:
        yield Var("raise", name), Element("crossing", name), wiring.RAISE
    for name in station.single_lines:
        yield Var("give-line", name), Element("end", name), wiring.GIVE_LINE


def _each(names: Iterable[str], families: str) -> list[Var]:
    return [Var(family, name) for name in names for family in families.split()]


def _calling_on(station: Station) -> list[str]:
    return [name for name, signal in station.signals.items() if signal.call_on]


def _overlapped(station: Station, routes: Sequence[RouteKey]) -> set[str]:
    exits = {name for name, signal in station.signals.items() if signal.overlap}
    return {route.name for route in routes if route.kind == "train" and route.exit in exits}


def _stored(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    overlapped = _overlapped(station, routes)
    yield Var("restart-hold")
    yield from _each((route.name for route in routes if route.kind == "train"), "auto")
    for route in routes:
        more = "turned" if route.kind == "shunt" else "overlap" * (route.name in overlapped)
        yield from _each([route.name], f"called open cleared approached cancelling {more}")
    yield from _each(station.signals, "closed")
    yield from _each(_calling_on(station), "calling call-approached call-cancelling")
    for drive in station.drives:
        yield from (Var("moving", drive, lie) for lie in _LIES)
        yield from _each([drive], "locked failed")
    yield from _each(station.sections, "freeing")
    yield from _each(station.signals, "signal-blocked")
    yield from _each(station.drives, "points-blocked")
    yield from _each(station.sections, "section-blocked")
    yield from _each(station.crossings, "shut forced-open")
    yield from _each(station.areas, "local")
    yield from _each(station.single_lines, "line-given")
    yield from _each(_calling_on(station), "call-on-asked")
    yield from (Var("force-asked", drive, lie) for drive in station.drives for lie in _LIES)
    yield from _each(station.sections, "release-asked")
    yield from _each(station.crossings, "open-crossing-asked")
    yield Var("resume-asked")


def _indications(station: Station, routes: Sequence[RouteKey]) -> Iterator[Var]:
    yield Var("accepted")
    yield from _each((route.name for route in routes), "active whole")
    yield from _each(_calling_on(station), "call-active")
    yield from _each(station.sections, "train-locked shunt-locked overlap-locked releasing")
    yield from _each(station.points, "routed guarding overlapping")


def _timers(station: Station, routes: Sequence[RouteKey]) -> Iterator[tuple[Var, float]]:
    # An archive of the first release states every one of these times.
    times: dict[str, float] = vars(station.timings)
    overlapped = _overlapped(station, routes)

    def timed(names: Iterable[str], keys: dict[str, str]) -> list[tuple[Var, float]]:
        return [(Var(f, name), times[f"{key}_s"]) for name in names for f, key in keys.items()]

    yield from timed([""], {"restart-time": "restart_hold", "confirm-time": "confirm"})
    yield from timed(station.sections, {"settle-time": "settle", "release-time": "release"})
    yield from timed(station.drives, {"throw-time": "throw_limit"})
    for route in routes:
        delays = {"short-delay": "cancel_short", "long-delay": f"cancel_{route.kind}"}
        overlap = {"overlap-time": "overlap"} if route.name in overlapped else {}
        yield from timed([route.name], delays | overlap)
    delays = {"call-short-delay": "cancel_short", "call-long-delay": "cancel_train"}
    yield from timed(_calling_on(station), {"call-time": "call_on"} | delays)
    yield from ((Var("down-time", name), 1.5) for name in station.crossings)
