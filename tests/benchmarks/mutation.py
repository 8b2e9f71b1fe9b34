from tests.benchmarks.figure import Figure
from tests.logic.bench import CHANNELS
from tests.mutation.judge import KILLED, SURVIVED
from tests.mutation.score import Score, explanations, results


def score():
    """`python -m tests.mutation a` names the mutants behind these figures."""
    for channel in CHANNELS:
        yield from figures(channel.upper(), Score(results(channel), explanations(channel)))


def figures(name, found):
    yield Figure(f"{name}: mutants", found.mutants)
    for fate in (*KILLED, *SURVIVED):
        yield Figure(f"{name}: {fate}", found.fates[fate])
    for what, count in (("killed", found.killed), ("killed alone", found.killed_alone)):
        yield Figure(f"{name}: {what}", round(100 * count / found.mutants, 1), "%")
    yield Figure(f"{name}: not compiled, or not reached", found.untried, at_most=0)
    yield Figure(f"{name}: survivors with no explanation", len(found.unexplained), at_most=0)
    yield Figure(f"{name}: explanations with no survivor", len(found.stale), at_most=0)
