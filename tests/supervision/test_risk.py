import math
from random import Random

import pytest

from interlocking.errors import InputError
from interlocking.link.wiring import Element
from simulator.engine.duty import FIGURES_FILE
from simulator.supervision.elements import is_blocked
from simulator.supervision.holds import Holds
from simulator.supervision.risk.figures import assumed_figures, load_figures
from tests.stations import compiled, plays
from tests.supervision.shifts import advice, alarms, answer, blocked, on_duty, refusal, seen

STANDING = "train 7 behind A1 length 20 speed 1"


def risk(stage, route):
    return stage.desk.duty.outlook.route_view(route)


def test_the_probability_is_one_less_the_product_of_the_elements_chances(tmp_path):
    (tmp_path / FIGURES_FILE).write_text(
        """
        format: 1
        rates: {section: 0.01, signal: 0.02}
        elements: {points: {1: "0,1"}}
        Exposure hours: 2
        routes: {A-A1: 500}
        limit: 200
        """
    )
    stage = on_duty(folder=tmp_path)
    # Signals A and A1, sections WP and MAIN, and points 1.
    chances = [1 - math.exp(-2 * rate) for rate in (0.02, 0.02, 0.01, 0.01, 0.1)]
    probability = 1 - math.prod(1 - q for q in chances)
    found = risk(stage, "A-A1")
    assert (found["probability"], found["risk"]) == pytest.approx((probability, 500 * probability))
    assert (found["over"], found["worst"][0]["name"]) == (False, "1")
    assert risk(stage, "A-A2")["over"]


@pytest.mark.parametrize("name", ["junction", "loop"])
def test_no_route_of_a_sound_station_is_over_the_limit(name):
    stage = on_duty(name=name)
    assert not any(risk(stage, route)["over"] for route in stage.desk.table.routes)


def test_a_risky_route_is_set_with_a_warning_and_the_safest_alternative():
    stage = on_duty(
        "report section MAIN hazardous a rail is cracked; wait 0.5; unblock section MAIN"
    )
    told = answer(stage, "set A A1")
    assert told["accepted"]
    warning, alternative = (one["params"] for one in told["advice"])
    assert (warning["route"], warning["name"], alternative["step"]) == ("A-A1", "MAIN", "set A A2")
    plays(stage, "cancel A; wait 7")
    assert advice(stage, "route A east") == ["risk.high", "route.other-way"]
    plays(stage, "occupy SIDE")
    assert risk(stage, "A-A1")["advice"][1]["code"] == "risk.no-alternative"


def test_a_failed_lamp_fails_only_the_routes_that_need_it():
    stage = on_duty("fault signal A lamp-out second-yellow")
    assert risk(stage, "A-A2")["probability"] == 1 > 0.01 > risk(stage, "A-A1")["probability"]


@pytest.mark.parametrize(
    "steps",
    [
        """train 1 behind A length 20 speed 1; fault section WP false-occupied; repair section WP
        wait 6""",
        "fault points 1 jammed; set A A2; wait 13; repair points 1",
        "fault points 1 no-detection; wait 2; repair points 1",
        "fault signal A lamp-out yellow; wait 1; repair signal A",
        "fault signal A1 lamp-out red; set A A1; wait 1; cancel A; wait 7; repair signal A1",
        "occupy W; occupy WP; vacate W; vacate WP; wait 6",
    ],
)
def test_degraded_working_meets_no_block(steps):
    stage = on_duty(f"{steps}; set A A1; expect signal A yellow within 6")
    assert stage.desk.duty.watch.records.blocks == seen(stage, "threats") == []


def test_a_train_that_is_called_on_over_a_false_occupancy_is_not_lost():
    stage = on_duty(
        """fault section WP false-occupied; train 1 behind A length 20 speed 60; force 1 reverse
        confirm; wait 5; call-on A; confirm; expect number 1 in SIDE within 40; wait 8
        repair section WP; expect number 1 in SIDE"""
    )
    assert alarms(stage) == [("out-of-sequence", "WP")] and blocked(stage) == set()


def test_a_vanished_train_is_kept_safe_until_the_dispatcher_answers_for_it():
    stage = on_duty(f"{STANDING}; fault section MAIN false-clear; wait 6")
    assert alarms(stage) == [("train-lost", "MAIN")]
    assert seen(stage, "threats")[0]["text"].startswith("train 7 may stand unseen on MAIN")
    told = answer(stage, "set A A1")
    assert not told["accepted"] and told["advice"][1]["code"] == "lift.found"
    plays(stage, "repair section MAIN; expect number 7 in MAIN; remove train 7; wait 6")
    plays(stage, "expect maintenance section MAIN hazardous; expect refused set A A1")
    plays(stage, "unblock section MAIN; expect block section MAIN off for 2; set A A1")


