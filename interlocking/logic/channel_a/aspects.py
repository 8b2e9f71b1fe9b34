"""R9: the lamps that a route needs, from its own shape and the signal ahead."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Lamp
from interlocking.station.room import Need, Room


def signals_with_room(box: Box, room: Room, rows: Mapping[str, Row]) -> dict[str, Term]:
    """For each signal: it is open, and the open routes beyond it give a braking distance."""
    met: dict[Need, Term] = {}

    def beyond(need: Need, left: Need | None) -> Term:
        if left is None:
            return box.always
        if box.station.ends.get(left.signal) == "line":
            return box.read("neighbour-open", left.signal)
        return met[left] if room.goes_on(need, left) else box.never

    for need in sorted(room.left):  # the least first, since each rests on lesser ones
        routes = ((rows[name], left) for name, left in room.left[need].items() if name in rows)
        is_open = box.any_of(row.bit("open") & beyond(need, left) for row, left in routes)
        met[need] = box.read("proceeding", need.signal) & is_open
    return {name: met[need] for name, need in room.first.items()}


class Lamps:
    def __init__(self, box: Box, row: Row, has_room: Mapping[str, Term]) -> None:
        self.box, self.row = box, row
        # For each lamp of the aspect, when it is due.
        self.due: dict[Lamp, Term] = {Lamp.WHITE: box.always}
        self.flashing = box.never
        if not row.is_shunt:
            self._choose_main(*self._ahead(has_room))

    def sound(self) -> Term:
        entry = self.row.entry
        return self.box.all_of(
            (~due | self.box.read("sound", entry, lamp)).because(
                "R9", f"the {lamp} lamp of signal {entry} is out", entry
            )
            for lamp, due in self.due.items()
        )

    def orders(self, is_open: Term) -> dict[Var, Term]:
        entry = self.row.entry
        orders = {Var("light", entry, lamp): is_open & due for lamp, due in self.due.items()}
        if not self.row.is_shunt:
            orders[Var("flash", entry)] = is_open & self.flashing
        return orders

    def _ahead(self, has_room: Mapping[str, Term]) -> tuple[Term, Term]:
        """The next signal is open; it is open for a diverging route."""
        box, name = self.box, self.row.exit
        if name not in box.station.signals:
            is_line = box.station.ends[name] == "line"
            return (box.read("neighbour-open", name) if is_line else box.never), box.never
        diverging = box.any_of(row.bit("open") for row in self.row.onward if row.diverging)
        return has_room[name], has_room[name] & diverging

    def _choose_main(self, next_open: Term, next_diverging: Term) -> None:
        box = self.box
        if self.row.diverging:
            self.due = {Lamp.YELLOW: box.always, Lamp.SECOND_YELLOW: box.always}
            self.flashing = next_open
        else:
            green = next_open & ~next_diverging & box.read("sound", self.row.entry, Lamp.GREEN)
            self.due = {Lamp.GREEN: green, Lamp.YELLOW: ~green}
            self.flashing = next_diverging
