"""The fixed elements of a station, each knowing who can lay claim to it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interlocking.logic.channel_b.blocks import Block
from interlocking.logic.channel_b.crossings import LevelCrossing
from interlocking.logic.channel_b.lines import SingleLine
from interlocking.logic.channel_b.points import Drive
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.restart import RestartHold
from interlocking.logic.channel_b.sections import Holder, Section, Users
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.survey import Survey
from interlocking.logic.equations import Term
from interlocking.station.plan import Position, Station


class Need(NamedTuple):
    """A route needs these points in this position. `unwanted` is 1 while it lays no claim."""

    points: str
    position: Position
    unwanted: Term


def needs(sheet: Sheet, found: Survey) -> Iterator[Need]:
    """R4, R15, R18: the overlap, the flanks and the path, from exit to entry."""
    name = found.key.name
    for points, lie in reversed(found.overlap.points):
        yield Need(points, lie, sheet.no("overlap", name))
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
            name: LevelCrossing(sheet, name, [self.sections[each] for each in road.sections])
            for name, road in station.crossings.items()
        }
        self.lines = {
            end: SingleLine(sheet, end, self.sections[station.joints[end][0].section])
            for end in station.single_lines
        }

    def _sections(self, surveys: Sequence[Survey], reaches: Sequence[Reach]) -> dict[str, Section]:
        no, station = self.sheet.no, self.station
        routes: dict[str, list[Holder]] = defaultdict(list)
        call_ons: dict[str, list[Holder]] = defaultdict(list)
        overlaps: dict[str, dict[str, list[Term]]] = defaultdict(dict)
        for found in surveys:
            key = found.key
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
            name: Users(routes[name], call_ons[name], overlaps[name]) for name in station.sections
        }
        return {
            name: Section(self.sheet, name, station.is_plain(name), users[name]) for name in users
        }

    def _drives(self, surveys: Sequence[Survey]) -> dict[str, Drive]:
        station = self.station
        claims: dict[tuple[str, Position], list[Term]] = defaultdict(list)
        for found in surveys:
            for points, lie, unwanted in needs(self.sheet, found):
                claims[station.drive_of[points], lie].append(unwanted)
        area_of = {station.drive_of[p]: area for area in station.areas for p in station.areas[area]}
        drives: dict[str, Drive] = {}
        for name, members in station.drives.items():
            own = {lie: claims[name, lie] for lie in Position}
            drive = Drive(self.sheet, members, self.sections, own, area_of.get(name))
            drives |= dict.fromkeys(drive.names, drive)
        return drives
