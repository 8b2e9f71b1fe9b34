"""Lost, late, repeated and false messages, on the whole station in virtual time."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.core.commands import Command
from interlocking.core.messages import Kind
from interlocking.link.frame import Framer, Stamp
from simulator.scenario.steps import parse_step
from tests.stations import plays, virtual

OPEN = "set A A1; expect signal A yellow within 1"


def record(stage):
    messages = []
    stage.network.tap = lambda *message: messages.append(message) or [message]
    return messages


def drops(stage):
    nodes = (*stage.cores.values(), stage.site.field, stage.console)
    return sum(node.dropped.total() for node in nodes)


def deliver(stage, messages):
    for message in messages:
        stage.network.deliver(*message, stage.now_ms())


@pytest.fixture(scope="module")
def history():
    """Every kind of message: a route set and cleared, a trip, and a reset."""
    stage = virtual()
    messages = record(stage)
    plays(stage, f"{OPEN}; wait 1; fault core a flip; repair core a; reset x; wait 1")
    return messages


def test_a_healthy_station_drops_nothing():
    assert drops(plays(virtual(), f"{OPEN}; cancel A; wait 8")) == 0


def test_garbage_truncated_and_foreign_messages_are_counted_and_change_nothing(history):
    stage, random = plays(virtual(), OPEN), Random(1)
    for topic, payload in history:
        foreign = payload[:2] + b"\0\10" + payload[4:]
        cut = payload[: random.randrange(12)], payload[:-1]
        for wrong in (b"", random.randbytes(len(payload)), foreign, *cut):
            before = drops(stage)
            deliver(stage, [(topic, wrong)])
            assert drops(stage) > before, (topic, wrong)
    plays(stage, "expect signal A yellow for 2; expect signal B stop; expect state working")


@settings(max_examples=300)
@given(st.data())
def test_a_damaged_message_on_any_topic_never_clears_a_signal(history, damaged_station, data):
    stage = damaged_station
    topic = data.draw(st.sampled_from(sorted({topic for topic, _ in history})))
    payload = bytearray(data.draw(st.sampled_from(history))[1])
    payload[data.draw(st.integers(0, len(payload) - 1))] ^= data.draw(st.integers(1, 255))
    deliver(stage, [(topic, bytes(payload))])
    stage.run(1)
    assert stage.state == "working"
    assert {signal.aspect for signal in stage.world.signals.values()} == {"stop"}


@pytest.fixture(scope="module")
def damaged_station():
    stage = virtual()
    stage.run(100)
    return stage


@pytest.mark.parametrize("kind", [*Kind, 0, 200])
@pytest.mark.parametrize("body", [b"", b"{}", b"[1]", bytes(7), b"\xff" * 12])
def test_a_sealed_message_with_a_senseless_body_is_dropped(kind, body):
    stage = virtual()
    epoch, cycle = stage.cores["a"].core.cycle.stamp
    for topic in ("core/b/exchange", "core/b/notice", "core/b/report", "command/traffic"):
        before = drops(stage)
        message = Framer(7).seal(f"mpc/7/{topic}", Stamp(epoch, cycle + 1), kind, body)
        deliver(stage, [message])
        assert drops(stage) > before or topic == "core/b/report"
    plays(stage, OPEN)


def test_every_message_twice_changes_nothing():
    stage = virtual()
    stage.network.tap = lambda *message: [message, message]
    plays(stage, f"{OPEN}; cancel A; expect section WP free within 7; expect signal A stop for 2")
    assert stage.site.field.dropped["repeated"] > 0
    assert stage.cores["a"].dropped["repeated"] > 0


def test_a_replay_64_cycles_later_or_after_a_reset_is_dropped():
    stage = virtual()
    messages = record(stage)
    start = stage.cycles
    plays(stage, OPEN)
    stage.network.tap = None
    plays(stage, "close A; cancel A")
    for between in ("wait 0", "fault core a flip; repair core a; reset x; wait 1; resume; confirm"):
        plays(stage, between)
        for _ in range(64 + stage.cycles - start):
            before = drops(stage)
            deliver(stage, messages)
            assert drops(stage) - before >= len(messages)
            stage.run(1)
            assert (stage.state, stage.world.signals["A"].aspect) == ("working", "stop")
        assert not stage.view()["routes"]


def test_a_replayed_trip_or_reset_does_nothing():
    stage = virtual()
    messages = record(stage)
    plays(stage, "fault core a flip; repair core a; reset x; expect state working within 1")
    stage.network.tap = None
    deliver(stage, messages)
    plays(stage, f"resume; confirm; wait 6; {OPEN}; fault core b flip; repair core b")
    deliver(stage, messages)
    plays(stage, "expect state protective for 2")


def test_orders_from_before_a_trip_stay_void_for_a_line_that_missed_them():
    stage = virtual()
    held = []
    stage.network.tap = lambda *m: held.append(m) or [] if "/order/" in m[0] else [m]
    plays(stage, "set A A1; wait 0.4; fault core a flip")
    deliver(stage, held)
    plays(stage, "expect signal A stop for 1")


def test_one_forged_twin_neither_clears_a_signal_nor_displaces_the_true_one(history):
    stage = virtual()
    green = [payload for topic, payload in history if topic.endswith("order/a")][8]
    assert green[15:17] == b"\0\1"
    stage.run(64)

    def forge(topic, payload):
        same_counter = topic.endswith("order/a") and payload[14] == green[14]
        return [(topic, payload[:12] + green[12:])] * same_counter + [(topic, payload)]

    stage.network.tap = forge
    plays(stage, "expect signal A stop for 7; set A A1; expect signal A yellow within 1")
    assert stage.site.field.dropped["twin"] == 1


def test_orders_that_come_late_move_nothing():
    stage = virtual()
    held = []
    stage.network.tap = lambda *m: held.append(m) or [] if "/order/" in m[0] else [m]
    plays(stage, "throw 1 reverse; wait 3")
    deliver(stage, held[:10])
    plays(stage, "expect points 1 normal for 1")
    assert stage.site.field.dropped["late"] == 10


def test_statuses_that_come_late_count_as_none():
    stage = plays(virtual(), OPEN)
    held = []

    def delay(topic, payload):
        if not topic.endswith("status"):
            return [(topic, payload)]
        held.append((topic, payload))
        return [held.pop(0)] if len(held) > 12 else []

    stage.network.tap = delay
    plays(stage, "expect signal A stop within 1.2; expect section W occupied for 3")
    assert stage.cores["a"].dropped["late"] > 0


def test_a_status_that_only_one_core_holds_is_not_received():
    stage = plays(virtual(), OPEN)
    stage.cores["b"].handlers["mpc/7/line/0/status"] = lambda *_: None
    plays(stage, "expect signal A yellow for 0.8; expect signal A stop within 0.4")
    plays(stage, "expect section W occupied; expect state working for 2")


def test_a_cut_line_is_restrictive_and_nothing_clears_or_releases_on_repair():
    stage = plays(virtual(), f"{OPEN}; fault line 0 cut; expect signal A stop within 1")
    plays(stage, "expect section MAIN occupied within 0.5; wait 60; repair line 0")
    plays(stage, "expect section MAIN clear within 0.5; expect signal A stop for 10")
    plays(stage, "expect section WP locked; open A; expect signal A yellow within 1")


def test_a_signal_that_fell_safe_stays_at_stop_although_its_order_still_stands():
    stage = plays(virtual(), OPEN)
    stage.site.field.controllers.fall_safe(stage.now_ms())
    plays(stage, "expect signal A stop for 3; open A; expect signal A yellow within 1")


def test_a_throw_runs_to_its_end_through_a_trip():
    stage = plays(virtual(), "throw 1 reverse; expect points 1 moving within 1; fault core a flip")
    plays(stage, "expect state protective; expect points 1 reverse within 4")


def test_a_jammed_throw_is_cut_after_12_s_and_drops_its_route():
    stage = plays(virtual(), "fault points 1 jammed; set A A2; expect section WP locked for 11.5")
    plays(stage, "expect section WP free within 1; wait 0.3")
    assert stage.world.points["1"].motor is None
    assert stage.view()["points"]["1"]["failed"]
    plays(stage, "repair points 1; set A A2; expect signal A yellow-yellow within 5")
    assert not stage.view()["points"]["1"]["failed"]


def test_a_lossy_network_slows_the_cores_but_does_not_trip_them():
    stage, random = plays(virtual(), OPEN), Random(3)
    stage.network.tap = lambda *message: [message] * (random.random() > 0.05)
    plays(stage, "expect signal A yellow for 60; expect state working")
    assert stage.cores["a"].core.completed < stage.cycles - 20


def test_a_command_that_reaches_one_core_is_reported_as_not_executed():
    stage = virtual()
    stage.cores["b"].handlers["mpc/7/command/workstation"] = lambda *_: None
    assert "not executed" in stage.take("set A A1").reason
    plays(stage, "expect section WP free for 3; expect state working")


def test_of_two_conflicting_requests_at_once_exactly_one_wins():
    stage = virtual()
    lines = ("set A A1", "set B B1")
    tickets = [stage.desk.take(parse_step(line, stage.station)) for line in lines]
    stage.run(3)
    assert [ticket.outcome.accepted for ticket in tickets] == [True, False]
    assert tickets[1].outcome[1:] == ("R2", "section MAIN is locked by route A-A1", "MAIN")


def test_a_flood_of_commands_is_refused_beyond_the_queue_and_each_is_answered():
    stage = virtual()
    tickets = [stage.console.send(Command("close", "A")) for _ in range(40)]
    tickets.append(stage.console.send(Command("set", "nothing")))
    stage.run(30)
    assert sum(ticket.outcome.accepted for ticket in tickets) == 16
    assert {ticket.outcome.reason for ticket in tickets[16:]} == {
        "too many commands are waiting",
        "the station has no such command",
    }


@pytest.mark.parametrize(("delay_s", "state"), [(0.3, "working"), (0.8, "protective")])
def test_a_slow_exchange_latches_before_it_can_stretch_the_reaction_time(delay_s, state):
    slow = f"set A A1; fault link exchange-a delay {delay_s}; wait 4; expect state {state}"
    plays(virtual(), f"{slow}; vehicle V in MAIN length 10; expect signal A stop within 2; wait 3")
