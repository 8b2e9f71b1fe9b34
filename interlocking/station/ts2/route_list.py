"""Lists the station's routes: the source's, split at signals, and those that it lacks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlocking.station.plan import (
    ListedRoute,
    Piece,
    Points,
    Position,
    RouteKind,
    Signal,
    Station,
    Track,
)
from interlocking.station.routes import Passage, Path, paths_from
from interlocking.station.table import derive_table
from interlocking.station.ts2.directions import with_directions
from interlocking.station.ts2.journeys import Journey
from interlocking.station.ts2.network import PREVIOUS, REVERSE, Item, listing
from interlocking.station.ts2.signals import Roles


def with_routes(
    station: Station,
    journeys: list[Journey],
    names: dict[Item, str],
    roles: Roles,
    notes: list[str],
) -> Station:
    paths: dict[Path, None] = {}
    split, chains = [], []
    for journey in journeys:
        chain = _chain(station, journey, names, roles, notes)
        chains.append(chain)
        paths |= dict.fromkeys(chain)
        split += [journey.id] if len(chain) > 1 else []
    if split:
        notes.append(f"Routes that pass signals become chains of shorter routes: {listing(split)}.")
    boards = {names[signal] for signal in roles.stop_boards}
    added = list(_missing(station, list(paths), boards))
    if added:
        entries = list(dict.fromkeys(f"'{path.entry}'" for path in added))
        notes.append(f"Routes that the source lacks are added from signals {listing(entries)}.")
    paths |= dict.fromkeys(added)
    white = {path.entry for path in paths if path.kind == "shunt"}
    order = {name: index for index, name in enumerate(station.signals)}
    ordered = sorted(paths, key=lambda p: (order[p.entry], p.kind != "train", p.exit, p.rank))
    station = replace(
        station,
        signals={
            name: replace(signal, shunt=signal.is_main and name in white)
            for name, signal in station.signals.items()
        },
        listed_routes=tuple(map(_listed, ordered)),
    )
    station = with_directions(station, chains, notes)
    # A signal that the source's dispatcher works stays in the dispatcher's hands.
    return _with_automatic(station, {names[journey.entry] for journey in journeys})


def _listed(path: Path) -> ListedRoute:
    """Names all the facing points, which leaves one path and nothing to search."""
    facing = {
        piece.name: position
        for piece, enter, _, position in path.passages
        if isinstance(piece, Points) and position and enter == piece.toe
    }
    return ListedRoute(path.entry, path.exit, path.kind, facing)


def _chain(
    station: Station, journey: Journey, names: dict[Item, str], roles: Roles, notes: list[str]
) -> list[Path]:
    """The routes, all of one kind, that together run where a source route does."""
    backwards = journey.exit not in roles.buffers and journey.entered[-1].slot != PREVIOUS
    target = names[roles.buffers.get(journey.exit, journey.exit)]
    shunting = {journey.entry} if backwards else {journey.entry, journey.exit}
    kind: RouteKind = "shunt" if shunting & roles.shunt_signals else "train"
    lie = {
        names[points]: Position.REVERSE if leg == REVERSE else Position.NORMAL
        for points, leg in journey.legs.items()
    }
    stops = [s for s in journey.passed if kind == "shunt" or s not in roles.shunt_signals]
    chain = []
    for entry in (journey.entry, *stops):
        found = paths_from(station, station.signals[names[entry]], kind, lie)
        if path := min(found, key=lambda path: path.rank, default=None):
            chain.append(path)
    if len(chain) <= len(stops) or not (backwards or chain[-1].exit == target):
        notes.append(f"Route {journey.id} is left out: no route of this interlocking can run so.")
        return []
    if backwards:
        notes.append(
            f"Route {journey.id} ends at the back of signal {target}, so it runs on to"
            f" {chain[-1].exit}."
        )
    return chain


def _missing(station: Station, paths: list[Path], boards: set[str]) -> Iterator[Path]:
    """Routes from signals that have none, and train routes on past shunt signals."""
    used = {passage for path in paths for passage in path.passages}
    starting = {(path.entry, path.kind) for path in paths}
    for signal in station.signals.values():
        kind: RouteKind = "train" if signal.is_main else "shunt"
        if signal.name in boards:
            continue
        if (signal.name, kind) not in starting:
            yield from _defaults(station, signal, kind, used)
        elif signal.is_main:
            yield from _past_shunt_signals(station, signal, paths, used)


def _past_shunt_signals(
    station: Station, signal: Signal, paths: list[Path], used: set[Passage]
) -> Iterator[Path]:
    """Trains that the source routes up to a shunt signal, and on from it, need one route."""
    own = [path for path in paths if path.entry == signal.name]
    trains = [path.passages for path in own if path.kind == "train"]
    onward = {path.entry for path in paths}
    for path in own:
        start = path.passages
        if path.exit in onward and all(train[: len(start)] != start for train in trains):
            found = _defaults(station, signal, "train", used, path.points)
            yield from (train for train in found if train.passages[: len(start)] == start)


def _defaults(
    station: Station,
    signal: Signal,
    kind: RouteKind,
    used: set[Passage],
    fixed: dict[str, Position] | None = None,
) -> list[Path]:
    """One path to each exit, turning off only where some source route does, if any can."""
    paths = sorted(paths_from(station, signal, kind, fixed), key=lambda path: path.rank)
    usual = [
        path
        for path in paths
        if all(
            passage.position is not Position.REVERSE
            or passage.enter != passage.piece.joints[0]
            or passage in used
            for passage in path.passages
        )
    ]
    found: dict[str, Path] = {}
    for path in usual if usual and used else paths:
        found.setdefault(path.exit, path)
    return list(found.values())


def _with_automatic(station: Station, worked: set[str]) -> Station:
    table = derive_table(station)
    signals = dict(station.signals)
    for route in table.routes.values():
        # Routes from one signal conflict with each other, so this is its only one.
        alone = route.kind == "train" and not route.conflicts and route.entry not in worked
        if alone and not _used_both_ways(station, table.paths[route.name]):
            signals[route.entry] = replace(signals[route.entry], automatic=True)
    return replace(station, signals=signals)


def _used_both_ways(station: Station, path: Path) -> bool:
    """A signal faces the other way on the path, or a main one does on the plain line around it."""
    if any(station.signal_into(leave, piece) for piece, _, leave, _ in path.passages):
        return True
    first, last = path.passages[0], path.passages[-1]
    behind = (station.signal_into(j, p) for _, j, p in _plain(station, first.piece, first.enter))
    ahead = (station.signal_into(j, p) for p, j, _ in _plain(station, last.piece, last.leave))
    return any(signal and signal.is_main for signal in (*behind, *ahead))


def _plain(station: Station, piece: Piece, joint: str) -> Iterator[tuple[Piece, str, Piece]]:
    """Each joint from here to the first that is not followed by plain track, with its pieces."""
    start = piece
    while ahead := station.beyond(joint, piece):
        yield piece, joint, ahead
        if not isinstance(ahead, Track) or ahead is start:
            return
        piece, joint = ahead, ahead.ways(joint)[0].joint
