"""A console: whose reports and replies count, and what its witnesses are told."""

import pickle

import pytest

from interlocking.core.commands import CHANGEOVER, Command
from interlocking.core.console import Console
from interlocking.core.messages import Health, Kind, Report, Timing
from interlocking.core.trace import INSIGHT_EVERY_CYCLES, Tracer
from interlocking.link.frame import Framer, Stamp
from interlocking.link.node import encoded
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from tests.logic.stations import OVERLAP, ROAD, station_of
from tests.stations import compiled, plays, virtual


class Witness:
    def __init__(self):
        self.reports, self.ticks = [], 0

    def heard(self, role, heard):
        if role == "a":
            self.reports.append(heard)

    def tick(self):
        self.ticks += 1

    @property
    def traces(self):
        return [heard.trace for heard in self.reports if heard.trace]


@pytest.fixture
def stage():
    """Core A has a tracer, and the console a witness."""
    stage = plays(virtual(), "wait 0.1")
    core = stage.cores["a"].core
    core.trace_with(Tracer(core.processor))
    stage.witness = Witness()
    stage.console.witnesses.append(stage.witness)
    return stage


def on_station(text):
    station = station_of(text)
    return VirtualStation(station, derive_table(station))


def test_a_witness_is_told_of_every_cycle_with_its_digest_and_its_command(stage):
    start, digests = stage.cycles, []
    stage.console.send(Command("set", "A-A1"))
    for _ in range(2 * INSIGHT_EVERY_CYCLES):
        stage.advance()
        digests.append(stage.cores["b"].core.cycle.result.digest)
    witness = stage.witness
    assert witness.ticks == stage.cycles - start
    assert [trace.digest for trace in witness.traces] == digests
    assert {heard.epoch for heard in witness.reports} == {stage.cores["a"].core.record.epoch}
    (executed,) = [trace.executed for trace in witness.traces if trace.executed]
    assert (executed.command, executed.console) == (Command("set", "A-A1"), "workstation")
    assert executed.outcome.accepted
    cycles = [heard.report.cycle for heard in witness.reports]
    # The first as well, for whoever has just begun to listen.
    due = {cycles[0], *(cycle for cycle in cycles if cycle % INSIGHT_EVERY_CYCLES == 0)}
    assert {trace.insight.cycle for trace in witness.traces if trace.insight} == due


def test_a_trace_tells_a_silent_line_from_a_silent_controller(stage):
    def meddle(change):
        stage.network.tap = lambda topic, payload: [
            (topic, change(payload) if topic.endswith("/status") else payload)
        ]
        stage.run(2)
        stage.network.tap = None
        stage.run(2 * INSIGHT_EVERY_CYCLES)
        return [trace.insight for trace in stage.witness.traces if trace.insight][-1]

    last = len(compiled()[2]["a"].wiring.elements) - 1
    insight = meddle(lambda payload: payload[:-12])
    assert (insight.lines, insight.missed) == ([{}], {last: 2})
    insight = meddle(lambda payload: payload[:-1])
    assert (insight.lines, insight.missed) == ([{"length": 2, "no answer": 2}], {last: 2})
    assert stage.cores["a"].dropped == {"length": 2}


def test_a_frame_with_no_valid_pair_does_not_shut_out_the_true_one(stage):
    def spoilt_first(topic, payload):
        return [(topic, payload[:18])] * topic.endswith("/status") + [(topic, payload)]

    stage.network.tap = spoilt_first
    plays(stage, "set A A1; wait 2; expect signal A yellow")
    assert set(stage.cores["a"].dropped) == {"unpaired"}


def test_the_cycle_of_a_trip_stays_in_the_trace_through_a_failed_reset(stage):
    plays(stage, "fault core a flip; wait 1; expect refused reset tried")
    stage.witness.reports.clear()
    stage.run(INSIGHT_EVERY_CYCLES)
    (trace,) = stage.witness.traces
    assert trace.insight.cycle == stage.cores["a"].core.record.latch.cycle
    assert trace.insight.before != trace.insight.after


