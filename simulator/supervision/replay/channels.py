"""Both channels of one recorded plan, held against the recorded cycles."""

from __future__ import annotations

import numpy as np

from interlocking.core.indications import Indications
from interlocking.core.memory import Memory
from interlocking.errors import some
from interlocking.link.wiring import Wiring
from interlocking.logic.netlist import Bits
from simulator.supervision.archive.equations import ACCEPTED
from simulator.supervision.archive.first_release.variables import orders_of
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.archive.recorder import outcome_text
from simulator.supervision.archive.records import Cycle, Plan
from simulator.supervision.archive.wording import Wording
from simulator.supervision.replay.machine import Machine


class Channels:
    def __init__(self, plan: Plan) -> None:
        station, layout, equations = plan.loaded[0], plan.layout, plan.known_equations
        self.wording = Wording(station)
        self._indications = Indications(station, layout)
        self._names = (*layout.stored, *layout.outputs)
        self._bits_from = 4 * len(self.wording.elements)
        self._machines = [Machine(equations, number) for number in (0, 1)] if equations else []
        if equations and equations.elements != self.wording.elements:
            raise Damaged("its equations do not fit its station")
        # Only a plan of the first release can lack its equations.
        address = Wiring(station).address
        self._order_wires = [
            (at, address[element], bits)
            for at, (_, element, bits) in enumerate(orders_of(station), len(layout.stored))
            if not equations
        ]
        self._accepted = self._names.index(ACCEPTED)

    @property
    def can_recompute(self) -> bool:
        return bool(self._machines)

    def fits(self, picture: bytes, orders: bytes) -> bool:
        return self._indications.fits(picture) and len(orders) == 2 * len(self.wording.elements)

    def load(self, memories: tuple[Memory, Memory]) -> None:
        for machine, memory in zip(self._machines, memories, strict=True):
            machine.load(memory)

    def difference(self, cycle: Cycle, picture: bytes, orders: bytes) -> str | None:
        """Runs the cycle, and says how the first channel that differs from the record does so."""
        statuses = np.frombuffer(picture, "<u4", len(self.wording.elements)).astype(np.uint32)
        executed, shown = cycle.executed, picture[self._bits_from :]
        for number, machine in enumerate(self._machines):
            channel = f"channel {'AB'[number]}"
            if cycle.memories and cycle.memories[number] != machine.memory:
                return f"{channel} does not come to the recorded state"
            if executed and not machine.knows(executed.command):
                return f"the station has no command '{executed.command}'"
            result = machine.run(statuses, executed.command if executed else None)
            accepted, given = result.accepted, result.orders
            if found := self._disagreement(channel, cycle, accepted, picture, orders, given):
                return found
            if result.shown != shown:
                flipped = np.flatnonzero(self._bits(result.shown) != self._bits(shown)).tolist()
                names = some(self._names[at] for at in flipped) or "a timer"
                return f"{channel} gives another value of {names}"
            if result.digest != cycle.digest:
                return f"{channel} gives another digest of its inputs and state"
        return None

    def contradiction(self, cycle: Cycle, picture: bytes, orders: bytes) -> str | None:
        """Without the equations, the answer and the orders must still be those of the picture."""
        bits = self._bits(picture[self._bits_from :]).tolist()
        given = np.zeros(len(self.wording.elements), "<u2")
        for at, address, mask in self._order_wires:
            if bits[at]:
                given[address] |= mask
        accepted = bool(bits[self._accepted])
        return self._disagreement("the picture", cycle, accepted, picture, orders, given.tobytes())

    def _disagreement(
        self, source: str, cycle: Cycle, accepted: bool, picture: bytes, orders: bytes, given: bytes
    ) -> str | None:
        if (executed := cycle.executed) and accepted != executed.outcome.accepted:
            recorded = f"'{executed.command}' is recorded as {outcome_text(executed.outcome)}"
            return f"{recorded}, but {source} gives {'accepted' if accepted else 'refused'}"
        if given != orders:
            found = self.wording.changes((picture, orders), (picture, given))
            return f"{source} gives other orders: {some(text for *_, text in found)}"
        return None

    def _bits(self, shown: bytes) -> Bits:
        return np.unpackbits(np.frombuffer(shown, np.uint8), count=len(self._names))
