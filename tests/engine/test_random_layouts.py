"""Whole stations on random layouts, under random commands and trains."""

import os
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import Phase, given, note, settings
from hypothesis import strategies as st

from interlocking.station.table import derive_table
from simulator.field.world import World
from tests.engine.random_layouts import knot, railway
from tests.engine.random_shift import Shift

# For a longer search, set RANDOM_LAYOUTS to the number of layouts of each kind.
EXAMPLES = int(os.environ.get("RANDOM_LAYOUTS", "2"))
CYCLES = 1800


@pytest.mark.parametrize("layout", [railway, knot])
def test_there_is_never_a_mismatch_or_a_hazard(layout):
    seen = Counter()

    # One seed is no simpler than another, so there is nothing to shrink.
    @settings(max_examples=EXAMPLES, phases=[Phase.generate])
    @given(st.integers(0, 2**32))
    def work(seed):
        text, station = layout(seed)
        shift = Shift(station, derive_table(station), seed).work(CYCLES)
        note(f"The station file:\n{text}\nThe scenario:\n" + "\n".join(shift.steps))
        assert not shift.trouble
        seen.update(shift.seen)

    work()
    assert min(seen[what] for what in ("proceeds", "whites", "sections entered")) >= 5, seen
    assert min(seen[step] for step in ("set", "shunt", "cancel", "confirm", "fault")), seen


def troubles(edit=lambda table: table):
    for seed in range(10):
        station = railway(seed, sizes=[17])[1]
        yield Shift(station, edit(derive_table(station)), seed).work(CYCLES).trouble


def test_a_table_that_lacks_sections_is_a_mismatch():
    def shortened(table):
        rows = {name: replace(r, sections=r.sections[:1]) for name, r in table.routes.items()}
        return replace(table, routes=rows)

    assert next(filter(None, troubles(shortened))).startswith("protective")


def test_detectors_that_miss_trains_are_a_hazard(monkeypatch):
    monkeypatch.setattr(World, "detects_clear", lambda *_: True)
    assert "proceed-to-occupied" in next(filter(None, troubles()))
