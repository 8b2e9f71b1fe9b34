"""R15: everywhere that a movement could go from a call-on signal, however the points lie."""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Piece, Points, Position, Signal, Station


class Entrance(NamedTuple):
    """A piece, and the joint by which a movement comes into it."""

    piece: Piece
    joint: str


class Step(NamedTuple):
    """One way out of a piece. `leg` is given only where facing points choose it."""

    source: Entrance
    leg: tuple[str, Position] | None


class Reach:
    def __init__(self, station: Station, signal: Signal) -> None:
        self.station, self.signal = station, signal
        self.start = Entrance(station.first_piece(signal), signal.at)
        self.steps_into: dict[Entrance, list[Step]] = {self.start: []}
        self.steps_to_end: dict[str, list[Step]] = defaultdict(list)
        self.terminal: set[str] = set()
        self.exits: dict[str, None] = {}  # the main signals at which its ways end
        self._walk()
        self.entrances = self._in_running_order()
        self.sections = list(dict.fromkeys(each.piece.section for each in self.entrances))
        self.before: dict[str, list[str]] = {name: [] for name in self.sections}
        self.after: dict[str, list[str]] = {name: [] for name in self.sections}
        self._link_sections()

    def _walk(self) -> None:
        todo = [self.start]
        while todo:
            piece, way_in = here = todo.pop()
            for way_out, lie in piece.ways(way_in):
                leg = None
                if isinstance(piece, Points) and way_in == piece.toe and lie:
                    leg = (piece.name, lie)
                onward = self._onward(piece, way_out)
                if onward is None:
                    self.terminal.add(piece.section)
                    if way_out in self.station.ends:
                        self.steps_to_end[way_out].append(Step(here, leg))
                    continue
                if onward not in self.steps_into:
                    todo.append(onward)
                self.steps_into.setdefault(onward, []).append(Step(here, leg))

    def _onward(self, piece: Piece, joint: str) -> Entrance | None:
        """None at an end of the plan, and at a main signal that faces the movement."""
        beyond = self.station.beyond(joint, piece)
        if beyond is None:
            return None
        signal = self.station.signal_into(joint, beyond)
        if signal and signal.is_main:
            self.exits[signal.name] = None
            return None
        return Entrance(beyond, joint)

    def _in_running_order(self) -> list[Entrance]:
        sources = {each: [step.source for step in steps] for each, steps in self.steps_into.items()}
        try:
            return list(TopologicalSorter(sources).static_order())
        except CycleError:
            cause = f"channel B finds a loop ahead of call-on signal {self.signal.name}"
            raise InputError(Problem(cause, "Put a main signal in the loop.")) from None

    def _link_sections(self) -> None:
        links = dict.fromkeys(
            (step.source.piece.section, each.piece.section)
            for each in self.entrances
            for step in self.steps_into[each]
        )
        for rear, front in links:
            if rear != front:
                self.after[rear].append(front)
                self.before[front].append(rear)
