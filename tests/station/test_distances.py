"""Approaches, braking room, lines, near sections and the times that follow from them."""

from pathlib import Path

import pytest

from interlocking.errors import InputError
from interlocking.station import crossing_ways, delays
from interlocking.station.approaches import approach_of
from interlocking.station.lines import lines_of
from interlocking.station.loader import parse_station
from interlocking.station.room import Room
from interlocking.station.table import derive_table
from tests.station.plans import LOOP, edited, table_of

CASES = Path(__file__).parents[1] / "cases"


def case(name, *changes):
    return parse_station(edited((CASES / name / "station.yaml").read_text("utf-8"), *changes))


def plain(lengths, signals, more="", east="line"):
    """Sections S0, S1, ... between joints j0, j1, ..."""
    tracks = "".join(
        f"  - {{section: S{n}, ends: [j{n}, j{n + 1}], length: {length}}}\n"
        for n, length in enumerate(lengths)
    )
    listed = "".join(f"  - {{{signal}}}\n" for signal in signals)
    ends = f"ends: {{j0: line, j{len(lengths)}: {east}}}"
    return f"name: Plain\ncode: 1\ntracks:\n{tracks}signals:\n{listed}{ends}\n{more}"


# At 100 km/h a train needs 551.1 m to brake, and runs 111.1 m in the reaction time.
@pytest.mark.parametrize(("middle", "approach"), [(562, ("S2", "S1", "S0")), (563, ("S2", "S1"))])
def test_the_approach_reaches_back_over_the_stopping_distance(middle, approach):
    text = plain([900, middle, 100, 900], ["name: H, at: j3, into: S3"])
    assert table_of(text).routes["H-j4"].approach == approach


def test_the_approach_goes_through_converging_tracks_and_past_signals():
    text = edited(
        LOOP,
        (
            "[f, east], length: 900}",
            "[f, g], length: 100}\n  - {section: F, ends: [g, east], length: 900}",
        ),
        ("ends: {", "  - {name: OUT, at: g, into: F}\nends: {"),
    )
    assert set(table_of(text).routes["OUT-east"].approach) == {"E", "2S", "M", "L"}


def test_a_fast_piece_behind_a_slow_one_counts_at_its_own_speed():
    text = plain([900, 900, 500, 900], ["name: H, at: j3, into: S3"], "speed: 40")
    assert table_of(text).routes["H-j4"].approach == ("S2",)
    fast = edited(text, ("j2], length: 900", "j2], length: 900, speed: 160"))
    assert table_of(fast).routes["H-j4"].approach == ("S2", "S1", "S0")


def test_a_shunt_route_has_the_approach_of_a_shunt_movement():
    text = plain([900, 70, 10, 900], ["name: H, at: j3, into: S3, shunt: true"], east="buffer")
    routes = table_of(text).routes
    assert routes["H-j4/shunt"].approach == ("S2", "S1")
    assert routes["H-j4"].approach == ("S2", "S1", "S0")


@pytest.mark.parametrize(
    ("key", "approach"), [("[NEAR]", ("NEAR",)), ("NEAR", ("NEAR",)), ("[]", ())]
)
def test_a_station_file_overrides_the_approach(key, approach):
    station = case("short-approach", ("name: H,", f"name: H, approach: {key},"))
    assert derive_table(station).routes["H-east"].approach == approach


def test_the_outer_approach_adds_the_warning_time():
    station = parse_station(plain([900, 700, 700, 900], ["name: H, at: j3, into: S3"]))
    signal = station.signals["H"]
    assert approach_of(station, signal) == ("S2",)
    assert approach_of(station, signal, extra_s=30) == ("S2", "S1", "S0")


def test_routes_feed_every_signal_within_braking_distance_of_their_exit():
    station = case("short-block")
    assert Room(station, derive_table(station).paths).feeding == {
        "S1": ["S0-S1"],
        "S2": ["S0-S1", "S1-S2"],
    }
    slow = case("short-block", ("speed: 160", "speed: 70"))
    assert not any(Room(slow, derive_table(slow).paths).feeding.values())


@pytest.mark.parametrize(
    ("block", "timings", "delay_s"),
    [
        (1700, "{}", 180),
        (4000, "{}", 284),
        (4000, "{cancel_train: 300}", 300),
        (4000, "{cancel_train: 6}", 6),
    ],
)
def test_the_cancel_delay_grows_behind_a_long_block_unless_the_file_cuts_it(
    block, timings, delay_s
):
    signals = ["name: A, at: j1, into: S1", "name: B, at: j2, into: S2"]
    station = parse_station(plain([900, block, 900], signals, f"timings: {timings}"))
    assert round(delays.cancel_s(station, station.signals["B"])) == delay_s


@pytest.mark.parametrize(("length", "running_in_s", "overlap_s"), [(100, 43, 60), (1050, 180, 180)])
def test_running_in_and_the_overlap_follow_the_length_of_the_track(length, running_in_s, overlap_s):
    station = case("overlap", ("length: 1050", f"length: {length}"))
    signal = station.signals["X"]
    assert round(delays.running_in_s(station, signal)) == running_in_s
    assert round(delays.overlap_s(station, signal)) == overlap_s


def sections_of_lines(station):
    return [set(line.sections) for line in lines_of(station)]


def test_a_line_to_a_neighbour_runs_in_to_the_home_signal():
    assert sections_of_lines(case("block-post")) == [{"L2", "L3", "L4"}]


BOTH_WAYS = ["name: E, at: j1, into: S1", "name: W, at: j1, into: S0"]


@pytest.mark.parametrize(
    ("lengths", "signals", "key", "is_line"),
    [
        ([750, 751], BOTH_WAYS, "", True),
        ([750, 750], BOTH_WAYS, "", False),
        ([900, 900], BOTH_WAYS[:1], "", False),
        ([900, 900], BOTH_WAYS, "single_line: false, ", False),
        ([100, 100], BOTH_WAYS[:1], "single_line: true, ", True),
    ],
)
def test_a_stretch_has_a_direction_by_its_shape_or_by_its_key(lengths, signals, key, is_line):
    text = edited(plain(lengths, signals), ("{section: S1", f"{{{key}section: S1"))
    assert sections_of_lines(parse_station(text)) == [{"S0", "S1"}] * is_line


def test_routes_towards_each_other_on_a_line_conflict_and_those_that_part_do_not():
    routes = derive_table(case("two-loops")).routes
    assert "EC1-B4" in routes["WN1-B1"].conflicts and "WN1-B1" in routes["EC1-B4"].conflicts
    assert "B2-WCH" not in routes["B3-EH"].conflicts
    assert "B3-EH" not in routes["WN1-B1"].conflicts


def test_a_route_into_a_fouling_section_conflicts():
    routes = derive_table(case("fouling")).routes
    assert "M1-M3/shunt" in routes["H-east"].conflicts
    assert "H-east" in routes["M1-M3/shunt"].conflicts


def near(station):
    return crossing_ways.near_sections(station, station.crossings["Road"])


def test_a_crossing_watches_its_warning_time_on_both_sides_up_to_a_signal_that_faces_it():
    assert near(case("crossing-on-line", ("speed: 120", "speed: 100"))) == ["A", "B"]
    assert near(case("crossing-on-line", ("[LC]}", "[LC], warning: 40}"))) == ["A", "B", "C"]
    assert near(case("crossing-in-overlap")) == ["C"]


def test_the_search_from_a_crossing_is_bounded(monkeypatch):
    monkeypatch.setattr(crossing_ways, "MAX_WAYS", 1)
    with pytest.raises(InputError, match="too many ways lead to crossing Road"):
        case("crossing-on-line")
