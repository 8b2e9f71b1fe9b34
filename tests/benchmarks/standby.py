from collections import Counter

from tests.benchmarks.figure import Figure
from tests.standby.rounds import SINGLE, any_failures, single_failures

_STATIONS, _ROUNDS = 20, 50
_PILES, _FAILURES = 200, 20


def virtual_rounds():
    done, failed = Counter(), 0
    for seed in range(_STATIONS):
        try:
            done += single_failures(seed, _ROUNDS, lines=1 + seed % 4)
        except AssertionError as error:
            failed += 1
            print(f"seed {seed}: {error}")
    yield Figure("rounds passed", sum(done[kind] for kind in SINGLE), at_least=_STATIONS * _ROUNDS)
    for kind in (*SINGLE, "takeovers"):
        yield Figure(f"  {kind}", done[kind])
    restarts = 0
    for seed in range(_PILES):
        try:
            restarts += any_failures(seed, _FAILURES, lines=1 + seed % 4)
        except AssertionError as error:
            failed += 1
            print(f"piled up, seed {seed}: {error}")
    yield Figure(f"of {_PILES} runs with piled-up failures, started afresh", restarts)
    yield Figure("runs that failed", failed, at_most=0)
