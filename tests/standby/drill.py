"""A station with two sets, a train on a route, and a watch on what no failure may change."""

from contextlib import contextmanager
from functools import cache
from unittest import mock

from interlocking.core.messages import Duty
from interlocking.link import wiring
from interlocking.link.frame import HEADER_SIZE, LEASE_MS, set_of
from interlocking.link.topics import SETS
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.architecture import Architecture
from simulator.engine.virtual import VirtualStation, compile_station
from simulator.scenario.steps import parse_step
from tests.stations import HALT, plays

STANDBY = Architecture(standby=True)
_CONTROLLERS = 16
# The train's way. Signal A1 stands between MAIN and EP.
_WAY = ("WP", "MAIN", "EP")


@cache
def _compiled(lines):
    station = parse_station(HALT.replace("code: 7", f"code: 7{lines}"))
    table = derive_table(station)
    return station, table, compile_station(station, table)


@contextmanager
def drill(lines=1, seed=0, **options):
    """Short lines stand in for the 256 controllers that a station needs for each further one."""
    with mock.patch.object(wiring, "MAX_PER_LINE", -(-_CONTROLLERS // lines)):
        station, table, programs = _compiled(lines)
        stage = Drill(station, table, seed, programs=programs, architecture=STANDBY, **options)
        assert len(stage.site.field.lines) == lines
        yield stage


class Drill(VirtualStation):
    def __init__(self, *args, **options):
        self.watches = []
        self.dead = set()
        self._last_words = {}
        self._obeyed, self._reigns = {}, {}
        super().__init__(*args, **options)
        self.network.tap = self._tap

    def advance(self):
        super().advance()
        assert not self.hazard_count(), self.world.hazards
        self._require_no_comeback()
        for watch in self.watches:
            watch(self)

    @property
    def duties(self):
        return [one["duty"] for one in self.view()["sets"]]

    @property
    def leader(self):
        """Counted from 1, as steps do."""
        return self.duties.index("leading") + 1

    def until(self, condition, cycles):
        for waited in range(cycles + 1):
            if condition():
                return waited
            self.advance()
        raise AssertionError(f"not within {cycles} cycles: {self.view()['sets']}")

    def until_both_ready(self, cycles=60):
        return self.until(lambda: sorted(self.duties) == ["leading", "standby"], cycles)

    def give(self, line):
        """Does not wait for the outcome."""
        return self.desk.take(parse_step(line, self.station))

    def kill(self, core, after_messages=0):
        """As `kill -9` does, perhaps between two messages of a cycle."""
        self.dead.add(core)
        self._last_words[core] = after_messages

    def revive(self):
        for core in sorted(self.dead):
            self.start_core(core)
        self.dead.clear()

    def put_train_on_route(self):
        """Afterwards a train is running past A, and A1 is clear for it."""
        if self.world.trains:
            self.take("remove train T")
            self.run(50)
        plays(self, "set A A1; set A1 east; expect signal A1 proceed within 20")
        # Longer than MAIN, so that it is always on one of the two routes.
        plays(self, "train T at west length 350 speed 40; expect train T on WP within 60")

    def let_train_leave(self):
        """Every section must then have released behind it."""
        self.until(lambda: not ahead_of_train(self)[0], 900)
        plays(self, ";".join(f"expect section {name} free within 20" for name in _WAY))

    def _tap(self, topic, payload):
        sender = _core_of(topic, payload)
        if sender in self.dead:
            self._last_words[sender] -= 1
            if self._last_words[sender] < 0:
                return []
        if topic.endswith("/order/a"):
            self._obeyed[topic, payload[1:2], payload[4:HEADER_SIZE]] = payload[HEADER_SIZE:]
        elif topic.endswith("/status"):
            self._require_one_history(topic, payload)
        return [(topic, payload)]

    def _require_no_comeback(self):
        """A deposed leader's tenure ends before its successor's first lease can."""
        cycles = [node.core.cycle for name, node in self.cores.items() if name not in self.dead]
        leading = [cycle for cycle in cycles if cycle and cycle.duty is Duty.LEADING]
        newest = max((cycle.reign for cycle in leading), default=None)
        since_ms = self._reigns.setdefault(newest, self.now_ms())
        for cycle in leading:
            deposed = cycle.reign != newest
            assert not deposed or cycle.lookout.leases.until_ms <= since_ms + LEASE_MS, "comeback"

    def _require_one_history(self, topic, payload):
        """No line ever goes back to an earlier cycle, or obeys two versions of one."""
        stamp, order_topic = payload[4:HEADER_SIZE], topic.replace("status", "order/a")
        obeyed = (stamp, self._obeyed.get((order_topic, payload[1:2], stamp)))
        last = self._obeyed.get(topic, obeyed)
        assert obeyed == last or stamp > last[0], f"{topic} obeyed two histories"
        self._obeyed[topic] = obeyed


def _core_of(topic, payload):
    match topic.split("/")[2:]:
        case ["core", name, _]:
            return name
        case ["line", _, "order", role]:
            return SETS[set_of(payload)]["ab".index(role)]
    return None


def ahead_of_train(stage):
    """The sections of its way that the train has still to leave."""
    on = stage.world.train_states()["T"]["sections"]
    first = next((n for n, name in enumerate(_WAY) if name in on), len(_WAY))
    return _WAY[first:], on


def no_lock_lost(stage):
    if stage.console.has_picture:
        view = stage.view()
        ahead = ahead_of_train(stage)[0]
        # The track that a route ends on is released with the points before it.
        for name in ahead[1:] if ahead[:1] == ("MAIN",) else ahead:
            assert view["restart_hold"] or view["sections"][name]["locked"], f"{name} is unlocked"


def no_signal_dropped(stage):
    ahead, on = ahead_of_train(stage)
    if "EP" in ahead and "EP" not in on:
        aspect = stage.world.signals["A1"].aspect.value
        assert aspect not in ("stop", "dark"), f"A1 shows {aspect}"


def never_stopped(stage):
    assert stage.state == "working", stage.console.state()
    assert not stage.view()["restart_hold"], "the logic has started afresh"
