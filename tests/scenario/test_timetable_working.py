import pytest

from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from simulator.engine.snapshot import Snapshot
from simulator.engine.virtual import VirtualStation
from simulator.scenario.timetable import parse_timetable
from simulator.scenario.timetable.imported import imported_timetable
from simulator.scenario.traffic.deadlock import Course, stuck
from tests.scenario.traffic import compiled, run_until
from tests.stations import HALT, plays
from tests.support import outside

SINGLE = f"{HALT}single_lines: [west, east]\n"
# A train at H would shut in the trains on both tracks.
TERMINUS = """
format: 1
name: Terminus
code: 9
tracks:
  - {section: IN, ends: [in, a], length: 200}
  - {section: OUT, ends: [out, o], length: 200}
  - {section: NECK, ends: [n, h], length: 100}
  - {section: T1, ends: [s1, b1], length: 100}
  - {section: T2, ends: [s2, b2], length: 100}
points:
  - {name: 1, section: P1, toe: n, normal: a, reverse: o}
  - {name: 2, section: P2, toe: h, normal: s1, reverse: s2}
signals:
  - {name: A, at: a, into: P1}
  - {name: H, at: h, into: P2}
  - {name: S1, at: s1, into: P2}
  - {name: S2, at: s2, into: P2}
ends: {in: line, out: line, b1: buffer, b2: buffer}
"""
SIX = 6 * 3600
STOPPING = "number: 1, entry: west, track: SIDE, arrival: 6:01:15, departure: 6:01:40, exit: east"


def start(*trains, steps="ars on", plan=HALT, **options):
    station, table, programs = compiled(plan)
    text = "format: 1\nstart: 6:00\nclasses: [{name: passenger, length: 60, speed: 60}]\ntrains:\n"
    timetable = parse_timetable(text + "".join(f"- {{{one}}}\n" for one in trains), station, table)
    virtual = VirtualStation(station, table, programs=programs, timetable=timetable, **options)
    return plays(virtual, steps) if steps else virtual


def finish(virtual, seconds=300):
    run_until(virtual, lambda: virtual.working.over, seconds)
    return virtual.working.runs


def test_a_train_keeps_its_times_and_is_recorded():
    virtual = start(STOPPING)
    run = finish(virtual)["1"]
    (visit,) = run.calls
    assert (visit.used_track, run.left_by, run.late_s) == ("SIDE", "east", 0)
    assert 0 <= run.entered_s - run.planned_entry_s <= 1
    assert (
        -20 <= visit.arrived_s - visit.arrival_s <= 0 <= visit.departed_s - visit.departure_s <= 2
    )
    assert list(dict.fromkeys(name for _, name in run.passage)) == ["W", "WP", "SIDE", "EP", "E"]
    axis = virtual.working.record()["axis"]
    assert sorted(axis[name] for _, name in run.passage) == [axis[name] for _, name in run.passage]
    assert virtual.traffic.summary()["refusals"] == 0


def test_it_stops_at_a_clear_signal_on_a_wrong_track_and_never_leaves_early():
    virtual = start(STOPPING, steps="set A A1; set A1 east; expect timetable 1 standing within 70")
    plays(virtual, "expect signal A1 proceed; expect timetable 1 standing for 30")
    (visit,) = finish(virtual)["1"].calls
    assert (visit.used_track, visit.departed_s >= visit.departure_s) == ("MAIN", True)
    assert virtual.working.summary()["wrong_tracks"] == 1
    assert virtual.traffic.summary()["commands"] == 0


def test_route_setting_keeps_to_its_signals_and_lateness_is_shown():
    virtual = start(STOPPING, steps="ars on; ars off A2; wait 130; expect signal A2 stop")
    view = virtual.desk.view(instructor=False)["timetable"]
    (train,) = view["trains"]
    assert (view["time"], "A2" in view["ars"], "A" in view["ars"]) == ("06:02:10", False, True)
    assert (train["state"], train["ready"], train["signal"]) == ("standing", True, "A2")
    assert 29 <= train["late_s"] == train["lost_s"] <= 31
    plays(virtual, "ars on A2; expect signal A2 proceed within 8")


def test_it_turns_round_and_the_panel_has_its_new_number():
    virtual = start(
        "number: 1, entry: west, track: MAIN, arrival: 6:01, becomes: 2",
        "number: 2, departure: 6:01:30, exit: west",
        duty=True,
    )
    plays(virtual, "expect number 1 in MAIN within 60; expect number 2 in MAIN within 40")
    run = finish(virtual)["2"]
    assert (run.left_by, run.late_s) == ("west", 0)
    assert run.calls[0].departed_s >= SIX + 90
    assert virtual.view()["alarms"] == []


def test_trains_on_a_single_line_are_kept_out_of_deadlock():
    # Both are booked on one track, so whichever comes second must wait outside.
    virtual = start(
        "number: 1, entry: west, enters: 6:00, track: MAIN, stop: yes, dwell: 5, exit: east",
        "number: 2, entry: east, enters: 6:00:05, track: MAIN, exit: west",
        plan=SINGLE,
    )
    plays(virtual, "expect line west given within 3; wait 30; expect timetable 2 waiting")
    runs = finish(virtual)
    assert runs["2"].entered_s > runs["1"].left_s
    assert [run.left_by for run in runs.values()] == ["east", "west"]


