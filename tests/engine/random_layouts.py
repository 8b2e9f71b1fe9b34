"""Valid station files made by lot, small and slow so that much happens in a few minutes."""

from dataclasses import replace
from itertools import count
from random import Random

from interlocking.errors import InputError
from interlocking.station.generator import synthetic_station
from interlocking.station.loader import parse_station
from interlocking.station.plan import Crossing, Overlap, Position, Signal, Track
from interlocking.station.writer import station_text
from tests.logic.tangles import tangle

# A train stops from this speed within the shortest section, and within any of these delays.
SPEED_KMH = 25
_TIMINGS = (
    "timings: {settle: 3, throw: 1, throw_limit: 3, barriers: 2, cancel_short: 4,"
    " cancel_train: 30, cancel_shunt: 30, release: 30, call_on: 15, overlap: 20}\n"
)


def railway(seed, sizes=(17, 24, 30, 36, 50, 60, 110)):
    """A line as `generate` lays it: loops, ladders, crossovers, junctions and sidings."""
    random = Random(seed)
    station = synthetic_station(random.choice(sizes), seed)
    tracks = tuple(replace(t, length_m=min(t.length_m, 90), bends=()) for t in station.tracks)
    # Shunt signals are added, so the routes that the generator listed no longer hold.
    signals = {name: replace(signal, automatic=False) for name, signal in station.signals.items()}
    bare = replace(station, tracks=tracks, signals=signals, listed_routes=None, diagram={})
    return valid_text(_equipped(replace(bare, labels=(), platforms=()), random))


def knot(seed):
    """Pieces joined at random, with an approach and a home signal at each line end."""
    station = next(filter(_has_no_twins, map(tangle, count(seed))))
    tracks, signals, ends = list(station.tracks), dict(station.signals), {}
    for index, (joint, kind) in enumerate(station.ends.items()):
        inside = station.joints[joint][0].section
        name = f"{joint}-{inside}"
        signals[name] = Signal(name, joint, inside, shunt=name in signals)
        tracks.append(Track(f"A{index}", (joint, f"end-{index}"), 90))
        ends[f"end-{index}"] = kind
    station = replace(station, tracks=tuple(tracks), signals=signals, ends=ends)
    return valid_text(_equipped(station, Random(seed)))


def _has_no_twins(station):
    """The loader takes two pieces with the same section and joints for a slip."""
    return len({(p.section, frozenset(p.joints)) for p in station.pieces}) == len(station.pieces)


def _equipped(station, random):
    """With more of what R15 to R22 act on, put anywhere."""

    def few(names, share):
        return tuple(name for name in names if random.random() < share)

    sections, signals = list(station.sections), dict(station.signals)
    for name, signal in station.signals.items():
        if signal.is_main:
            overlap = some_way(station, signal, random) if random.random() < 0.3 else None
            call_on, shunt = random.random() < 0.5, signal.shunt or random.random() < 0.3
            signals[name] = replace(signal, overlap=overlap, call_on=call_on, shunt=shunt)
    for joint, pieces in station.joints.items():
        for piece in few(pieces, 0.05) if len({p.section for p in pieces}) == 2 else ():
            if not station.signal_into(joint, piece):
                name = f"M-{joint}-{piece.section}"
                signals[name] = Signal(name, joint, piece.section, "shunt")
    points = dict(station.points)
    for name in few(points, 0.2):
        fouling = {random.choice(list(Position)): (random.choice(sections),)}
        points[name] = replace(points[name], fouling=fouling)
    return replace(
        station,
        signals=signals,
        points=points,
        crossings={f"LC-{s}": Crossing(f"LC-{s}", (s,)) for s in few(sections, 0.1)},
        areas={f"area-{drive}": (drive,) for drive in few(station.drives, 0.25)},
        single_lines=few(station.line_ends, 0.4),
        speed_kmh=SPEED_KMH,
    )


def some_way(station, signal, random):
    piece = station.first_piece(signal)
    ahead = station.beyond(random.choice(piece.ways(signal.at)).joint, piece)
    further = (ahead.section,) if ahead and random.random() < 0.5 else ()
    return Overlap(tuple(dict.fromkeys((piece.section, *further))))


def valid_text(station, timings=_TIMINGS):
    """Takes overlap, call-on and automatic working from signals that the loader refuses."""
    for _ in range(3):
        text = station_text(station, "Made by lot.") + timings
        try:
            return text, parse_station(text)
        except InputError as error:
            words = {word for problem in error.problems for word in problem.cause.split()}
            plain = {
                name: replace(signal, overlap=None, call_on=False, automatic=False)
                for name, signal in station.signals.items()
                if name in words
            }
            if not plain:
                raise
            station = replace(station, signals={**station.signals, **plain})
    raise AssertionError(f"this is still refused:\n{text}")
