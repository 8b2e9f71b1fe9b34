"""R3, R14: when points may move, and when they are locked."""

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
        drive_of = box.station.drive_of
        areas = box.station.areas.items()
        self._area = next((a for a, names in areas if name in map(drive_of.get, names)), None)
        self._local = box.read("local", self._area) if self._area else box.never
        self.not_local = (~self._local).because(
            "R20", f"{self.title} are under local control", name
        )
        self.available = {lie: self._available(lie) for lie in Position}

    def secured(self, lie: Position) -> Term:
        """R4: locked, and detected in place."""
        detected = self.in_place[lie].because(
            "R4", f"{self.title} are not detected {lie}", self.name
        )
        return detected & self.locked.because("R4", f"{self.title} are not locked", self.name)

    def still(self, rule: str) -> Term:
        return self.at_rest.because(rule, f"{self.title} are still moving", self.name)

    def unwanted(self, rule: str) -> Term:
        return self.box.all_of(self._unwanted(lie, rule) for lie in Position)

    def unheld(self, rule: str) -> Term:
        """Neither locked for a route nor pinned by a call-on."""
        pinned = self.box.any_of(self.box.call_held(points.section) for points in self.points)
        unlocked = (~self.locked).because(rule, f"{self.title} are locked", self.name)
        return unlocked & (~pinned).because(rule, f"a call-on holds {self.title}", self.name)

    def may_force(self) -> Term:
        """R14: all that a throw needs, but for the track circuit."""
        free = self.unwanted("R14") & self._loose("R14") & self.still("R14")
        return self.box.released & self.not_local & free

    def define(self, any_call_on: Term) -> None:
        box, name = self.box, self.name
        wanted = {lie: ~self._unwanted(lie, "R3") for lie in Position}
        unwanted = self.unwanted("R3")
        may_start = self._free_to_move("R3") & self.still("R3")
        # A block or a call-on of this very cycle is not stored yet, and must not be overtaken.
        for_route = may_start & ~box.read("block-points", name) & ~any_call_on
        for lie in Position:
            thrown = box.accept(
                Var("throw", name, lie), box.released & self.not_local & unwanted & may_start
            )
            if self._area:
                text = f"{self.title} are not under local control"
                handed = self._local.because("R20", text, name) & unwanted & may_start
                thrown |= box.accept(Var("hand", name, lie), handed)
            moving = box.store(
                Var("moving", name, lie),
                sets=thrown | box.confirmed[Var("force", name, lie)] | wanted[lie] & for_route,
                resets=self.arrived[lie] | self.times_out,
            )
            for points in self.points:
                box.output(Var("drive", points.name, lie), moving)
        box.circuit.define(Var("throw-time", name), ~self.at_rest)
        box.store(
            Var("failed", name),
            sets=self.times_out,
            resets=box.any_of(
                self.moving[lie] & self.arrived[lie] | self.in_place[lie] for lie in Position
            ),
        )

    def define_lock(self) -> None:
        """After the routes, so that the lock ends in the same cycle as the last claim."""
        box = self.box
        box.store(
            Var("locked", self.name),
            sets=box.any_of(~self._unwanted(lie, "R3") & self.in_place[lie] for lie in Position),
            resets=~box.new(Var("wanted", self.name)),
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

    def _loose(self, rule: str) -> Term:
        return self.unheld(rule) & self.box.unblocked("points", self.name)

    def _free_to_move(self, rule: str) -> Term:
        """R3: nothing holds the points and nothing stands on them."""
        sections = (points.section for points in self.points)
        return self._loose(rule) & self.box.all_settled(sections, rule)

    def _available(self, lie: Position) -> Term:
        """R2: no route wants them the other way, and they lie right or can be moved."""
        ready = self.in_place[lie] | self._free_to_move("R2")
        return self.not_local & self._unwanted(lie.other, "R2") & ready
