"""The fixed elements of a station, each knowing who can lay claim to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.blocks import Block
from interlocking.logic.channel_b.crossings import LevelCrossing
from interlocking.logic.channel_b.lines import Direction, LineEnd
from interlocking.logic.channel_b.paths import Passage
from interlocking.logic.channel_b.points import Drive, Want
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.restart import RestartHold
from interlocking.logic.channel_b.sections import Berth, Holder, Section, Users
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.stretches import find_lines
from interlocking.logic.channel_b.survey import Survey
from interlocking.logic.equations import Term
from interlocking.station.plan import Piece, Position, Station


class Need(NamedTuple):
    """A route needs these points in this position. `unwanted` is 1 while it lays no claim."""

    points: str
    position: Position
    unwanted: Term
    overlap: str | None = None  # the signal, if they are needed for its overlap


def needs(sheet: Sheet, found: Survey) -> Iterator[Need]:
    """R4, R15, R18: the overlap, the flanks and the path, from exit to entry."""
    name = found.key.name
    for points, lie in reversed(found.overlap.points):
        yield Need(points, lie, sheet.no("overlap", name), found.key.exit)
    for points, lie, section in reversed(found.flank):
        not_lent = sheet.no("lent", name, section) if section in found.lendable else sheet.always
        yield Need(points, lie, sheet.no("holds", name, section) & not_lent)
    for points, lie, section in reversed(found.points):
        yield Need(points, lie, sheet.no("holds", name, section))


class Elements:
    def __init__(
        self, sheet: Sheet, station: Station, surveys: Sequence[Survey], reaches: Sequence[Reach]
    ) -> None:
        self.sheet, self.station = sheet, station
        self.hold = RestartHold(sheet)
        self.signal_blocks = {name: Block(sheet, "signal", name) for name in station.signals}
        # By the section that a movement leaves, and the one that it enters.
        self.signals_between: dict[tuple[str | None, str], list[str]] = defaultdict(list)
        for name, signal in station.signals.items():
            self.signals_between[station.approach(signal), signal.into].append(name)
        self.sections = self._sections(surveys, reaches)
        self.drives = self._drives(surveys)  # by the name of any of a drive's points
        self.crossings = {
            name: LevelCrossing(
                sheet, name, [self.sections[s] for s in road.sections], strike_in=road.strike_in
            )
            for name, road in station.crossings.items()
        }
        self.line_ends = {
            end: LineEnd(sheet, end, self.sections[station.joints[end][0].section], rank)
            for rank, end in enumerate(station.single_lines)
        }
        # By a piece of the line, and the joint by which a movement comes into it.
        self.directions = self._directions(surveys, reaches)
        # R25: the signals at which a train can stand on track that its route has released.
        self.receiving = {
            name: self.sections[berth]
            for name, signal in station.signals.items()
            if signal.is_main and (berth := station.approach(signal)) and station.is_plain(berth)
        }

    def berth(self, name: str | None) -> Berth:
        if name is None:
            return Berth(*[self.sheet.always] * len(Berth._fields))
        each = self.sections[name]
        return Berth(each.occupied, each.not_newly_occupied, each.not_just_cleared, each.too_brief)

    def lines_run(self, path: Iterable[Passage]) -> dict[Direction, str]:
        """R21: each direction that a path takes, with the rearmost section that it passes so."""
        passed: dict[Direction, list[str]] = defaultdict(list)
        for piece, way_in, _, _ in path:
            if direction := self.directions.get((piece, way_in)):
                passed[direction].append(piece.section)
        return {line: min(names, key=line.places.__getitem__) for line, names in passed.items()}

    def running_in_against(self, piece: Piece, joint: str) -> Term:
        """R25: a train may still be running towards a movement that enters a piece by a joint."""
        behind = self.station.beyond(joint, piece)
        signal = self.station.signal_into(joint, behind) if behind else None
        if signal is None or signal.name not in self.receiving:
            return self.sheet.never
        text = f"a train may still be running in on section {piece.section}"
        return (~self.sheet.no("running-in", signal.name)).because("R25", text, piece.section)

    def _sections(self, surveys: Sequence[Survey], reaches: Sequence[Reach]) -> dict[str, Section]:
        no, station = self.sheet.no, self.station
        routes: dict[str, list[Holder]] = defaultdict(list)
        call_ons: dict[str, list[Holder]] = defaultdict(list)
        overlaps: dict[str, dict[str, list[Term]]] = defaultdict(dict)
        guards: dict[str, dict[str, list[Term]]] = defaultdict(dict)
        for found in surveys:
            key = found.key
            for name, beside in found.fouling:
                guards[name].setdefault(key.entry, []).append(no("holds", key.name, beside))
            for name in found.sections:
                free = no("holds", key.name, name)
                routes[name].append(Holder(key.entry, free, no("open", key.name)))
            for name in found.overlap.sections:
                overlaps[name].setdefault(key.exit, []).append(no("overlap", key.name))
        for reach in reaches:
            signal = reach.signal.name
            for name in reach.sections:
                free = no("call-holds", signal, name)
                call_ons[name].append(Holder(signal, free, no("calling", signal)))
        users = {
            name: Users(routes[name], call_ons[name], overlaps[name], guards[name])
            for name in station.sections
        }
        return {
            name: Section(self.sheet, name, station.is_plain(name), users[name]) for name in users
        }

    def _drives(self, surveys: Sequence[Survey]) -> dict[str, Drive]:
        station = self.station
        claims: dict[tuple[str, Position], dict[str | None, list[Want]]] = defaultdict(dict)
        for found in surveys:
            cleared = ~self.sheet.no("cleared", found.key.name)
            for points, lie, unwanted, overlap in needs(self.sheet, found):
                wants = claims[station.drive_of[points], lie].setdefault(overlap, [])
                wants.append(Want(unwanted, cleared))
        area_of = {station.drive_of[p]: area for area in station.areas for p in station.areas[area]}
        drives: dict[str, Drive] = {}
        for name, members in station.drives.items():
            own = {lie: claims[name, lie] for lie in Position}
            drive = Drive(self.sheet, members, self.sections, own, area_of.get(name))
            drives |= dict.fromkeys(drive.names, drive)
        return drives

    def _directions(
        self, surveys: Sequence[Survey], reaches: Sequence[Reach]
    ) -> dict[tuple[Piece, str], Direction]:
        no = self.sheet.no
        runs = [run for line in find_lines(self.station) for run in line]
        towards = {(each.piece, each.way_in): run.end for run in runs for each in run.path}
        unclaimed: dict[tuple[str, str], list[Term]] = defaultdict(list)
        for found in surveys:
            for piece, way_in, _, _ in found.path:
                if end := towards.get((piece, way_in)):
                    unclaimed[piece.section, end].append(no("holds", found.key.name, piece.section))
        for reach in reaches:
            for piece, way_in in reach.entrances:
                if end := towards.get((piece, way_in)):
                    free = no("call-holds", reach.signal.name, piece.section)
                    unclaimed[piece.section, end].append(free)
        directions: dict[tuple[Piece, str], Direction] = {}
        for run in runs:
            direction = Direction(self.sheet, run, self.sections, unclaimed, self.line_ends)
            directions |= {(each.piece, each.way_in): direction for each in run.path}
        return directions
