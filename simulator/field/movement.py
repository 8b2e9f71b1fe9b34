"""Puts trains on the railway, moves them over it and takes them off."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from simulator.field import sighting
from simulator.field.driver import (
    VEHICLE_GAP_M,
    authority_past,
    next_signal,
    review,
    vehicles_ahead,
)
from simulator.field.hazards import HazardMonitor
from simulator.field.network import Leg
from simulator.field.placing import Place
from simulator.field.railway import Railway
from simulator.field.refusal import Refused
from simulator.field.trains import STOP_SHORT_M, Train

_BUFFER_GAP_M = 0.25
_TOE_IN_M = 0.001
_COUPLING_REACH_M = 0.05


class Movement:
    def __init__(
        self, railway: Railway, monitor: HazardMonitor, detect: Callable[[str], None]
    ) -> None:
        self._railway = railway
        self._monitor = monitor
        self._detect = detect
        self._tick = 0

    def tick(self, tick: int) -> None:
        self._tick = tick
        on_piece = self._railway.on_piece
        for train in tuple(self._railway.trains.values()):
            if train.speed_mps < train.slow_mps:
                sighting.count_slow_tick(train, self._railway)
            if tick >= train.review_tick:
                review(train, self._railway, tick)
            if train.asleep:
                continue
            train.roll()
            if train.head_m > train.joint_m:
                self._pass_joints(train)
                continue
            head = train.legs[0][0]
            if len(on_piece[head.piece]) > 1:
                self._strike(train, head)
            train.tail_m = train.head_m - train.length_m
            if train.joining and train.asleep:
                self._couple(train)

    def alert_drivers(self) -> None:
        for train in self._railway.trains.values():
            train.review_tick = 0

    def run_in(self, train: Train, end: str) -> None:
        railway, outside = self._railway, self._railway.network.inbound[end]
        self._check_line(outside)
        train.tail_m = -train.length_m
        self._cover(train, outside, -outside.length_m)
        sighting.enter(train, railway, outside)
        self._monitor.entered(train, end)
        self._admit(train)
        # It waits outside a signal that stands at the very end of the plan.
        train.head_m = _TOE_IN_M if train.permitted_mps() else -STOP_SHORT_M
        self._pass_joints(train)
        review(train, railway, self._tick)
        train.speed_mps = train.permitted_mps()

    def stand(self, train: Train, end: str) -> None:
        railway, start_m = self._railway, 0.0
        train.tail_m, train.head_m = _BUFFER_GAP_M, _BUFFER_GAP_M + train.length_m
        under: list[tuple[Leg, float]] = []
        legs = railway.onward_from(railway.network.inbound[end])
        next(legs)
        for leg in legs:
            if leg.section is None or not railway.lies_for(leg):
                break
            for other in railway.on_piece[leg.piece]:
                if (
                    start_m + other.stretch(leg)[0] < train.head_m + VEHICLE_GAP_M
                    or other.speed_mps
                ):
                    raise Refused(f"no room at {end}: train {other.name} is there")
            under.append((leg, start_m))
            start_m += leg.length_m
            if start_m > train.head_m or leg.signal:
                break
        if start_m <= train.head_m:
            raise Refused(f"no room at {end}: a train must be shorter than {start_m:g} m")
        self.put(train, Place([leg for leg, _ in under], train.head_m))

    def put(self, train: Train, place: Place) -> None:
        train.tail_m, train.head_m = place.head_m - train.length_m, place.head_m
        for leg, start_m in place.under(train.length_m):
            self._cover(train, leg, start_m)
        train.berthed = True
        self._admit(train)
        self._pass_joints(train)

    def turn(self, train: Train) -> None:
        train.turn()
        self._monitor.forget(train)
        self._pass_joints(train)

    def remove(self, train: Train) -> None:
        while train.legs:
            self._uncover(train)
        del self._railway.trains[train.name]
        train.asleep, train.review_tick = True, inf
        for other in self._railway.trains.values():
            if other.joining is train:
                other.joining = None
        self._monitor.forget(train)
        self.alert_drivers()

    def divide(self, train: Train, rear: Train) -> None:
        """The rear stays just where it is, so no detector sees a change."""
        rear.tail_m, rear.head_m = train.tail_m, train.tail_m + rear.length_m
        for leg, start_m in reversed(train.legs):
            if start_m < rear.head_m:
                self._cover(rear, leg, start_m)
        train.length_m -= rear.length_m
        train.tail_m = rear.head_m
        self._admit(rear)
        for part in (train, rear):
            self._pass_joints(part)

    def _couple(self, train: Train) -> None:
        found = vehicles_ahead(train, self._railway)
        if found is None or found[0] is not train.joining or found[1] > _COUPLING_REACH_M:
            return
        other, gap_m = found
        ways = [leg for leg, _ in reversed(other.legs)]
        if ways[0] is not train.head and ways[0] is not self._railway.after(train.head):
            ways = [leg.back for leg in reversed(ways)]
        for leg in ways:
            head, start_m = train.legs[0]
            if leg is not head:
                self._cover(train, leg, start_m + head.length_m)
        head, start_m = train.legs[0]
        train.head_m = min(train.head_m + gap_m + other.length_m, start_m + head.length_m)
        train.length_m += other.length_m
        train.top_speed_mps = min(train.top_speed_mps, other.top_speed_mps)
        self.remove(other)
        train.start_afresh()
        if next_signal(train, self._railway) is None:
            train.hold_m = -inf
        self._monitor.forget(train)
        self._pass_joints(train)

    def _check_line(self, outside: Leg) -> None:
        """Nothing stands at the end, and nothing is past its last signal on the way to it."""
        start_m = -outside.length_m
        for leg in self._railway.onward_from(outside):
            for other in self._railway.on_piece[leg.piece]:
                if start_m + other.stretch(leg)[0] < 2 * VEHICLE_GAP_M:
                    raise Refused(f"no room at {outside.leave}: train {other.name} is there")
                if other.head is leg.back and other.speed_mps:
                    raise Refused(f"train {other.name} is on its way out by {outside.leave}")
            if leg.opposing and leg.opposing.is_main:
                return
            start_m += leg.length_m

    def _admit(self, train: Train) -> None:
        self._railway.trains[train.name] = train
        self.alert_drivers()
        review(train, self._railway, self._tick)

    def _pass_joints(self, train: Train) -> None:
        """The head goes first and the tail after it, so that nothing is jumped over."""
        while True:
            leg, start_m = train.legs[0]
            if len(self._railway.on_piece[leg.piece]) > 1:
                self._strike(train, leg)
            joint_m = start_m + leg.length_m
            if train.head_m <= joint_m:
                break
            self._pass_joint(train, leg, joint_m)
        train.tail_m = train.head_m - train.length_m
        while train.tail_m > (clear_m := train.legs[-1][1] + train.legs[-1][0].length_m):
            self._uncover(train)
        train.joint_m = min(joint_m, clear_m + train.length_m)
        train.review_tick = 0
        if leg.section is None and not leg.onward and len(train.legs) == 1:
            train.left_by = leg.enter
            self.remove(train)

    def _pass_joint(self, train: Train, leg: Leg, joint_m: float) -> None:
        ahead = self._railway.after(leg)
        self._monitor.passing(train, leg, ahead, joint_m)
        if ahead is None:
            train.head_m = joint_m
            train.halt(dead=True)
            return
        if leg.signal:
            aspect = self._railway.signals[leg.signal.name].aspect
            self._railway.signals[leg.signal.name].passed = True
            if leg.ends_block:
                sighting.pass_main_signal(train, self._railway, leg, joint_m)
            if leg.ends_block or train.authority.heeds_shunt_signals:
                train.crossing_order = False
            if authority := authority_past(train, leg.signal, aspect, train.authority):
                train.authority = authority
            elif not train.halted:
                train.halt()
                train.overran = True
            if train.order == leg.signal.name:
                train.order = None
        if not self._railway.lies_for(ahead):
            train.halt()
        self._cover(train, ahead, joint_m)

    def _strike(self, train: Train, leg: Leg) -> None:
        for other in self._monitor.struck(train, leg):
            for wreck in (train, other):
                wreck.halt(dead=True)
                wreck.review_tick = inf

    def _cover(self, train: Train, leg: Leg, start_m: float) -> None:
        train.legs.appendleft((leg, start_m))
        self._railway.on_piece[leg.piece].append(train)
        self._count(leg, 1)

    def _uncover(self, train: Train) -> None:
        leg, _ = train.legs.pop()
        self._railway.on_piece[leg.piece].remove(train)
        self._count(leg, -1)

    def _count(self, leg: Leg, vehicles: int) -> None:
        if leg.section is None:
            self.alert_drivers()
            return
        circuit = self._railway.circuits[leg.section]
        was_empty = not circuit.vehicles
        circuit.vehicles += vehicles
        if leg in circuit.unbonded:
            circuit.hidden += vehicles
        if was_empty or not circuit.vehicles:
            self._monitor.changed("section", leg.section)
        self._detect(leg.section)
