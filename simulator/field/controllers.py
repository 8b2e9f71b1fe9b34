"""The object controllers: one for each element, between its telegrams and its device.

A controller starts fallen safe, and falls safe again after 1 s without a valid pair. It recovers
only on the all-zero order, so an order that was standing during the gap is never carried out.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from interlocking.jit import kernel
from interlocking.link import wiring
from interlocking.link.telegram import Data, Received
from interlocking.link.wiring import Element, Wiring
from interlocking.station.plan import Aspect, Station
from simulator.field.world import World

TIMEOUT_MS = 1000
_BARRIERS: dict[str | None, int] = {"down": wiring.BARRIERS_DOWN, "up": wiring.BARRIERS_UP}
_THROWS = {bit: position for position, bit in wiring.LIE.items()}


class Controllers:
    def __init__(self, station: Station, layout: Wiring, world: World) -> None:
        self._station, self._wiring, self._world = station, layout, world
        count = len(layout.elements)
        self._heard_ms = np.zeros(count, np.int64)
        self._outputs: Data = np.zeros(count, np.uint16)
        self._statuses: Data = np.zeros(count, np.uint16)  # HEALTHY in here is the state itself
        self._switched = np.zeros(count, np.int32)
        self._motor_deadlines_ms: dict[str, int] = {}
        world.changed.update(layout.elements)
        for name in station.crossings:
            world.work_crossing(name, raised=False)

    def obey(self, line: range, orders: Received, now_ms: int) -> None:
        count = _obey(
            orders,
            line.start,
            now_ms,
            self._heard_ms,
            self._statuses,
            self._outputs,
            self._switched,
        )
        self._switch(count, now_ms)

    def tick(self, now_ms: int) -> None:
        self.fall_safe(now_ms - TIMEOUT_MS, now_ms)
        for name, deadline_ms in list(self._motor_deadlines_ms.items()):
            if now_ms >= deadline_ms:
                self._world.drive(name, None)
                del self._motor_deadlines_ms[name]

    def fall_safe(self, unheard_since_ms: int, now_ms: int) -> None:
        count = _fall_safe(
            unheard_since_ms, self._heard_ms, self._statuses, self._outputs, self._switched
        )
        self._switch(count, now_ms)

    def statuses(self) -> Data:
        changed = self._world.changed
        while changed:
            element = Element._make(changed.pop())
            address = self._wiring.address[element]
            self._statuses[address] = self._statuses[address] & wiring.HEALTHY | self._read(element)
        return self._statuses

    def _switch(self, count: int, now_ms: int) -> None:
        for index in range(count):
            address = self._switched[index]
            (kind, name), output = self._wiring.elements[address], int(self._outputs[address])
            if kind == "signal":
                aspect = wiring.aspect_in(output)
                self._world.light(name, Aspect.STOP if aspect is Aspect.DARK else aspect)
            elif kind == "crossing":
                self._world.work_crossing(name, raised=output == wiring.RAISE)
            elif kind == "end" and name in self._station.single_lines:
                self._world.give_line(name, output == wiring.GIVE_LINE)
            # A throw that has begun runs to its end or its time limit, whatever is ordered.
            elif kind == "points" and output in _THROWS and not self._world.points[name].motor:
                self._world.drive(name, _THROWS[output])
                limit_ms = round(self._station.timings.throw_limit_s * 1000)
                self._motor_deadlines_ms[name] = now_ms + limit_ms

    def _read(self, element: Element) -> int:
        world, (kind, name) = self._world, element
        if kind == "section":
            return wiring.CLEAR * world.detects_clear(name)
        if kind == "end":
            offer = wiring.OFFER if world.offering.get(name) else wiring.NO_OFFER
            return wiring.NEIGHBOUR_OPEN * world.neighbour_open[name] | offer
        if kind == "crossing":
            return _BARRIERS.get(world.crossings[name].reported, 0)
        if kind == "points":
            points = world.points[name]
            detection = wiring.LIE[points.detected] if points.detected else 0
            return detection | wiring.MOTOR_RUNNING * (points.motor is not None)
        signal = world.signals[name]
        sound = set(self._station.signals[name].lamps) - signal.failed
        return wiring.ASPECT_BITS[signal.aspect] | sum(wiring.SOUND[lamp] for lamp in sound)


_HEALTHY = wiring.HEALTHY


@kernel
def _obey(
    orders: Received,
    first: int,
    now_ms: int,
    heard_ms: NDArray[np.int64],
    statuses: Data,
    outputs: Data,
    switched: NDArray[np.int32],
) -> int:
    count = 0
    for index in range(len(orders)):
        if not orders[index]:
            continue
        address, order = first + index, orders[index] & 0xFFFF
        heard_ms[address] = now_ms
        if order == 0:
            statuses[address] |= _HEALTHY
        if statuses[address] & _HEALTHY and order != outputs[address]:
            outputs[address] = order
            switched[count] = address
            count += 1
    return count


@kernel
def _fall_safe(
    since_ms: int,
    heard_ms: NDArray[np.int64],
    statuses: Data,
    outputs: Data,
    switched: NDArray[np.int32],
) -> int:
    count = 0
    for address in range(len(outputs)):
        if heard_ms[address] <= since_ms:
            statuses[address] &= _HEALTHY - 1
            if outputs[address]:
                outputs[address] = 0
                switched[count] = address
                count += 1
    return count
