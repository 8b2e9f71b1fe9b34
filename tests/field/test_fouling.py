"""A vehicle in a section that the plan declares foul of a passing train."""

import pytest

from interlocking.station.plan import Aspect
from simulator.field.hazards import Kind
from tests.field.plans import CROSSING, PASSING, come_to_rest, pass_signal, run, world_of

POINTS = PASSING.replace("reverse: c,", "reverse: c, fouling: {normal: [LOOP]},")
OTHER_WAY = PASSING.replace("reverse: c,", "reverse: c, fouling: {reverse: [MAIN]},")
DIAMOND = CROSSING.replace("[[w, e], [n, s]]", "[[w, e], [n, s]], fouling: [S]")


def reported(world):
    return [(hazard.kind, hazard.elements) for hazard in world.hazards]


@pytest.mark.parametrize("placed_first", [True, False])
@pytest.mark.parametrize(
    ("plan", "signal", "section", "foul"),
    [
        (POINTS, "A", "LOOP", True),
        (OTHER_WAY, "A", "LOOP", False),
        (DIAMOND, "GW", "S", True),
        (DIAMOND, "GW", "N", False),
    ],
    ids=["points", "other position", "diamond", "other section"],
)
def test_whichever_comes_first(plan, signal, section, foul, placed_first):
    world = world_of(plan)
    if placed_first:
        world.place_vehicle("V", section, 20)
    world.add_train("T", "west", 100, 100)
    pass_signal(world, "T", signal, Aspect.YELLOW)
    run(world, 1)
    if not placed_first:
        world.place_vehicle("V", section, 20)
    run(world, 60)
    assert reported(world) == [(Kind.VEHICLE_FOUL, ("V", section, "T"))] * foul


def test_two_that_stand_do_no_harm_until_one_moves():
    world = world_of(POINTS)
    world.add_train("T", "west", 850, 100)
    pass_signal(world, "T", "A", Aspect.YELLOW)
    come_to_rest(world, "T")
    world.place_vehicle("V", "LOOP", 20)
    run(world, 10)
    assert world.hazards == []
    pass_signal(world, "T", "D", Aspect.YELLOW)
    assert reported(world) == [(Kind.VEHICLE_FOUL, ("V", "LOOP", "T"))]
