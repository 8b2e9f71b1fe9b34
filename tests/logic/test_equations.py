"""The equation builder, and both evaluators against plain Python."""

from itertools import product

import numpy as np
import pytest

from interlocking.logic.equations import Circuit, Reason
from interlocking.logic.netlist import AND
from interlocking.logic.variables import Var
from tests.logic.bench import CHANNELS, EVALUATORS, Design, design_of
from tests.logic.lockstep import brisk
from tests.logic.stations import BLOCK, STATION, station_of

ALL_LANES = 2**64 - 1
ACCEPTED, RESUME = Var("accepted"), Var("resume")
SECTIONS = ("HT", "1P", "MAIN")


def value(words, literal):
    return words[literal >> 1] ^ (ALL_LANES if literal & 1 else 0)


def evaluate(netlist, sources):
    words = list(sources)
    for gate, operator in enumerate(netlist.operators):
        word = ALL_LANES if operator == AND else 0
        for literal in netlist.operands[netlist.bounds[gate] : netlist.bounds[gate + 1]].tolist():
            word = word & value(words, literal) if operator == AND else word | value(words, literal)
        words.append(word)
    return words


def blank(inverted=False):
    circuit = Circuit(design_of(STATION).variables, inverted=inverted)
    return circuit, *(circuit.read("clear", section) for section in SECTIONS)


def finish(circuit, term):
    """Compiles a circuit whose only equation is this term, as `accepted` and as every verdict."""
    variables = circuit.variables
    for var in (*variables.stored, *variables.timers, *variables.outputs):
        circuit.define(var, term if var == ACCEPTED else circuit.zero)
    for command in variables.commands:
        circuit.verdict(command, term)
    return circuit.compile()


def words_for(logic, bits):
    sources = [0] * logic.netlist.first_gate
    for section, bit in zip(SECTIONS, bits, strict=True):
        sources[1 + logic.netlist.variables.inputs.index(Var("clear", section))] = bit
    return evaluate(logic.netlist, sources)


@pytest.mark.parametrize(
    "formula",
    [
        lambda x, y, z: x & y | ~z,
        lambda x, y, z: ~(x | y) & ~(z & ~x),
        lambda x, y, z: (x & ~x) | (y & y),
        lambda x, y, z: (x | ~x) & (z | (y & ~y)),
    ],
)
def test_a_compiled_term_has_the_truth_table_of_its_formula(formula):
    circuit, *terms = blank()
    logic = finish(circuit, formula(*terms))
    literal = int(logic.netlist.outputs[circuit.variables.outputs.index(ACCEPTED)])
    for bits in product((0, 1), repeat=3):
        assert value(words_for(logic, bits), literal) & 1 == formula(*bits) & 1


def test_equal_gates_are_shared_and_constants_fold():
    circuit, x, y, _ = blank()
    assert (x & y).literal == (y & x).literal != (x | y).literal
    assert (x & circuit.one).literal == (x | circuit.zero).literal == x.literal
    assert circuit.all_of([]).literal == (x | circuit.one).literal == circuit.one.literal
    assert circuit.any_of([]).literal == (x & circuit.zero).literal == circuit.zero.literal


@pytest.mark.parametrize("inverted", [False, True])
def test_a_refusal_is_explained_by_the_first_term_that_really_refuses(inverted):
    circuit, *terms = blank(inverted)
    x, y, z = (term.because("R2", "no", name) for term, name in zip(terms, SECTIONS, strict=True))
    logic = finish(circuit, (x & y) | z if inverted else (x | y) & z)

    def reason(*refuses):
        return logic.explain(RESUME, words_for(logic, [int(bit == inverted) for bit in refuses]))

    assert reason(True, False, False) is None
    assert reason(True, False, True) == Reason("R2", "no", "MAIN")
    assert reason(True, True, True) == Reason("R2", "no", "HT")


def test_mistakes_in_writing_equations_are_caught():
    circuit, x, y, _ = blank()
    with pytest.raises(TypeError):
        _ = x and y
    with pytest.raises(KeyError):
        circuit.read("clear", "nowhere")
    circuit.define(ACCEPTED, x)
    with pytest.raises(ValueError, match="twice"):
        circuit.define(ACCEPTED, y)
    with pytest.raises(ValueError, match="restart-hold"):
        circuit.compile()


def test_the_checksum_follows_the_equations():
    def checksum(formula):
        circuit, x, y, _ = blank()
        return finish(circuit, formula(x, y)).checksum

    assert checksum(lambda x, y: x & y) == checksum(lambda x, y: y & x)
    assert checksum(lambda x, y: x & y) != checksum(lambda x, y: x | y)
    assert checksum(lambda x, y: x & y) != checksum(lambda x, y: x & ~y)


@pytest.mark.parametrize("channel", CHANNELS)
def test_an_evaluator_matches_plain_python_in_all_64_lanes(channel):
    netlist = Design(brisk(station_of(BLOCK))).logic[channel].netlist
    evaluator, random = EVALUATORS[channel](netlist), np.random.default_rng(1)
    limits, flip = netlist.timer_limits, netlist.inverted
    evaluator.restart(False)
    elapsed = np.zeros_like(limits)
    for _ in range(40):
        inputs = random.integers(0, 2, len(netlist.variables.inputs), np.uint8)
        vectors = random.integers(0, 2**64, netlist.first_gate, np.uint64)
        station = [*inputs.tolist(), *evaluator.stored.tolist(), *((elapsed == limits) ^ flip)]
        lanes = zip(vectors[1:].tolist(), station, strict=True)
        words = evaluate(netlist, [0, *(vector & ~1 | int(bit) for vector, bit in lanes)])
        runs = [value(words, literal) & 1 != flip for literal in netlist.timer_inputs.tolist()]
        elapsed = np.where(runs, np.minimum(elapsed + 1, limits), 0)

        evaluator.step(inputs, vectors)
        assert evaluator.words.tolist() == words
        stored = [value(words, literal) & 1 for literal in netlist.next_stored.tolist()]
        assert evaluator.stored.tolist() == stored
        assert evaluator.counts.tolist() == (limits - elapsed if flip else elapsed).tolist()
