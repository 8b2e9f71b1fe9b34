from __future__ import annotations

import random
from collections import defaultdict
from dataclasses import replace
from itertools import combinations, count, pairwise
from math import dist, isclose, isfinite

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.station.drawing import TRACK_SPACING, Drawing
from interlocking.station.layout import draw
from interlocking.station.loader import load_station
from interlocking.station.plan import Diamond, Points, Signal, Station, Track
from interlocking.station.ts2 import import_ts2
from tests.support import outside

BUNDLED = ("loop", "central", "junction")


def plan(*pieces, signals=(), diagram=None, lines=None):
    """A station of these pieces. Its loose joints are line ends, or those in `lines` are."""
    uses = defaultdict(int)
    for piece in pieces:
        for joint in piece.joints:
            uses[joint] += 1
    return Station(
        "Test",
        1,
        tuple(piece for piece in pieces if isinstance(piece, Track)),
        {piece.name: piece for piece in pieces if isinstance(piece, Points)},
        tuple(piece for piece in pieces if isinstance(piece, Diamond)),
        {signal.name: signal for signal in signals},
        {
            joint: "line" if lines is None or joint in lines else "buffer"
            for joint, times in uses.items()
            if times == 1
        },
        diagram=diagram or {},
    )


def track(a, b, length_m=300, bends=()):
    return Track(f"{a}-{b}", (a, b), length_m, bends=bends)


def points(name, toe, normal, reverse):
    return Points(name, f"{name}SP", toe, normal, reverse)


def stripped(station, keep=()):
    tracks = tuple(replace(each, bends=()) for each in station.tracks)
    return replace(station, tracks=tracks, diagram={name: station.diagram[name] for name in keep})


def strokes(station, drawing):
    """Every straight line of the picture, with its piece."""
    for each, corners in zip(station.tracks, drawing.tracks, strict=True):
        yield from ((each, a, b) for a, b in pairwise(corners))
    for name, each in station.points.items():
        yield from ((each, drawing.points[name], drawing.joints[j]) for j in each.joints)
    for each in station.diamonds:
        yield from ((each, drawing.joints[a], drawing.joints[b]) for a, b in each.ends)


def distance_to(point, a, b):
    along = sum((p - u) * (v - u) for p, u, v in zip(point, a, b, strict=True)) / dist(a, b) ** 2
    share = min(max(along, 0), 1)
    return dist(point, [u + (v - u) * share for u, v in zip(a, b, strict=True)])


def side(a, b, point):
    return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])


def clashes(station, drawing):
    """The pairs of sections whose lines cross, touch or overlap where the plan has no joint."""
    found = set()
    lines = sorted(strokes(station, drawing), key=lambda line: min(line[1][0], line[2][0]))
    for index, (one, a, b) in enumerate(lines):
        for other, c, d in lines[index + 1 :]:
            if min(c[0], d[0]) > max(a[0], b[0]) + 2:
                break
            shared = {a, b} & {c, d}
            if one is other and (isinstance(one, Diamond) or not shared):
                continue
            crosses = side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
            tips = ((a, c, d), (b, c, d), (c, a, b), (d, a, b))
            touches = any(tip not in shared and distance_to(tip, *line) < 2 for tip, *line in tips)
            if crosses or touches or (shared and not set(one.joints) & set(other.joints)):
                found.add(frozenset((one.section, other.section)))
    return found


def slopes(station, drawing):
    return {
        round(abs((b[1] - a[1]) / (b[0] - a[0])), 2) if a[0] != b[0] else None
        for _, a, b in strokes(station, drawing)
    }


def crowded_signals(station, drawing):
    """The signals whose symbol, to the right of the track in rear, would lie on something."""
    symbols = {}
    for signal in station.signals.values():
        x, y = at = drawing.joints[signal.at]
        first = station.first_piece(signal)
        ahead = next(
            b if a == at else a
            for piece, a, b in strokes(station, drawing)
            if piece is first and at in (a, b)
        )
        way = 1 if ahead[0] > x else -1
        symbols[signal.name] = [(x - way * back, y + way * 14) for back in range(0, 41, 10)]
    lines = [line for _, *line in strokes(station, drawing)]
    return {
        name
        for name, dots in symbols.items()
        if any(distance_to(dot, *line) < 7 for dot in dots for line in lines)
    } | {
        one
        for one, other in combinations(symbols, 2)
        if any(dist(p, q) < 10 for p in symbols[one] for q in symbols[other])
    }


def assert_sound(station, drawing):
    assert drawing.joints.keys() == station.joints.keys()
    assert drawing.points.keys() == station.points.keys()
    places = [*drawing.joints.values(), *drawing.points.values()]
    assert len(set(places)) == len(places)
    assert all(isfinite(value) for _, a, b in strokes(station, drawing) for value in (*a, *b))
    for each, corners in zip(station.tracks, drawing.tracks, strict=True):
        assert (corners[0], corners[-1]) == tuple(drawing.joints[end] for end in each.ends)


