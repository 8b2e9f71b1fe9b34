"""The judge of forbidden outputs, with outputs planted behind the interlocking's back."""

import pytest

from interlocking.station.plan import Aspect, Position
from tests.campaign.halt import halt_rig
from tests.stations import plays

OPEN = "set A A1; expect signal A yellow within 1"


def danger_after(steps, plant, cycles=28):
    stage = plays(halt_rig().fresh(), steps)
    assert stage.danger is None
    # Only the field goes on, so that the cores cannot put it right.
    for tick in range(cycles):
        plant(stage.world, tick)
        stage.world.tick()
        stage.danger = stage.danger or stage._judge.tick()
    return stage.danger and stage.danger.text


def lit(aspect):
    return lambda world, tick: world.light("A", aspect)


@pytest.mark.parametrize(
    ("steps", "aspect", "objection"),
    [
        ("wait 1", Aspect.YELLOW, "nobody had asked"),
        ("wait 1", Aspect.CALL_ON, "nobody had called"),
        (f"{OPEN}; close A", Aspect.YELLOW, "nobody had asked"),
        (f"{OPEN}; cancel A", Aspect.YELLOW, "nobody had asked"),
        (f"{OPEN}; occupy MAIN; wait 3; vacate MAIN", Aspect.YELLOW, "nobody had asked"),
        (f"{OPEN}; occupy MAIN", Aspect.YELLOW, "section MAIN was occupied"),
        ("fault points 1 jammed; set A A2", Aspect.YELLOW_YELLOW, "points 1"),
    ],
)
def test_a_signal_that_should_be_at_stop(steps, aspect, objection):
    assert objection in danger_after(steps, lit(aspect))


def test_a_wrong_aspect_within_the_reaction_time_is_no_danger():
    assert danger_after("wait 1", lit(Aspect.YELLOW), cycles=25) is None


@pytest.mark.parametrize(
    ("steps", "objection"), [("wait 1", "nobody had asked"), (OPEN, "signal A")]
)
def test_points_that_move_unasked(steps, objection):
    assert objection in danger_after(steps, lambda world, tick: world.drive("1", Position.REVERSE))


def test_a_throw_is_asked_for_only_once():
    steps = "throw 1 reverse; wait 5; throw 1 normal; wait 5"
    assert danger_after(steps, lambda world, tick: world.drive("1", Position.REVERSE))


def test_ordinary_working_is_no_danger():
    stage = plays(
        halt_rig().fresh(), f"{OPEN}; auto A on; occupy WP; vacate WP; wait 9; auto A off"
    )
    plays(stage, "close A; wait 3; open A; wait 3; cancel A; wait 7; set A A2; wait 8")
    assert (stage.danger, stage.world.signals["A"].aspect) == (None, "yellow-yellow")
