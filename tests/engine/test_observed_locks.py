"""The engine tells the hazard monitor which sections the cores show as locked."""

from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from simulator.field.hazards import Kind
from tests.stations import HALT, failure_of, plays, virtual

LONG_APPROACH = HALT.replace("ends: [west, w], length: 300", "ends: [west, w], length: 600")
LATE_CANCEL = "set A A1; wait 1; train T at west length 100 speed 100; wait 12; cancel A; wait 20"


def stage_of(plan):
    station = parse_station(plan)
    return VirtualStation(station, derive_table(station))


def test_a_cancel_delay_that_is_too_short_gives_up_the_lock_in_front_of_the_train():
    stage = stage_of(f"{LONG_APPROACH}timings: {{cancel_train: 6}}")
    assert failure_of(stage, LATE_CANCEL)
    assert [(h.kind, h.elements) for h in stage.world.hazards] == [
        (Kind.LOCK_GIVEN_UP, ("WP", "T"))
    ]


def test_the_usual_delay_does_not():
    stage = plays(stage_of(LONG_APPROACH), LATE_CANCEL)
    assert [record.kind for record in stage.world.records] == [Kind.EMERGENCY_PASS]


def test_a_restart_loses_the_locks_in_front_of_a_train_but_holds_everything():
    stage = plays(
        virtual(),
        "set A A1; train T at west length 20 speed 5; expect section WP occupied within 300;"
        "fault core b flip; expect state protective within 1; repair core b; reset tested;"
        "expect state working within 25; expect section MAIN free for 2",
    )
    assert stage.world.trains["T"].sections[0] == "WP"
