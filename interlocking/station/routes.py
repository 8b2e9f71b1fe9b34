"""Finds the paths that routes take through a track plan."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.station.plan import (
    Diamond,
    ListedRoute,
    Piece,
    Points,
    Position,
    RouteKind,
    Signal,
    Station,
)

MAX_ROUTES = 5000
# Paths double with each pair of crossovers, so the search from one signal is bounded too.
MAX_SEARCH_STEPS = 100_000
_LIST_ROUTES = "Add signals, or list the routes that you need under 'routes'."


class Passage(NamedTuple):
    piece: Piece
    enter: str
    leave: str
    position: Position | None


@dataclass(frozen=True)
class Path:
    kind: RouteKind
    entry: str
    exit: str
    passages: tuple[Passage, ...]
    at_limit: bool = False

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(passage.piece.section for passage in self.passages))

    @property
    def points(self) -> dict[str, Position]:
        return {
            piece.name: position
            for piece, _, _, position in self.passages
            if isinstance(piece, Points) and position is not None
        }

    @property
    def entered(self) -> Iterator[tuple[Piece, str]]:
        return ((passage.piece, passage.enter) for passage in self.passages)

    @property
    def fouling(self) -> dict[str, list[str]]:
        """R17: each section beside the path that fouls it, with the sections that it fouls."""
        found: dict[str, list[str]] = {}
        own = self.sections
        for piece, enter, _, position in self.passages:
            beside: tuple[str, ...] = ()
            if isinstance(piece, Points) and position is not None:
                beside = piece.fouling.get(position, ())
            elif isinstance(piece, Diamond):
                beside = piece.fouled_by(enter)
            for name in beside:
                if name not in own:
                    found.setdefault(name, []).append(piece.section)
        return found

    @property
    def rank(self) -> tuple[int, int]:
        """Orders the variants between one entry and exit; the default comes first."""
        return list(self.points.values()).count(Position.REVERSE), len(self.passages)


def all_paths(station: Station) -> list[Path]:
    """The station's routes: the listed ones, or else every path. Defaults precede variants."""
    paths: dict[Path, None] = {}
    for path in _candidates(station):
        paths[path] = None
        if len(paths) > MAX_ROUTES:
            raise InputError(Problem(f"the plan has over {MAX_ROUTES} routes", _LIST_ROUTES))
    order = {name: index for index, name in enumerate(station.signals)}
    return sorted(paths, key=lambda p: (order[p.entry], p.kind != "train", p.exit, p.rank))


def listed_path(station: Station, listed: ListedRoute) -> Path | None:
    """The default among the paths that fit a line of `routes`."""
    entry = station.signals[listed.entry]
    for kind in kinds_from(entry):
        if listed.kind in (None, kind):
            paths = paths_from(station, entry, kind, listed.points)
            fitting = [path for path in paths if _fits(station, path, listed)]
            if fitting:
                return min(fitting, key=lambda path: path.rank)
    return None


def paths_from(
    station: Station, entry: Signal, kind: RouteKind, fixed: Mapping[str, Position] | None = None
) -> Iterator[Path]:
    """Every path of one kind from a signal, with some points perhaps fixed beforehand."""
    lie = {station.drive_of[name]: position for name, position in (fixed or {}).items()}
    stack: list[tuple[Piece, str, tuple[Passage, ...], tuple[str, ...], dict[str, Position]]]
    stack = [(station.first_piece(entry), entry.at, (), (), lie)]
    for _ in range(MAX_SEARCH_STEPS):
        if not stack:
            return
        piece, joint, behind, sections, lie = stack.pop()
        if piece.section not in sections:
            sections = (*sections, piece.section)
        elif _doubles_back(behind, piece):
            continue
        for leave, position in piece.ways(joint):
            onward = lie
            if isinstance(piece, Points) and position is not None:
                drive = station.drive_of[piece.name]
                if lie.get(drive, position) is not position:
                    continue
                onward = {**lie, drive: position}
            passages = (*behind, Passage(piece, joint, leave, position))
            ahead = station.beyond(leave, piece)
            if ahead is None:
                yield from _to_end(station, entry, kind, passages)
            elif signal := _exit_signal(station, kind, leave, ahead):
                if signal is not entry:
                    yield Path(kind, entry.name, signal.name, passages)
            else:
                stack.append((ahead, leave, passages, sections, onward))
    raise InputError(Problem(f"signal {entry.name} has too many paths to search", _LIST_ROUTES))


def choices(station: Station, path: Path) -> tuple[tuple[str, Position], ...]:
    """The facing points that tell a path from every other between its entry and exit."""
    return tuple(
        (piece.name, position)
        for piece, enter, _, position in path.passages
        if isinstance(piece, Points)
        and position is not None
        and enter == piece.toe
        and _reaches_exit(station, path, piece, piece.leg(position.other))
    )


def _candidates(station: Station) -> Iterator[Path]:
    if station.listed_routes is None:
        for signal in station.signals.values():
            for kind in kinds_from(signal):
                yield from paths_from(station, signal, kind)
        return
    for listed in station.listed_routes:
        path = listed_path(station, listed)
        if path is None:
            cause = f"no path leads from {listed.entry} to {listed.exit}"
            raise InputError(Problem(cause, "Check the route's exit, kind and points."))
        yield path


def kinds_from(signal: Signal) -> Iterator[RouteKind]:
    if signal.is_main:
        yield "train"
    if signal.starts_shunts:
        yield "shunt"


def _fits(station: Station, path: Path, listed: ListedRoute) -> bool:
    passed = {station.drive_of[name] for name in path.points}
    # Points listed as reverse are there to pick a variant, so the path has to use them.
    return path.exit == listed.exit and all(
        station.drive_of[name] in passed or position is Position.NORMAL
        for name, position in listed.points.items()
    )


def _doubles_back(behind: tuple[Passage, ...], piece: Piece) -> bool:
    """For a piece of a section already entered. Sectional release allows one entry to each."""
    here = list(takewhile(lambda p: p.piece.section == piece.section, reversed(behind)))
    return not here or any(passage.piece is piece for passage in here)


def _exit_signal(station: Station, kind: RouteKind, joint: str, ahead: Piece) -> Signal | None:
    signal = station.signal_into(joint, ahead)
    return signal if signal and (signal.is_main or kind == "shunt") else None


def _to_end(
    station: Station, entry: Signal, kind: RouteKind, passages: tuple[Passage, ...]
) -> Iterator[Path]:
    end = passages[-1].leave
    if kind == "train" or station.ends[end] == "buffer":
        yield Path(kind, entry.name, end, passages)
        return
    for count in range(len(passages), 0, -1):
        last = passages[count - 1]
        opposing = station.signal_into(last.leave, last.piece)
        if opposing and opposing.is_main:
            yield Path(kind, entry.name, opposing.name, passages[:count], at_limit=True)
            return


def _reaches_exit(station: Station, path: Path, piece: Piece, joint: str) -> bool:
    last = path.passages[-1]
    stack, seen = [(piece, joint)], set()
    while stack:
        piece, joint = leaving = stack.pop()
        if piece is last.piece and joint == last.leave:
            return True
        ahead = station.beyond(joint, piece)
        if leaving in seen or ahead is None or _exit_signal(station, path.kind, joint, ahead):
            continue
        seen.add(leaving)
        stack += [(ahead, way.joint) for way in ahead.ways(joint)]
    return False
