"""R3: when points may move, and when they are locked."""

from __future__ import annotations

from interlocking.logic.channel_a.box import Box
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Position


class Drive:
    """One set of points, or a pair."""

    def __init__(self, box: Box, name: str) -> None:
        self.box, self.name = box, name
        self.points = box.station.drives[name]
        self.title = "points " + "/".join(points.name for points in self.points)
        self.moving = {lie: box.read("moving", name, lie) for lie in Position}
        self.at_rest = ~box.any_of(self.moving.values())
        self.locked = box.read("locked", name)
        self.arrived = {lie: self._arrived(lie) for lie in Position}
        self.in_place = {lie: self.arrived[lie] & self.at_rest for lie in Position}
        self.times_out = box.read("throw-time", name) & box.any_of(
            self.moving[lie] & ~self.arrived[lie] for lie in Position
        )
        self.available = {lie: self._available(lie) for lie in Position}

    def secured(self, lie: Position) -> Term:
        """R4: locked, and detected in place."""
        detected = self.in_place[lie].because(
            "R4", f"{self.title} are not detected {lie}", self.name
        )
        return detected & self.locked.because("R4", f"{self.title} are not locked", self.name)

    def define(self) -> None:
        box, name = self.box, self.name
        wanted = {lie: ~self._unwanted(lie, "R3") for lie in Position}
        unwanted = box.all_of(self._unwanted(lie, "R3") for lie in Position)
        may_start = self._free_to_move("R3") & self.at_rest.because(
            "R3", f"{self.title} are still moving", name
        )
        for lie in Position:
            thrown = box.accept(Var("throw", name, lie), box.released & unwanted & may_start)
            moving = box.store(
                Var("moving", name, lie),
                sets=thrown | wanted[lie] & may_start,
                resets=self.arrived[lie] | self.times_out,
            )
            for points in self.points:
                box.circuit.define(Var("drive", points.name, lie), moving)
        box.circuit.define(Var("throw-time", name), ~self.at_rest)
        box.store(
            Var("locked", name),
            sets=box.any_of(wanted[lie] & self.in_place[lie] for lie in Position),
            resets=unwanted,
        )
        box.store(
            Var("failed", name),
            sets=self.times_out,
            resets=box.any_of(
                self.moving[lie] & self.arrived[lie] | self.in_place[lie] for lie in Position
            ),
        )

    def _arrived(self, lie: Position) -> Term:
        read = self.box.read
        return self.box.all_of(
            read("detected", points.name, lie) & ~read("detected", points.name, lie.other)
            for points in self.points
        )

    def _unwanted(self, lie: Position, rule: str) -> Term:
        return self.box.all_of(
            (~wants).because(rule, f"{self.title} are locked {lie} by route {route}", self.name)
            for route, wants in self.box.on_drive[self.name, lie]
        )

    def _free_to_move(self, rule: str) -> Term:
        """R3: nothing stands on the points and nothing has locked them."""
        unlocked = (~self.locked).because(rule, f"{self.title} are locked", self.name)
        return unlocked & self.box.all_settled((points.section for points in self.points), rule)

    def _available(self, lie: Position) -> Term:
        """R2: no route wants them the other way, and they lie right or can be moved."""
        return self._unwanted(lie.other, "R2") & (self.in_place[lie] | self._free_to_move("R2"))
