"""Judges every mutant of a channel, and holds the survivors against their explanations."""

import tomllib
from collections import Counter
from functools import cache
from pathlib import Path

from simulator.campaign.workers import seldom_collecting
from tests.mutation.judge import KILLED, KILLED_ALONE, SURVIVED, Fate, Judge
from tests.mutation.mutants import Source
from tests.mutation.replay import Replay
from tests.mutation.suite import Suite, cases

_replay = cache(Replay)


def explanations(channel):
    """Why each survivor is harmless, by the mutant's key."""
    path = Path(__file__).with_name("survivors.toml")
    survivors = tomllib.loads(path.read_text(encoding="utf-8"))["survivor"]
    return {each[channel]: each["why"] for each in survivors if channel in each}


def results(channel, containing=""):
    judge = Judge(Source(channel), Suite(channel, cases()), _replay())
    with seldom_collecting():
        yield from (judge.judge(each) for each in judge.mutants() if containing in each.key)


class Score:
    def __init__(self, judged, explained):
        judged = list(judged)
        self.mutants = len(judged)
        self.fates = Counter(each.fate for each in judged)
        self.killed = sum(self.fates[fate] for fate in KILLED)
        self.killed_alone = sum(self.fates[fate] for fate in KILLED_ALONE)
        self.untried = self.fates[Fate.BROKEN] + self.fates[Fate.UNREACHED]
        survivors = {each.mutant.key for each in judged if each.fate in SURVIVED}
        self.unexplained = sorted(survivors - explained.keys())
        self.stale = sorted(explained.keys() - survivors)

    @property
    def passed(self):
        return not (self.untried or self.unexplained or self.stale)
