"""Small stations, each drawn for a few rules."""

import re

from interlocking.station.loader import parse_station
from tests.station.plans import edited
from tests.support import ROOT


def station_of(text):
    return parse_station(f"format: 1\nname: Test\ncode: 1\n{text}")


# west -FAR- D> -WA- H> -HT- 1P - <WM -MAIN- SM> - 2P <M -OUT- <BACK -EA- east
#                              \- <WL -LOOP- SL> -/
STATION = """
tracks:
  - {section: FAR, ends: [west, o], length: 900}
  - {section: WA, ends: [o, a], length: 900}
  - {section: HT, ends: [a, b], length: 100}
  - {section: MAIN, ends: [c, e], length: 700}
  - {section: LOOP, ends: [d, f], length: 700}
  - {section: OUT, ends: [g, h], length: 200}
  - {section: EA, ends: [h, east], length: 900}
points:
  - {name: 1, section: 1P, toe: b, normal: c, reverse: d}
  - {name: 2, section: 2P, toe: g, normal: e, reverse: f}
signals:
  - {name: D, at: o, into: WA}
  - {name: H, at: a, into: HT}
  - {name: SM, at: e, into: 2P, shunt: true}
  - {name: SL, at: f, into: 2P, shunt: true}
  - {name: BACK, at: h, into: OUT}
  - {name: M, at: g, into: 2P, kind: shunt}
  - {name: WM, at: c, into: 1P}
  - {name: WL, at: d, into: 1P}
ends: {west: line, east: line}
"""

# Two lines joined by a crossover (1 and 2, a pair). Past it, a siding with trap points (4) trails
# into the upper line at 3.
CROSSOVER = """
tracks:
  - {section: UA, ends: [uw, a], length: 500}
  - {section: UB, ends: [c, ue], length: 500}
  - {section: LA, ends: [lw, d], length: 500}
  - {section: LB, ends: [e, le], length: 500}
  - {section: SIDING, ends: [stop, s], length: 200}
  - {section: 4P, ends: [t, sand], length: 20}
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: x, paired: 2}
  - {name: 2, section: 2P, toe: e, normal: d, reverse: x, paired: 1}
  - {name: 3, section: 3P, toe: c, normal: b, reverse: y}
  - {name: 4, section: 4P, toe: s, normal: t, reverse: y}
signals:
  - {name: U, at: a, into: 1P}
  - {name: L, at: d, into: 2P}
  - {name: Y, at: s, into: 4P, kind: shunt}
  - {name: UR, at: c, into: 3P, shunt: true}
ends: {uw: line, ue: line, lw: line, le: buffer, stop: buffer, sand: buffer}
"""

# Two crossovers that cross on a diamond, with every set of points on its own drive.
SCISSORS = """
tracks:
  - {section: UA, ends: [uw, a], length: 500}
  - {section: UB, ends: [c, ue], length: 500}
  - {section: LA, ends: [lw, d], length: 500}
  - {section: LB, ends: [f, le], length: 500}
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: p}
  - {name: 2, section: 2P, toe: c, normal: b, reverse: q}
  - {name: 3, section: 3P, toe: d, normal: e, reverse: r}
  - {name: 4, section: 4P, toe: f, normal: e, reverse: s}
diamonds:
  - {section: X, ends: [[p, s], [r, q]]}
signals:
  - {name: U, at: a, into: 1P}
  - {name: L, at: d, into: 3P}
  - {name: UR, at: c, into: 2P}
  - {name: LR, at: f, into: 4P}
ends: {uw: line, ue: line, lw: line, le: line}
"""

# The same, worked as two pairs: a route over one crossover needs the other normal.
PAIRED_SCISSORS = (
    SCISSORS.replace("reverse: p}", "reverse: p, paired: 4}")
    .replace("reverse: s}", "reverse: s, paired: 1}")
    .replace("reverse: q}", "reverse: q, paired: 3}")
    .replace("reverse: r}", "reverse: r, paired: 2}")
)

# Both legs of 3 lead onto the line, at 1 and 2, so 3 can protect neither. 4, behind it, protects.
BOTH_WAYS = """
tracks:
  - {section: A, ends: [west, a], length: 500}
  - {section: B, ends: [c, east], length: 500}
  - {section: YARD, ends: [stop, s], length: 200}
  - {section: SPUR, ends: [t, sand], length: 50}
points:
  - {name: 1, section: 1P, toe: b, normal: a, reverse: p}
  - {name: 2, section: 2P, toe: c, normal: b, reverse: q}
  - {name: 3, section: 3P, toe: r, normal: q, reverse: p}
  - {name: 4, section: 4P, toe: s, normal: r, reverse: t}
signals:
  - {name: H, at: a, into: 1P}
  - {name: Y, at: s, into: 4P}
ends: {west: line, east: line, stop: buffer, sand: buffer}
"""

