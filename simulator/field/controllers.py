"""The object controllers: one for each element, between its telegrams and its device.

A controller starts fallen safe, and falls safe again after 1 s without a valid pair or on finding a
fault. It recovers only on the all-zero order, so one that stood meanwhile is never carried out.
Their electronics are in `boards`; this is what the line, the instructor and the technician see.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, Literal, NamedTuple

import numpy as np

from interlocking.link import telegram
from interlocking.link.telegram import Received
from interlocking.link.wiring import MAX_PER_LINE, Element, Wiring
from interlocking.station.plan import Station
from simulator.field import boards, cabling, terminals
from simulator.field.boards import BOARD, Board, Boards
from simulator.field.refusal import Refused
from simulator.field.world import World

MAX_FINDINGS = 1000  # the oldest go first

Defence = Literal["read-back", "pulse pattern", "self-test", "time-out"]


class Finding(NamedTuple):
    now_ms: int
    element: Element
    defence: Defence
    text: str


class Controllers:
    def __init__(
        self, station: Station, layout: Wiring, world: World, halves: int, self_test: bool
    ) -> None:
        self.findings: list[Finding] = []
        self._station, self._wiring, self._world, self._halves = station, layout, world, halves
        self._boards = _built(station, layout, halves, self_test)
        self._answer = bytearray(2 * MAX_PER_LINE * telegram.SIZE)
        self._known: dict[int, dict[str, Defence]] = {}  # by address: what each has found
        world.changed.update(layout.elements)
        for name in station.crossings:
            world.work_crossing(name, raised=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Numba is quick to recognise only the very dtype that it has seen before."""
        self.__dict__.update(state)
        self._boards = self._boards.view(BOARD)

    def warm_up(self) -> None:
        """Calls each kernel once, to no effect."""
        spare = self._boards[:1].copy()
        boards.tick(spare, 0)
        boards.serve(spare, 0, np.zeros(1, np.uint32), 0, 0, self._answer)
        boards.self_test(spare[0])

    def tick(self, now_ms: int) -> None:
        if self._world.changed:
            self._read_contacts()
        if boards.tick(self._boards, now_ms):
            self._attend(now_ms)

    def serve(self, line: range, orders: Received, cycle: int, now_ms: int) -> bytes:
        """Obeys a line's orders, and gives its status telegrams."""
        tag = telegram.STATUS | cycle & telegram.COUNTER
        while True:
            if self._world.changed:
                self._read_contacts()
            size = boards.serve(self._boards, line.start, orders, now_ms, tag, self._answer)
            if size != boards.ATTEND:
                return bytes(self._answer[:size])
            self._attend(now_ms)

    def fall_safe(self, now_ms: int) -> None:
        self._boards["healthy"], self._boards["order"] = False, 0
        self.tick(now_ms)

    def set_faults(self, element: Element, faults: Sequence[tuple[str, ...]]) -> None:
        """Replaces a controller's faults. Nothing follows from that before its next pass."""
        address = terminals.address_of(self._wiring, element)
        halves = terminals.halves_with(self._station, element, address, faults, self._halves)
        for index, half in enumerate(halves):
            for column, value in asdict(half).items():
                self._boards[column][address, index] = value

    def reset(self, element: Element) -> None:
        """Gives a group its output power back, once all its controllers pass a self-test."""
        group = self._group(element)
        members = self._boards[group.start : group.stop]
        if not members["cut"].any():
            raise Refused(f"the output power of {element[0]} {element[1]} is not cut")
        for address, board in zip(group, members.copy(), strict=True):
            board["bad_poles"] = board["bad_inputs"] = 0
            board["partner_lost"] = not board["alive"].all() or len(set(board["address"])) > 1
            boards.self_test(board)
            if faults := self._faults_found(address, board):
                kind, name = self._wiring.elements[address]
                raise Refused(f"the self-test of {kind} {name} fails: {next(iter(faults))}")
        members["cut"], members["bad_poles"] = False, 0
        for address in group:
            self._known.pop(address, None)

    def group_of(self, element: Element) -> tuple[Element, ...]:
        """The controllers that share its output power, itself among them."""
        return tuple(self._wiring.elements[address] for address in self._group(element))

    def cut_groups(self) -> list[tuple[Element, ...]]:
        firsts = np.unique(self._boards["group_start"][self._boards["cut"]])
        return [self.group_of(self._wiring.elements[first]) for first in firsts]

    def _group(self, element: Element) -> range:
        board = self._boards[terminals.address_of(self._wiring, element)]
        return range(board["group_start"], board["group_stop"])

    def _read_contacts(self) -> None:
        world, contacts = self._world, self._boards["contacts"]
        while world.changed:
            element = Element._make(world.changed.pop())
            contacts[self._wiring.address[element]] = cabling.contacts(world, *element)

    def _attend(self, now_ms: int) -> None:
        news = self._boards["news"]
        for address in news.nonzero()[0].tolist():
            board, what = self._boards[address], int(news[address])
            news[address] = 0
            if what & boards.SWITCHED:
                outputs = int(board["energised"])
                cabling.energise(self._world, self._wiring.elements[address], outputs)
            if what & boards.FOUND:
                self._record(address, bool(what & boards.BY_SELF_TEST), now_ms)

    def _record(self, address: int, by_self_test: bool, now_ms: int) -> None:
        before = self._known.get(address, {})
        self._known[address] = self._faults_found(address, self._boards[address])
        element = self._wiring.elements[address]
        for text, defence in self._known[address].items():
            if text not in before:
                found_by = "self-test" if by_self_test else defence
                self.findings.append(Finding(now_ms, element, found_by, text))
        del self.findings[:-MAX_FINDINGS]

    def _faults_found(self, address: int, board: Board) -> dict[str, Defence]:
        """Each in words, with the defence that finds such a fault between self-tests."""
        element, faults = self._wiring.elements[address], dict[str, Defence]()
        for index, half in enumerate(terminals.HALVES):
            for name, bits in terminals.output_bits(self._station, element).items():
                if bits & board["bad_poles"][index]:
                    faults[f"switch {name} of half {half.upper()} is stuck"] = "read-back"
            for name, bits in terminals.input_bits(self._station, element).items():
                if bits & board["bad_inputs"][index]:
                    faults[f"input {name} of half {half.upper()} is stuck"] = "pulse pattern"
        if board["partner_lost"]:
            differ = board["alive"].all()
            faults["its halves have different addresses" if differ else "a half is silent"] = (
                "time-out"
            )
        return faults


def _built(station: Station, layout: Wiring, halves: int, self_test: bool) -> Boards:
    count = len(layout.elements)
    built = np.zeros(count, BOARD)
    built["halves"], built["alive"], built["received"] = halves, True, boards.NOTHING
    built["address"] = np.arange(count)[:, np.newaxis]
    built["terminals"] = [sum(terminals.output_bits(station, e).values()) for e in layout.elements]
    limit_ms = max(round(station.timings.throw_limit_s * 1000), 1)
    built["throw_limit_ms"] = [limit_ms * (kind == "points") for kind, _ in layout.elements]
    for group in terminals.power_groups(layout):
        members = built[group.start : group.stop]
        members["group_start"], members["group_stop"] = group.start, group.stop
    staggered_ms = np.arange(count) * boards.SELF_TEST_MS // count
    built["test_at_ms"] = staggered_ms if self_test else boards.NEVER_MS
    return built
