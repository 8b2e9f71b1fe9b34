"""Trips, the latch, reset and restart, on the whole station in virtual time."""

import json
from contextlib import nullcontext
from copy import copy
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from interlocking.core.core import Core
from interlocking.core.latch import FIRST_RECORD, FileStore, Store
from interlocking.core.memory import Memory
from interlocking.core.messages import Kind
from interlocking.core.program import Program
from interlocking.errors import InputError
from interlocking.link.frame import Framer, Stamp
from simulator.engine.virtual import VirtualStation
from simulator.scenario.faults import Fault
from tests.commissioning.works import branch
from tests.release.planted import other_variables
from tests.stations import compiled, plays, virtual

OPEN = "set A A1; expect signal A yellow within 1"


def in_folder(folder):
    return {role: FileStore(folder / f"core-{role}.json") for role in "ab"}


def cycles_until_stop(stage):
    start = stage.cycles
    while stage.world.signals["A"].aspect != "stop":
        stage.run(1)
        assert stage.cycles - start < 100
    return stage.cycles - start


@pytest.mark.parametrize("role", "ab")
def test_a_flipped_bit_stops_signals_in_that_cycle_and_is_named(role):
    stage = plays(virtual(), OPEN)
    stage.cores[role].set_faults([Fault("core", (role,), ("flip",))])
    assert cycles_until_stop(stage) == 1
    stage.run(1)
    for core in stage.view()["cores"].values():
        assert (core["state"], core["differing"]) == ("protective", ["open(A-A1)"])
    assert not stage.view()["valid"]


def test_any_stored_bit_or_timer_that_differs_trips():
    probe = virtual().cores["b"].core.processor.evaluator
    # A flipped bit can be overwritten before anyone reads it, so flip it just before the digest.
    for array, count in (("stored", len(probe.stored)), ("counts", len(probe.counts))):
        for index in range(0, count, 7):
            stage = virtual()
            evaluator = stage.cores["b"].core.processor.evaluator
            cells = getattr(evaluator, array)

            def step(*args, sound=evaluator.step, cells=cells, at=index):
                sound(*args)
                cells[at] ^= 1

            evaluator.step = step
            stage.run(1)
            assert stage.state == "protective", (array, index)


def test_orders_that_differ_never_leave_a_core():
    stage = virtual()
    processor = stage.cores["a"].core.processor
    sound = processor.evaluate
    processor.evaluate = lambda *args: sound(*args)._replace(orders=b"\4" + bytes(31))
    sent = []
    stage.network.tap = lambda topic, payload: sent.append(topic) or [(topic, payload)]
    stage.run(3)
    assert "orders" in stage.view()["cause"]
    assert not [topic for topic in sent if "/order/" in topic]


@pytest.mark.parametrize("role", "ab")
def test_the_self_test_finds_a_gate_that_the_station_is_not_using(role):
    station, table, programs = compiled()
    stage = virtual()
    processor = stage.cores[role].core.processor
    broken = Program(role, station, table).netlist
    gate = next(
        g for g in range(len(broken.operators)) if broken.bounds[g + 1] - broken.bounds[g] > 3
    )
    # Drop one operand, by repeating its neighbour.
    broken.operands[broken.bounds[gate]] = broken.operands[broken.bounds[gate] + 1]
    memory, processor.evaluator = Memory.of(processor.evaluator), programs[role].evaluator(broken)
    memory.put_into(processor.evaluator)
    stage.run(200)
    assert stage.view()["cause"] == f"core {role.upper()} failed its self-test"
    assert "a gate fails the self-test" in stage.take("reset tried").reason


def test_a_core_whose_logic_fails_its_checksum_starts_latched():
    station, table, _ = compiled()
    program = Program("a", station, table)
    program.netlist.timer_limits[0] -= 1
    core = Core(program, Store())
    core.start()
    assert "checksum" in core.record.latch.cause


def test_a_cycle_counter_that_runs_ahead_trips():
    stage = virtual()
    epoch, cycle = stage.cores["a"].core.cycle.stamp
    message = Framer(7).seal("mpc/7/core/b/exchange", Stamp(epoch, cycle + 2), Kind.ALIGN, b"")
    stage.network.deliver(*message, stage.now_ms())
    stage.run(1)
    assert "counters differ" in stage.view()["cause"]


@pytest.mark.parametrize("role", "ab")
def test_a_silent_partner_stops_signals_after_one_second(role):
    stage = plays(virtual(), OPEN)
    stage.cores[role].set_faults([Fault("core", (role,), ("halt",))])
    assert cycles_until_stop(stage) == 10
    assert stage.view()["cause"] == f"core {role.upper()} was silent for 1 s"


