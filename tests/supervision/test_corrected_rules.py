"""Trap points, crossings that close with no route, and what the view says of the rules."""

from functools import cache

from simulator.engine.virtual import VirtualStation
from tests.commissioning.works import BRANCH, branch, built
from tests.stations import plays
from tests.supervision.shifts import alarms, seen

NO_TRAP_ALARM = "expect alarm trap-open absent for"


@cache
def without_return():
    return built(BRANCH.replace(", returns: true", ""))


def on_duty(steps, made=None):
    station, table, programs = made or branch()
    return plays(VirtualStation(station, table, programs=programs, duty=True), steps)


def test_trap_points_left_open_are_an_alarm_until_they_are_normal():
    stage = on_duty(f"throw 3 reverse; {NO_TRAP_ALARM} 59; wait 2", without_return())
    assert alarms(stage) == [("trap-open", "3")]
    assert seen(stage, "conditions") == []  # the points have not failed
    plays(stage, "acknowledge all; shunt M1 M2; expect alarm trap-open acknowledged for 2")
    plays(stage, "cancel M1; wait 2; throw 3 normal; expect alarm any absent within 2")


def test_trap_points_are_not_left_open_while_a_route_or_the_shunter_has_them():
    stage = on_duty(
        f"shunt M1 M2; {NO_TRAP_ALARM} 62; cancel M1; {NO_TRAP_ALARM} 30", without_return()
    )
    plays(stage, f"local yard on; {NO_TRAP_ALARM} 62; local yard off; {NO_TRAP_ALARM} 58")
    plays(stage, "expect alarm trap-open raised within 4")


def test_wagons_on_trap_points_keep_them_from_returning_and_so_raise_the_alarm():
    stage = on_duty(f"throw 3 reverse; wait 1; occupy TRAP; {NO_TRAP_ALARM} 58")
    plays(stage, "expect alarm trap-open raised within 3; acknowledge all; vacate TRAP")
    plays(stage, "expect alarm trap-open absent within 6; expect points 3 normal")


def test_crossing_alarms_follow_the_cores_order_and_not_the_locks():
    quiet = "expect alarm crossing-not-open absent for 13; expect alarm crossing-not-closed absent"
    stage = on_duty(f"occupy R2; {quiet}; expect crossing X1 closed; vacate R2; wait 3")
    plays(stage, f"set A1 north; {quiet}; expect crossing X1 open")
    plays(stage, "fault crossing X1 stuck; occupy R2")
    plays(stage, "expect alarm crossing-not-closed raised within 12")


def test_a_train_near_a_crossing_is_a_risk_of_opening_it():
    risks = seen(on_duty("occupy R2; open-crossing X1; wait 0.2"), "asked")["risks"]
    assert [(risk["code"], risk["name"]) for risk in risks] == [("check.near", "R2")]


def test_a_signal_that_a_dark_one_holds_at_stop_is_no_failure():
    stage = on_duty("set B A; auto B on; wait 1; fault signal A lamp-out red; wait 2")
    assert (alarms(stage), seen(stage, "holds")) == ([("signal-dark", "A")], [])
    plays(stage, "expect signal B stop; repair signal A; expect signal B yellow within 1")


def test_the_view_gives_directions_served_overlaps_and_signals_that_wait():
    stage = on_duty("wait 0.2")
    assert (seen(stage, "directions"), seen(stage, "served")) == ({"L1": {"towards": []}}, [])
    plays(stage, "set D east; set A1 north; set A A1; wait 1")
    assert seen(stage, "directions") == {"L1": {"towards": ["east"]}}
    assert seen(stage, "served") == ["A-A1"]
    assert [name for name, one in seen(stage, "routes").items() if one["awaiting"]] == ["A1-north"]
    assert seen(stage, "crossings")["X1"]["ordered"] == "up"


def test_running_in_and_a_served_overlap_count_down_once_the_route_has_gone():
    stage = on_duty("set A1 north; set A A1; close A1; wait 3; occupy W; occupy WP; vacate W")
    plays(stage, "occupy MAIN")
    assert seen(plays(stage, "wait 2"), "countdowns") == []
    assert seen(plays(stage, "vacate WP; wait 3.5"), "countdowns") == [
        {"kind": "overlap", "name": "A-A1", "left_s": 3, "total_s": 5},
        {"kind": "running-in", "name": "A1", "left_s": 33, "total_s": 35},
    ]


def test_a_cancel_counts_down_from_the_delay_that_a_long_block_needs():
    text = BRANCH.replace("cancel_train: 4, ", "").replace("a], length: 200", "a], length: 4000")
    stage = on_duty("set A A1; wait 1; occupy W; cancel A; wait 0.5", built(text))
    (countdown,) = seen(stage, "countdowns")
    # 4,000 m at the sighting speed of 76 km/h, a minute, and the time to stop.
    assert (countdown["kind"], countdown["total_s"]) == ("cancel", 285)


def test_a_route_against_the_direction_of_a_line_is_not_offered_as_free():
    stage = on_duty("wait 0.2")
    assert stage.desk.duty.outlook.is_free("A1-D")
    assert not plays(stage, "set G F; wait 0.5").desk.duty.outlook.is_free("A1-D")
