"""The value of every node of a sound channel in every cycle of a recording."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from interlocking.core.program import Program
from interlocking.jit import kernel
from interlocking.logic.netlist import Bits, Indexes
from simulator.campaign.parallel.circuit import Circuit, circuit_of
from simulator.campaign.parallel.recording import Recording, State
from simulator.campaign.parallel.results import NEVER


class Trace(NamedTuple):
    """Most cycles are like the one before. A run of such cycles is one frame."""

    frames: Indexes  # the frame of each cycle
    values: Bits  # a row a frame, a column a node
    elapsed: Indexes  # each timer before each cycle, and after the last
    commanded: Bits  # for each cycle


class Activity(NamedTuple):
    """The first cycle that changes each stored bit and each timer's count, or -1."""

    bits: Indexes
    timers: Indexes


def trace_of(program: Program, recording: Recording) -> Trace:
    circuit, cycles = circuit_of(program), len(recording)
    (stored, counts), end = recording.start[program.role], recording.end[program.role]
    fits = (len(circuit.next_stored), len(circuit.timer_limits), len(program.wiring.elements))
    if (len(stored), len(counts), recording.statuses.shape[1]) != fits:
        raise ValueError("the recording is of another station")
    trace = Trace(
        np.zeros(cycles, np.int32),
        np.zeros((cycles, len(circuit.negated)), np.uint8),
        np.zeros((cycles + 1, len(counts)), np.int32),
        np.zeros(cycles, np.uint8),
    )
    trace.commanded[list(recording.commands)] = 1
    trace.elapsed[0] = _elapsed(circuit, recording.start[program.role])
    sources = np.zeros(circuit.first_gate, np.uint8)
    sources[circuit.first_stored : circuit.first_timer] = stored
    frames = _run(circuit, _inputs(program, recording), sources, trace)
    same_bits = np.array_equal(sources[circuit.first_stored : circuit.first_timer], end.stored)
    if not (same_bits and np.array_equal(trace.elapsed[-1], _elapsed(circuit, end))):
        raise ValueError("the recording is not a fault-free run of this program")
    return trace._replace(values=trace.values[:frames])


def activity(program: Program, recording: Recording) -> Activity:
    circuit, trace = circuit_of(program), trace_of(program, recording)
    literals = circuit.next_stored
    before = trace.values[:, circuit.first_stored : circuit.first_timer]
    changes = before != trace.values[:, literals >> 1] ^ (literals & 1)
    return Activity(_first(changes[trace.frames]), _first(trace.elapsed[1:] != trace.elapsed[:-1]))


def _first(flags: NDArray[np.bool]) -> Indexes:
    if not len(flags):
        return np.full(flags.shape[1], NEVER, np.int32)
    return np.where(flags.any(axis=0), flags.argmax(axis=0), NEVER).astype(np.int32)


def _elapsed(circuit: Circuit, state: State) -> Indexes:
    return circuit.timer_limits - state.counts if circuit.inverted else state.counts


def _inputs(program: Program, recording: Recording) -> Bits:
    """A row a cycle, in the channel's own sense."""
    addresses, masks = program.status_wires.T
    inputs = np.zeros((len(recording), len(program.variables.inputs)), np.uint8)
    inputs[:, : len(masks)] = (recording.statuses[:, addresses] & masks != 0)[recording.rows]
    for cycle, command in recording.commands.items():
        inputs[cycle, [program.command_inputs[var] for var in command.inputs]] = 1
    return inputs ^ np.uint8(program.netlist.inverted)


@kernel
def _run(circuit: Circuit, inputs: Bits, sources: Bits, trace: Trace) -> int:
    """Fills the trace, and returns the number of frames."""
    bounds, operands, limits = circuit.bounds, circuit.operands, circuit.timer_limits
    values, elapsed, frame = trace.values, trace.elapsed, -1
    for cycle in range(len(inputs)):
        for index in range(inputs.shape[1]):
            sources[1 + index] = inputs[cycle, index]
        for timer in range(len(limits)):
            run_out = elapsed[cycle, timer] >= limits[timer]
            sources[circuit.first_timer + timer] = run_out ^ circuit.inverted
        changed = frame < 0
        for node in range(len(sources)):
            changed |= sources[node] != values[max(frame, 0), node]
        frame += changed
        row, trace.frames[cycle] = values[frame], frame
        if changed:
            for node in range(len(sources)):
                row[node] = sources[node]
            for node in range(len(sources), len(row)):
                value = 1
                for at in range(np.uint32(bounds[node]), np.uint32(bounds[node + 1])):
                    value &= row[np.uint32(operands[at] >> 1)] ^ operands[at]
                row[node] = value ^ circuit.negated[node]
            for bit in range(len(circuit.next_stored)):
                literal = circuit.next_stored[bit]
                sources[circuit.first_stored + bit] = row[literal >> 1] ^ literal & 1
        for timer in range(len(limits)):
            literal = circuit.timer_runs[timer]
            runs = row[literal >> 1] ^ literal & 1
            elapsed[cycle + 1, timer] = runs * min(elapsed[cycle, timer] + 1, limits[timer])
    return frame + 1