def test_a_tracer_given_outside_the_cycle_sees_the_logic_start():
    stage = plays(virtual(), "fault core a flip; repair core a")
    core, witness = stage.cores["a"].core, Witness()
    core.trace_with(Tracer(core.processor))
    stage.console.witnesses.append(witness)
    plays(stage, "reset mended; expect state working within 1; wait 0.3")
    assert [trace.first for trace in witness.traces[:2]] == [True, False]


def test_a_live_driver_is_hurried_and_its_timing_is_reported():
    stage, waiting = virtual(), []
    core = stage.cores["a"].core
    core.sender.hurry = lambda: waiting.append(core.outbox[-1][0].removeprefix("mpc/7/"))
    core.sender.pid, core.sender.timing = 42, lambda: Timing(cycles=3)
    stage.run(5)
    assert waiting == ["core/a/exchange", "core/a/exchange", "line/0/order/a"] * 5
    health = stage.console.cores["a"].health
    assert (health.pid, health.timing.cycles) == (42, 3)


def test_a_copy_of_a_console_has_its_picture_and_no_witnesses(stage):
    copy = pickle.loads(pickle.dumps(stage.console))
    assert (copy.picture, copy.witnesses) == (stage.console.picture, [])
    assert stage.console.witnesses == [stage.witness]


def test_no_command_is_sent_to_cores_that_have_not_been_heard():
    station, table, _ = compiled()
    console = Console(station, table, "traffic")
    reason = console.send(Command("set", "A-A1")).outcome.reason
    assert (reason, console.outbox) == ("the cores are starting: waiting for the cores", [])


def test_a_console_does_not_take_anothers_reply_for_its_own():
    stage, (station, table, _) = virtual(), compiled()
    traffic = Console(station, table, "traffic")
    stage.network.connect(traffic)
    stage.run(1)
    tickets = stage.console.send(Command("set", "A-A1")), traffic.send(Command("cancel", "B"))
    stage.run(3)
    assert [ticket.outcome.accepted for ticket in tickets] == [True, False]
    assert not traffic.dropped and not stage.console.dropped


def test_a_picture_of_another_size_is_not_shown():
    console = virtual().console
    epoch, tick = console.cores["a"].stamp
    report = Report(1, encoded(Health(state="working")), b"\1")
    message = Framer(7).seal(
        "mpc/7/core/a/report", Stamp(epoch, tick + 1), Kind.REPORT, report.pack()
    )
    console.receive(*message, console.now_ms)
    assert (console.dropped, console.cores["a"].stamp) == ({"foreign": 1}, (epoch, tick))


def test_the_picture_follows_a_crossing_and_a_single_line():
    stage = on_station(ROAD + "single_lines: [ue]\n")
    assert stage.console.picture.crossings["road"].barriers == "up"
    plays(stage, "close-crossing road; neighbour ue offer; wait 20")
    picture = stage.console.picture
    assert (picture.crossings["road"].barriers, picture.crossings["road"].shut) == ("down", True)
    assert picture.lines["ue"].offered and picture.lines["ue"].given


def test_an_overlap_counts_down_only_once_its_route_has_gone():
    stage = plays(on_station(OVERLAP), "set H S; expect signal H proceed within 1")
    assert stage.console.picture.sections["OUT"].overlap and not stage.console.picture.countdowns
    plays(stage, "occupy HT; wait 0.5; occupy MAIN; wait 0.5; vacate HT; wait 6")
    counting = [one[:2] for one in stage.console.picture.countdowns]
    assert counting == [("overlap", "H-S"), ("running-in", "S")]


def test_no_changeover_is_sent_to_a_single_set():
    console = virtual().console
    reason = console.send(CHANGEOVER).outcome.reason
    assert (reason, console.outbox) == ("the station has no standby set", [])
