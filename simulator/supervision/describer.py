"""The train describer: it follows movements from section to section, and carries their numbers.

It goes by the picture, as a real one does, so a failed track circuit misleads it too. The
`Register` stands for what neighbours and drivers tell by telephone: the number of a train that
appears, which part of a train went on, or that a train has left or been taken away.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from interlocking.core.picture import Picture
from interlocking.errors import twin_hint
from interlocking.link.wiring import Element
from interlocking.station.plan import Aspect, Points, Station
from interlocking.station.table import ControlTable
from simulator.supervision.alarms import Cause
from simulator.supervision.borders import Border, Borders
from simulator.supervision.elements import changed
from simulator.supervision.notes import Note, Refused, note


class Register(Protocol):
    def trains(self) -> Mapping[str, Sequence[str]] | None:
        """Each train's sections, head first. None if nobody answers."""


@dataclass(eq=False)
class Movement:
    sections: list[str]  # the one entered last comes first
    trains: list[str] = field(default_factory=list)  # as the register calls them
    label: str | None = None  # what the dispatcher has put in their place
    came_from: str | None = None  # the section that it left last

    @property
    def number(self) -> str:
        return "+".join(self.trains) if self.label is None else self.label


class Describer:
    def __init__(self, station: Station, table: ControlTable, register: Register) -> None:
        self._station, self._register = station, register
        self._borders = Borders(station, table)
        self._at: dict[str, Movement] = {}
        # Trains that vanished. Their sections are those where they may be, the last seen first.
        self.lost: list[Movement] = []
        self._odd: dict[str, Note] = {}  # occupied sections that no train explains
        self._events: list[Cause] = []
        self._authorised: set[str] = set()
        self._trains: Mapping[str, Sequence[str]] | None = None

    @property
    def is_empty(self) -> bool:
        return not (self._at or self.lost)

    def observe(self, before: Picture | None, picture: Picture) -> list[Cause]:
        """Returns what has happened that leaves no lasting sign."""
        self._events, self._trains = [], None
        names = changed(before.sections if before else None, picture.sections)
        states = picture.sections
        if before is None or any(states[n].known > before.sections[n].known for n in names):
            self._start_afresh(picture)
            return []
        entered = [name for name in names if states[name].occupied and name not in self._at]
        while entered:
            # Two short sections can be entered between one picture and the next.
            name = next((one for one in entered if self._way_in(one, before)), entered[0])
            entered.remove(name)
            self._enter(name, before, picture)
        for name in names:
            if not states[name].occupied and name in self._at:
                self._leave(name, picture)
        if self.lost:
            self._search(picture)
        return self._events

    def causes(self) -> Iterator[Cause]:
        yield from (Cause(why, Element("section", name)) for name, why in self._odd.items())
        for lost in self.lost:
            name = lost.sections[0]
            vanished = note("train-lost", train=lost.number or lost.trains[0], name=name)
            yield Cause(vanished, Element("section", name))

    def ask_after_lost(self) -> None:
        self._trains = None
        self.lost = [lost for lost in self.lost if self._still_there(lost)]

    def train_on(self, section: str) -> str | None:
        """A train that the picture and the register both put on a section."""
        self._trains = None
        if section in self._at or any(section in lost.sections for lost in self.lost):
            return next((name for name, on in self._told().items() if section in on), None)
        return None

    def authorise(self, train: str) -> None:
        """The dispatcher has ordered it past the next signal at stop."""
        if any(train in movement.trains for movement in self._movements()):
            self._authorised.add(train)

    def describe(self, section: str, number: str) -> None:
        if (movement := self._at.get(section)) is None:
            raise Refused(note("number.clear", name=section), section)
        if any(one.number == number and one is not movement for one in self._movements()):
            raise Refused(note("number.taken", train=number))
        movement.label = number

    def renumber(self, changes: Mapping[str, str]) -> bool:
        """Trains have ended one booked run and begun the next. Whether any was on the panel."""
        found = [one for one in self._movements() if not changes.keys().isdisjoint(one.trains)]
        for movement in found:
            movement.trains = [changes.get(name, name) for name in movement.trains]
        return bool(found)

    def undescribe(self, number: str) -> None:
        if (movement := next((m for m in self._movements() if m.number == number), None)) is None:
            hint = twin_hint(number, (one.number for one in self._movements()))
            raise Refused(note("number.none", train=number + hint))
        movement.label = ""

    def view(self) -> list[dict[str, Any]]:
        return [
            {
                "number": movement.number,
                "section": movement.sections[0],
                "sections": list(movement.sections),
                "lost": movement in self.lost,
            }
            for movement in self._movements()
            if movement.number
        ]

    def _movements(self) -> list[Movement]:
        return [*dict.fromkeys(self._at.values()), *self.lost]

    def _told(self) -> Mapping[str, Sequence[str]]:
        """Asks once for each picture, at most."""
        if self._trains is None:
            self._trains = self._register.trains()
        if self._trains is None:
            return {name: () for movement in self._movements() for name in movement.trains}
        return self._trains

    def _still_there(self, movement: Movement) -> bool:
        movement.trains = [name for name in movement.trains if name in self._told()]
        return bool(movement.trains)

    def _place(self, movement: Movement) -> Movement:
        self._at |= dict.fromkeys(movement.sections, movement)
        return movement

    def _announce(self, movement: Movement) -> None:
        known = {name for other in self._movements() for name in other.trains}
        for name, sections in self._told().items():
            if name not in known and not set(sections).isdisjoint(movement.sections):
                movement.trains.append(name)

    def _start_afresh(self, picture: Picture) -> None:
        """After a time without statuses, the places of all trains have to be asked for."""
        old, told = self._at, self._told()
        labels = {name: movement.label for movement in old.values() for name in movement.trains}
        lost = {name for movement in self.lost for name in movement.trains}
        occupied = [name for name, state in picture.sections.items() if state.occupied]
        self._at = {}
        for name, sections in told.items():
            shown = [s for s in sections if picture.sections[s].occupied]
            if shown and name not in lost:
                if shared := next((self._at[s] for s in shown if s in self._at), None):
                    shared.trains.append(name)
                else:
                    self._place(Movement(shown, [name], labels.get(name)))
        for name in occupied:
            if name not in self._at:
                was = old.get(name)
                kept = was.label if was and not was.trains and was.sections[0] == name else None
                self._place(Movement([name], label=kept))
        self._odd = {name: why for name, why in self._odd.items() if name in self._at}
        self._search(picture)

    def _way_in(self, name: str, before: Picture) -> Border | None:
        """The likeliest way by which a movement has come into a section."""

        def likelihood(border: Border) -> tuple[bool, bool, bool]:
            routed = self._borders.route_over(border, before) is not None
            trains = self._at[border.source].trains
            ordered = not self._authorised.isdisjoint(trains)
            return ordered or not self._at_stop(border, before), routed, bool(trains)

        ways = [
            border
            for border in self._borders.into[name]
            if border.source in self._at
            and before.sections[border.source].known
            and self._borders.is_passable(border, before)
        ]
        return max(ways, key=likelihood, default=None)

    def _at_stop(self, border: Border, before: Picture) -> bool:
        """A signal there forbids the movement."""
        if (signal := border.signal) is None:
            return False
        state = before.signals[signal.name]
        if not state.known or state.aspect not in (Aspect.STOP, Aspect.DARK):
            return False
        if not signal.is_main:
            # It means nothing to a train, or under local control.
            pieces = (p for p in self._station.sections[signal.into] if isinstance(p, Points))
            local = any(before.points[points.name].local for points in pieces)
            return not local and before.sections[signal.into].locked != "train"
        return True

    def _enter(self, name: str, before: Picture, picture: Picture) -> None:
        if not picture.sections[name].known:
            self._place(Movement([name]))
        elif border := self._way_in(name, before):
            self._cross(border, before)
        else:
            self._announce(movement := self._place(Movement([name])))
            if not movement.trains and name not in self._borders.at_line:
                self._odd[name] = note("out-of-sequence", name=name)

    def _cross(self, border: Border, before: Picture) -> None:
        name, signal = border.target, border.signal if self._at_stop(border, before) else None
        movement = self._at[name] = self._at[border.source]
        if signal and name == movement.came_from and before.sections[name].locked:
            # It has not turned back: its tail had lost the shunt, for less than the settle time.
            movement.sections.append(name)
            self._events.append(Cause(note("out-of-sequence", name=name), Element("section", name)))
            return
        movement.sections.insert(0, name)
        if len(movement.trains) != 1 and not self._still_there(movement):
            self._announce(movement)
        if signal:
            if self._authorised.isdisjoint(movement.trains):
                passed = note("passed-at-stop", name=signal.name, section=name)
                self._events.append(Cause(passed, Element("signal", signal.name)))
            self._authorised.difference_update(movement.trains)

    def _leave(self, name: str, picture: Picture) -> None:
        movement = self._at.pop(name)
        movement.sections.remove(name)
        self._odd.pop(name, None)
        if movement.sections:
            movement.came_from = name
            self._part(movement, name, picture)
        elif self._still_there(movement) or movement.label:
            self._vanish(movement, name, picture)
        self._authorised.intersection_update(t for m in self._movements() for t in m.trains)

    def _part(self, movement: Movement, gap: str, picture: Picture) -> None:
        """What no longer hangs together with the head has been left behind."""
        movement.sections, *rests = self._borders.touch(movement.sections)
        for sections in rests:
            rest = self._place(Movement(sections))
            if over := [t for t in movement.trains if gap in self._told().get(t, ())]:
                missed = note("train-missed", name=gap, train=over[0])
                self._events.append(Cause(missed, Element("section", gap)))
                continue
            for train in list(movement.trains):
                on = set(self._told().get(train, ()))
                if on.isdisjoint(movement.sections) and not on.isdisjoint(sections):
                    movement.trains.remove(train)
                    rest.trains.append(train)
            self._announce(rest)
            for name in () if rest.trains else sections:
                if picture.sections[name].known:
                    self._odd.setdefault(name, note("left-occupied", name=name))

    def _vanish(self, movement: Movement, name: str, picture: Picture) -> None:
        """Its last section has cleared."""
        ways = [b for b in self._borders.out_of[name] if self._borders.is_passable(b, picture)]
        ways.sort(key=lambda border: self._borders.route_over(border, picture) is None)
        if joined := next((self._at[b.target] for b in ways if b.target in self._at), None):
            if not joined.number:
                joined.label = movement.label
            self._still_there(joined)
            joined.trains += movement.trains
        elif any(self._told().get(train) for train in movement.trains):
            # No neighbour has reported its arrival, so it is still in the station.
            ordered = not self._authorised.isdisjoint(movement.trains)
            ahead = (
                border.target
                for border in ways
                if border.target != movement.came_from
                if ordered
                or picture.sections[border.target].locked
                or not self._at_stop(border, picture)
            )
            movement.sections = list(dict.fromkeys((name, *ahead)))
            self.lost.append(movement)

    def _search(self, picture: Picture) -> None:
        """A lost train is found where a section near it shows a movement with no number."""
        for lost in list(self.lost):
            last = lost.sections[0]
            # Each place where it may show, with the section that has then missed it.
            places = dict.fromkeys(lost.sections, last)
            for name in lost.sections[1:]:
                for border in self._borders.out_of[name]:
                    if self._borders.is_passable(border, picture):
                        places.setdefault(border.target, name)
            for place, culprit in places.items():
                found = self._at.get(place)
                if found and not found.trains and picture.sections[place].known:
                    found.trains, found.label = lost.trains, lost.label
                    self.lost.remove(lost)
                    for name in found.sections:
                        self._odd.pop(name, None)
                    missed = note("train-missed", name=culprit, train=lost.trains[0])
                    self._events.append(Cause(missed, Element("section", culprit)))
                    break