@pytest.mark.parametrize("obstacle", ["block section SIDE", "fault points 1 jammed"])
def test_a_train_is_sent_to_another_track_when_its_own_cannot_be_had(obstacle):
    virtual = start(STOPPING, steps=f"{obstacle}; ars on")
    run_until(virtual, lambda: virtual.working.runs["1"].state == "standing")
    assert virtual.working.runs["1"].calls[0].used_track == "MAIN"


def test_a_train_gets_another_track_even_if_its_next_route_is_the_same_for_both():
    virtual = start(
        "number: 1, entry: S1, enters: 6:00, departure: 6:40, exit: out",
        "number: 2, entry: in, enters: 6:00:05, track: T1, arrival: 6:01, becomes: 3",
        "number: 3, departure: 6:50, exit: out",
        plan=TERMINUS,
    )
    run = virtual.working.runs["2"]
    run_until(virtual, lambda: run.state == "finished")
    assert run.calls[0].used_track == "T2"


def test_the_instructor_holds_delays_cancels_and_removes():
    train = "number: {}, entry: {}, enters: 6:00:02, exit: {}"
    virtual = start(
        train.format(1, "west", "east"),
        train.format(2, "east", "west"),
        train.format(3, "east", "west"),
        steps="timetable hold 1; timetable delay 2 by 0.2; timetable cancel 3; wait 10;"
        "expect timetable 1 waiting; expect timetable 2 expected; expect timetable 3 cancelled;"
        "timetable release 1; wait 5; expect timetable 1 running; expect timetable 2 running;"
        "expect refused timetable hold 1; expect refused timetable cancel 9;"
        "remove train 1; expect timetable 1 cancelled",
    )
    run = virtual.working.runs["2"]
    assert (run.delay_s, run.lost_s <= 1) == (12, True)


def test_a_later_start_leaves_out_what_has_run():
    waiting = "number: 2, entry: A1, enters: 5:00, departure: 6:10, exit: east"
    virtual = start(STOPPING, waiting, start_s=SIX + 300, steps="ars on; wait 2")
    assert virtual.working.view()["states"] == {"2": "standing"}


def test_a_seed_and_a_pickle_repeat_a_run():
    first, second, other = (start(f"{STOPPING}, delay: 0..15", seed=seed) for seed in (1, 1, 2))
    assert first.working.runs["1"].delay_s != other.working.runs["1"].delay_s
    first.run(400)
    second.run(300)
    second = Snapshot(second).restore()
    second.run(100)
    assert first.digest() == second.digest()


def test_without_a_timetable_there_is_no_route_setting():
    station, table, programs = compiled(HALT)
    virtual = VirtualStation(station, table, programs=programs)
    assert "no timetable" in virtual.take("ars on").reason
    assert "timetable" not in virtual.view()


def test_a_thorough_search_tells_a_ring_that_can_turn_from_one_that_cannot():
    def ring(places, trains):
        bits = [1 << place % places for place in range(4 * places)]
        return {
            str(at): Course(tuple(bits[at + 1 : at + 9]), tuple(bits[at : at + 8]), 0)
            for at in range(trains)
        }

    assert stuck(ring(3, 2)) == {"0", "1"}
    assert stuck(ring(3, 2), thorough=True) == set()
    assert stuck(ring(3, 3), thorough=True) == {"0", "1", "2"}


def test_gretz_runs_its_own_timetable():
    imported = import_ts2(outside("data/ts2/gretz-armainvilliers.json"))
    station, table = imported.station, derive_table(imported.station)
    _, timetable, notes = imported_timetable(imported.trains, station, table)
    assert (len(timetable.services), notes) == (73, [])
    virtual = VirtualStation(station, table, timetable=timetable, start_s=4 * 3600 + 41 * 60 + 35)
    plays(virtual, "ars on; expect timetable 118400 standing within 180")
    run = virtual.working.runs["W118400"]
    assert [visit.used_track for visit in run.calls] == ["TOURNAN_TIROIR-T2", "TOURNAN-A"]
    assert run.late_s < 30


def test_liverpool_street_runs_its_own_timetable():
    """5D04 waits on points at signal 94, and its two routes there once conflicted."""
    imported = import_ts2(outside("data/ts2/liverpool-st.json"))
    station, table = imported.station, derive_table(imported.station)
    _, timetable, _ = imported_timetable(imported.trains, station, table)
    assert len(timetable.services) == 1373 and len(timetable.warnings) <= 3
    start_s = timetable.services["5D04"].enters_s - 120
    virtual = VirtualStation(station, table, timetable=timetable, start_s=start_s)
    for core in virtual.cores.values():
        core.spare()
    run = plays(virtual, "ars on").working.runs["5D04"]
    run_until(virtual, lambda: run.state == "finished", 900)
    assert run.lost_s < 120
    assert (virtual.view()["stuck"], virtual.traffic.summary()["refusals"]) == ([], 0)
