"""R8, R9, R12: approach locking over the stopping distance, and warnings in time."""

import pytest

from tests.logic.bench import SHORT_DELAY, TRAIN_DELAY
from tests.logic.stations import case

# D stands 2,500 m behind H, and only NEAR is within the stopping distance of H.
LONG_BLOCK = """
tracks:
  - {section: A, ends: [west, d], length: 900}
  - {section: FAR, ends: [d, n], length: 1500}
  - {section: NEAR, ends: [n, h], length: 1000}
  - {section: B, ends: [h, east], length: 900}
signals:
  - {name: D, at: d, into: FAR}
  - {name: H, at: h, into: B, call_on: true}
ends: {west: line, east: line}
"""


def cancel_time(bench, signal, section):
    bench.do(f"cancel {signal}")
    return bench.cycles_until(lambda: section not in bench.locked(), 3000)


@pytest.mark.parametrize(
    ("changes", "section", "delay"),
    [
        ((), "NEAR", TRAIN_DELAY),
        ((), "FAR", TRAIN_DELAY),
        ((("length: 100", "length: 1000"),), "FAR", SHORT_DELAY),
        ((("name: H,", "name: H, approach: NEAR,"),), "FAR", SHORT_DELAY),
        ((("name: H,", "name: H, approach: [],"),), "SIDE", TRAIN_DELAY),
    ],
)
def test_a_train_anywhere_on_the_approach_gives_the_long_delay(build, changes, section, delay):
    bench = build(case("short-approach", *changes))
    bench.clear_signal("set H east")
    bench.occupy(section)
    assert cancel_time(bench, "H", "1SP") == delay + 1


def test_a_train_that_has_passed_the_signal_in_rear_locks_for_as_long_as_the_block_needs(build):
    bench = build(LONG_BLOCK)
    bench.clear_signal("set H east", "set D H")
    bench.occupy("FAR")
    assert cancel_time(bench, "H", "B") == 2130 + 1


def test_it_does_so_for_a_call_on_too(build):
    bench = build(LONG_BLOCK)
    bench.clear_signal("set D H")
    bench.confirm("call-on H")
    bench.occupy("FAR")
    assert cancel_time(bench, "H", "B") > TRAIN_DELAY


def test_a_driver_who_can_stop_on_sight_needs_no_more_than_the_approach(build):
    bench = build(LONG_BLOCK + "speed: 70")
    bench.clear_signal("set H east", "set D H")
    bench.occupy("FAR")
    assert cancel_time(bench, "H", "B") == SHORT_DELAY + 1


def blocks(*lengths):
    """Signals G0, G1, ... at 160 km/h, which needs 1,411 m to brake."""
    tracks = (
        f"  - {{section: B{n}, ends: [j{n}, j{n + 1}], length: {length}}}\n"
        for n, length in enumerate(lengths)
    )
    signals = (f"  - {{name: G{n}, at: j{n}, into: B{n}}}\n" for n in range(len(lengths)))
    ends = f"ends: {{j0: line, j{len(lengths)}: line}}"
    return f"speed: 160\ntracks:\n{''.join(tracks)}signals:\n{''.join(signals)}{ends}"


@pytest.mark.parametrize(
    ("lengths", "aspects"),
    [
        ((3000, 1411, 900), ["green", "yellow"]),
        ((3000, 1410, 900), ["yellow", "yellow"]),
        ((3000, 500, 500, 400, 900), ["yellow"] * 4),
        ((3000, 500, 500, 500, 900), ["green", "yellow", "yellow", "yellow"]),
    ],
)
def test_the_first_warning_stands_a_braking_distance_from_the_stop(build, lengths, aspects):
    bench = build(blocks(*lengths))
    bench.clear_signal(*(f"set G{n} G{n + 1}" for n in range(len(aspects))))
    bench.run(2)
    assert [bench.aspect(f"G{n}") for n in range(len(aspects))] == aspects


def test_an_open_neighbour_gives_room_and_a_closed_one_is_warned_of_further_back(build):
    bench = build(blocks(3000, 150))
    bench.clear_signal("set G1 j2", "set G0 G1")
    assert bench.aspect("G0") == "green"
    bench.status("neighbour-open", "j2", value=False)
    assert bench.aspect("G0") == bench.aspect("G1") == "yellow"


def test_a_dark_signal_holds_the_automatic_one_behind_it_until_it_is_repaired(build):
    bench = build(case("dark-signal"))
    bench.run(3)
    assert bench.aspect("BLOCK") == "yellow"
    bench.status("alight", "HOME", value=False)
    assert bench.aspect("BLOCK") == "stop"
    assert bench.refusal("reopen BLOCK") == ("R12", "HOME")
    bench.status("alight", "HOME", value=True)
    assert bench.aspect("BLOCK") == "yellow"


def test_a_worked_signal_is_held_by_a_dark_one_only_while_it_works_automatically(build):
    bench = build(LONG_BLOCK)
    bench.status("alight", "H", value=False)
    bench.clear_signal("set D H")
    bench.do("auto-on D")
    bench.run()
    assert bench.aspect("D") == "stop"