def test_without_the_block_the_named_event_is_a_hazard():
    steps = f"{STANDING}; fault section MAIN false-clear; wait 6; unblock section MAIN; set A A1"
    on_duty(f"{steps}; expect hazard within 5")


@pytest.mark.parametrize("length_m", [10, 200])
def test_a_section_that_misses_a_train_is_blocked_with_its_points(length_m):
    stage = on_duty(
        f"""fault section WP false-clear; train 7 behind A length {length_m} speed 60; authorise 7
        expect maintenance section WP hazardous within 60; expect number 7 in MAIN; wait 0.5"""
    )
    assert blocked(stage) == {"WP", "1"}
    assert ("train-missed", "WP") in alarms(stage)


def test_points_that_move_under_a_vehicle_have_had_an_accident():
    stage = on_duty(
        """vehicle wagon in WP length 10; force 1 reverse; confirm; expect hazard within 1
        expect maintenance points 1 accident within 1.2; expect block points 1 on within 0.5"""
    )
    assert refusal(stage, "unblock points 1") == "hold.kept"


def test_no_train_is_sent_towards_a_dark_signal_that_guards_another_movement():
    stage = on_duty("fault signal A1 lamp-out red")
    assert [(one["code"], one["blocks"]) for one in seen(stage, "threats")] == [
        ("threat.dark-signal", [])
    ]
    plays(stage, "set A2 east; expect block section MAIN on within 0.3; expect refused set A A1")
    plays(stage, "repair signal A1; set A A1")


def shift_grants_nothing(seed):
    """Of itself the layer only blocks, and unblocks what the dispatcher has not blocked."""
    stage, random, theirs = on_duty(STANDING), Random(seed), set()
    own, send = [], stage.console.send
    stage.console.send = lambda command: own.append(command) or send(command)
    lines = [
        *("block section MAIN", "unblock section MAIN", "block points 1", "unblock points 1"),
        *("fault section MAIN false-clear", "repair section MAIN", "report points 1 hazardous x"),
        *("work request points 1 by Ann for 9 x", "work consent points 1", "work mend points 1"),
        *("work withdraw points 1", "work mend section MAIN", "fault signal A1 lamp-out red"),
    ]
    overlapping = ["work request points 1 by Ann for 9 x", "work consent points 1"]
    overlapping += ["block points 1", "work withdraw points 1"]
    for line in overlapping + random.choices(lines, k=50):
        verb, *element = line.split()
        if stage.take(line).accepted and verb in ("block", "unblock"):
            (theirs.add if verb == "block" else theirs.discard)(Element(*element))
        stage.run(3)
        assert all(is_blocked(stage.console.picture, element) for element in theirs)
        assert all(hold["name"] in blocked(stage) for hold in seen(stage, "holds"))
    assert {command.verb.split("-")[0] for command in own} == {"block", "unblock"}


@pytest.mark.parametrize("seed", range(2))
def test_the_layer_only_restricts(seed):
    shift_grants_nothing(seed)


def test_a_layer_that_lifted_the_dispatchers_blocks_would_be_caught(monkeypatch):
    monkeypatch.setattr(Holds, "dispatcher_blocks", lambda *_: None)
    with pytest.raises(AssertionError):
        shift_grants_nothing(1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("format: 2\nother: 1", ":1: the file has format 2, and this version reads 1"),
        ("limit: 5", "not a reliability file"),
        ("format: 1\nlimt: 5", ":2: 'limt' is not a key of this file. Did you mean 'limit'?"),
        ("format: 1\nlimit: 1,000", ":2: '1,000' is not a number"),
        ("format: 1\nlimit: 1\nlimit: 2", ":3: 'limit' is given twice"),
        ("format: 1\nrates: {points: -1}", "not a number from 0 to 1"),
        ("format: 1\nrates: {points: .nan}", "not a number from 0 to 1"),
        ("format: 1\nrates: 5", "a mapping belongs here"),
        ("format: 1\nelements:\n  signal: {A3: 0.1}", ":3: 'A3' is not the name of any signal"),
    ],
)
def test_a_wrong_reliability_file_is_refused(tmp_path, text, words):
    (path := tmp_path / FIGURES_FILE).write_text(text)
    with pytest.raises(InputError) as raised:
        load_figures(path, *compiled()[:2])
    assert words in str(raised.value)


def test_what_a_file_leaves_out_is_assumed(tmp_path):
    (path := tmp_path / FIGURES_FILE).write_text("format: 1\r\nroutes:\r\n", "utf-16")
    assert load_figures(path, *compiled()[:2]) == assumed_figures()
