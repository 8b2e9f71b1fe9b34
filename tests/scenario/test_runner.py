import pytest

from tests.stations import failure_of, plays, virtual

# A's route is set over a section that a standing train is on but that reads clear.
COLLISION = (
    "set A A1; train T1 at west length 100 speed 60; expect section MAIN occupied within 60;"
    "expect train T1 stopped within 90; fault section MAIN false-clear; wait 6; set A A1"
)


@pytest.mark.parametrize(
    ("steps", "line", "cause"),
    [
        ("wait 1; expect signal A green", 2, "signal A shows stop"),
        ("expect signal A proceed within 1", 1, "signal A shows stop"),
        ("throw 1 reverse; expect points 1 reverse within 3.5", 2, "points 1 are moving"),
        ("set A A1; wait 1; cancel A; expect section WP locked for 7", 4, "clear and free"),
        ("expect section W occupied for 1", 1, "clear and free"),
        ("expect refused set A A1", 1, "accepted"),
        ("occupy MAIN; set A A1", 2, "refused (R2): section MAIN is occupied"),
        ("set A B", 1, "no train route from A to B; its exits are A1, A2"),
        ("set A A1 via 2", 1, "over points 2"),
        ("shunt A A1", 1, "use 'set'"),
        ("train T at west length 99 speed 40; expect train T stopped", 2, "runs at 40"),
        ("expect hazard within 2", 1, "no hazard"),
        ("fault core a flip; expect state working", 2, "the states of cores A and B differ"),
        (f"{COLLISION}; wait 10", 8, "hazard: "),
    ],
)
def test_the_runner_catches_each_kind_of_failure(steps, line, cause):
    failure = failure_of(virtual(), steps)
    assert (failure.line, cause in failure.cause) == (line, True), str(failure)


def test_an_expected_hazard_passes():
    assert plays(virtual(), f"{COLLISION}; expect hazard within 5").hazard_count() == 1


def test_the_instructors_steps_reach_the_lamps():
    plays(
        virtual(),
        """set A1 east; expect signal A1 green within 1
        neighbour east closed; expect signal A1 yellow
        neighbour east open; fault signal A1 lamp-out green; expect signal A1 yellow for 1
        repair signal A1; expect signal A1 green
        fault signal B lamp-out red; expect signal B dark
        fault points 2 no-detection; expect signal A1 stop; repair points 2; open A1
        auto A1 on; fault section E false-occupied; expect signal A1 stop
        repair section E; expect signal A1 green within 6; auto A1 off
        train T at west length 50 speed 60; expect train T stopped within 90
        reverse train T; remove train T; expect section W clear; expect refused remove train T""",
    )


def test_points_can_be_thrown_back_as_soon_as_they_are_seen_home():
    plays(virtual(), "throw 1 reverse; expect points 1 reverse within 5; throw 1 normal")
