"""The physical truth, which drivers and the hazard monitor read and only the world changes."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.braking import sighting_kmh
from interlocking.station.plan import Aspect, Points, Position, Station, cycles
from simulator.field.devices import LevelCrossing, PointsMachine, SignalHead, TrackCircuit
from simulator.field.network import KMH, Leg, Network
from simulator.field.trains import STOP_SHORT_M, Train


class Railway:
    def __init__(self, station: Station) -> None:
        self.station = station
        self.network = Network(station)
        # A driver can always read the signal at which the train has stopped.
        self.sighting_m = max(station.sighting_m, 2 * STOP_SHORT_M)
        self.sighting_mps = sighting_kmh(station) * KMH
        stroke = max(cycles(station.timings.throw_s), 2)
        self.signals = {name: SignalHead(signal) for name, signal in station.signals.items()}
        self.points = {name: PointsMachine(stroke) for name in station.points}
        self.circuits = {name: TrackCircuit() for name in station.sections}
        self.neighbour_open = dict.fromkeys(station.line_ends, True)
        self.offering = dict.fromkeys(station.single_lines, False)
        self.line_given = dict.fromkeys(station.single_lines, False)
        fall = max(cycles(station.timings.barriers_s), 3)
        self.crossings = {name: LevelCrossing(fall) for name in station.crossings}
        self.crossings_in: dict[str | None, list[str]] = {}  # by section
        for crossing in station.crossings.values():
            for section in crossing.sections:
                self.crossings_in.setdefault(section, []).append(crossing.name)
        self.trains: dict[str, Train] = {}
        self.on_piece: list[list[Train]] = [[] for _ in range(self.network.piece_count)]

    def after(self, leg: Leg) -> Leg | None:
        """Where the blades lead a wheel next. None at a buffer."""
        if not leg.onward:
            return None
        first = leg.onward[0]
        if len(leg.onward) == 2 and first.points is not None:
            return leg.onward[self.points[first.points].lie is Position.REVERSE]
        return first

    def onward_from(self, leg: Leg) -> Iterator[Leg]:
        """This leg and those after it, to the edge of the plan or at most once round a ring."""
        ahead: Leg | None = leg
        for _ in range(len(self.network.legs) + 2):
            if ahead is None:
                return
            yield ahead
            ahead = self.after(ahead)

    def measured(self, leg: Leg, start_m: float) -> Iterator[tuple[Leg, float]]:
        """The same legs, each with the place where it starts."""
        for ahead in self.onward_from(leg):
            yield ahead, start_m
            start_m += ahead.length_m

    def aspect_at(self, leg: Leg) -> Aspect:
        """Of the signal at the far end of a leg, which at a line end is the neighbour's."""
        if leg.signal:
            return self.signals[leg.signal.name].aspect
        return Aspect.GREEN if self.neighbour_open[leg.leave] else Aspect.STOP

    def trains_in(self, section: str) -> list[Train]:
        pieces = (self.network.index[piece] for piece in self.station.sections[section])
        return list(dict.fromkeys(train for piece in pieces for train in self.on_piece[piece]))

    def open_crossing(self, section: str | None) -> str | None:
        """A crossing in the section whose barriers are not down."""
        for name in self.crossings_in.get(section, ()):
            if self.crossings[name].barriers != "down":
                return name
        return None

    def lies_for(self, leg: Leg) -> bool:
        """Any points on this leg are home for it."""
        return leg.points is None or self.points[leg.points].position is leg.position

    def rebond(self, section: str) -> None:
        """Works out what a section's detector misses, now that a bond has broken or been mended."""
        circuit, legs = self.circuits[section], set[Leg]()
        for piece in self.station.sections[section]:
            if isinstance(piece, Points) and "broken-bond" in self.points[piece.name].faults:
                legs.update(self._branch(piece))
        circuit.unbonded = frozenset(legs)
        circuit.hidden = sum(leg in legs for train in self.trains.values() for leg, _ in train.legs)

    def _branch(self, points: Points) -> Iterator[Leg]:
        """The reverse leg both ways, and the plain track of its section that it leads on to."""
        first = self.network.legs[self.network.index[points], points.toe, points.reverse]
        for leg in self.onward_from(first):
            if leg is not first and (leg.section != first.section or leg.points):
                return
            yield from (leg, leg.back)
