"""Flank points that routes compete for, and the keys that override a flank."""

import json

import pytest

from interlocking.station.loader import load_station, parse_station
from interlocking.station.plan import Position
from interlocking.station.table import derive_table
from interlocking.station.table_differences import differences
from interlocking.station.table_file import load_table
from interlocking.station.table_json import to_json
from interlocking.station.writer import station_text
from tests.station.plans import DIAMOND, SIDING, TWO_CROSSOVERS, edited, problems_of, table_of
from tests.station.test_distances import CASES

N, R = Position.NORMAL, Position.REVERSE
TURNBACK = (CASES / "turnback/station.yaml").read_text()


def flank(text, name):
    route = table_of(text).routes[name]
    return route.flank, set(route.flank_space)


def test_two_independent_routes_both_fall_back_to_the_next_protection():
    routes = table_of(TURNBACK).routes
    assert flank(TURNBACK, "SA-ae") == flank(TURNBACK, "SB-be") == ({}, {"3SP"})
    assert "SB-be" not in routes["SA-ae"].conflicts


def test_points_that_only_one_route_wants_are_held():
    only_one = TURNBACK + "routes: [{entry: SA, exit: ae}, {entry: SM, exit: bw}]"
    assert flank(only_one, "SA-ae") == ({"3": R}, set())


def test_the_next_protection_may_be_further_points():
    text = edited(
        TURNBACK,
        ("  - {name: SM, at: m, into: 3SP}\n", "  - {name: SM, at: k, into: 4SP}\n"),
        ("[m, stop]", "[k, stop]"),
        ("signals:", "  - {name: 4, section: 4SP, toe: k, normal: sand, reverse: m}\nsignals:"),
        ("stop: buffer", "stop: buffer, sand: buffer"),
    )
    assert flank(text, "SA-ae") == ({"4": N}, {"3SP"})


def test_a_route_yields_the_points_that_its_onward_route_needs():
    text = edited(
        TWO_CROSSOVERS,
        ("name: 2,", "name: 2, paired: 3,"),
        ("normal: um, reverse: y", "normal: y, reverse: um"),
    )
    text += "  - {name: V, at: um, into: 3S}\n"
    routes = table_of(text).routes
    assert routes["V-ue"].points == {"3": R} and "2" not in routes["U-V"].flank
    assert "2S" in routes["U-V"].flank_space and "V-ue" not in routes["U-V"].conflicts


def test_the_space_leaves_out_track_where_trains_wait_to_go_the_other_way():
    text = edited(
        TURNBACK,
        ("normal: u, reverse: v", "normal: w, reverse: v"),
        ("points:", "  - {section: WAIT, ends: [u, w], length: 300}\npoints:"),
        ("ends: {", "  - {name: AWAY, at: w, into: 3SP}\nends: {"),
    )
    assert flank(text, "SA-ae") == ({}, {"3SP"})
    assert flank(text + "flank_clear: true", "SA-ae") == ({}, {"WAIT", "3SP"})


def test_a_file_can_ask_for_every_flank_space_to_be_clear():
    text = edited(
        SIDING,
        ("toe: t, normal: s, reverse: c", "toe: t, normal: s, reverse: d"),
        ("points:", "  - {section: LINK, ends: [c, d], length: 80}\npoints:"),
    )
    assert flank(text, "H-east") == ({"3": N}, set())
    assert flank(text + "flank_clear: true", "H-east") == ({"3": N}, {"LINK"})


@pytest.mark.parametrize(
    ("entry", "held", "space"),
    [
        ("{entry: H, exit: east, without: 3}", {}, {"3S"}),
        ("{entry: H, clear: [Y]}", {"3": N}, {"Y"}),
        ("{entry: H, exit: yard, without: 3}", {"3": N}, set()),
    ],
)
def test_a_file_overrides_a_flank(entry, held, space):
    assert flank(f"{SIDING}flanks: [{entry}]", "H-east") == (held, space)


