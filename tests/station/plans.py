"""Small track plans whose control tables can be worked out on paper."""

import pytest

from interlocking.errors import InputError
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table

#                 c --- L --- e
# west --- W --- 1 b -- M -- d 2 --- E --- east
LOOP = """\
format: 1
name: Halt
code: 7
tracks:
  - {section: W, ends: [west, a], length: 900}
  - {section: M, ends: [b, d], length: 600}
  - {section: L, ends: [c, e], length: 610}
  - {section: E, ends: [f, east], length: 900}
points:
  - {name: 1, section: 1S, toe: a, normal: b, reverse: c}
  - {name: 2, section: 2S, toe: f, normal: d, reverse: e}
signals:
  - {name: H, at: a, into: 1S}
  - {name: G, at: f, into: 2S}
  - {name: HM, at: d, into: 2S}
  - {name: HL, at: e, into: 2S}
  - {name: GM, at: b, into: 1S}
  - {name: GL, at: c, into: 1S}
ends: {west: line, east: line}
"""

_DOUBLE_TRACK = """\
name: Double track
code: 8
ends: {uw: line, ue: line, dw: line, de: line}
tracks:
  - {section: UW, ends: [uw, u1], length: 500}
  - {section: UE, ends: [u2, ue], length: 500}
  - {section: DW, ends: [dw, d1], length: 500}
  - {section: DE, ends: [d2, de], length: 500}
"""

# uw -- u1 1 u2 -- ue
#           x
# dw ---- d1 2 d2 -- de
CROSSOVER = (
    _DOUBLE_TRACK
    + """\
points:
  - {name: 1, section: 1S, toe: u1, normal: u2, reverse: x, paired: 2}
  - {name: 2, section: 2S, toe: d2, normal: d1, reverse: x}
signals:
  - {name: U, at: u1, into: 1S}
  - {name: D, at: d2, into: 2S}
"""
)

# uw -- u1 1 -- um -- 3 u2 -- ue
#           x        y
# dw ---- d1 2  dm  4 d2 ---- de
TWO_CROSSOVERS = (
    _DOUBLE_TRACK
    + """\
points:
  - {name: 1, section: 1S, toe: u1, normal: um, reverse: x}
  - {name: 2, section: 2S, toe: dm, normal: d1, reverse: x}
  - {name: 3, section: 3S, toe: u2, normal: um, reverse: y}
  - {name: 4, section: 4S, toe: dm, normal: d2, reverse: y}
signals:
  - {name: U, at: u1, into: 1S}
"""
)

# uw -- u1 1 -- um -- 3 u2 -- ue
#           p    X   r
#           s        q
# dw -- d1 2 -- dm -- 4 d2 -- de
SCISSORS = (
    _DOUBLE_TRACK
    + """\
points:
  - {name: 1, section: 1S, toe: u1, normal: um, reverse: p}
  - {name: 2, section: 2S, toe: d1, normal: dm, reverse: s}
  - {name: 3, section: 3S, toe: u2, normal: um, reverse: r}
  - {name: 4, section: 4S, toe: d2, normal: dm, reverse: q}
diamonds:
  - {section: X, ends: [[p, q], [s, r]]}
signals:
  - {name: U, at: u1, into: 1S}
  - {name: D, at: d1, into: 2S}
"""
)

DIAMOND = (
    _DOUBLE_TRACK
    + """\
diamonds:
  - {section: X, ends: [[u1, u2], [d1, d2]]}
signals:
  - {name: U, at: u1, into: X}
  - {name: D, at: d1, into: X}
"""
)

# west -- W -- h -- P -- a 1 b -- E -- east
#                           c
#                 sand -- s  3 t -- Y -- yard
SIDING = """\
name: Siding
code: 9
tracks:
  - {section: W, ends: [west, h], length: 900}
  - {section: P, ends: [h, a], length: 100}
  - {section: E, ends: [b, east], length: 900}
  - {section: 3S, ends: [sand, s], length: 20}
  - {section: Y, ends: [t, yard], length: 300}
points:
  - {name: 1, section: 1S, toe: a, normal: b, reverse: c}
  - {name: 3, section: 3S, toe: t, normal: s, reverse: c}
ends: {west: line, east: line, sand: buffer, yard: buffer}
signals:
  - {name: H, at: h, into: P}
  - {name: M1, at: a, into: 1S, kind: shunt}
  - {name: M3, at: t, into: 3S, kind: shunt}
"""

# west -- W -- a 1 b -- B -- m
#                 c --- C ---'
BALLOON = """\
name: Balloon
code: 10
tracks:
  - {section: W, ends: [west, a], length: 900}
  - {section: B, ends: [b, m], length: 400}
  - {section: C, ends: [m, c], length: 400}
points:
  - {name: 1, section: 1S, toe: a, normal: b, reverse: c}
ends: {west: line}
signals:
  - {name: H, at: a, into: 1S}
"""


def edited(text, *changes):
    """The text with each (old, new) made once."""
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def chain_of_loops(count):
    """Unsignalled loops in a row, which give 2 ** count paths."""
    points = "".join(
        f"  - {{name: p{n}, section: P{n}, toe: j{n}, normal: a{n}, reverse: b{n}}}\n"
        f"  - {{name: q{n}, section: Q{n}, toe: j{n + 1}, normal: a{n}, reverse: b{n}}}\n"
        for n in range(count)
    )
    return (
        f"name: Chain\ncode: 11\npoints:\n{points}ends: {{j0: line, j{count}: line}}\n"
        "signals:\n  - {name: H, at: j0, into: P0}\n"
    )


def table_of(text):
    return derive_table(parse_station(text))


def problems_of(read, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return caught.value.problems


# LOOP with one of everything that a station may have besides track and signals.
EQUIPPED = (
    edited(
        LOOP,
        ("reverse: c}", "reverse: c, fouling: {normal: [L, M]}}"),
        ("name: HM,", "name: HM, overlap: [2S, E],"),
        ("name: H,", "name: H, call_on: true,"),
    )
    + """\
crossings:
  - {name: Road, sections: [M, L], at: [5, 0]}
areas:
  - {name: yard, points: [2]}
single_lines: [east]
"""
)
