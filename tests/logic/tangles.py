"""Track plans joined up at random, full of the loops and pairs that nobody would draw."""

from dataclasses import replace
from itertools import count
from random import Random

from interlocking.errors import InputError
from interlocking.station.loader import parse_station
from interlocking.station.plan import (
    Crossing,
    Diamond,
    FlankOverride,
    Overlap,
    Points,
    Position,
    Signal,
    Station,
    Track,
)
from interlocking.station.table import derive_table
from interlocking.station.writer import station_text

# Some lie just either side of a figure in the rules: 551 and 662 m at 100 km/h, and 1,500 m.
LENGTHS_M = (12, 30.5, 50, 100, 100, 240, 333.333, 551, 552, 662, 663, 750, 1501, 2400)
SPEEDS_KMH = (None, None, None, None, 15, 25, 40, 76, 77, 120, 200)


def tangle(seed):
    random = Random(seed)
    # A piece is the list of its joints: two for track, three for points, four for a diamond.
    pieces = [[None] * random.choice((2, 2, 3, 3, 3, 4)) for _ in range(random.randint(3, 12))]
    sections = [f"S{index}" for index in range(len(pieces))]
    loose = [(index, end) for index, piece in enumerate(pieces) for end in range(len(piece))]
    random.shuffle(loose)
    joints = {}
    while loose:
        name, meeting = f"j{len(joints)}", [loose.pop()]
        other = next((each for each in loose if each[0] != meeting[0][0]), None)
        if other and random.random() < 0.8:
            loose.remove(other)
            meeting.append(other)
            if random.random() < 0.15:
                old, new = (sections[index] for index, _ in meeting)
                sections = [new if section == old else section for section in sections]
        for index, end in meeting:
            pieces[index][end] = name
        joints[name] = [index for index, _ in meeting]

    def having(count):
        return [(n, sections[n], piece) for n, piece in enumerate(pieces) if len(piece) == count]

    partners, single = {}, [f"P{n}" for n, _, _ in having(3)]
    while len(single) > 1 and random.random() < 0.4:
        one, other = single.pop(), single.pop(0)
        partners |= {one: other, other: one}
    return Station(
        "Tangle",
        1,
        tuple(Track(section, tuple(piece), 100) for _, section, piece in having(2)),
        {
            f"P{n}": Points(f"P{n}", section, *piece, paired=partners.get(f"P{n}"))
            for n, section, piece in having(3)
        },
        tuple(Diamond(section, ((a, b), (c, d))) for _, section, (a, b, c, d) in having(4)),
        {signal.name: signal for signal in _signals(random, joints, sections)},
        {name: random.choice(("line", "buffer")) for name in joints if len(joints[name]) == 1},
    )


def _signals(random, joints, sections):
    for joint, pieces in joints.items():
        sides = [sections[index] for index in pieces]
        for section in sides:
            if sides.count(section) == 1 and random.random() < 0.3:
                kind, shunt = random.choice((("main", False), ("main", True), ("shunt", False)))
                yield Signal(f"{joint}-{section}", joint, section, kind, shunt)


def awkward(seed):
    """A tangle with chains of plain track, uneven figures, and every key of a station file."""
    random = Random(seed)
    while True:
        plan = _with_figures(random, _with_chains(random, tangle(random.random())))
        station = _loaded(_with_keys(random, plan))
        if station and derive_table(station).keys:
            break
    for name, signal in station.signals.items():
        for key, value in _signal_keys(random, station, signal):
            signals = {**station.signals, name: replace(station.signals[name], **{key: value})}
            station = _loaded(replace(station, signals=signals)) or station
    for override in _flank_overrides(random, station):
        station = _loaded(replace(station, flanks=(*station.flanks, override))) or station
    return station


def _loaded(station):
    """The station as it comes back from its file, or None if the file is refused."""
    try:
        return parse_station(station_text(station, "Tangle"))
    except InputError:
        return None