# A siding between two lines leads onto either, by points 3.
TWO_LINES = """
tracks:
  - {section: UA, ends: [uw, a], length: 500}
  - {section: UB, ends: [b, ue], length: 500}
  - {section: LA, ends: [lw, c], length: 500}
  - {section: LB, ends: [d, le], length: 500}
  - {section: SIDING, ends: [stop, s], length: 200}
points:
  - {name: 1, section: 1P, toe: b, normal: a, reverse: p}
  - {name: 2, section: 2P, toe: d, normal: c, reverse: q}
  - {name: 3, section: 3P, toe: s, normal: p, reverse: q}
signals:
  - {name: U, at: a, into: 1P}
  - {name: L, at: c, into: 2P}
  - {name: Y, at: s, into: 3P}
ends: {uw: line, ue: line, lw: line, le: line, stop: buffer}
"""

# A branch crosses the line on the flat. Points 1 guard one side of it, and signal S the other.
DIAMOND = """
tracks:
  - {section: A, ends: [west, a], length: 500}
  - {section: B, ends: [b, east], length: 500}
  - {section: NA, ends: [north, n], length: 500}
  - {section: SPUR, ends: [t, sand], length: 50}
  - {section: SA, ends: [s, m], length: 500}
  - {section: SB, ends: [k, south], length: 500}
  - {section: SC, ends: [j, stop], length: 500}
points:
  - {name: 1, section: 1P, toe: n, normal: p, reverse: t}
  - {name: 2, section: 2P, toe: m, normal: k, reverse: j}
diamonds:
  - {section: X, ends: [[a, b], [p, s]]}
signals:
  - {name: H, at: a, into: X}
  - {name: N, at: n, into: 1P}
  - {name: S, at: s, into: X}
ends: {west: line, east: line, north: line, south: line, sand: buffer, stop: buffer}
"""

# Plain line under block signals, then short routes: G to K and Z to K hold points alone, and
# K to the buffer is one plain section. E stands at the edge of the plan.
BLOCK = """
tracks:
  - {section: T0, ends: [west, a], length: 900}
  - {section: T1, ends: [a, b], length: 900}
  - {section: T2, ends: [b, c], length: 900}
  - {section: T3, ends: [c, d], length: 900}
  - {section: T4, ends: [d, e], length: 900}
  - {section: BAY, ends: [f, stop], length: 300}
  - {section: SIDE, ends: [z, y], length: 300}
  - {section: NECK, ends: [y, dock], length: 300}
points:
  - {name: 1, section: 1P, toe: f, normal: e, reverse: z}
signals:
  - {name: E, at: west, into: T0}
  - {name: B1, at: a, into: T1, automatic: true}
  - {name: B2, at: c, into: T3, automatic: true}
  - {name: F, at: d, into: T4}
  - {name: G, at: e, into: 1P}
  - {name: K, at: f, into: BAY, shunt: true}
  - {name: Z, at: z, into: 1P, kind: shunt}
  - {name: W, at: y, into: SIDE, kind: shunt}
ends: {west: line, stop: buffer, dock: buffer}
"""

# A balloon loop: walks round it come back to where they began.
BALLOON = """
tracks:
  - {section: A, ends: [west, a], length: 500}
  - {section: B, ends: [b, d], length: 500}
  - {section: C, ends: [d, c], length: 500}
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: c}
signals:
  - {name: H, at: a, into: 1P, shunt: true}
  - {name: R, at: c, into: 1P, shunt: true}
  - {name: Q, at: d, into: B}
ends: {west: line}
"""

# R15, R21. A siding with trap points (4) trails into the main line at 3. East is a single line.
#        [-SIDING- Y> 4P -\    [-BAY- B> -\
# west -WA- H> -HT- 1P --- 3P -MAIN- S> -- 2P -OUT- <BACK -EA- east
#                    \-LOOP-]
CALL_ON = """
tracks:
  - {section: WA, ends: [west, a], length: 900}
  - {section: HT, ends: [a, b], length: 100}
  - {section: MAIN, ends: [e, f], length: 700}
  - {section: LOOP, ends: [d, dock], length: 700}
  - {section: SIDING, ends: [stop, s], length: 200}
  - {section: 4P, ends: [t, sand], length: 20}
  - {section: BAY, ends: [wall, k], length: 300}
  - {section: OUT, ends: [g, h], length: 200}
  - {section: EA, ends: [h, east], length: 900}
points:
  - {name: 1, section: 1P, toe: b, normal: c, reverse: d}
  - {name: 2, section: 2P, toe: g, normal: f, reverse: k}
  - {name: 3, section: 3P, toe: e, normal: c, reverse: y}
  - {name: 4, section: 4P, toe: s, normal: t, reverse: y}
signals:
  - {name: H, at: a, into: HT, call_on: true}
  - {name: S, at: f, into: 2P, call_on: true}
  - {name: B, at: k, into: 2P}
  - {name: Y, at: s, into: 4P, kind: shunt}
  - {name: BACK, at: h, into: OUT}
ends: {west: line, east: line, dock: buffer, stop: buffer, sand: buffer, wall: buffer}
areas:
  - {name: yard, points: [3]}
single_lines: [east]
"""

