"""Warnings: what is valid in a station, but unsafe or probably not meant."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from interlocking.errors import shape, some
from interlocking.station.approaches import outer_approach_of
from interlocking.station.plan import CYCLE_MS, Piece, Points, Position, Station, Timings, Track
from interlocking.station.routes import Path
from interlocking.station.table import ControlTable

# Times that let a train stop or a loss of shunt pass, by their keys in the file.
_SAFETY_TIMES = (
    *("settle", "cancel_short", "cancel_train", "cancel_shunt"),
    *("restart_hold", "release", "overlap"),
)


def warnings_of(station: Station, table: ControlTable) -> list[str]:
    """`table` is the derived one."""
    return [
        *_open_flanks(table),
        *_unguarded_lines(station),
        *_idle_signals(station, table),
        *_barred_routes(station, table),
        *_closed_crossings(station, table),
        *_never_struck_in(station, table),
        *_opened_traps(station, table),
        *_conflicting_onward_routes(table),
        *_short_sections(station, table),
        *_unused_sections(station, table),
        *_look_alikes("signals", station.signals),
        *_look_alikes("points", station.points),
        *_look_alikes("sections", station.sections),
        *_short_times(station),
    ]


def _open_flanks(table: ControlTable) -> Iterator[str]:
    """One warning for each place that a vehicle can come from, since that is what gets mended."""
    exposed: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for route, flanks in table.open_flanks.items():
        for section, joint in flanks:
            exposed[joint].append((route, section))
    for joint, pairs in exposed.items():
        routes, sections = (dict.fromkeys(names) for names in zip(*pairs, strict=True))
        yield (
            f"unprotected flank: a vehicle can run from '{joint}' into {some(sections)}, against "
            f"{_counted('route', routes)}. Add a signal or trap points."
        )


def _unguarded_lines(station: Station) -> Iterator[str]:
    for end in station.line_ends:
        joint = end
        piece: Piece | None = station.joints[end][0]
        while piece and not ((signal := station.signal_into(joint, piece)) and signal.is_main):
            if not isinstance(piece, Track) or piece.section in station.fouled_pieces:
                yield (
                    f"a train from line end '{end}' reaches section {piece.section} without "
                    "meeting a main signal. Add one, unless trains only leave this way."
                )
                break
            joint = piece.ways(joint)[0].joint
            piece = station.beyond(joint, piece)


def _idle_signals(station: Station, table: ControlTable) -> Iterator[str]:
    entries = {key.entry for key in table.keys}
    exits = {key.exit for key in table.keys}
    idle = [name for name in station.signals if name not in entries]
    if not table.keys:
        yield "the station has no routes. Add signals, or lines to 'routes'."
    elif idle:
        advice = "A fixed stop signal needs none." if exits.issuperset(idle) else "Check 'into'."
        yield f"no route starts at {_counted('signal', idle, 20)}. {advice}"


def _barred_routes(station: Station, table: ControlTable) -> Iterator[str]:
    for route in table.routes.values():
        if route.kind == "train" and station.signals[route.entry].automatic and route.conflicts:
            yield (
                f"automatic route {route.name} bars {_counted('route', route.conflicts)} "
                f"until it is cancelled. If that is not meant, remove 'automatic'."
            )


def _closed_crossings(station: Station, table: ControlTable) -> Iterator[str]:
    for route in table.routes.values():
        closed = [name for name in route.crossings if not station.crossings[name].strike_in]
        if route.kind == "train" and station.signals[route.entry].automatic and closed:
            yield (
                f"automatic route {route.name} keeps {_counted('crossing', closed)} "
                "closed to the road, since it stays locked. Give the crossing 'strike_in: true'."
            )


def _never_struck_in(station: Station, table: ControlTable) -> Iterator[str]:
    """The signal waits for a train, but only on sections that its route needs clear."""
    for route in table.routes.values():
        if not any(station.crossings[name].strike_in for name in route.crossings):
            continue
        signal = station.signals[route.entry]
        outer = outer_approach_of(station, signal, route.kind, route.crossings)
        clear = {*route.sections, *route.fouling, *route.overlap, *route.flank_space}
        if outer and clear.issuperset(outer):
            yield (
                f"route {route.name} can never clear: it waits for a train to strike in on "
                f"{_counted('section', outer)}, which it needs clear. Remove 'strike_in', or "
                f"change the 'approach' of signal {route.entry}."
            )


def _opened_traps(station: Station, table: ControlTable) -> Iterator[str]:
    routes = defaultdict(list)
    for route in table.routes.values():
        for name, position in route.flank.items():
            pair = station.points[name].paired
            if pair and position is Position.REVERSE and station.is_trap(station.points[pair]):
                routes[name, pair].append(route.name)
    for (name, trap), names in routes.items():
        yield (
            f"points {name} are held reverse for the flank of {_counted('route', names)}, which "
            f"opens trap points {trap}. Protect the flank with a signal, or remove 'paired'."
        )


def _conflicting_onward_routes(table: ControlTable) -> Iterator[str]:
    """The flank rule never causes this, but a pair, a fouling section or a `hold` can."""
    for route in table.routes.values():
        rivals = (table.routes[name] for name in route.conflicts)
        onward = [
            rival.name
            for rival in rivals
            if rival.entry == route.exit
            and rival.kind == route.kind == "train"
            and set(rival.sections).isdisjoint(route.sections)
        ]
        if onward:
            yield (
                f"route {route.name} conflicts with its onward {_counted('route', onward)}, so a "
                f"train must stop at {route.exit}, and a long one cannot go on. "
                "Check 'paired', 'fouling' and 'hold'."
            )


def _short_sections(station: Station, table: ControlTable) -> Iterator[str]:
    """Two sections that turn occupied in one cycle are no sequence, and release nothing (R7)."""
    routes = defaultdict(list)
    for name, path in table.paths.items():
        for section, time_s in _running_times(station, path).items():
            if time_s < CYCLE_MS / 1000:
                routes[section].append(name)
    for section, names in routes.items():
        yield (
            f"section {section} is so short that a train can enter it and the next in one cycle; "
            f"{_counted('route', names)} would not release. Lengthen it, or join it to the next."
        )


def _running_times(station: Station, path: Path) -> dict[str, float]:
    """Seconds at line speed through each section that a train must be seen to enter first."""
    sections = path.sections
    runs = [(p.piece, p.position) for p in path.passages if p.piece.section != sections[-1]]
    if len(sections) == 1 and (approach := station.approach(station.signals[path.entry])):
        runs = [(piece, None) for piece in station.sections[approach]]
    times: dict[str, float] = defaultdict(float)
    for piece, position in runs:
        speed_kmh = piece.speed_kmh or station.speed_kmh
        if isinstance(piece, Points) and position is Position.REVERSE:
            speed_kmh = min(speed_kmh, piece.reverse_speed_kmh)
        times[piece.section] += piece.length_m / (speed_kmh / 3.6)
    return times


def _unused_sections(station: Station, table: ControlTable) -> Iterator[str]:
    used = {section for route in table.routes.values() for section in route.sections}
    used |= {station.points[name].section for r in table.routes.values() for name in r.flank}
    unused = [name for name in station.sections if name not in used and not station.is_plain(name)]
    if unused and table.keys:
        yield (
            f"no route uses the points or diamonds in {_counted('section', unused, 20)}. "
            "Add signals or routes if trains are to run there."
        )


def _look_alikes(what: str, names: Iterable[str]) -> Iterator[str]:
    by_shape = defaultdict(list)
    for name in names:
        by_shape[shape(name).strip()].append(f"'{name}'")
    for alike in by_shape.values():
        if len(alike) > 1:
            yield (
                f"{what} {some(alike)} differ only in case, spaces or script (Latin or Cyrillic). "
                "Rename one, or spell them alike if they are the same."
            )


def _short_times(station: Station) -> Iterator[str]:
    for key in _SAFETY_TIMES:
        given_s, usual_s = (getattr(times, f"{key}_s") for times in (station.timings, Timings()))
        if given_s < usual_s:
            yield f"the '{key}' time is {given_s:g} s; safety may need the usual {usual_s:g} s."


def _counted(noun: str, names: Iterable[str], limit: int = 6) -> str:
    listed = list(names)
    return f"{noun}{'s' if len(listed) > 1 else ''} {some(listed, limit)}"