def flat_plan(seed, steps, most_lines=6):
    """A random plan that can be drawn without a crossing: it is built up from left to right."""
    rng, names = random.Random(seed), (f"j{number}" for number in count())
    tips = [next(names), next(names)]
    pieces, signals, lines = [], [], set(tips)

    def run_on(index):
        piece = track(tips[index], next(names), rng.choice((30, 200, 800)))
        if rng.random() < 0.3 and tips[index] not in lines:
            signals.append(Signal(f"S{len(signals)}", tips[index], piece.section))
        pieces.append(piece)
        tips[index] = piece.ends[1]

    run_on(0), run_on(1)
    for number in range(steps):
        index = rng.randrange(len(tips))
        pair = slice(index, index + 2)
        step = rng.choice(("split", "split", "join", "join", "cross", "siding", "stub"))
        if step == "split" and len(tips) < most_lines:
            legs = [next(names), next(names)]
            pieces.append(points(f"P{number}", tips[index], *rng.sample(legs, 2)))
            tips[index : index + 1] = legs
            run_on(index + 1)
        elif step == "join" and len(tips) > 2 and len(tips[pair]) == 2:
            toe = next(names)
            pieces.append(points(f"P{number}", toe, *rng.sample(tips[pair], 2)))
            tips[pair] = [toe]
        elif step == "cross" and len(tips[pair]) == 2:
            onward = [next(names), next(names)]
            pieces.append(Diamond(f"X{number}", tuple(zip(tips[pair], onward[::-1], strict=True))))
            tips[pair] = onward
            run_on(index + 1)
        elif step in ("siding", "stub"):
            onward, leg = next(names), next(names)
            toe, normal = (tips[index], onward)[:: 1 if step == "siding" else -1]
            pieces += [points(f"P{number}", toe, normal, leg), track(leg, next(names))]
            tips[index] = onward
        run_on(index)
    return plan(*pieces, signals=signals, lines=lines | set(tips))


def tangle(seed):
    """Pieces joined at random, with loose ends: flyovers, rings and reversing loops."""
    rng = random.Random(seed)
    sizes = [rng.choice((2, 2, 2, 3, 3, 4)) for _ in range(rng.randint(1, 14))]
    slots = [(piece, end) for piece, size in enumerate(sizes) for end in range(size)]
    joints = {slot: f"j{number}" for number, slot in enumerate(slots)}
    rng.shuffle(slots)
    for one, other in zip(slots[::2], slots[1::2], strict=False):
        if one[0] != other[0] and rng.random() < 0.9:
            joints[one] = joints[other]
    pieces = []
    for piece, size in enumerate(sizes):
        own = [joints[piece, end] for end in range(size)]
        if size == 4:
            pieces.append(Diamond(f"X{piece}", (tuple(own[:2]), tuple(own[2:]))))
        else:
            pieces.append(points(f"P{piece}", *own) if size == 3 else track(*own))
    return plan(*pieces)


def test_the_checks_catch_planted_faults():
    station = plan(track("a", "b"), track("c", "d"), signals=[Signal("S", "b", "a-b")])

    def drawn(c, d):
        at = {"a": (0, 0), "b": (100, 0), "c": c, "d": d}
        return Drawing(at, {}, ((at["a"], at["b"]), (c, d)))

    assert not clashes(station, drawn((0, 60), (100, 60)))
    assert not crowded_signals(station, drawn((0, 60), (100, 60)))
    for c, d in [((50, -30), (50, 30)), ((50, 0), (150, 0)), ((100, 0), (150, 0))]:
        assert clashes(station, drawn(c, d))
    assert crowded_signals(station, drawn((90, -14), (200, -14))) == {"S"}
    with pytest.raises(AssertionError):
        assert_sound(station, drawn((100, 0), (150, 0)))


@pytest.mark.parametrize("name", BUNDLED)
def test_a_full_diagram_is_drawn_as_given(name):
    station = load_station(name)
    drawing = draw(station)
    assert {**drawing.joints, **drawing.points} == station.diagram
    assert [corners[1:-1] for corners in drawing.tracks] == [t.bends for t in station.tracks]


@pytest.mark.parametrize("name", BUNDLED)
@pytest.mark.parametrize("placed", ["everything", "nothing", "points and ends", "joints"])
def test_bundled_stations_are_tidy(name, placed):
    station = load_station(name)
    if placed == "nothing":
        station = stripped(station)
    elif placed == "points and ends":
        station = stripped(station, [*station.points, *station.ends])
    elif placed == "joints":
        station = replace(station, diagram={j: station.diagram[j] for j in station.joints})
    drawing = draw(station)
    assert_sound(station, drawing)
    assert not clashes(station, drawing)
    assert not crowded_signals(station, drawing)
    assert slopes(station, drawing) == {0, 1}
    for each in station.points.values():
        y = drawing.points[each.name][1]
        assert drawing.joints[each.normal][1] == y
        assert y % TRACK_SPACING == 0


