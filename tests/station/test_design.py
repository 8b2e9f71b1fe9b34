import pytest

from interlocking.station.design import design_checks, failures
from interlocking.station.loader import bundled_stations, load_station, parse_station
from interlocking.station.table import derive_table
from tests.station.test_distances import case, plain


def failed(station):
    checks = design_checks(station, derive_table(station))
    return {(one.check, one.subject): (one.found, one.needed) for one in checks if not one.passed}


@pytest.mark.parametrize("name", bundled_stations())
def test_the_bundled_stations_pass(name):
    assert failed(load_station(name)) == {}


def timed(name, timings):
    return case(name, ("ends: {", f"timings: {{{timings}}}\nends: {{"))


@pytest.mark.parametrize(
    ("station", "check", "subject", "figures"),
    [
        (
            case("short-approach", ("length: 2000", "length: 300")),
            "approach length",
            "signal H",
            (400, 927),
        ),
        (
            case("short-approach", ("name: H,", "name: H, approach: NEAR,")),
            "approach length",
            "signal H",
            (100, 927),
        ),
        (
            case(
                "short-block",
                ("name: S1,", "name: S1, approach: A,"),
                ("name: S2,", "name: S2, approach: B,"),
            ),
            "approach length",
            "signal S2",
            (150, 3150),
        ),
        (case("short-block"), "signal spacing", "route S1-S2", (150, 1411)),
        (case("crossing-in-overlap"), "overlap length", "signal X", (30, 98)),
        (
            case("crossing-on-line", ("length: 2000", "length: 400")),
            "crossing warning time",
            "crossing Road from 'west'",
            (12, 30),
        ),
        (
            case("crossing-on-line", ("[LC]}", "[LC], warning: 10}")),
            "crossing warning time",
            "crossing Road",
            (10, 20),
        ),
        (timed("short-approach", "cancel_train: 6"), "delay cancel_train", "signal H", (6, 51.7)),
        (timed("short-approach", "cancel_short: 1"), "delay cancel_short", "signal H", (1, 4)),
        (timed("short-approach", "release: 30"), "delay release", "signal H", (30, 51.7)),
        (timed("short-approach", "restart_hold: 30"), "delay restart_hold", "signal H", (30, 51.7)),
        (timed("yard", "cancel_shunt: 8"), "delay cancel_shunt", "signal M1", (8, 15)),
        (timed("overlap", "overlap: 30"), "delay overlap", "signal X", (30, 180.2)),
    ],
)
def test_each_check_catches_a_planted_fault_with_both_figures(station, check, subject, figures):
    assert failed(station)[check, subject] == figures


def test_a_signal_that_is_always_approached_or_has_only_a_buffer_behind_it_needs_no_length():
    signals = ["name: H, at: j1, into: S1, approach: []", "name: OUT, at: j2, into: S1"]
    assert not failed(parse_station(plain([50, 900, 50], signals, east="buffer")))


def test_a_delay_that_is_too_short_everywhere_is_told_once():
    station = timed("two-loops", "cancel_train: 6")
    [line] = failures(design_checks(station, derive_table(station)))
    assert line.startswith("delay cancel_train of signal ") and "also too short for" in line
