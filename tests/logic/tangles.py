"""Track plans joined up at random, full of the loops and pairs that nobody would draw."""

from random import Random

from interlocking.station.plan import Diamond, Points, Signal, Station, Track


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
