"""What a set begins with when it has no state to take over."""

from interlocking.core.cycle import CLEAN_FIELD_WAIT_CYCLES
from interlocking.link.topics import SETS
from simulator.engine.virtual import VirtualStation
from tests.commissioning.works import branch
from tests.standby.drill import STANDBY
from tests.stations import plays, virtual


def stop(stage, number):
    for name in SETS[number - 1]:
        stage.cores[name].core.stop()
    stage.run(10)


def start(stage, number, **options):
    for name in SETS[number - 1]:
        stage.start_core(name, **options)
        stage.cores[name].set_faults(stage.site.faults.core_faults)


def with_a_block_that_only_set_2_remembers():
    stage = virtual(architecture=STANDBY)
    stop(stage, 1)
    plays(stage, "expect set 2 leading; block signal B")
    stop(stage, 2)
    return stage


def test_a_block_stands_if_the_other_set_tells_of_it_during_the_offer():
    stage = plays(with_a_block_that_only_set_2_remembers(), "fault line 0 cut")
    start(stage, 1)
    plays(stage, "expect set 1 offering within 2")
    start(stage, 2)
    plays(stage, "wait 0.5; repair line 0; expect set 1 leading within 8; wait 0.5")
    assert stage.view()["signals"]["B"]["blocked"]


def test_a_set_that_joins_logs_the_blocks_that_the_leader_lacks():
    stage = with_a_block_that_only_set_2_remembers()
    start(stage, 1)
    plays(stage, "expect set 1 leading within 8")
    start(stage, 2)
    plays(stage, "expect set 2 joining within 1")
    assert ("blocks not in force", {"blocks": ["signal-blocked(B)"]}) in stage.cores["a2"].events


def test_a_set_that_has_been_isolated_since_its_start_does_not_take_the_field_for_empty():
    stage = virtual(architecture=STANDBY)
    stop(stage, 2)
    plays(stage, "fault set 2 cut-from peer; fault set 2 cut-from field")
    start(stage, 2, empty_field=True)
    plays(stage, "set A A1; expect signal A proceed within 2")
    stage.run(CLEAN_FIELD_WAIT_CYCLES)
    stop(stage, 1)
    plays(stage, "repair set 2; expect set 2 leading within 10; wait 0.5")
    assert stage.view()["restart_hold"]


def test_local_control_and_a_closure_survive_a_takeover_a_joining_and_a_fresh_start():
    station, table, programs = branch()
    stage = VirtualStation(station, table, programs=programs, architecture=STANDBY)

    def kept():
        view = stage.view()
        return view["areas"]["yard"]["local"], view["crossings"]["X1"]["shut"]

    plays(stage, "local yard on")
    stop(stage, 1)
    plays(stage, "expect set 2 leading; close-crossing X1; wait 0.5")
    assert kept() == (True, True)
    # Set 1 was away for the closure, and must put it on record as it joins.
    start(stage, 1)
    plays(stage, "expect set 1 standby within 10")
    stop(stage, 2)
    stop(stage, 1)
    start(stage, 1)
    plays(stage, "wait 8; expect set 1 leading")
    assert (stage.view()["restart_hold"], *kept()) == (True, True, True)
