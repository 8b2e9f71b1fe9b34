"""R16, R17, R23, R24: fouling sections, flank space, blocked sections and trap points."""

import pytest

from tests.logic.bench import SETTLE, THROW
from tests.logic.stations import case

TRAP_RETURN = 300  # cycles

# A movement over points 1 normal passes too close to LB, on the next line.
SIDE_BY_SIDE = """
tracks:
  - {section: A, ends: [west, h], length: 800}
  - {section: MAIN, ends: [m, east], length: 800}
  - {section: BR, ends: [s, branch], length: 800}
  - {section: LA, ends: [lw, l], length: 800}
  - {section: LB, ends: [l, le], length: 800}
points:
  - {name: 1, section: 1SP, toe: h, normal: m, reverse: s, fouling: {normal: [LB]}}
signals:
  - {name: H, at: h, into: 1SP}
  - {name: L, at: l, into: LB}
ends: {west: line, east: line, branch: line, lw: line, le: line}
"""


def test_no_route_or_call_on_leads_into_a_fouling_section_until_the_points_are_released(build):
    bench = build(
        case(
            "fouling",
            ("LINK, kind: shunt}", "LINK, shunt: true, call_on: true}"),
            ("1SP, kind: shunt}", "1SP}"),
        )
    )
    bench.clear_signal("set H east")
    assert bench.refusal("shunt M1 M3") == bench.refusal("call-on M1") == ("R17", "LINK")
    bench.drive_through("A", "1SP", "MAIN")
    bench.run(SETTLE)
    bench.do("shunt M1 M3")


def test_no_route_is_set_past_a_fouling_section_that_a_movement_is_signalled_into(build):
    bench = build(case("fouling"))
    bench.do("shunt M1 M3")
    assert bench.refusal("set H east") == ("R17", "LINK")


def test_nor_into_a_fouling_section_while_a_vehicle_stands_on_the_points_that_name_it(build):
    bench = build(case("fouling"))
    bench.clear_signal("shunt M1 M3")
    bench.occupy("1SP")
    assert bench.aspect("M1") == "stop" and bench.refusal("reopen M1")[0] == "R17"
    bench.field.lay("1", "reverse")
    bench.clear_signal("reopen M1")


def test_two_automatic_routes_that_foul_each_other_both_stay_at_stop(build):
    station = case(
        "fouling",
        ("name: H,", "name: H, automatic: true,"),
        ("LINK, kind: shunt}", "LINK, automatic: true}"),
        ("1SP, kind: shunt}", "1SP}"),
    )
    bench = build(station + "routes: [{entry: H, exit: east}, {entry: M1, exit: M3}]")
    bench.run(5)
    assert bench.aspect("H") == bench.aspect("M1") == "stop"


def test_both_routes_that_yield_their_flank_points_need_the_space_clear(build):
    bench = build(case("turnback"))
    bench.clear_signal("set SA ae", "set SB be")
    bench.occupy("3SP")
    assert bench.aspect("SA") == bench.aspect("SB") == "stop"
    assert bench.refusal("reopen SA") == ("R23", "3SP")


def test_a_movement_on_its_own_route_through_the_space_does_not_drop_the_signal(build):
    bench = build(case("turnback") + "flanks: [{entry: SA, clear: [2SP, BE]}]")
    bench.clear_signal("set SA ae", "set SB be")
    bench.drive_through("B", "2SP")
    assert bench.aspect("SA") == "green"


def test_no_route_drives_points_in_a_blocked_section_but_it_may_use_them_as_they_lie(build):
    bench = build(case("yard"))
    bench.do("throw 3 reverse", "block-section 3SP")
    bench.run(THROW + 2)
    assert bench.refusal("set H east") == ("R16", "3SP")
    bench.do("throw 3 normal")
    bench.run(THROW + 2)
    bench.clear_signal("set H east")


def test_a_block_in_the_cycle_after_the_request_still_stops_the_throw(build):
    bench = build(case("yard"))
    bench.field.lay("3", "reverse")
    bench.do("set H east", "block-section 3SP")
    assert bench.cycles_until(bench.driven, 50) is None


RETURNING = case("yard", ("name: 3,", "name: 3, returns: true,"))


def test_trap_points_return_once_they_have_been_free_for_their_time(build):
    bench = build(RETURNING)
    bench.field.lay("3", "reverse")
    assert bench.cycles_until(bench.driven) == TRAP_RETURN + 1
    assert bench.driven() == {"3": "normal"}


@pytest.mark.parametrize(
    "command", ["block-points 3", "block-section 3SP", "local-on yard", "shunt H stop"]
)
def test_they_stay_while_anything_holds_them(build, command):
    bench = build(RETURNING)
    bench.field.lay("3", "reverse")
    bench.field.lay("1", "reverse")
    bench.do(command)
    assert bench.cycles_until(bench.driven, TRAP_RETURN + 10) is None


def test_they_stay_under_a_vehicle(build):
    bench = build(RETURNING)
    bench.field.lay("3", "reverse")
    bench.occupy("3SP")
    assert bench.cycles_until(bench.driven, TRAP_RETURN + 10) is None


def test_a_flank_space_must_have_settled_for_a_route_to_set(build):
    bench = build(case("turnback"))
    bench.occupy("3SP")
    bench.vacate("3SP")
    assert bench.refusal("set SA ae") == ("R23", "3SP")


def test_so_must_points_that_name_a_section_of_the_route_as_fouling(build):
    bench = build(case("fouling"))
    bench.occupy("1SP")
    bench.vacate("1SP")
    assert bench.refusal("shunt M1 M3") == ("R17", "1SP")


def test_a_movement_on_its_own_route_over_those_points_is_not_in_the_way(build):
    bench = build(SIDE_BY_SIDE)
    bench.clear_signal("set H branch", "set L le")
    bench.drive_through("A", "1SP")
    bench.field.lay("1", None)
    bench.run()
    assert bench.aspect("L") == "green"