def test_a_stall_of_less_than_a_second_is_no_fault():
    stage = plays(virtual(), OPEN)
    stage.cores["b"].set_faults([Fault("core", ("b",), ("halt",))])
    stage.run(7)
    stage.cores["b"].set_faults([])
    plays(stage, "expect signal A yellow for 3; expect state working")


def test_with_both_cores_halted_the_controllers_fall_safe_alone():
    stage = plays(virtual(), f"{OPEN}; fault core a halt; fault core b halt")
    plays(stage, "expect signal A stop within 1; expect state protective within 1")
    section = stage.view()["sections"]["W"]
    assert (section["occupied"], section["locked"], section["known"]) == (True, True, False)
    assert stage.desk.view(instructor=False)["signals"]["A"]["aspect"] == "unknown"


@pytest.mark.parametrize(("fault", "reason"), [("flip", "stored bit"), ("halt", "silent")])
def test_reset_is_refused_until_the_core_is_repaired(fault, reason):
    stage = plays(virtual(), f"fault core b {fault}; expect state protective within 2; wait 1")
    assert reason in stage.take("reset too early").reason
    plays(stage, "expect state protective for 1; repair core b; reset mended")
    plays(stage, "expect state working within 1")


def test_reset_forgets_routes_and_holds_for_180_s():
    stage = plays(virtual(), f"{OPEN}; expect refused reset needless; fault core a flip")
    plays(stage, "repair core a; reset mended; expect state working within 1")
    plays(stage, "expect section WP free; wait 179")
    assert stage.take("set A A1").rule == "R10"
    plays(stage, f"wait 1.2; {OPEN}")


def test_confirmed_critical_commands_are_counted_across_restarts():
    stage = plays(virtual(), "fault core a flip; repair core a; reset x; wait 1; resume; confirm")
    again = virtual(stores=stage.stores)
    assert [core["critical_commands"] for core in again.view()["cores"].values()] == [1, 1]


def test_the_latch_survives_restarts_until_a_reset(tmp_path):
    plays(virtual(stores=in_folder(tmp_path)), "fault core b flip; wait 1")
    latch = json.loads((tmp_path / "core-a.json").read_text())["latch"]
    assert (latch["cycle"], latch["differing"]) == (20, ["open(A-A1)"])
    for _ in range(2):
        stage = plays(virtual(stores=in_folder(tmp_path)), "expect state protective for 2")
    plays(stage, "reset mended; expect state working within 1")
    assert virtual(stores=in_folder(tmp_path)).state == "working"


def test_a_killed_core_that_restarts_waits_for_its_partners_reset():
    stage = plays(virtual(), OPEN)
    stage.start_core("a")
    plays(stage, "expect signal A stop within 1.1; expect state protective for 3")
    plays(stage, "reset restarted; expect state working within 1; expect refused set A A1")


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\xfe",
        b"{}",
        b'{"format": 1, "epoch": 1, "orderly": true, "critical_commands": 0}',
        b'{"format": 2, "epoch": 1, "orderly": true, "critical_commands": 0, "latch": null}',
    ],
)
def test_an_unreadable_record_is_a_latch_and_is_kept(tmp_path, content):
    (tmp_path / "core-b.json").write_bytes(content)
    stage = virtual(stores=in_folder(tmp_path))
    assert "could not be read" in stage.view()["cause"]
    assert (tmp_path / "core-b.unreadable").read_bytes() == content
    plays(stage, "reset looked; expect state working within 1")


def test_a_record_that_cannot_even_be_kept_aside_is_left_alone_and_no_core_starts(tmp_path):
    (tmp_path / "core-b.json").mkdir()
    with pytest.raises(InputError, match=r"core-b\.json: the latch file can be neither read nor"):
        virtual(stores=in_folder(tmp_path))


def test_a_record_with_one_digit_changed_is_a_latch():
    stage = plays(virtual(), "fault core a corrupt-latch; expect state working for 1")
    assert virtual(stores=stage.stores).view()["cause"].endswith("in memory could not be read")


def test_where_a_folder_cannot_be_opened_the_file_alone_is_flushed(tmp_path, monkeypatch):
    flushed, store = [], FileStore(tmp_path / "core-a.json")
    monkeypatch.setattr("interlocking.core.latch.os", Mock(fsync=flushed.append))
    store.save(FIRST_RECORD.model_copy(update={"epoch": 9}))
    assert (len(flushed), store.load().epoch) == (1, 9)


def test_a_format_1_record_opens(tmp_path):
    (tmp_path / "core-a.json").write_text(
        '{"format": 1, "epoch": 41, "orderly": true, "critical_commands": 3, "blocks": [],'
        ' "crc32": 4278953765, "latch":'
        ' {"cause": "why", "cycle": 9, "differing": ["open(A-A1)"]}}'
    )
    core = virtual(stores=in_folder(tmp_path)).view()["cores"]["a"]
    assert (core["cause"], core["cycle"], core["differing"]) == ("why", 9, ["open(A-A1)"])
    assert (core["epoch"], core["critical_commands"]) == (42, 3)


