"""R3, R14, R24: when points may move, and when they are locked."""

from __future__ import annotations

from interlocking.logic.channel_a.box import Box, Want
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
        self._sections = list(dict.fromkeys(points.section for points in self.points))
        # R16: people may be at work in a blocked section.
        self._workable = box.all_of(box.unblocked("section", name) for name in self._sections)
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
        unlocked = (~self.locked).because(rule, f"{self.title} are locked", self.name)
        return unlocked & self._unpinned(rule)

    def available_from(self, signal: str, lie: Position) -> Term:
        """R18: as `available`, for a train route that may swing the overlap of its own signal."""
        box, wants = self.box, self.box.on_drive[self.name, lie.other]
        swinging = {
            want: want.can_swing
            for want in wants
            if want.exit == signal and want.can_swing is not None
        }
        if not swinging:
            return self.available[lie]
        unwanted = box.all_of(
            self._not_by(want, lie.other, "R2") | swinging.get(want, box.never) for want in wants
        )
        unlocked = box.any_of(swinging.values()) | self.unheld("R2")
        movable = unlocked & self._unpinned("R2") & box.unblocked("points", self.name)
        movable &= box.all_settled(self._sections, "R2") & self._workable
        return self.not_local & unwanted & (self.in_place[lie] | movable)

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
        blocks = (box.read("block-section", section) for section in self._sections)
        overtakes = box.any_of((box.read("block-points", name), *blocks, any_call_on))
        for_route = may_start & self._workable & ~overtakes
        returns = {Position.NORMAL: self._define_return(unwanted & may_start)}
        for lie in Position:
            thrown = box.accept(
                Var("throw", name, lie), box.released & self.not_local & unwanted & may_start
            )
            if self._area:
                text = f"{self.title} are not under local control"
                handed = (
                    box.released & self._local.because("R20", text, name) & unwanted & may_start
                )
                thrown |= box.accept(Var("hand", name, lie), handed)
            thrown |= returns.get(lie, box.never)
            called_for = wanted[lie] & for_route & ~self._given_up_on(lie)
            moving = box.store(
                Var("moving", name, lie),
                sets=thrown | box.confirmed[Var("force", name, lie)] | called_for,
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
        wanted = {lie: ~self._unwanted(lie, "R3") for lie in Position}
        kept = (wanted[lie] & box.new(Var("wanted", self.name, lie)) for lie in Position)
        box.store(
            Var("locked", self.name),
            sets=box.any_of(wanted[lie] & self.in_place[lie] for lie in Position),
            resets=~box.any_of(kept),
        )

    def _given_up_on(self, lie: Position) -> Term:
        """R3: a route that has cleared is not dropped, so it must not repeat a failed throw."""
        box = self.box
        wants = box.on_drive[self.name, lie]
        waiting = box.any_of(want.term & ~box.read("cleared", want.route) for want in wants)
        return box.read("failed", self.name) & ~waiting

    def _define_return(self, free: Term) -> Term:
        """R24: when trap points start back to normal by themselves."""
        box, timer = self.box, Var("return-time", self.name)
        if timer not in box.circuit.variables.timers:
            return box.never
        usable = self.not_local & self._workable & box.released
        idle = self.in_place[Position.REVERSE] & free & usable
        box.circuit.define(timer, idle)
        return idle & box.read(*timer) & box.no_command

    def _arrived(self, lie: Position) -> Term:
        read = self.box.read
        return self.box.all_of(
            read("detected", points.name, lie) & ~read("detected", points.name, lie.other)
            for points in self.points
        )

    def _unwanted(self, lie: Position, rule: str) -> Term:
        wants = self.box.on_drive[self.name, lie]
        return self.box.all_of(self._not_by(want, lie, rule) for want in wants)

    def _not_by(self, want: Want, lie: Position, rule: str) -> Term:
        text = f"{self.title} are locked {lie} by route {want.route}"
        return (~want.term).because(rule, text, self.name)

    def _unpinned(self, rule: str) -> Term:
        pinned = self.box.any_of(map(self.box.call_held, self._sections))
        return (~pinned).because(rule, f"a call-on holds {self.title}", self.name)

    def _loose(self, rule: str) -> Term:
        return self.unheld(rule) & self.box.unblocked("points", self.name)

    def _free_to_move(self, rule: str) -> Term:
        """R3: nothing holds the points and nothing stands on them."""
        return self._loose(rule) & self.box.all_settled(self._sections, rule)

    def _available(self, lie: Position) -> Term:
        """R2: no route wants them the other way, and they lie right or can be moved."""
        ready = self.in_place[lie] | self._free_to_move("R2") & self._workable
        return self.not_local & self._unwanted(lie.other, "R2") & ready
