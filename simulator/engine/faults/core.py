"""A core with the instructor's faults around it. The core itself knows nothing of them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence

from interlocking.core.comparison import Comparator
from interlocking.core.core import Core
from interlocking.core.latch import Store
from interlocking.core.messages import Compare
from interlocking.core.processor import Processor
from interlocking.core.program import Program
from interlocking.core.standby.core import StandbyCore
from interlocking.errors import InputError
from interlocking.link import telegram
from interlocking.link.frame import HEADER_SIZE
from interlocking.link.node import Message
from interlocking.station.plan import CYCLE_MS
from simulator.engine.architecture import REAL, Architecture
from simulator.engine.faults import forgery
from simulator.engine.faults.link import Exposed
from simulator.engine.faults.logic import LogicFault, inject, logic_fault
from simulator.engine.faults.sparing import Sparing
from simulator.engine.faults.wrong_tables import WrongTables
from simulator.scenario.faults import Fault

_MAX_UNREAD = 1000


class _Untested(Comparator):
    def is_sound(self) -> bool:
        return True


class _Stuck(Comparator):
    def difference(self, of_a: Compare, of_b: Compare, cycle: int) -> str | None:
        return None


class _StuckUntested(_Stuck, _Untested):
    pass


class FaultableCore(Exposed):
    def __init__(
        self,
        program: Program,
        tables: WrongTables,
        store: Store,
        architecture: Architecture = REAL,
        set_number: int = 0,
    ) -> None:
        self._kind = StandbyCore if architecture.standby else Core
        self.core = self._kind(program, store, set_number)
        self.on_restart: Callable[[Core], None] | None = None
        self._sound, self._tables, self._store = program, tables, store
        self._architecture = architecture
        self._own: dict[str, tuple[str, ...]] = {}  # the `core` faults that are on
        self._logic: list[Fault] = []
        self._program, self._sparing = program, False
        self._unread: deque[Message] = deque(maxlen=_MAX_UNREAD)
        self._ahead_ms = self._owed_ticks = 0.0  # by a clock that drifts
        super().__init__(self.core, self.core.name, architecture.brokers)
        self._fit()

    def spare(self) -> None:
        """From now on, while its logic has no fault, it skips work whose result is known."""
        self._sparing = True
        self._fit()

    def program_for(self, faults: Sequence[Fault]) -> Program:
        errors = tuple(fault for fault in faults if fault.kind == "table")
        if not errors or self._sound.netlist.inverted:  # channel B reads no table
            return self._sound
        return self._tables.programs(errors)[self._sound.role]

    def set_faults(self, faults: Sequence[Fault]) -> None:
        super().set_faults(faults)
        ours = [fault for fault in faults if fault.place == (self.core.name,)]
        before = (self._own, self._logic, self._program)
        self._own = {fault.what[0]: fault.what[1:] for fault in ours if fault.kind == "core"}
        self._logic = [fault for fault in ours if fault.kind == "logic"]
        self._program = self.program_for(faults)
        begun = self._own.keys() - before[0].keys()
        if "corrupt-latch" in begun:
            self._corrupt_latch()
        elif "corrupt-latch" in before[0].keys() - self._own.keys():
            self._store.save(self.core.record)
        if "restart" in begun:
            self._restart()
        if (self._own, self._logic, self._program) != before:
            self._fit()
        self.choose_way()

    def is_undisturbed(self) -> bool:
        return super().is_undisturbed() and not (self._own or self._unread or self._ahead_ms)

    def run(self, now_ms: int) -> None:
        own = self._own
        if "halt" not in own and "stall" not in own:
            drift = sum(
                sign * float(own.get(word, "0")[0]) / 100
                for word, sign in (("fast", 1), ("slow", -1))
            )
            self._ahead_ms += drift * CYCLE_MS
            self._owed_ticks += 1 + drift
            while self._unread:
                self.hand_over(*self._unread.popleft(), now_ms)
            while self._owed_ticks >= 1:
                self._owed_ticks -= 1
                self.core.tick(now_ms + int(self._ahead_ms))

    def hand_over(self, topic: str, payload: bytes, now_ms: int) -> None:
        if self._own and ("halt" in self._own or "stall" in self._own):
            self._unread.extend([(topic, payload)] * ("halt" not in self._own))
            return
        if topic in self._threats and self._architecture.is_single and forgery.is_frame(topic):
            payload = _one_channel(payload)
        self.core.receive(topic, payload, now_ms + int(self._ahead_ms))

    def _fit(self) -> None:
        """Puts the faults that are on into the core's parts."""
        core, own, tested = self.core, self._own, self._architecture.self_test
        core.supply_low = "supply-dip" in own
        core.sender.brokers = self.brokers
        sound, stuck = (Comparator, _Stuck) if tested else (_Untested, _StuckUntested)
        core.comparator.__class__ = stuck if "comparator-stuck" in own else sound
        processor, faults = core.processor, self._logic_faults()
        if isinstance(processor.evaluator, Sparing):
            processor.evaluator = processor.evaluator.evaluator
        inject(processor, (), self_test=False)
        if processor.program is not self._program:
            _reload(processor, self._program)
        spared = self._sparing and not faults
        inject(processor, faults, self_test=tested and not spared)
        if spared:
            processor.evaluator = Sparing(processor.evaluator)

    def _logic_faults(self) -> list[LogicFault]:
        netlist, found = self._program.netlist, []
        for fault in self._logic:
            try:
                found.append(logic_fault(netlist, *fault.what))
            except InputError as error:  # an edited table can lack what the true one has
                self.log("fault not injected", fault=str(fault), cause=str(error))
        if "flip" in self._own:
            # "The signal is open" for the first route: the bit that a comparison is there to guard.
            bits = (index for index, var in enumerate(netlist.stored) if var.family == "open")
            found.append(LogicFault("bit", next(bits, 0), "flip"))
        if number := self._own.get("corrupt-configuration"):
            found.append(LogicFault("configuration", int(number[0]), "corrupt"))
        return found

    def _corrupt_latch(self) -> None:
        """One bit of the epoch's last digit, so that the record still reads as a record."""
        content = bytearray(self._store.read() or b"")
        if (end := content.find(b",", content.find(b'"epoch"'))) > 0:
            content[end - 1] ^= 1
            self._store.write(bytes(content))

    def _restart(self) -> None:
        """As if the process had been killed and had started again at once."""
        old, self.core = self.core, self._kind(self._program, self._store, self.core.set_number)
        self.core.dropped.update(old.dropped)
        if self.on_restart:
            self.on_restart(self.core)
        self.wrap(self.core)
        self._unread.clear()
        self._fit()
        self.core.start(least_epoch=old.record.epoch + 1)


def _reload(processor: Processor, program: Program) -> None:
    """Changes the program under a running core. Variables that both have stay as they are."""
    old, fresh = processor.evaluator, Processor(program)
    kept = dict(zip(old.netlist.stored, old.stored.tolist(), strict=True))
    fresh.evaluator.stored[:] = [kept.get(var, 0) for var in program.netlist.stored]
    fresh.evaluator.counts[:] = old.counts
    vars(processor).update(vars(fresh))


def _one_channel(frame: bytes) -> bytes:
    """A channel alone has no twins to check, so whatever befell A's telegrams befalls them too."""
    own = (one for one in forgery.telegrams(frame) if not one[2] & telegram.CHANNEL_B)
    return frame[:HEADER_SIZE] + b"".join(one + forgery.twin(one) for one in own)
