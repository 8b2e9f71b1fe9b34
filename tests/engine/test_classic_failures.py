"""Classic failures that need finer timing than steps have. The rest are `classic-*.scenario`."""

from collections import Counter, defaultdict

import pytest

from interlocking.link import telegram, wiring
from interlocking.link.frame import Framer
from interlocking.link.topics import Topics
from simulator.engine import virtual as driver
from simulator.scenario.steps import parse_step
from tests.stations import plays, virtual

HEAD_ON = ("set N N3", "set CH CH3")
FROM_ONE_SIGNAL = ("set N N2", "set N N5")
RUN_THROUGH = "set N N1; set N1 east-1; expect signal N green within 1; expect signal B1 green"


class Watch:
    """Every order that both cores send, and every aspect that burns, cycle by cycle."""

    def __init__(self, stage):
        self.stage, self.wiring = stage, wiring.Wiring(stage.station)
        self.ordered, self.shown = defaultdict(set), defaultdict(set)
        self.moved, self.frames = set(), 0
        topics = Topics(stage.station.code)
        self._lines = {
            topics.order(number, role): line
            for number, line in enumerate(self.wiring.lines)
            for role in "ab"
        }
        self._halves = {}
        stage.network.tap = self._tap
        advance = stage.advance

        def advance_and_look():
            advance()
            for name, head in stage.world.signals.items():
                if head.aspect != "stop":
                    self.shown[name].add(head.aspect)

        stage.advance = advance_and_look

    def _tap(self, topic, payload):
        if line := self._lines.get(topic):
            stamp, body = Framer(self.stage.station.code).unframe(payload)
            if other := self._halves.pop((line, stamp), None):
                words = telegram.unpack(line, other + body, telegram.ORDER, stamp.cycle, Counter())
                self._note(line, words)
            else:
                self._halves[line, stamp] = body
        return [(topic, payload)]

    def _note(self, line, words):
        self.frames += 1
        for address, word in zip(line, words.tolist(), strict=True):
            (kind, name), order = self.wiring.elements[address], word & 0xFFFF
            if order and kind == "signal":
                self.ordered[name].add(wiring.aspect_in(order))
            elif order and kind == "points":
                self.moved.add(name)

    def saw_only(self, **aspects):
        assert self.frames
        assert self.ordered == self.shown == {name: {one} for name, one in aspects.items()}
        assert not self.moved


def in_one_cycle(stage, lines, crossed):
    """Both cores hold both requests before the cycle begins. `crossed`: B got them reversed."""
    tickets = [stage.desk.take(parse_step(line, stage.station)) for line in lines]
    messages = stage.console.outbox.copy()
    stage.console.outbox.clear()
    for role, arriving in (("a", messages), ("b", messages[::-1] if crossed else messages)):
        for topic, payload in arriving:
            stage.cores[role].receive(topic, payload, stage.now_ms())
    return tickets


@pytest.mark.parametrize("crossed", [False, True])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("pair", [HEAD_ON, FROM_ONE_SIGNAL])
def test_of_two_conflicting_requests_in_one_cycle_only_one_takes_effect(pair, order, crossed):
    stage = virtual("central")
    watch, lines = Watch(stage), pair[::order]
    first, second = in_one_cycle(stage, lines, crossed)
    stage.run(50)
    assert first.outcome.accepted
    assert (second.outcome.accepted, second.outcome.rule) == (False, "R2")
    assert stage.state == "working"
    verb, entry, exit = lines[0].split()
    table = stage.desk.table
    route = table.routes[table.find("train" if verb == "set" else verb, entry, exit)]
    assert set(watch.ordered) == set(watch.shown) == {"B1", "B2", entry}
    assert set(stage.view()["routes"]) == {"B1-N", "B2-CH", route.name}
    drive_of = stage.station.drive_of
    needs = (route.points | route.flank).items()
    assert {drive_of[p] for p in watch.moved} == {drive_of[p] for p, x in needs if x == "reverse"}


def test_from_the_first_cycle_of_a_clean_start_block_signals_show_no_more_than_yellow(monkeypatch):
    monkeypatch.setattr(driver, "SETTLING_CYCLES", 0)
    stage = virtual("central")
    watch = Watch(stage)
    assert stage.cycles == 0
    stage.run(30)
    watch.saw_only(B1="yellow", B2="yellow")


def test_from_the_first_cycle_after_a_reset_no_aspect_is_remembered():
    stage = plays(virtual("central"), RUN_THROUGH)
    plays(stage, "fault core b flip; expect state protective within 1; repair core b")
    watch = Watch(stage)
    plays(stage, "reset mended; expect state working within 3; wait 7")
    watch.saw_only()
    plays(stage, "resume; confirm; wait 2")
    watch.saw_only(B1="yellow", B2="yellow")


@pytest.mark.parametrize("empty_field", [False, True])
def test_from_the_first_cycle_of_a_restart_nothing_clears_behind_a_standing_train(empty_field):
    """Even cores that are wrongly told that the field is empty must see the train."""
    stage = virtual("central")
    plays(stage, "train 1 at west-1 length 100 speed 90; expect train 1 stopped within 120")
    assert stage.view()["trains"]["1"]["sections"] == ["1NA"]
    for node in stage.cores.values():
        node.core.stop()
    stage.run(1)
    watch = Watch(stage)
    for role in "ab":
        stage.start_core(role, empty_field=empty_field)
    plays(stage, "expect state working within 3; wait 7; expect refused set N N1")
    watch.saw_only()
    plays(stage, "resume; confirm; wait 7")
    watch.saw_only(B2="yellow")


def test_the_watch_sees_an_aspect_that_lasts_one_cycle():
    stage = plays(virtual("central"), "set N N1; close N")
    watch = Watch(stage)
    plays(stage, "open N; wait 0.1; close N; wait 0.5")
    assert watch.ordered["N"] == watch.shown["N"] == {"yellow"}
    with pytest.raises(AssertionError):
        watch.saw_only(B1="yellow", B2="yellow")