def test_points_under_hold_are_never_yielded_and_go_with_the_last_section():
    routes = table_of(TURNBACK + "flanks: [{entry: SA, exit: ae, hold: {3: reverse}}]").routes
    assert routes["SA-ae"].flank == {"3": R}
    assert routes["SA-ae"].protects == {"3": ("1SP", "AE")}
    assert "SB-be" in routes["SA-ae"].conflicts or not routes["SB-be"].flank


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("{entry: HH}", "unknown entry signal 'HH'"),
        ("{entry: H, exit: nowhere}", "unknown exit signal or end 'nowhere'"),
        ("{entry: H, without: [9]}", "unknown points '9'"),
        ("{entry: H, clear: [Q]}", "unknown section 'Q'"),
        ("{entry: M3}", "no train route leads from M3"),
        ("{entry: H, hold: {1: reverse}}", "route H-east needs points 1 normal"),
        ("{exit: east}", "'entry' is missing"),
    ],
)
def test_a_wrong_override_is_told_with_its_line(entry, cause):
    [problem] = problems_of(parse_station, f"{SIDING}flanks:\n  - {entry}\n")
    assert cause in problem.cause and problem.line == SIDING.count("\n") + 2


def test_a_diamond_declares_fouling_for_the_arm_that_a_section_lies_beside():
    routes = table_of(edited(DIAMOND, ("[d1, d2]]}", "[d1, d2]], fouling: [DW, UE]}"))).routes
    assert (routes["U-ue"].fouling, routes["D-de"].fouling) == (("DW",), ("UE",))


def test_the_new_keys_survive_writing():
    text = edited(
        SIDING,
        ("length: 100}", "length: 100, single_line: false}"),
        ("name: 3,", "name: 3, returns: true,"),
        ("name: 1,", "name: 1, trap: false,"),
        ("name: H,", "name: H, approach: [],"),
    )
    text += "sighting: 250\nflank_clear: true\nflanks: [{entry: H, exit: east, without: [3]}]\n"
    text += "crossings: [{name: Road, sections: [P], warning: 45, strike_in: true}]\n"
    station = parse_station(text)
    again = parse_station(station_text(station, "Written"))
    for key in ("sighting_m", "flank_clear", "flanks", "crossings", "signals"):
        assert getattr(again, key) == getattr(station, key)
    assert [vars(piece) for piece in again.pieces] == [vars(piece) for piece in station.pieces]


def test_trap_points_are_known_by_their_stub_unless_the_file_says():
    central = load_station("central")
    assert [name for name, points in central.points.items() if central.is_trap(points)] == ["18"]
    station = parse_station(edited(SIDING, ("name: 3,", "name: 3, trap: false,")))
    assert not station.is_trap(station.points["3"])
    both = edited(SIDING, ("name: 3,", "name: 3, trap: false, returns: true,"))
    assert "cannot return by themselves" in problems_of(parse_station, both)[0].cause


def test_a_table_written_under_the_first_rules_is_brought_up_and_keeps_its_edits(tmp_path):
    station = parse_station(TURNBACK)
    table = derive_table(station)
    document = json.loads(to_json(station, table))
    mains = {"SA-ae": "reverse", "RA-aw": "reverse", "SB-be": "normal", "RB-bw": "normal"}
    for row in document["routes"]:
        del row["approach"], row["flank_space"]
        if lie := mains.get(row["name"]):
            row["flank"], row["protects"] = {"3": lie}, {"3": row["sections"][:1]}
            row["conflicts"] += [name for name in mains if mains[name] != lie]
    file = tmp_path / "table.json"
    file.write_text(json.dumps(document))
    assert differences(load_table(file, station, table), table) == []
    document["routes"][0]["sections"].pop()
    file.write_text(json.dumps(document))
    edits = differences(load_table(file, station, table), table)
    assert edits == ["route SA-ae: section AE is missing"]
