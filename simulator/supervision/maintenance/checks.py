"""What the pictures must show before work on an element may begin, and before it may end."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.core.picture import Picture
from interlocking.link.wiring import Element
from interlocking.station.approaches import approach_of
from interlocking.station.plan import Aspect, Position, Station
from interlocking.station.table import ControlTable
from simulator.supervision.elements import sections_under
from simulator.supervision.notes import Note, note

# Each is seen when the element changes to it during the test.
CHECKS = {
    "points": ("normal", "reverse"),
    "section": ("occupied", "clear"),
    "signal": ("lamp-out", "lamps-proved"),
    "crossing": ("down", "up"),
}
# The second of these means something only after the first.
_IN_ORDER = ("section", "signal")


def lie_of(station: Station, drive: str, picture: Picture) -> Position | None:
    """Where all the points of a drive are detected at rest."""
    states = [picture.points[points.name] for points in station.drives[drive]]
    lie = states[0].position
    return lie if all(state.position is lie and not state.moving for state in states) else None


def reading(station: Station, element: Element, picture: Picture) -> str | None:
    """What an element shows, in the words of its checks. None if it gives no status."""
    kind, name = element
    if kind == "points":
        known = all(picture.points[points.name].known for points in station.drives[name])
        return str(lie_of(station, name, picture) or "moving") if known else None
    if kind == "section":
        section = picture.sections[name]
        return ("occupied" if section.occupied else "clear") if section.known else None
    if kind == "signal":
        signal = picture.signals[name]
        sound = not signal.failed_lamps and signal.aspect is Aspect.STOP
        return ("lamps-proved" if sound else "lamp-out") if signal.known else None
    crossing = picture.crossings[name]
    return crossing.barriers if crossing.known else None


def tick_off(checks: dict[str, bool], kind: str, was: str | None, now: str | None) -> bool:
    """Notes a change of reading in a test's checks. Says whether they have changed."""
    if was is None or now == was or now not in checks:
        return False
    before, (first, second) = dict(checks), CHECKS[kind]
    checks[now] = kind not in _IN_ORDER or now == first or checks[first]
    if kind in _IN_ORDER and now == first:
        checks[second] = False
    return checks != before


def uses(
    station: Station,
    table: ControlTable,
    element: Element,
    picture: Picture,
    train_on: Callable[[str], str | None],
) -> Iterator[tuple[bool, Note]]:
    """How an element is in use, and whether that bars work on it or is only a warning."""
    kind, name = element
    for section in sections_under(station, element):
        state = picture.sections[section]
        if state.locked or state.overlap:
            yield True, note("use.locked", name=section)
        elif train := train_on(section):
            yield True, note("use.train", name=section, train=train)
        elif state.occupied:
            # Or a failed track circuit could never be worked on.
            yield False, note("use.occupied", name=section)
    if kind == "points":
        points = picture.points[name]
        if points.locked or points.moving or points.local:
            yield True, note("use.points", name=name)
    if kind == "signal":
        whole = (route for route, state in picture.routes.items() if state.whole)
        is_open = picture.signals[name].aspect not in (Aspect.STOP, Aspect.DARK)
        if is_open or any(table.routes[route].entry == name for route in whole):
            yield True, note("use.signal", name=name)
        elif _is_approached(station, name, picture):
            yield False, note("use.approach", name=name)


def _is_approached(station: Station, name: str, picture: Picture) -> bool:
    signal = station.signals[name]
    approach = approach_of(station, signal, "train" if signal.is_main else "shunt")
    berth = station.approach(signal)
    is_routed = berth is not None and picture.sections[berth].locked is not None
    return is_routed or any(picture.sections[section].occupied for section in approach)
