"""Two sets: who leads, the takeover, the rejoin, and partitions."""

import pytest

from interlocking.core.latch import Store
from interlocking.link.topics import cores
from tests.standby.drill import STANDBY, drill, never_stopped
from tests.stations import plays, virtual

OPEN = "set A A1; expect signal A proceed within 2"


@pytest.fixture
def stage():
    with drill() as stage:
        yield plays(stage, OPEN)


def stays_clear(stage):
    never_stopped(stage)
    assert stage.world.signals["A"].aspect == "yellow"


def cause(stage, number):
    return stage.view()["sets"][number - 1]["cause"]


def test_the_first_set_leads_and_the_second_holds_the_same_state(stage):
    stage.run(20)
    assert stage.duties == ["leading", "standby"]
    leading = [stage.cores[role].core.processor.values() for role in "ab"]
    stage.run(1)  # the standby follows one cycle behind, which a running timer shows
    assert [stage.cores[f"{role}2"].core.processor.values() for role in "ab"] == leading


@pytest.mark.parametrize("core", cores(standby=True))
def test_any_core_can_be_killed_and_then_one_of_the_other_set(stage, core):
    stage.watches = [stays_clear]
    for victim in (core, core[0] if "2" in core else f"{core}2"):
        number = 1 + ("2" in victim)
        stage.kill(victim)
        plays(stage, f"wait 3; expect set {number} protective; expect set {3 - number} leading")
        assert cause(stage, number) == f"core {victim.upper()} was silent for 1 s"
        assert f"core {victim.upper()} is silent" in stage.take("reset too-soon").reason
        stage.revive()
        plays(stage, f"wait 1; reset mended; expect set {number} joining within 1; wait 1.5")
        plays(stage, f"expect set {number} joining; expect set {number} standby within 1")


@pytest.mark.parametrize("faults", ["field", "peer field"])
@pytest.mark.parametrize("cycles", range(1, 8))
def test_the_leading_set_can_be_cut_off_for_any_length_of_time(stage, faults, cycles):
    stage.watches = [stays_clear]
    for what in faults.split():
        stage.give(f"fault set 1 cut-from {what} for {cycles / 10}")
    stage.run(cycles + 10)
    stage.until_both_ready()


def test_no_set_takes_over_while_the_leader_could_still_come_back(stage):
    stage.give("fault set 1 cut-from field")
    stage.run(3)
    stage.give("fault link bulletins-a deletion for 0.1")
    stage.run(1)
    stage.give("fault link bulletins-a2 deletion")
    stage.run(12)
    assert "claim granted" not in [fields.get("after") for _, fields in stage.cores["a2"].events]
    plays(stage, "repair set 1; repair link bulletins-a2")
    stage.until_both_ready(100)


def test_a_timer_goes_on_through_a_takeover_and_does_not_run_short(stage):
    def cycles_to_release(stage, steps):
        plays(stage, "occupy W; wait 1; cancel A")
        start = stage.cycles
        plays(stage, f"wait 5; {steps}; expect section WP free within 200")
        return stage.cycles - start

    alone = cycles_to_release(plays(virtual(), OPEN), "wait 1")
    assert alone <= cycles_to_release(stage, "fault core a halt") <= alone + 6


@pytest.mark.parametrize("messages", range(6))
def test_a_command_in_the_cycle_of_a_failure_runs_at_most_once(stage, messages):
    plays(stage, "block signal B; wait 1")
    stage.kill("a", after_messages=messages)
    ticket = stage.give("unblock signal B")
    stage.run(30)
    assert not stage.view()["signals"]["B"]["blocked"]
    ran = [fields for _, fields in stage.cores["a2"].events if "unblock" in str(fields)]
    assert len(ran) == 1
    # If only one core could answer, the dispatcher is told so, and never that it was refused.
    assert ticket.outcome.accepted or ticket.outcome.reason.startswith("not confirmed")


@pytest.mark.parametrize("role", "ab")
def test_a_faulty_cores_refusal_is_not_given_for_a_command_that_the_standby_then_runs(stage, role):
    processor = stage.cores[role].core.processor
    sound = processor.evaluate
    processor.evaluate = lambda cycle, statuses, _: sound(cycle, statuses, None)
    assert stage.take("set A1 east").accepted
    assert stage.duties == ["protective", "leading"]
    plays(stage, "expect signal A1 proceed within 1")


def test_a_leader_that_is_cut_off_gives_no_refusal_that_its_successor_would_overrule(stage):
    plays(stage, "fault signal A lamp-out yellow; wait 1")
    for step in ("fault set 1 cut-from peer", "fault set 1 cut-from field", "repair signal A"):
        stage.give(step)
    stage.run(1)
    assert stage.take("open A").accepted
    plays(stage, "expect set 2 leading; expect signal A proceed within 1")


def test_a_refusal_is_given_while_no_line_answers_if_the_other_set_follows(stage):
    plays(stage, "fault line 0 cut; wait 2")
    assert stage.take("throw 1 reverse").rule == "R3"


def test_changeover_goes_there_and_back(stage):
    stage.watches = [stays_clear]
    for leader in (2, 1):
        plays(stage, f"changeover; expect set {leader} leading within 1")
        assert stage.take("changeover").reason == "the other set is not on standby"
        stage.until_both_ready()


