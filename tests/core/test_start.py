"""What keeps a core from starting, and faults of its supply, clock and comparator."""

import pytest

from interlocking.core.commands import Command
from interlocking.core.cycle import FIELD_WAIT_CYCLES
from interlocking.core.standby.core import StandbyCore
from simulator.engine.architecture import Architecture
from tests.stations import compiled, plays, virtual

OPEN = "set A A1; expect signal A yellow within 1"


def test_a_short_supply_dip_is_ridden_through_and_logged():
    stage = plays(
        virtual(), f"{OPEN}; fault core a supply-dip for 0.2; expect signal A yellow for 2"
    )
    assert ("supply dip", {"cycles": 2}) in stage.cores["a"].events


def test_after_a_long_supply_dip_the_core_starts_again_under_the_restart_hold():
    stage = plays(virtual(), f"{OPEN}; fault core a supply-dip; expect signal A stop within 3")
    plays(stage, "wait 2; expect state starting; repair core a; expect state working within 1")
    assert stage.take("set A A1").rule == "R10"


def test_a_core_that_has_stopped_takes_no_command():
    stage = virtual()
    core = stage.cores["a"].core
    ticket = stage.console.send(Command("set", "A-A1"))
    core.stop()
    before = core.dropped["unasked"]
    core.receive(*stage.console.outbox[0], stage.now_ms())
    assert core.dropped["unasked"] == before + 1
    stage.run(30)
    assert not ticket.outcome.accepted


def test_commands_are_refused_when_the_core_trips_before_or_after_they_come():
    stage = virtual()
    tickets = [
        stage.console.send(Command("set", "A-A1")),
        stage.console.send(Command("close", "B")),
    ]
    early, late = stage.console.outbox
    stage.console.outbox.clear()
    stage.network.deliver(*early, stage.now_ms())
    for node in stage.cores.values():
        node.core.trip("a test")
    stage.network.deliver(*late, stage.now_ms())
    stage.run(1)
    assert tickets[0].outcome.reason == "not executed: the core has ceased to work"
    assert tickets[1].outcome.reason.endswith("is not working")


def test_a_working_core_refuses_a_reset_from_a_console_that_had_lost_its_reports():
    stage = virtual()
    stage.console._to_reset = lambda: stage.console.sets
    assert stage.take("reset needless").reason.endswith("is not in the protective state")
    plays(stage, OPEN)


def test_a_core_that_hears_no_partner_refuses_a_reset_although_the_console_hears_both():
    stage = plays(virtual(), "fault core a flip; repair core a")
    stage.network.tap = lambda *message: [message] * (not message[0].endswith("/b/notice"))
    stage.run(10)
    assert stage.take("reset tried").reason == "core B is silent: repair it first"
    plays(stage, "expect state protective for 1")


def test_cores_never_start_if_only_one_has_standby():
    stage = virtual()
    stage.cores["a"].core.stop()
    stage.run(1)
    stage.network.disconnect(stage.cores.pop("a"))
    other = StandbyCore(compiled()[2]["a"], stage.stores["a"], 0)
    stage.network.connect(other)
    other.start()
    for _ in range(3):
        other.tick(stage.now_ms())
        stage.advance()
    assert stage.console.state() == (
        "starting",
        "only one of cores A and B was started with standby",
    )
    assert other.cycle is None and stage.cores["b"].core.cycle is None


def test_the_logic_waits_a_second_for_a_silent_field_and_then_starts_without_it():
    stage = plays(virtual(), "fault line 0 cut; fault core a flip; repair core a; reset x")
    stage.run(FIELD_WAIT_CYCLES - 1)
    assert stage.console.state() == ("starting", "waiting for the field")
    plays(stage, "expect state working within 0.3; expect section W occupied")


def test_clocks_that_run_at_different_rates_trip_the_cores():
    stage = plays(virtual(), "fault core b fast 50; expect state working for 4")
    plays(stage, "expect state protective within 2")
    assert stage.view()["cause"] == "the clocks of cores A and B run at different rates"


@pytest.mark.parametrize("role", "ab")
def test_a_comparator_that_sees_no_difference_is_found_and_bars_a_reset(role):
    stage = plays(virtual(), f"fault core {role} comparator-stuck")
    plays(stage, "expect state protective within 1.2; wait 0.2")
    assert stage.view()["cause"] == f"the comparator of core {role.upper()} failed its self-test"
    assert stage.take("reset tried").reason.endswith("the comparator fails the self-test")


@pytest.mark.parametrize("standby", [False, True])
def test_a_greeting_that_is_lost_is_repeated_from_within_the_first_cycle(standby):
    stage = virtual(architecture=Architecture(standby=standby))
    for role in "ab":
        stage.cores[role].core.stop()
    for role in "ab":
        stage.start_core(role)
    stage.network.tap = lambda *message: [message] * (not message[0].endswith("/a/exchange"))
    stage.run(3)
    assert [stage.cores[role].core.state for role in "ab"] == ["cycling", "greeting"]
    stage.network.tap = None
    stage.run(20)
    assert [stage.cores[role].core.state for role in "ab"] == ["cycling", "cycling"]


def test_a_tick_that_finds_both_of_the_partners_messages_completes_the_cycle():
    ahead, stage, sent = virtual(), virtual(), []
    ahead.network.tap = lambda *message: sent.append(message) or [message]
    ahead.advance()
    core = stage.cores["a"].core
    for topic, payload in sent:
        if topic.endswith("/b/exchange"):
            core.receive(topic, payload, ahead.now_ms())
    assert not core.outbox
    core.tick(ahead.now_ms())
    assert set(core.outbox) == {one for one in sent if "/a/" in one[0] or one[0].endswith("/a")}
