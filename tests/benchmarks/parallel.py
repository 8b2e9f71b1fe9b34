"""The parallel fault engine against one fault at a time, and the self-test's coverage."""

import time
from random import Random

import numpy as np

from interlocking.core.selftest import SelfTest
from interlocking.core.vectors import evaluate_gates
from interlocking.station.generator import synthetic_station
from interlocking.station.loader import bundled_stations
from interlocking.station.table import derive_table
from simulator.campaign.parallel import Recorder, Timing, run_pass, run_singly, self_test_coverage
from simulator.campaign.parallel.lanes import LANES
from simulator.engine.faults.logic import all_faults
from simulator.engine.programs import compile_station
from tests.benchmarks.figure import Figure
from tests.stations import compiled, virtual

CYCLES = 900
SINGLY = 40
# Nothing detects a fault, so it stays in the pass for as long as it can.
UNDETECTED = {"self_test": False, "compared": False}


def speed():
    """Counts only cycles that were simulated: none before activation, and none after dropping."""
    program, recording, random = compiled("central")[2]["a"], _traffic("central"), Random(0)
    faults = list(all_faults(program.netlist))
    for_good = [Timing()] * len(faults)
    # Some fault comes or goes in every cycle, so that no cycle can be passed over.
    flickering = [Timing(random.randrange(20), 3, 20) for _ in faults]

    run_pass(program, recording, faults, for_good, **UNDETECTED)
    singly = _rate(run_singly, program, recording, random.sample(faults, SINGLY), for_good[:SINGLY])
    # The bare kernel is credited with its best width: that of a block, or thousands of lanes.
    bare = max(_bare_rate(program.netlist, lanes) for lanes in (LANES, 4096, 16384))
    yield Figure("one fault at a time: fault-cycles a second", singly / 1e6, "M")
    yield Figure("bare kernel, every gate: lane-cycles a second", bare / 1e6, "M")
    for name, timings in (("permanent", for_good), ("intermittent", flickering)):
        rate = _rate(run_pass, program, recording, faults, timings)
        yield Figure(f"{name}: fault-cycles a second", rate / 1e6, "M")
        yield Figure(f"{name}: times one fault at a time", round(rate / singly), at_least=50)
        yield Figure(f"{name}: time against the bare kernel", round(bare / rate, 2), at_most=5)


def coverage():
    stations = {name: compiled(name)[2] for name in bundled_stations()}
    large = synthetic_station(1000)
    stations["1,000 controllers"] = compile_station(large, derive_table(large))
    for name, programs in stations.items():
        for role, program in programs.items():
            found, what = self_test_coverage(program), f"{name} {role.upper()}"
            yield Figure(f"{what}: self-test coverage", 100 * found.fraction, "%", at_least=99)
            yield Figure(f"{what}: faults proved redundant", found.redundant)
            yield Figure(f"{what}: worst detection time", found.worst_s, "s", at_most=20)
            start = time.process_time()
            SelfTest(program.configuration)
            seconds = time.process_time() - start
            yield Figure(f"{what}: making the self-test", seconds, "s", at_most=5)


def _traffic(name):
    stage = virtual(name)
    stage.take("traffic auto")
    stage.run(3000)
    recorder = Recorder(stage)
    for _ in range(CYCLES):
        stage.advance()
        recorder.note()
    return recorder.recording()


def _rate(engine, *arguments):
    start = time.process_time()
    return engine(*arguments, **UNDETECTED).fault_cycles / (time.process_time() - start)


def _bare_rate(netlist, lanes):
    values = np.random.default_rng(0).integers(0, 1 << 64, (netlist.nodes, lanes // 64), np.uint64)
    start = time.process_time()
    for _ in range(CYCLES):
        evaluate_gates(values, netlist.operators, netlist.bounds, netlist.operands)
    return lanes * CYCLES / (time.process_time() - start)
