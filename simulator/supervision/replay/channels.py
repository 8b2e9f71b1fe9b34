"""Both channels of one station, run on recorded cycles."""

from __future__ import annotations

import numpy as np

from interlocking.core.countdown_writer import CountdownWriter
from interlocking.core.indications import Indications
from interlocking.core.memory import Memory
from interlocking.core.processor import Processor
from interlocking.core.program import Program
from interlocking.errors import some
from interlocking.link.topics import ROLES
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.supervision.archive.recorder import outcome_text
from simulator.supervision.archive.records import Cycle, Damaged
from simulator.supervision.archive.wording import Wording


class Channels:
    def __init__(self, station: Station, table: ControlTable) -> None:
        self.wording = Wording(station)
        self._indications = Indications(station, table.keys)
        try:
            self._processors = [Processor(Program(role, station, table)) for role in ROLES]
        except (KeyError, ValueError) as error:
            raise Damaged("its control table does not fit its station") from error
        self._countdowns = [CountdownWriter(one.program.netlist) for one in self._processors]

    def fits(self, picture: bytes, orders: bytes) -> bool:
        return self._indications.fits(picture) and len(orders) == 2 * len(self.wording.elements)

    def load(self, memories: tuple[Memory, Memory]) -> None:
        for processor, memory in zip(self._processors, memories, strict=True):
            if not memory.fits(processor.evaluator):
                raise Damaged("the state of the channels does not fit the station")
            memory.put_into(processor.evaluator)

    def difference(self, cycle: Cycle, picture: bytes, orders: bytes) -> str | None:
        """Runs the cycle, and says how the first channel that differs from the record does so."""
        statuses = np.frombuffer(picture, "<u4", len(self.wording.elements)).astype(np.uint32)
        executed = cycle.executed
        command = executed.command if executed else None
        for number, processor in enumerate(self._processors):
            evaluator, channel = processor.evaluator, f"channel {processor.program.role.upper()}"
            memory = cycle.memories and cycle.memories[number]
            if memory and memory != Memory.of(evaluator):
                return f"{channel} does not come to the recorded state"
            if executed and not processor.program.knows(executed.command):
                return f"the station has no command '{executed.command}'"
            result = processor.evaluate(cycle.number, statuses, command)
            if executed and (own := processor.outcome(executed.command)).accepted != (
                executed.outcome.accepted
            ):
                recorded = f"'{executed.command}' is recorded as {outcome_text(executed.outcome)}"
                return f"{recorded}, but {channel} gives {outcome_text(own)}"
            if result.orders != orders:
                found = self.wording.changes((picture, orders), (picture, result.orders))
                return f"{channel} gives other orders: {some(text for *_, text in found)}"
            shown = processor.shown() + self._countdowns[number].pack(evaluator.counts)
            if shown != picture[statuses.nbytes :]:
                names = self._differing(shown, picture[statuses.nbytes :])
                return f"{channel} gives another value of {names}"
            if result.digest != cycle.digest:
                return f"{channel} gives another digest of its inputs and state"
        return None

    def _differing(self, ours: bytes, recorded: bytes) -> str:
        variables = self._processors[0].program.variables
        names = (*variables.stored, *variables.outputs)
        a, b = (
            np.unpackbits(np.frombuffer(bits, np.uint8), count=len(names))
            for bits in (ours, recorded)
        )
        return some(names[at] for at in np.flatnonzero(a != b).tolist()) or "a timer"
