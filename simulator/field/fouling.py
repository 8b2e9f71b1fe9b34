"""Finds vehicles that stand in a section which the plan declares foul of a train's way."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import Diamond, Points
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.trains import Train


class Fouling:
    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._ways: list[tuple[Leg, str]] = []
        for leg in railway.network.legs.values():
            piece = railway.station.pieces[leg.piece]
            if isinstance(piece, Points) and leg.position:
                self._ways += [(leg, name) for name in piece.fouling.get(leg.position, ())]
            elif isinstance(piece, Diamond):
                self._ways += [(leg, name) for name in piece.fouled_by(leg.enter)]
        # A movement anywhere else changes nothing here.
        self.sections = {name for leg, section in self._ways for name in (leg.section, section)}

    def found(self) -> Iterator[tuple[Train, Train, str]]:
        """A train on points or a diamond, what is foul of it, and in which section."""
        railway = self._railway
        for way, section in self._ways:
            if railway.on_piece[way.piece] and railway.circuits[section].vehicles:
                for train in railway.on_piece[way.piece]:
                    if train.is_along(way):
                        foul = railway.trains_in(section)
                        yield from ((train, one, section) for one in foul if one is not train)
