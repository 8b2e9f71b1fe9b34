import math
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis.bundled import locate
from interlocking.analysis.fta import (
    Event,
    FaultTree,
    Gate,
    House,
    LimitReached,
    Limits,
    limits,
    probability,
    read_tree,
    solve,
    with_events,
)
from interlocking.analysis.fta.circuit import Circuit
from interlocking.analysis.fta.modules import split
from interlocking.analysis.fta.ordering import ORDERINGS
from interlocking.errors import InputError
from tests.analysis.aralia import ANSWERS, FOLDER
from tests.analysis.brute_force import TREES, chance, minimal_sets, states
from tests.analysis.generated_trees import pairs, plant, tangle


def near(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def bundled(name):
    return read_tree(locate("fta", name))


def sets_of(tree):
    return {frozenset(each.events) for each in solve(tree, listed=1000).likeliest}


@pytest.mark.parametrize("name", ANSWERS)
def test_aralia(name):
    if not FOLDER.is_dir():
        pytest.skip(f"the Aralia trees are not in {FOLDER}")
    solution = solve(read_tree(FOLDER / f"{name}.xml"))
    assert (solution.cut_sets, float(f"{solution.probability:.5e}")) == ANSWERS[name]


def test_the_route_of_a_2oo2d_interlocking():
    tree = bundled("route")
    solution = solve(tree)
    assert solution.probability == near(1.767e-14, 3e-4)
    assert solution.rate_per_h == near(3.18e-12, 2e-3)
    likelier = with_events(tree, {"Code misses the error": 0.0077})
    assert solve(likelier).rate_per_h == near(1.18e-13, 4e-3)


def test_the_lamp_and_the_accident():
    lamp = [("X1", "X2"), ("X1", "X4"), ("X2", "X3"), ("X3", "X4")]
    assert sets_of(bundled("lamp")) == set(map(frozenset, lamp))
    accident = solve(bundled("accident"))
    assert (accident.cut_sets, accident.by_order) == (6, {2: 6})
    none = 0.99 * 0.98 * 0.97 * 0.96
    one = none * (1 / 99 + 2 / 98 + 3 / 97 + 4 / 96)
    assert accident.probability == near(1 - none - one)


@settings(max_examples=200)
@given(TREES)
def test_every_answer_is_that_of_brute_force(tree):
    table = list(states(tree))
    top, minimal = chance(table, [(tree.top, True)]), minimal_sets(table, tree.top)
    solution = solve(tree, listed=1000)
    assert solution.probability == near(top)
    assert solution.cut_sets == len(solution.likeliest) == len(minimal)
    assert {frozenset(each.events) for each in solution.likeliest} == minimal
    assert solution.by_order == Counter(map(len, minimal))
    chances = [math.prod(tree.events[name].probability for name in each) for each in minimal]
    likeliest = [each.probability for each in solve(tree, listed=2).likeliest]
    assert likeliest == near(sorted(chances, reverse=True)[:2])
    holds = {failed: truth[tree.top] for failed, _, truth in table}
    for name, importance in solution.importance.items():
        forced, spared = (
            sum(weight for failed, weight, _ in table if holds[change(failed, {name})])
            for change in (frozenset.union, frozenset.difference)
        )
        assert importance.birnbaum == pytest.approx(forced - spared, abs=1e-12)
        share = 1 - spared / top if top else 0
        assert importance.fussell_vesely == pytest.approx(share, abs=1e-6)


@settings(max_examples=60)
@given(TREES, st.randoms(use_true_random=True))
def test_conditions_are_those_of_brute_force(tree, rng):
    names = [name for name, event in tree.events.items() if isinstance(event, Event)]
    known = {name: rng.random() < 0.5 for name in rng.sample([*names, *tree.gates], 2)}
    fixed = {name: Event(float(state)) for name, state in known.items() if name in names}
    table = list(states(replace(tree, events=tree.events | fixed)))
    if condition := chance(table, known.items()):
        both = chance(table, [*known.items(), (tree.top, True)])
        assert probability(tree, known) == near(both / condition)
    else:
        with pytest.raises(InputError, match="cannot happen"):
            probability(tree, known)


def test_every_order_holds_each_variable_once():
    for module in split(Circuit(plant(1, 80, negated=0.3))):
        taken = {literal >> 1 for gate in module.gates.values() for literal in gate.inputs}
        for ordering in ORDERINGS:
            assert sorted(ordering(module)) == sorted(taken - module.gates.keys())


def test_trees_that_are_hard_as_written():
    solution = solve(pairs(100))
    assert solution.cut_sets == 102
    assert solution.probability == near(1 - 0.99**100)
    assert solve(plant(2, 300, reach=100)).probability == near(0.155991, 1e-5)  # SCRAM's


def test_a_deep_tree_and_a_wide_vote():
    depth = 1500
    gates = {f"g{n}": Gate("or", [f"e{n}", f"g{n + 1}"]) for n in range(depth)}
    events = dict.fromkeys([*(f"e{n}" for n in range(depth)), f"g{depth}"], Event(1e-3))
    assert solve(FaultTree("g0", gates, events)).probability == near(1 - 0.999 ** (depth + 1))
    vote = FaultTree("top", {"top": Gate("atleast", list(events)[:100], 50)}, events)
    assert solve(vote).cut_sets == math.comb(100, 50)


def test_a_tiny_probability_keeps_its_digits_under_negation():
    gates = {"top": Gate("nor", ["no a", "no b"]), **{f"no {n}": Gate("not", [n]) for n in "ab"}}
    tree = FaultTree("top", gates, {"a": Event(1e-100), "b": Event(rate_per_h=3e-90, time_h=1)})
    assert solve(tree).probability == near(3e-190)


def test_a_house_event_is_switched():
    tree = FaultTree("top", {"top": Gate("and", ["a", "h"])}, {"a": Event(0.2), "h": House(False)})
    assert (probability(tree), probability(tree, {"h": True})) == (0, 0.2)
    assert sets_of(with_events(tree, {"h": True})) == {frozenset("a")}


def test_a_tree_built_in_code_is_checked():
    tree = FaultTree("top", {"top": Gate("or", ["a", "b", "top"])}, {"a": Event(1.5)}, name="Mine")
    with pytest.raises(InputError) as refusal:
        solve(tree)
    for words in ("Mine: event 'a' has the probability 1.5", "'b', which is not", "top -> top"):
        assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("allowed", "words"),
    [(Limits(time_s=0.3), "time limit of 0.3 s"), (Limits(memory_mb=1), "memory limit of 1 MB")],
)
def test_a_calculation_is_stopped_at_its_limit(allowed, words, monkeypatch):
    monkeypatch.setattr(limits, "_TRIAL_S", 0.05)
    with pytest.raises(LimitReached, match=words):
        solve(tangle(1, 120), limits=allowed)


def test_what_outgrows_the_trial_is_solved_in_a_process_of_its_own(monkeypatch):
    tree = bundled("accident")
    here = solve(tree)
    monkeypatch.setattr(limits, "_TRIAL_S", 0)
    assert solve(tree) == here
