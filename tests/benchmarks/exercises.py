"""What the tests have no time for: other seeds, and every run played to its end."""

from simulator.training.grading import grade, load_actions, parse_actions
from simulator.training.loader import bundled_names, load_exercise
from tests.benchmarks.figure import Figure
from tests.training.lessons import programs_for

SEEDS = range(1, 4)


def _graded(exercise, path, seed=0):
    station = exercise.station
    actions = load_actions(path, station) if path else parse_actions("", station)
    return grade(exercise, actions, seed, programs=programs_for(exercise))


def solutions():
    exercises = [load_exercise(name) for name in bundled_names()]
    models = [_graded(one, one.solution, seed) for one in exercises for seed in SEEDS]
    lowest = min(result.score if result.passed else 0 for result in models)
    yield Figure(f"lowest score of {len(models)} runs of model solutions", lowest, at_least=95)
    idle = [_graded(one, None).passed for one in exercises]
    yield Figure(f"of {len(idle)} exercises, passed by doing nothing", sum(idle), at_most=0)
    reckless = [_graded(one, one.reckless).passed for one in exercises if one.reckless]
    yield Figure(f"of {len(reckless)} reckless solutions, passed", sum(reckless), at_most=0)
