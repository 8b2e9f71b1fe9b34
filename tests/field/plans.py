"""Small plans, and ways to work a world by hand with no interlocking."""

from interlocking.station.loader import parse_station
from interlocking.station.plan import Aspect, Position
from simulator.field.world import World

#                 +-- LOOP --+
# west -- WA -- 1 +-- MAIN --+ 2 -- EA -- east
PASSING = """
format: 1
name: Passing place
code: 7
speed: 100
tracks:
  - {section: WA, ends: [west, a], length: 1000}
  - {section: MAIN, ends: [b, d], length: 800}
  - {section: LOOP, ends: [c, e], length: 800, speed: 60}
  - {section: EA, ends: [f, east], length: 1000}
points:
  - {name: 1, section: P1, toe: a, normal: b, reverse: c, length: 60, reverse_speed: 30}
  - {name: 2, section: P2, toe: f, normal: d, reverse: e, length: 60, reverse_speed: 30}
signals:
  - {name: A, at: a, into: P1, shunt: true}
  - {name: F, at: f, into: P2, call_on: true}
  - {name: D, at: d, into: P2, shunt: true}
  - {name: E, at: e, into: P2}
  - {name: B, at: b, into: P1}
  - {name: C, at: c, into: P1}
ends: {west: line, east: line}
"""

# Points 1 lead, past shunt signal S, to a long siding or to a short stub.
SIDINGS = """
format: 1
name: Sidings
code: 8
tracks:
  - {section: IN, ends: [line, a], length: 800}
  - {section: NECK, ends: [a, s], length: 400}
  - {section: LONG, ends: [b, far], length: 900}
  - {section: STUB, ends: [c, near], length: 30}
points:
  - {name: 1, section: P1, toe: s, normal: b, reverse: c, length: 20, reverse_speed: 100}
signals:
  - {name: A, at: a, into: NECK, shunt: true}
  - {name: S, at: s, into: P1, kind: shunt}
  - {name: OUT, at: b, into: P1}
ends: {line: line, far: buffer, near: buffer}
"""

CROSSING = """
format: 1
name: Flat crossing
code: 9
tracks:
  - {section: W, ends: [west, w], length: 500}
  - {section: E, ends: [e, east], length: 500}
  - {section: N, ends: [north, n], length: 500}
  - {section: S, ends: [s, south], length: 500}
diamonds:
  - {section: X, ends: [[w, e], [n, s]]}
signals:
  - {name: GW, at: w, into: X}
  - {name: GN, at: n, into: X}
ends: {west: line, east: line, north: line, south: line}
"""

# A road crosses the main track and the loop, and the line to the east is single.
ROADSIDE = f"""{PASSING}
crossings: [{{name: LC, sections: [MAIN, LOOP]}}]
single_lines: [east]
"""


def world_of(plan):
    return World(parse_station(plan))


def run(world, seconds):
    for _ in range(round(seconds * 10)):
        world.tick()


def run_until(world, condition, seconds=600):
    for _ in range(seconds * 10):
        if condition():
            return
        world.tick()
    raise AssertionError(f"not within {seconds} s: {world.train_states()}")


def reverse(world, *points):
    for name in points:
        world.drive(name, Position.REVERSE)
    run(world, 4)


def come_to_rest(world, train):
    run(world, 0.2)
    run_until(world, lambda: world.train_states()[train]["stopped"])
    return world.train_states()[train]


def pass_signal(world, train, signal, aspect):
    """Shows an aspect until the train has passed it, as an interlocking would."""
    into = world.station.signals[signal].into
    world.light(signal, aspect)
    run_until(world, lambda: into in world.trains[train].sections)
    world.light(signal, Aspect.STOP)


def with_train_on_main(length_m=100, train="first"):
    """It stands 5 m short of D."""
    world = world_of(PASSING)
    world.add_train(train, "west", length_m, 100)
    pass_signal(world, train, "A", Aspect.YELLOW)
    come_to_rest(world, train)
    return world


def lower(world, crossing):
    world.work_crossing(crossing, raised=False)
    run(world, 15)


def top_speed_until(world, train, condition):
    speeds = []
    run_until(world, lambda: speeds.append(world.trains[train].speed_mps * 3.6) or condition())
    return max(speeds)


def kinds(hazards):
    return [hazard.kind for hazard in hazards]


class Replacing(World):
    """A signal goes back to stop as a train passes it."""

    def tick(self):
        super().tick()
        for name, signal in self.station.signals.items():
            if not self.detects_clear(signal.into):
                self.light(name, Aspect.STOP)


def blocks(*lengths_m, speed=160, more=""):
    """Sections B0, B1... from west to east. Signal S1 leads into B1, and so on."""
    joints = ["west", *(f"j{n}" for n in range(1, len(lengths_m))), "east"]
    tracks = [
        f"{{section: B{n}, ends: [{joints[n]}, {joints[n + 1]}], length: {length_m}}}"
        for n, length_m in enumerate(lengths_m)
    ]
    signals = [f"{{name: S{n}, at: j{n}, into: B{n}}}" for n in range(1, len(lengths_m))]
    plan = (
        f"format: 1\nname: Blocks\ncode: 5\nspeed: {speed}\ntracks: [{', '.join(tracks)}]\n"
        f"signals: [{', '.join(signals)}]\nends: {{west: line, east: line}}\n{more}"
    )
    return Replacing(parse_station(plan))


def show(world, **aspects):
    for signal, aspect in aspects.items():
        world.light(signal, aspect)


def run_to(world, train, head_m):
    """Gives the train's speed there, in km/h."""
    run_until(world, lambda: world.trains[train].head_m >= head_m, 2000)
    return world.trains[train].speed_mps * 3.6