# R18. The overlaps beyond S and BACK meet in OUT. That of S runs over facing points.
# west -WA- H> -HT- -MAIN- S> - 1P -OUT- <BACK -EA- <E east
#                                \- <Z -SPUR-]
OVERLAP = """
tracks:
  - {section: WA, ends: [west, a], length: 900}
  - {section: HT, ends: [a, b], length: 100}
  - {section: MAIN, ends: [b, c], length: 700}
  - {section: OUT, ends: [d, f], length: 200}
  - {section: EA, ends: [f, east], length: 900}
  - {section: SPUR, ends: [e, stop], length: 200}
points:
  - {name: 1, section: 1P, toe: c, normal: d, reverse: e}
signals:
  - {name: H, at: a, into: HT, shunt: true}
  - {name: S, at: c, into: 1P, shunt: true, call_on: true, overlap: [1P, OUT]}
  - {name: Z, at: e, into: 1P, kind: shunt}
  - {name: W, at: b, into: HT, kind: shunt}
  - {name: BACK, at: f, into: OUT, overlap: [OUT]}
  - {name: E, at: east, into: EA, call_on: true}
ends: {west: line, east: line, stop: buffer}
"""

# R17, R19. A road crosses both lines beyond a crossover, and LA is foul of the crossover.
# uw -UA- U> 1P -UX- -UB- ue
#              \  |
# lw -LA- L> 2P -LX- -LB- le
ROAD = """
tracks:
  - {section: UA, ends: [uw, a], length: 500}
  - {section: UX, ends: [b, c], length: 50}
  - {section: UB, ends: [c, ue], length: 500}
  - {section: LA, ends: [lw, d], length: 500}
  - {section: LX, ends: [e, f], length: 50}
  - {section: LB, ends: [f, le], length: 500}
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: x, paired: 2}
  - {name: 2, section: 2P, toe: e, normal: d, reverse: x, paired: 1, fouling: {reverse: [LA]}}
signals:
  - {name: U, at: a, into: 1P, call_on: true}
  - {name: L, at: d, into: 2P}
ends: {uw: line, ue: line, lw: line, le: line}
crossings:
  - {name: road, sections: [UX, LX]}
"""

# R20, R22. A movement from A to B draws forward only until it is behind M.
# [-A- SA> - 1P <M -LEAD- 2P -NECK-]
# [-B- SB> -/              \-SHED-]
YARD = """
tracks:
  - {section: A, ends: [a-stop, a], length: 300}
  - {section: B, ends: [b-stop, b], length: 300}
  - {section: LEAD, ends: [c, d], length: 200}
  - {section: NECK, ends: [e, neck], length: 300}
  - {section: SHED, ends: [f, shed], length: 100}
points:
  - {name: 1, section: 1P, toe: c, normal: a, reverse: b}
  - {name: 2, section: 2P, toe: d, normal: e, reverse: f}
signals:
  - {name: SA, at: a, into: 1P, kind: shunt}
  - {name: SB, at: b, into: 1P, kind: shunt}
  - {name: M, at: c, into: 1P, kind: shunt}
ends: {a-stop: buffer, b-stop: buffer, neck: buffer, shed: buffer}
areas:
  - {name: yard, points: [1, 2]}
"""

# Together, these use everything that R13 to R22 add to a station.
FEATURED = {"call-on": CALL_ON, "overlap": OVERLAP, "road": ROAD, "yard": YARD}

SMALL = {
    "station": STATION,
    "crossover": CROSSOVER,
    "scissors": SCISSORS,
    "paired-scissors": PAIRED_SCISSORS,
    "both-ways": BOTH_WAYS,
    "two-lines": TWO_LINES,
    "diamond": DIAMOND,
    "block": BLOCK,
    "balloon": BALLOON,
    **FEATURED,
}


def case(name, *changes):
    """The plan of a folder in tests/cases without its heading, with each (old, new) made once."""
    text = (ROOT / "tests/cases" / name / "station.yaml").read_text("utf-8")
    return edited(re.sub(r"(?m)^(format|name|code):.*\n", "", text), *changes)
