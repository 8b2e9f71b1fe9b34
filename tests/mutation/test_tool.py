"""The mutation tool, on a few tests and one small station. `make bench` judges every mutant."""

from functools import cache
from random import Random

import pytest

from tests.benchmarks.mutation import figures
from tests.logic.bench import CHANNELS, Design, design_of
from tests.logic.lockstep import Mismatch, Walk, brisk
from tests.logic.stations import ROAD, station_of
from tests.mutation.judge import Fate, Judge, Result
from tests.mutation.mutants import Source
from tests.mutation.replay import Replay
from tests.mutation.score import Score, explanations
from tests.mutation.suite import Suite, cases

SEED, CYCLES = 1, 600
CROSSING_TESTS = ("tests.logic.test_crossings", "tests.logic.test_strike_in")
# Added to channel A's crossings: a term that is always implied, and one that no station reaches.
PLANTED = """

_sound_closed = closed


def closed(box, crossing):
    planted = box.read("barriers-down", crossing)
    if {crossing} & {"no such road"}:
        return planted | box.never
    return _sound_closed(box, crossing) & planted
"""


@cache
def source(channel):
    def plant(module, text):
        return text + PLANTED * (module == "crossings")

    return Source(channel, plant if channel == "a" else None)


@cache
def replay():
    return Replay([(ROAD, SEED, CYCLES)])


@cache
def judge(channel, modules=CROSSING_TESTS, walked=True):
    walks = replay() if walked else Replay([])
    return Judge(source(channel), Suite(channel, cases(modules)), walks, proving=(ROAD,))


def mutant(key):
    (found,) = (each for each in source("a").mutants() if each.key == key)
    return found


@pytest.mark.parametrize(("channel", "module"), [("a", "crossings"), ("b", "crossings")])
def test_the_rule_suite_kills_a_handful(channel, module):
    reached = source(channel).reached_by(design_of(ROAD))
    mutants = [m for m in source(channel).mutants() if m.site in reached]
    mutants = [m for m in mutants if m.site.module == module and "define" in m.site.function]
    for each in Random(SEED).sample(mutants, 4):
        _, fate, test = judge(channel).judge(each)
        assert fate is Fate.RULES and test.startswith(CROSSING_TESTS), each


def test_a_planted_term_that_changes_nothing_survives_its_dropping_but_not_its_negation():
    assert judge("a").judge(mutant("crossings.closed: drop planted #2")).fate is Fate.EQUIVALENT
    assert judge("a").judge(mutant("crossings.closed: negate planted #2")).fate is Fate.RULES


def test_a_term_that_no_station_reaches_is_not_counted_as_killed():
    assert judge("a").judge(mutant("crossings.closed: drop box.never")).fate is Fate.UNREACHED


def test_a_mutant_that_does_not_compile_is_not_counted_as_killed():
    def plant(module, text):
        check = "\n    {box.never.literal: 0}[(box.never & box.always).literal]\n    down = "
        return text.replace("\n    down = ", check) if module == "crossings" else text

    broken = Judge(Source("a", plant), Suite("a", []), Replay([]), proving=(ROAD,))
    (found,) = (m for m in broken.mutants() if m.key == "crossings.closed: drop box.never")
    assert broken.judge(found).fate is Fate.BROKEN


def test_sets_are_not_mutated():
    judge("a")
    assert not [each for each in source("a").mutants() if each.site.text == "{crossing}"]


@pytest.mark.parametrize(
    ("key", "walked", "fate"),
    [
        ("route.RouteLogic._may_set: drop box.released", False, Fate.ALONE),
        ("release.Release._define_cancel: drop ~row.active #2", True, Fate.LOCK_STEP),
        ("release.Release._define_cancel: drop ~row.active #2", False, Fate.AGREEMENT),
    ],
)
def test_without_the_rule_suite_the_other_killers_take_over(key, walked, fate):
    assert judge("a", (), walked).judge(mutant(key)).fate is fate


@pytest.mark.parametrize(
    ("key", "differs"),
    [
        ("box.Box.settled: drop self.read('settle-time', section)", True),
        ("crossings.closed: drop planted #2", False),
    ],
)
def test_a_replay_finds_what_a_real_walk_finds(key, differs):
    design = Design(brisk(station_of(ROAD)))
    design.logic["a"] = source("a").compile(design, mutant(key))
    assert replay().mismatches(ROAD, "a", design.logic["a"].netlist) == differs
    if differs:
        with pytest.raises(Mismatch):
            Walk(design, SEED).run(CYCLES)
    else:
        Walk(design, SEED).run(CYCLES)


@pytest.mark.parametrize(
    ("fate", "explained", "missed"),
    [
        (Fate.EQUIVALENT, True, []),
        (Fate.EQUIVALENT, False, ["A: survivors with no explanation"]),
        (Fate.UNKNOWN, False, ["A: survivors with no explanation"]),
        (Fate.RULES, True, ["A: explanations with no survivor"]),
        (Fate.UNREACHED, False, ["A: not compiled, or not reached"]),
    ],
)
def test_the_benchmark_wants_survivors_and_explanations_to_match(fate, explained, missed):
    one = source("a").mutants()[0]
    score = Score([Result(one, fate)], {one.key: "A reason."} if explained else {})
    assert [figure.what for figure in figures("A", score) if figure.missed] == missed
    assert score.passed == (not missed)


@pytest.mark.parametrize("channel", CHANNELS)
def test_each_explanation_names_a_mutant(channel):
    keys = [each.key for each in source(channel).mutants()]
    assert len(set(keys)) == len(keys)
    assert explanations(channel).keys() <= set(keys)
