"""The rule suite as a killer: its very tests, run on a mutant's logic in place of the channel's."""

import inspect
import sys
from collections import defaultdict
from importlib import import_module
from itertools import product
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest

from tests.logic import conftest
from tests.logic.bench import Channel
from tests.mutation.stations import bench_for, design_for
from tests.mutation.tape import Recorded, Tape

MODULES = (
    *(f"tests.logic.{p.stem}" for p in sorted(Path(conftest.__file__).parent.glob("test_*.py"))),
    "tests.mutation.test_rules",
    "tests.mutation.test_call_on_rules",
)


class Case(NamedTuple):
    """A test with one choice of its parameters."""

    function: object
    parameters: dict

    def __str__(self):
        return f"{self.function.__module__}.{self.function.__name__}"

    def run(self, build):
        values = {**self.parameters, "build": build}

        def call(function):
            for name in inspect.signature(function).parameters:
                if name not in values:
                    values[name] = call(_fixture(self.function, name))
            return function(*(values[name] for name in inspect.signature(function).parameters))

        call(self.function)


def _fixture(test, name):
    found = getattr(sys.modules[test.__module__], name, None) or getattr(conftest, name, None)
    return getattr(found, "__wrapped__", None)


def _uses_a_bench(test, function):
    names = inspect.signature(function).parameters
    fixtures = filter(None, (_fixture(test, name) for name in names))
    return "build" in names or any(_uses_a_bench(test, each) for each in fixtures)


def _choices(mark):
    names, rows = mark.args
    names = names.replace(",", " ").split() if isinstance(names, str) else names
    for row in rows:
        values = row.values if hasattr(row, "marks") else row if len(names) > 1 else [row]
        yield dict(zip(names, values, strict=True))


def cases(modules=MODULES):
    """The tests that work one channel on a bench."""
    for module in map(import_module, modules):
        for name, test in vars(module).items():
            if name.startswith("test_") and _uses_a_bench(test, test):
                marks = [m for m in getattr(test, "pytestmark", ()) if m.name == "parametrize"]
                for choice in product(*map(_choices, marks)):
                    yield Case(test, {key: value for one in choice for key, value in one.items()})


class _Use(NamedTuple):
    case: Case
    cycles: int
    rows: np.ndarray
    reasons: dict


class Suite:
    """Runs each test once on the sound channel, to learn which tests a mutant can affect."""

    def __init__(self, channel, tests):
        self._channel, self._tapes, self._uses = channel, {}, defaultdict(list)
        for case in tests:
            self._record(case)
        for uses in self._uses.values():
            uses.sort(key=lambda use: use.cycles)

    @property
    def stations(self):
        """The most tested first."""
        return sorted(self._tapes, key=lambda text: -len(self._uses[text]))

    def killer(self, text, logic_of):
        """A test on this station that fails. `logic_of` compiles the mutant for a station."""
        if text not in self._tapes:
            return None
        differs = self._tapes[text].differences(logic_of(text).netlist)
        affected = (use.case for use in self._uses[text] if differs[use.rows].any())
        return self._first_failure(affected, logic_of)

    def killer_by_reason(self, text, logic_of):
        """The same, among the tests in which it refuses for another reason."""
        if text not in self._tapes:
            return None
        logic = logic_of(text)
        words = self._tapes[text].words(logic.netlist)
        affected = (
            use.case
            for use in self._uses[text]
            if any(
                logic.explain(command, words[:, row // 64] >> np.uint64(row % 64)) != reason
                for (row, command), reason in use.reasons.items()
            )
        )
        return self._first_failure(affected, logic_of)

    def _record(self, case):
        made = []

        def channel(text, clean):
            design = design_for(text)
            tape = self._tapes.setdefault(text, Tape(design.logic[self._channel].netlist))
            made.append((text, Recorded(design, self._channel, clean, tape)))
            return made[-1][1]

        self._run(case, channel)
        for text, each in made:
            rows = np.array(sorted(each.rows), int)
            self._uses[text].append(_Use(case, each.cycles, rows, each.reasons_given))

    def _first_failure(self, tests, logic_of):
        def channel(text, clean):
            design = SimpleNamespace(logic={self._channel: logic_of(text)})
            return Channel(design, self._channel, clean)

        for case in tests:
            try:
                self._run(case, channel)
            # The bench has no name for lamps that make no aspect, and fails with a KeyError.
            except (AssertionError, KeyError, TypeError, pytest.fail.Exception):
                return case
        return None

    def _run(self, case, channel):
        def build(text, clean=True):
            bench = bench_for(self._channel, text, clean)
            bench.channel = channel(text, clean)
            return bench

        case.run(build)
