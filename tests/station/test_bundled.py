"""What a signalling engineer would check in the control tables of the bundled stations."""

from __future__ import annotations

from functools import cache
from itertools import combinations

import pytest

from interlocking.station.advice import warnings_of
from interlocking.station.loader import load_station
from interlocking.station.plan import Position, Track
from interlocking.station.table import derive_table

BUNDLED = ("loop", "central", "junction")
BRAKING_M_S2 = 0.5


@cache
def bundled(name):
    station = load_station(name)
    return station, derive_table(station)


def routes(name):
    return bundled(name)[1].routes


def clashing(name, wanted):
    return [(a, b) for a, b in combinations(wanted.split(), 2) if b in routes(name)[a].conflicts]


def braking_m(speed_kmh):
    return (speed_kmh / 3.6) ** 2 / (2 * BRAKING_M_S2)


def test_each_station_has_its_own_code():
    assert len({bundled(name)[0].code for name in BUNDLED}) == len(BUNDLED)


@pytest.mark.parametrize("name", BUNDLED)
def test_every_flank_is_protected_and_there_is_no_warning(name):
    assert not warnings_of(*bundled(name))
    assert not bundled(name)[1].open_flanks


@pytest.mark.parametrize("name", BUNDLED)
def test_every_signal_section_and_lie_of_points_is_used(name):
    station, rows = bundled(name)[0], routes(name).values()
    assert {row.entry for row in rows} == station.signals.keys()
    white = {signal.name for signal in station.signals.values() if signal.starts_shunts}
    assert {row.entry for row in rows if row.kind == "shunt"} == white
    approaches = {station.joints[end][0].section for end in station.line_ends}
    assert {section for row in rows for section in row.sections} | approaches == {*station.sections}
    lies = {(station.drive_of[p], lie) for row in rows for p, lie in row.points.items()}
    assert lies == {(drive, lie) for drive in station.drives for lie in Position}


@pytest.mark.parametrize("name", BUNDLED)
def test_a_train_can_stop_from_line_speed_at_any_signal(name):
    station, table = bundled(name)
    for end in station.line_ends:
        (approach,) = station.joints[end]
        assert approach.length_m > braking_m(approach.speed_kmh or station.speed_kmh)
        assert any(station.approach(s) == approach.section for s in station.signals.values())
    for path in table.paths.values():
        if path.kind == "train" and path.exit in station.signals:
            length_m = sum(passage.piece.length_m for passage in path.passages)
            assert length_m > braking_m(station.speed_kmh), (path.entry, path.exit)


@pytest.mark.parametrize(
    ("name", "together"),
    [
        ("loop", "Н-Н2 Ч-Ч1"),
        ("loop", "Н2-Ясенів Ч1-Вербівка"),
        ("central", "B1-N N-N1 N1-east-1 B2-CH CH-CH2 CH2-west-2"),
        ("central", "N-N3 N5-east-1 CH-CH4 CH2-west-2"),
        ("central", "N-N5 ND-N4 CH-CH2 CHD-CH1"),
        ("central", "N-N1 N1-east-1 CH4-ND/shunt"),
        ("junction", "N-N1 N1-NM1 NM1-east-1 CH-CHM2 CHM2-CH2 CH2-west-2"),
        ("junction", "NM1-branch-1 CHB-CHM2"),
        ("junction", "NM1-east-1 CHB-CHM2 CHM2-bay N-N7"),
        ("junction", "N-N3 N3-NM1 CH5-headshunt/shunt N7-M4/shunt CH4-west-2 M7-neck/shunt"),
    ],
)
def test_parallel_movements_do_not_conflict(name, together):
    assert not clashing(name, together)


@pytest.mark.parametrize(
    ("name", "rivals"),
    [
        ("loop", "Н-Н1 Ч-Ч1"),
        ("central", "N-N4 CH2-west-2"),
        ("central", "CH-CH2 M4-CHD/shunt"),
        ("junction", "NM1-branch-1 CH-CHM2"),
    ],
)
def test_crossing_movements_conflict(name, rivals):
    assert clashing(name, rivals)


def test_block_signals_have_one_route_that_hinders_no_other():
    station = bundled("central")[0]
    blocks = [signal.name for signal in station.signals.values() if signal.automatic]
    assert len(blocks) == 2
    for block in blocks:
        (route,) = (row for row in routes("central").values() if row.entry == block)
        assert route.kind == "train" and not route.conflicts


@pytest.mark.parametrize(("name", "traps"), [("central", {"18"}), ("junction", {"15", "22", "23"})])
def test_flank_protection_holds_trap_points_shut_and_never_open(name, traps):
    drive_of = bundled(name)[0].drive_of
    held = {(drive_of[p], lie) for row in routes(name).values() for p, lie in row.flank.items()}
    for trap in traps:
        assert (drive_of[trap], Position.NORMAL) in held
        assert (drive_of[trap], Position.REVERSE) not in held


def test_the_double_junction_turns_trains_away_from_the_diamond():
    assert routes("junction")["CH-CHM2"].flank == {"4": Position.NORMAL}
    assert routes("junction")["NM1-branch-1"].flank == {"2": Position.REVERSE}


@pytest.mark.parametrize(
    ("name", "out", "back"),
    [
        ("central", "CH3-ND/shunt", "M1-N4/shunt"),
        ("central", "N4-CHD/shunt", "M2-CH5/shunt"),
        ("central", "M4-CHD/shunt", "M2-siding/shunt"),
        ("loop", "Н1-Ч/shunt", "М2-Ч2/shunt"),
        ("junction", "CH5-headshunt/shunt", "M5-N9/shunt"),
    ],
)
def test_a_shunt_can_reverse_in_a_plain_section(name, out, back):
    station, last = bundled(name)[0], routes(name)[out].sections[-1]
    assert station.is_plain(last)
    assert station.approach(station.signals[routes(name)[back].entry]) == last


def test_central_takes_trains_from_every_line_into_every_track_and_out_again():
    station, table = bundled("central")
    for track in "12345":
        (piece,) = station.sections[f"{track}P"]
        assert isinstance(piece, Track) and piece.length_m == 850
        for way, end in (("N", "east-1"), ("CH", "west-2")):
            assert table.find("train", way, way + track)
            assert table.find("train", f"{way}D", way + track)
            assert table.find("train", way + track, end)
            assert station.signals[way].call_on and station.signals[way + track].shunt


def test_junction_is_large_and_has_a_diamond():
    station = bundled("junction")[0]
    assert len(station.points) >= 30 and station.diamonds


def test_each_kind_of_equipment_is_in_some_station():
    assert set(bundled("loop")[0].single_lines) == set(bundled("loop")[0].line_ends)
    assert bundled("central")[0].areas == {"goods": ("16", "18")}
    assert routes("central")["N1-east-1"].fouling == ("14SP",)
    through = routes("junction")["N-N1"]
    assert (
        through.overlap_points and through.crossings == routes("junction")["CH2-west-2"].crossings
    )


def test_a_shunt_can_turn_back_behind_a_signal_with_two_sections_of_its_route_left():
    station = bundled("junction")[0]
    assert routes("junction")["N1-NM1/shunt"].sections == ("12-16SP", "6SP", "1JP")
    assert station.approach(station.signals["M14"]) == "6SP"
    assert routes("junction")["M14-CH3/shunt"].sections[0] == "12-16SP"