def test_a_failed_disk_does_not_keep_a_trip_secret():
    stage = plays(virtual(), OPEN)

    def full(record):
        raise OSError("no space left")

    stage.stores["a"].save = full
    with pytest.raises(OSError, match="no space"):
        stage.cores["a"].core.trip("a test")
    stage.network.settle(stage.now_ms())
    assert stage.world.signals["A"].aspect == "stop"
    assert stage.stores["b"].load().latch.cause == "core A tripped: a test"


@pytest.mark.parametrize("orderly", [True, False])
def test_only_an_orderly_stop_waives_the_restart_hold(orderly):
    stage = plays(virtual(), OPEN)
    if orderly:
        for node in stage.cores.values():
            node.core.stop()
            stage.network.settle(stage.now_ms())
        assert stage.world.signals["A"].aspect == "stop"
    again = virtual(stores=stage.stores)
    assert again.state == "working"
    assert again.take("set A A1").accepted == orderly
    assert again.view()["cores"]["a"]["epoch"] > 1


def test_one_core_stopped_in_good_order_latches_nothing_but_holds():
    stage = plays(virtual(), OPEN)
    stage.cores["b"].core.stop()
    stage.run(30)
    assert (stage.state, stage.world.signals["A"].aspect) == ("starting", "stop")
    stage.start_core("b", empty_field=True)
    plays(stage, "expect state working within 1; wait 6")
    assert stage.take("set A A1").rule == "R10"


@pytest.mark.parametrize("change", ["speed", "variables"])
def test_cores_with_one_digest_but_other_speeds_or_variables_never_start(change):
    station, table, programs = compiled()
    other = replace(station, speed_kmh=120.0) if change == "speed" else station
    with other_variables() if change == "variables" else nullcontext():
        core_b = Program("b", other, table)
    stage = VirtualStation(station, table, programs=programs | {"b": core_b})
    assert other.digest == station.digest
    assert stage.console.state() == ("starting", "core B has other lengths, speeds or rules")


def test_a_greeting_of_the_first_release_is_taken():
    station, table, programs = compiled()
    (old := copy(programs["b"])).basis = ""
    core = VirtualStation(station, table, programs=programs | {"b": old}).cores["a"].core
    assert "foreign" not in core.dropped and core.record.epoch == 1
    assert "silent" in core.record.latch.cause, "core A began to cycle, and this core B did not"


def test_cores_with_different_stations_never_start():
    station, table, programs = compiled()
    slower = replace(station, timings=replace(station.timings, settle_s=6))
    stage = VirtualStation(station, table, programs=programs | {"b": Program("b", slower, table)})
    assert stage.console.state() == ("starting", "core B has loaded a different station")
    assert not np.any(stage.cores["a"].core.processor.orders)


BLOCKS = "block signal B; block points 1; block section SIDE; block section E; unblock section E"


def blocked(stage):
    view = stage.view()
    kinds = ("signals", "points", "sections")
    return [name for kind in kinds for name, one in view[kind].items() if one["blocked"]]


def test_blocks_outlive_a_reset_and_a_kill(tmp_path):
    stage = plays(virtual(stores=in_folder(tmp_path)), BLOCKS)
    plays(stage, "fault core a flip; repair core a; reset x; expect state working within 1")
    assert blocked(stage) == ["B", "1", "SIDE"]
    again = plays(virtual(stores=in_folder(tmp_path)), "resume; confirm; wait 6")
    assert blocked(again) == ["B", "1", "SIDE"]
    assert again.take("throw 1 reverse").rule == "R16"


def test_a_block_that_only_one_core_remembers_stands(tmp_path):
    plays(virtual(stores=in_folder(tmp_path)), BLOCKS)
    (tmp_path / "core-a.json").unlink()
    stage = virtual(stores=in_folder(tmp_path))
    assert (stage.state, blocked(stage)) == ("working", ["B", "1", "SIDE"])


KEPT = "local yard on; close-crossing X1"


def kept(stage):
    view = stage.view()
    return view["areas"]["yard"]["local"], view["crossings"]["X1"]["shut"]


def test_local_control_and_a_closure_outlive_a_kill_and_so_does_their_end(tmp_path):
    station, table, programs = branch()

    def started():
        return VirtualStation(station, table, programs=programs, stores=in_folder(tmp_path))

    plays(started(), KEPT)
    again = plays(started(), "resume; confirm; wait 4; expect crossing X1 closed")
    assert (kept(again), again.take("throw 3 reverse").rule) == ((True, True), "R20")
    plays(again, "open-crossing X1; confirm")
    again = started()
    assert kept(again) == (True, False)
    plays(again, "local yard off")
    assert kept(started()) == (False, False)