def test_changeover_relieves_a_set_that_no_console_can_reach(stage):
    stage.watches = [stays_clear]
    plays(stage, "fault set 1 cut-from consoles; wait 2")
    assert not stage.view()["valid"]
    plays(stage, "changeover; expect set 2 leading within 1; block signal B")


def test_sets_that_cannot_hear_each_other_leave_the_field_to_the_leader(stage):
    stage.watches = [stays_clear]
    plays(stage, "fault set 1 cut-from peer; wait 10; expect set 1 leading; expect set 2 seeking")
    assert stage.site.field.dropped["leased"]
    assert cause(stage, 1) == "the other set is not heard"
    plays(stage, "repair set 1; expect set 2 standby within 3")


def test_a_set_that_missed_cycles_starts_afresh_under_the_restart_hold(stage):
    plays(stage, "block signal B; wait 1; fault set 2 cut-from peer; wait 3; fault core a halt")
    plays(stage, "expect signal A stop within 1.2; expect set 2 leading within 5; wait 2")
    view = stage.view()
    assert view["restart_hold"] and view["signals"]["B"]["blocked"]
    assert view["signals"]["A"]["aspect"] == "stop"


@pytest.mark.parametrize(
    ("lines", "lost", "leader"),
    [(2, [1], 1), (2, [0], 2), (3, [0], 1), (3, [1, 2], 2), (4, [2, 3], 1), (4, [0, 1], 2)],
)
def test_a_set_without_its_peer_commands_only_while_it_holds_most_lines(lines, lost, leader):
    with drill(lines) as stage:
        stage.give("fault set 1 cut-from peer")
        for line in range(lines):
            stage.give(f"fault set {1 if line in lost else 2} cut-from line {line}")
        stage.run(120)
        duties = [stage.cores[core].core.cycle.duty.value for core in ("a", "a2")]
        assert [duty == "leading" for duty in duties] == [leader == 1, leader == 2]
        plays(stage, "repair set 1; repair set 2")
        stage.until_both_ready(100)
        stage.run(20)
        assert {line.holder for line in stage.site.field.lines} == {leader - 1}


def test_a_standby_that_cannot_hear_the_field_is_not_ready(stage):
    plays(stage, "fault set 2 cut-from field; expect set 2 joining within 2; wait 5")
    assert (stage.duties[1], cause(stage, 2)) == ("joining", "the field is not heard")
    plays(stage, "repair set 2; expect set 2 standby within 3")


def test_the_last_sound_set_orders_the_field_to_stop_when_it_latches(stage):
    plays(stage, "fault core b2 flip; wait 1; expect signal A proceed")
    assert cause(stage, 2) == "the states of cores A2 and B2 differ"
    plays(stage, "fault core b flip; expect signal A stop; expect state protective")
    plays(stage, "repair core b; repair core b2; reset mended")
    stage.until_both_ready()
    assert stage.view()["restart_hold"]


@pytest.mark.parametrize("pair", ["both", "both2"])
def test_the_same_fault_in_both_cores_of_a_set_latches_both_sets(stage, pair):
    plays(stage, f"fault logic {pair} bit open(A-A1) flip for 0.1; wait 1")
    plays(stage, "expect state protective; expect signal A stop")
    assert {cause(stage, 1), cause(stage, 2)} == {"the states of the two sets differ"}


def test_blocks_and_the_count_of_critical_commands_pass_to_a_set_that_rejoins(stage):
    plays(stage, "fault core a2 flip; block signal B; cancel A; force 2 reverse; confirm; wait 1")
    plays(stage, "repair core a2; reset mended; expect set 2 standby within 4")
    records = [store.load() for store in stage.stores.values()]
    assert {(len(one.blocks), one.critical_commands) for one in records} == {(1, 1)}


def test_the_second_set_starts_alone_if_the_first_is_latched():
    stores = {name: Store() for name in cores(standby=True)}
    plays(virtual(architecture=STANDBY, stores=stores), "fault core a flip")
    stage = virtual(architecture=STANDBY, stores=stores)
    plays(stage, "expect set 1 protective; expect set 2 leading; expect state working")


@pytest.mark.parametrize("how", ["lost", "corrupting"])
def test_either_broker_can_fail(stage, how):
    stage.watches = [stays_clear]
    for number in (0, 1):
        plays(stage, f"fault broker {number} {how}; wait 3; expect set 2 standby")
        states = [broker["state"] for broker in stage.view()["brokers"]]
        assert (states[number], states[1 - number]) == (how[:7], "up")
        plays(stage, f"repair broker {number}; wait 1")
        assert {broker["state"] for broker in stage.view()["brokers"]} == {"up"}


def test_the_loss_of_both_brokers_stops_signals_and_nothing_clears_by_itself(stage):
    plays(stage, "fault broker 0 lost; fault broker 1 lost; expect signal A stop within 1")
    plays(stage, "wait 2; repair broker 0; repair broker 1; wait 10; expect signal A stop")
    assert stage.duties == ["protective", "protective"]


@pytest.mark.parametrize("step", ["changeover", "fault core a2 halt", "fault broker 1 lost"])
def test_a_station_with_one_set_says_how_to_get_two(step):
    assert "--standby" in virtual().take(step).reason
