"""Seeded rounds. `make bench` runs 1,000 of them."""

import pytest

from interlocking.core.memory import Memory
from interlocking.core.standby import cycle, lookout
from simulator.field import lines
from tests.standby.rounds import any_failures, single_failures


@pytest.mark.parametrize("lines", [1, 2, 3])
def test_no_single_failure_drops_a_signal_or_loses_a_lock(lines):
    done = single_failures(seed=lines, rounds=12, lines=lines)
    assert done["takeovers"] >= 2


@pytest.mark.parametrize("seed", range(4))
def test_failures_that_pile_up_leave_the_station_safe_and_able_to_recover(seed):
    any_failures(seed, count=15, lines=1 + seed)


def test_the_rounds_catch_a_takeover_that_comes_too_late(monkeypatch):
    monkeypatch.setattr(lookout, "LEASE_MS", 1100)
    with pytest.raises(AssertionError, match=r"A1 shows stop|afresh|looking for|silent"):
        single_failures(seed=1, rounds=12, lines=1)


def test_the_rounds_catch_a_rejoin_that_loses_the_locks(monkeypatch):
    def mirror(self, entry, sound=cycle.StandbyCycle._mirror):
        sound(self, entry)
        self._disputed = False

    monkeypatch.setattr(Memory, "put_into", lambda self, evaluator: None)
    monkeypatch.setattr(cycle.StandbyCycle, "_mirror", mirror)
    with pytest.raises(AssertionError, match=r"A1 shows stop|unlocked|two histories"):
        single_failures(seed=1, rounds=12, lines=1)


def test_the_rounds_catch_a_line_that_obeys_both_sets(monkeypatch):
    def receive(self, role, stamp, body, now_ms, set_number=0, sound=lines.Line.receive):
        if set_number != self.holder:
            self._lease_ends_ms, self.last = 0, stamp
        return sound(self, role, stamp, body, now_ms, set_number)

    monkeypatch.setattr(lines.Line, "receive", receive)
    with pytest.raises(AssertionError, match="two histories"):
        single_failures(seed=1, rounds=12, lines=1)