def test_main_lines_run_straight_from_border_to_border():
    drawing = draw(stripped(load_station("junction")))
    xs = [x for x, _ in drawing.joints.values()]
    for line in "12":
        west, east = drawing.joints[f"west-{line}"], drawing.joints[f"east-{line}"]
        assert (west, east) == ((min(xs), east[1]), (max(xs), west[1]))
    assert abs(drawing.joints["west-1"][1] - drawing.joints["west-2"][1]) == TRACK_SPACING


def test_a_joint_left_out_lies_between_its_neighbours():
    diagram = {"a": (0, 0), "c": (300, 150)}
    x, y = draw(plan(track("a", "b"), track("b", "c"), diagram=diagram)).joints["b"]
    assert isclose(x, 150, abs_tol=0.1) and isclose(y, 75, abs_tol=0.1)


def test_bends_stay_with_their_track_when_a_joint_is_left_out():
    bent = track("b", "a", bends=((60, 60), (20, 20)))
    drawing = draw(plan(bent, track("b", "c"), diagram={"a": (0, 20), "c": (200, 60)}))
    assert drawing.tracks[0][1:-1] == bent.bends
    assert 60 < drawing.joints["b"][0] < 200 and drawing.joints["b"][1] == 60


def test_one_placed_joint_moves_the_automatic_layout():
    station = stripped(load_station("central"))
    moved = replace(station, diagram={"ch1": (5000, 3000)})
    drawing = draw(moved)
    assert drawing.joints["ch1"] == (5000, 3000)
    assert all(dist(at, (5000, 3000)) < 2000 for at in drawing.joints.values())
    assert not clashes(moved, drawing)


SCISSORS = (
    *(track(f"{side}{line}", f"{side}{line}t") for side in "we" for line in "12"),
    *(points(f"P{s}{n}", f"{s}{n}t", f"m{n}", f"{s}{n}x") for s in "we" for n in "12"),
    Diamond("X", (("w1x", "e2x"), ("w2x", "e1x"))),
)
SHAPES = {
    "lone track": (track("a", "b"),),
    "lone points": (points("1", "a", "b", "c"),),
    "lone diamond": (Diamond("X", (("a", "b"), ("c", "d"))),),
    "ring": (track("a", "b"), track("b", "c"), track("c", "a")),
    "ring of two": (track("a", "b"), track("b", "a")),
    "ring with a spur": (points("1", "a", "b", "c"), track("b", "a"), track("c", "d")),
    "reversing loop": (track("w", "a"), points("1", "a", "b", "c"), track("b", "c")),
    "triangle": (
        *(points(n, f"t{n}", f"n{n}", f"r{n}") for n in "123"),
        *(track(f"n{a}", f"r{b}") for a, b in ("12", "23", "31")),
    ),
    "figure of eight": (Diamond("X", (("a", "b"), ("c", "d"))), track("b", "c"), track("d", "a")),
    "unconnected parts": (track("a", "b"), track("c", "d"), points("1", "e", "f", "g")),
    "scissors": SCISSORS,
}


@pytest.mark.parametrize("shape", SHAPES)
def test_odd_shapes_are_drawn_without_a_clash(shape):
    station = plan(*SHAPES[shape])
    drawing = draw(station)
    assert_sound(station, drawing)
    assert not clashes(station, drawing)


def test_scissors_make_an_x_between_neighbouring_lanes():
    at = draw(plan(*SCISSORS)).points
    assert at["Pw1"][0] == at["Pw2"][0] and at["Pe1"][0] == at["Pe2"][0]
    assert abs(at["Pw1"][1] - at["Pw2"][1]) == TRACK_SPACING


def test_a_part_with_nothing_placed_goes_below_the_rest():
    station = plan(track("a", "b"), track("c", "d"), diagram={"a": (0, 500), "b": (90, 500)})
    assert draw(station).joints["c"][1] >= 500 + TRACK_SPACING


@pytest.mark.parametrize("seed", range(20))
def test_a_flat_plan_gets_no_crossing(seed):
    station = flat_plan(seed, 30)
    assert not clashes(station, draw(station))


@settings(max_examples=100)
@given(st.integers(0, 10**6), st.sampled_from([0, 0, 0.1, 0.5]))
def test_any_plan_gets_finite_distinct_places_and_the_same_each_time(seed, share_placed):
    station, rng = tangle(seed), random.Random(seed)
    names = [name for name in (*station.joints, *station.points) if rng.random() < share_placed]
    diagram = {name: (30.0 * index, 60.0 * rng.randrange(3)) for index, name in enumerate(names)}
    drawing = draw(replace(station, diagram=diagram))
    assert_sound(station, drawing)
    assert diagram.items() <= {**drawing.joints, **drawing.points}.items()
    assert drawing == draw(replace(tangle(seed), diagram=diagram))


def test_a_long_plan_needs_no_recursion():
    station = flat_plan(1, 1200)
    assert_sound(station, draw(station))


@pytest.mark.parametrize("name", ["drain", "gretz-armainvilliers"])
def test_real_layouts_get_no_crossing(name):
    station = stripped(import_ts2(outside(f"data/ts2/{name}.json")).station)
    drawing = draw(station)
    assert_sound(station, drawing)
    assert not clashes(station, drawing)