def _with_chains(random, station):
    """Cuts tracks into several sections, with signals at some of the new joints."""
    tracks, signals, fresh = [], dict(station.signals), count()
    for track in station.tracks:
        joint, section = track.ends[0], track.section
        alone = len(station.sections[section]) == 1
        for _ in range(random.choice((0, 1, 2, 3, 5)) if alone else 0):
            n = next(fresh)
            tracks.append(Track(section, (joint, f"k{n}"), 100))
            joint, sides = f"k{n}", (section, f"T{n}")
            if random.random() < 0.85:
                section = sides[1]
                for into in (side for side in sides if random.random() < 0.4):
                    kind = random.choice(("main", "main", "main", "shunt"))
                    signals[f"{joint}-{into}"] = Signal(f"{joint}-{into}", joint, into, kind)
        tracks.append(Track(section, (joint, track.ends[1]), 100))
        if far := station.signal_into(track.ends[1], track):
            signals[far.name] = replace(far, into=section)
    random.shuffle(tracks)
    return replace(station, tracks=tuple(tracks), signals=signals)


def _with_figures(random, station):
    longest = random.choice((4, 8, len(LENGTHS_M), len(LENGTHS_M)))

    def figures(piece, lengths):
        return replace(piece, length_m=random.choice(lengths), speed_kmh=random.choice(SPEEDS_KMH))

    return replace(
        station,
        tracks=tuple(figures(track, LENGTHS_M[:longest]) for track in station.tracks),
        points={
            name: replace(
                figures(each, LENGTHS_M[:4]), reverse_speed_kmh=random.choice((25, 40, 80))
            )
            for name, each in station.points.items()
        },
        diamonds=tuple(figures(diamond, LENGTHS_M[:4]) for diamond in station.diamonds),
        speed_kmh=random.choice((60, 100, 100, 160)),
        sighting_m=random.choice((150, 400, 400, 900)),
    )


def _some(random, things, most):
    return tuple(random.sample(list(things), min(len(things), random.randint(0, most))))


def _with_keys(random, station):
    def fouling(piece):
        others = [name for name in station.sections if name != piece.section]
        return _some(random, others, 2) if random.random() < 0.3 else ()

    handed_over = _some(random, station.drives, 1)
    crossings = {
        name: Crossing(
            name,
            _some(random, station.sections, 2) or (random.choice(station.pieces).section,),
            warning_s=random.choice((None, None, 20, 75)),
            strike_in=random.random() < 0.5,
        )
        for name in _some(random, ("mill", "farm", "lane"), 3)
    }
    return replace(
        station,
        tracks=tuple(
            replace(track, single_line=random.choice((None,) * 8 + (True, False)))
            if station.is_plain(track.section)
            else track
            for track in station.tracks
        ),
        points={
            name: replace(
                each,
                fouling={lie: names for lie in Position if (names := fouling(each))},
                returns=random.random() < 0.2,
            )
            for name, each in station.points.items()
        },
        diamonds=tuple(replace(d, fouling=(fouling(d), fouling(d))) for d in station.diamonds),
        crossings=crossings,
        areas={"yard": handed_over} if handed_over else {},
        single_lines=_some(random, station.line_ends, 4),
        flank_clear=random.random() < 0.2,
    )


def _signal_keys(random, station, signal):
    """What may be tried on a signal. The plan does not allow all of it."""
    if random.random() < 0.1:
        yield "approach", _some(random, station.sections, 2) or (signal.into,)
    if signal.is_main:
        if random.random() < 0.6:
            yield "overlap", _overlap(random, station, signal)
        if random.random() < 0.5:
            yield random.choice(("call_on", "call_on", "automatic")), True


def _overlap(random, station, signal):
    sections, points, most = [], [], random.randint(1, 3)
    piece, joint = station.first_piece(signal), signal.at
    while piece and len({*sections, piece.section}) <= most and len(sections) < 9:
        joint, position = random.choice(piece.ways(joint))
        sections.append(piece.section)
        points += [(piece.name, position)] if position else []
        piece = station.beyond(joint, piece)
    return Overlap(tuple(dict.fromkeys(sections)), tuple(points))


def _flank_overrides(random, station):
    trains = [route for route in derive_table(station).routes.values() if route.kind == "train"]
    for route in _some(random, trains, 3):
        elsewhere = [name for name in station.points if name not in route.points]
        yield FlankOverride(
            route.entry,
            random.choice((route.exit, None)),
            without=_some(random, route.flank, 1),
            hold={name: random.choice(list(Position)) for name in _some(random, elsewhere, 1)},
            clear=_some(random, station.sections, 1),
        )
