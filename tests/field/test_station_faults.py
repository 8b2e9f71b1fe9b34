"""Controller and field faults under the real cores, with the hazard monitor as judge."""

import pytest

from interlocking.link.wiring import Element
from interlocking.station.table import derive_table
from simulator.engine.snapshot import Snapshot
from simulator.engine.virtual import VirtualStation
from simulator.field.hazards import Kind
from tests.field.plans import kinds
from tests.field.rack import FORK, MAIN, A, single_faults
from tests.stations import plays, virtual

OPEN = "set A east; expect signal A green within 5"


@pytest.fixture(scope="module")
def at_rest():
    return Snapshot(VirtualStation(FORK, derive_table(FORK)))


@pytest.fixture(scope="module")
def route_open(at_rest):
    return Snapshot(plays(at_rest.restore(), OPEN))


def test_no_single_controller_fault_keeps_a_signal_open_or_works_a_device(route_open):
    faults = list(single_faults(FORK))
    assert len(faults) == 156
    for element, fault in faults:
        stage = route_open.restore()
        world = stage.world
        stage.site.field.controllers.set_faults(element, [fault])
        world.place_vehicle("wagon", "MAIN", 10)
        shown = []
        for _ in range(14):
            stage.advance()
            shown.append(world.signals["A"].aspect)
            assert world.signals["S"].aspect == "stop", (element, fault)
            assert world.points["1"].position == "normal", (element, fault)
            assert world.crossings["LC"].barriers == "down", (element, fault)
            assert not world.line_given["west"], (element, fault)
        assert set(shown[12:]) == {"stop"}, (element, fault)
        assert stage.state == "working"
        assert stage.view()["sections"]["MAIN"]["occupied"], (element, fault)


def test_a_signal_stays_at_stop_from_a_stuck_switch_until_reset_and_opened(route_open):
    stage = route_open.restore()
    controllers = stage.site.field.controllers
    controllers.set_faults(A, [("a", "switch", "green", "shorted")])
    plays(stage, "expect signal A stop within 20")
    assert controllers.findings[0].defence == "self-test"
    controllers.set_faults(A, ())
    plays(stage, "wait 1; expect refused open A; expect section P locked")
    controllers.reset(A)
    plays(stage, "expect signal A stop for 1; open A; expect signal A green within 1")


def test_an_invalid_section_is_occupied_but_is_no_train_that_releases_a_route(route_open):
    stage = route_open.restore()
    controllers, first = stage.site.field.controllers, Element("section", "P")
    for element, stuck in ((first, 1), (MAIN, 1), (first, 0), (MAIN, 0)):
        controllers.set_faults(element, [("b", "input", "clear", "stuck-1")] * stuck)
        stage.run(5)
        assert stage.view()["sections"][element.name]["occupied"] == stuck
    plays(stage, "expect section P locked for 6; expect signal A stop")


@pytest.mark.parametrize(
    ("fault", "hazard"),
    [
        (("section", "MAIN", "loss-of-shunt"), Kind.PROCEED_TO_OCCUPIED),
        (("crossing", "LC", "false-closed"), Kind.PROCEED_TO_CROSSING),
    ],
)
def test_a_wrong_side_field_failure_beats_the_interlocking_but_not_the_monitor(
    at_rest, fault, hazard
):
    stage = plays(at_rest.restore(), "wait 6")
    stage.world.fault(*fault)
    if fault[0] == "section":
        stage.world.place_vehicle("wagon", "MAIN", 10)
    else:
        stage.world.fault("crossing", "LC", "stuck")
    plays(stage, OPEN).run(30)
    assert kinds(stage.world.hazards) == [hazard]


def test_trailed_points_put_their_signal_back_and_work_again_after_repair(route_open):
    stage = route_open.restore()
    stage.world.fault("points", "1", "trailed")
    plays(stage, "expect signal A stop within 0.3; cancel A; expect section P free within 7")
    stage.world.repair("points", "1")
    plays(stage, OPEN)


def test_a_train_stood_at_a_signal_runs_its_route_and_releases_it():
    stage = virtual()
    stage.world.stand_train("T", "A1", 10, 80)
    plays(stage, "set A1 east; expect section EP occupied within 8")
    plays(stage, "expect section EP free within 20")
