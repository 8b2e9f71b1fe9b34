"""One fault at a time in a real processor: slow, but right by construction."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.core.processor import Processor
from interlocking.core.program import Program
from simulator.campaign.parallel.recording import Recording, State
from simulator.campaign.parallel.results import NEVER, Detector, PassResult, Timing
from simulator.engine.faults.logic import LogicFault, inject


def run_singly(
    program: Program,
    recording: Recording,
    faults: Sequence[LogicFault],
    timings: Sequence[Timing],
    *,
    self_test: bool,
    compared: bool,
) -> PassResult:
    """As `run_pass`, except that a fault counts as activated as soon as it is on."""
    result, sound = PassResult.blank(len(faults)), _Sound(program, recording)
    for number, (fault, timing) in enumerate(zip(faults, timings, strict=True)):
        if timing.first >= len(recording):
            continue
        result.activated[number] = timing.first
        processor, on = sound.processor_before(timing.first), False
        for cycle in range(timing.first, len(recording)):
            if on != timing.is_on(cycle):
                on = not on
                inject(processor, [fault] * on, self_test=self_test)
            result.fault_cycles += 1
            stamp, statuses, command = recording.given(cycle)
            digest, signature, orders = processor.evaluate(stamp, statuses, command)
            verdict = command is not None and processor.outcome(command).accepted
            right_digest, right_orders, right_verdict = sound.answers(cycle)
            if signature != stamp:
                result.detected[number], result.detector[number] = cycle, Detector.SELF_TEST
            elif compared and (digest, orders) != (right_digest, right_orders):
                result.detected[number], result.detector[number] = cycle, Detector.COMPARISON
            elif (orders, verdict) != (right_orders, right_verdict):
                result.diverged[number] = cycle
            if max(result.detected[number], result.diverged[number]) != NEVER:
                break
        else:
            result.differs[number] = not State.of(processor).equals(recording.end[program.role])
    return result


class _Sound:
    """The fault-free run, as far as it has been asked for."""

    def __init__(self, program: Program, recording: Recording) -> None:
        self._recording, self._processor = recording, recording.processor(program)
        self._faulty = Processor(program)
        self._states = [State.of(self._processor)]
        self._answers: list[tuple[int, bytes, bool]] = []

    def answers(self, cycle: int) -> tuple[int, bytes, bool]:
        while len(self._answers) <= cycle:
            stamp, statuses, command = self._recording.given(len(self._answers))
            digest, _, orders = self._processor.evaluate(stamp, statuses, command)
            verdict = command is not None and self._processor.outcome(command).accepted
            self._answers.append((digest, orders, verdict))
            self._states.append(State.of(self._processor))
        return self._answers[cycle]

    def processor_before(self, cycle: int) -> Processor:
        """The same one each time, still with the last fault in it."""
        self.answers(cycle)
        self._faulty.evaluator.stored[:], self._faulty.evaluator.counts[:] = self._states[cycle]
        return self._faulty
