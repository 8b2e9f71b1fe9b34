"""Long routes, train numbers and critical commands."""

from interlocking.core.commands import Command
from simulator.engine.snapshot import Snapshot
from simulator.scenario.foresight import Foresight
from simulator.supervision import long_routes
from simulator.supervision.long_routes import LongRoutes
from tests.stations import compiled, plays
from tests.supervision.shifts import Notebook, alarms, answer, on_duty, refusal, seen


def test_a_long_route_is_set_from_its_far_end():
    stage = on_duty()
    sent, send = [], stage.console.send
    stage.console.send = lambda command: sent.append(str(command)) or send(command)
    plays(stage, "route A east; expect signal A green within 1; expect refused set A east")
    assert sent == ["set A1-east", "set A-A1"]
    assert refusal(stage, "route A east") == "route.set"
    assert refusal(stage, "route A west") == "route.none"


def test_parts_that_are_set_are_kept_and_via_chooses_the_track():
    stage = on_duty("set A2 east; route A east via A2; expect signal A proceed within 6")
    assert list(seen(stage, "routes")) == ["A-A2", "A2-east"]


def test_a_long_route_with_an_obstacle_sets_nothing_and_offers_another_way():
    stage = on_duty("occupy MAIN")
    told = answer(stage, "route A east")
    assert (told["rule"], told["code"], told["element"]) == ("R2", "route.occupied", "MAIN")
    plays(stage, "vacate MAIN; wait 1")
    assert refusal(stage, "route A east") == "route.occupied"  # it has not settled
    plays(stage, "wait 4; block signal A")
    assert refusal(stage, "route A east") == "route.blocked"
    assert seen(stage, "routes") == {}
    plays(stage, f"unblock signal A; {told['advice'][0]['params']['step']}")
    assert list(seen(stage, "routes")) == ["A-A2", "A2-east"]


def test_a_long_route_may_leave_over_points_that_its_overlap_would_have_the_other_way():
    stage = on_duty("route N east-2 via N1 NM2; expect signal N proceed within 25", "junction")
    assert stage.console.picture.served == ("N-N1",)
    stage = on_duty("set N N1; wait 1; route N east-2 via N1 NM2; wait 8", "junction")
    assert stage.console.picture.served == ("N-N1",)


def test_a_part_that_the_cores_refuse_takes_the_others_back(monkeypatch):
    monkeypatch.setattr(Foresight, "obstacles", lambda *_: iter(()))
    stage = on_duty("occupy WP")
    told = answer(stage, "route A east")
    assert (told["rule"], told["code"], told["element"]) == ("R2", "route.undone", "WP")
    plays(stage, "expect signal A1 stop within 0.3; expect section EP free within 6.5")
    assert seen(stage, "routes") == {}


def test_listed_exits_are_those_that_the_step_finds_and_are_bounded(monkeypatch):
    station, table, _ = compiled("junction")
    routes = LongRoutes(station, table)
    listed = list(routes.listing())
    assert len(listed) > 20
    for kind, entry, exit, chain in listed:
        assert routes.find(kind, entry, exit) == chain and table.find(kind, entry, exit) is None
        parts = [table.routes[name] for name in chain]
        assert [part.entry for part in parts] + [exit] == [entry] + [part.exit for part in parts]
        assert not any(other in part.conflicts for part in parts for other in chain)
    monkeypatch.setattr(long_routes, "MAX_LISTED", 60)
    assert len(list(routes.listing())) <= 60 < len(listed)


def test_the_foresight_of_a_long_route_agrees_with_the_cores():
    stage = on_duty("set N N1; set CH2 west-2; block points 16; wait 6", "junction")
    table = stage.desk.table
    free = LongRoutes(stage.station, table).free(stage.console.picture, ())
    assert 5 < len(free) < len(table.routes) - 5
    saved = Snapshot(stage)
    unset = [name for name in table.routes if name not in stage.console.picture.routes]
    # A refusal changes nothing, so only a route that is set needs a station of its own.
    trials = [(stage, name) for name in unset if name not in free]
    trials += [(saved.restore(), name) for name in unset[::8] if name in free]
    assert trials[-1][0] is not stage
    for trial, name in trials:
        ticket = trial.console.send(Command("set", name))
        trial.run(1)
        assert ticket.outcome.accepted == (name in free), name


def test_a_number_follows_its_train_and_may_be_changed():
    stage = on_duty(
        """set A A1; train 101 at west length 50 speed 100; expect number 101 in W within 30
        describe W as 3402; expect number 3402 in MAIN within 30; expect section WP clear within 10
        expect refused describe SIDE as 1; occupy SIDE; expect refused describe SIDE as 3402"""
    )
    assert seen(stage, "train_numbers") == [
        {"number": "3402", "section": "MAIN", "sections": ["MAIN"], "lost": False}
    ]
    plays(stage, "fault line 0 cut; wait 2; repair line 0; wait 1; expect number 3402 in MAIN")
    plays(stage, "undescribe 3402; expect refused undescribe 3402")
    assert seen(stage, "train_numbers") == []


def test_numbers_go_by_the_picture_and_not_by_the_truth():
    stage = on_duty("fault section MAIN false-clear; vehicle hidden in MAIN length 20; wait 1")
    assert seen(stage, "train_numbers") == alarms(stage) == []
    plays(stage, "train 7 behind A length 20 speed 1; fault section WP false-occupied")
    plays(stage, "expect number 7 in WP; repair section WP; expect number 7 in W")


def test_a_train_that_is_taken_away_is_not_lost():
    stage = on_duty("train 7 behind A1 length 20 speed 1; expect number 7 in MAIN; remove train 7")
    assert seen(stage, "train_numbers") == alarms(stage) == []


def test_critical_commands_are_counted_with_their_reasons():
    stage = on_duty()
    stage.desk.journal = journal = Notebook()
    plays(stage, "force 1 reverse; call-on A; confirm the driver has been told; wait 0.1")
    plays(stage, "expect refused confirm again; force 2 reverse; confirm; wait 0.1")
    critical = seen(stage, "critical")
    assert {verb: n for verb, n in critical["counts"].items() if n} == {"call-on": 1, "force": 1}
    assert [(one["step"], one["reason"]) for one in critical["recent"]] == [
        ("force 2 reverse", ""),
        ("call-on A", "the driver has been told"),
    ]
    assert journal.commands[2][1:] == ("dispatcher", "the driver has been told")
