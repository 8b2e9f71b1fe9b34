"""Stations on which the rules that depend on lengths and speeds have something to say."""

from tests.logic.stations import OVERLAP, SMALL

# R8. The berth of H is far shorter than the braking distance, and the block behind it is long.
SHORT_APPROACH = """
speed: 120
tracks:
  - {section: OUTER, ends: [west, d], length: 1000}
  - {section: BLOCK, ends: [d, b], length: 1500}
  - {section: FAR, ends: [b, a], length: 1000}
  - {section: NEAR, ends: [a, h], length: 100}
  - {section: MAIN, ends: [m, east], length: 900}
  - {section: SIDE, ends: [s, stop], length: 200}
points:
  - {name: 1, section: 1P, toe: h, normal: m, reverse: s, length: 150}
signals:
  - {name: D, at: d, into: BLOCK}
  - {name: H, at: h, into: 1P, call_on: true}
ends: {west: line, east: line, stop: buffer}
"""

# R25. E leads shunts and call-ons towards a train that H has received into P.
HEAD_ON = """
tracks:
  - {section: A, ends: [west, h], length: 1200}
  - {section: T, ends: [h, t], length: 100}
  - {section: P, ends: [t, x], length: 1050}
  - {section: U, ends: [x, e], length: 60}
  - {section: B, ends: [e, east], length: 800}
signals:
  - {name: H, at: h, into: T}
  - {name: X, at: x, into: U}
  - {name: Y, at: t, into: T}
  - {name: E, at: e, into: U, shunt: true, call_on: true}
ends: {west: line, east: line}
"""

# R2. E stands at the line end, and leads shunts towards a train that is running out over P.
SIGNAL_AT_END = """
tracks:
  - {section: A, ends: [west, h], length: 1200}
  - {section: T, ends: [h, t], length: 100}
  - {section: P, ends: [t, east], length: 1050}
signals:
  - {name: H, at: h, into: T}
  - {name: Y, at: t, into: T}
  - {name: E, at: east, into: P, shunt: true}
ends: {west: line, east: line}
"""

# R21. A single line to a neighbour, with block posts both ways.
BLOCK_POST = """
tracks:
  - {section: P, ends: [stop, x], length: 600}
  - {section: L1, ends: [x, a], length: 200}
  - {section: L2, ends: [a, b], length: 2000}
  - {section: L3, ends: [b, c], length: 2000}
  - {section: L4, ends: [c, town], length: 2000}
signals:
  - {name: X, at: x, into: L1, call_on: true}
  - {name: H, at: a, into: L1}
  - {name: OUT, at: b, into: L3}
  - {name: IN, at: b, into: L2}
  - {name: IN2, at: c, into: L3}
ends: {stop: buffer, town: line}
single_lines: [town]
"""

# R21. The same track is a line by its shape alone; and one that has a neighbour at each end.
BRANCH = BLOCK_POST.replace("single_lines: [town]", "")
BETWEEN = BLOCK_POST.replace("stop: buffer", "stop: line").replace("[town]", "[town, stop]")

# R21. Trains come in at town with no signal until IN, past OUT2, which leads departures there.
OPEN_END = BRANCH.replace("  - {name: IN2, at: c, into: L3}", "  - {name: OUT2, at: c, into: L4}")

# R21. Route G-H leaves the line at one end, and comes round onto it again at the other.
OVAL = """
tracks:
  - {section: A, ends: [a, h], length: 600, single_line: true}
  - {section: B, ends: [h, g], length: 600}
  - {section: C, ends: [g, c], length: 600}
  - {section: IN, ends: [west, w], length: 600}
points:
  - {name: 1, section: 1P, toe: a, normal: c, reverse: w}
signals:
  - {name: H, at: h, into: B}
  - {name: G, at: g, into: C}
  - {name: BACK, at: g, into: B}
  - {name: OUT, at: h, into: A}
ends: {west: line}
"""

# R19. No route covers the road.
ROAD_ON_LINE = """
speed: 120
tracks:
  - {section: A, ends: [west, a], length: 2000}
  - {section: LC, ends: [a, b], length: 30}
  - {section: B, ends: [b, c], length: 1500}
  - {section: C, ends: [c, h], length: 500}
  - {section: D, ends: [h, east], length: 1000}
signals:
  - {name: H, at: h, into: D}
crossings:
  - {name: road, sections: [LC]}
ends: {west: line, east: line}
"""

# R18, R19. The road is in the overlap of S, on points that an onward route may turn.
ROAD_IN_OVERLAP = OVERLAP + "crossings:\n  - {name: road, sections: [1P]}\n"
STRIKE_IN = ROAD_IN_OVERLAP.replace("sections: [1P]", "sections: [1P], strike_in: true")

# R9, R12. The block beyond S1 is far shorter than the braking distance.
SHORT_BLOCK = """
speed: 160
tracks:
  - {section: A, ends: [west, a], length: 3000}
  - {section: B, ends: [a, b], length: 150}
  - {section: C, ends: [b, east], length: 1500}
signals:
  - {name: S0, at: west, into: A, automatic: true}
  - {name: S1, at: a, into: B}
  - {name: S2, at: b, into: C}
ends: {west: line, east: line}
"""

# R17. A shunt from M would stop in LINK, foul of the main line.
FOULING = """
tracks:
  - {section: A, ends: [west, h], length: 800}
  - {section: MAIN, ends: [m, east], length: 800}
  - {section: LINK, ends: [s, k], length: 60}
  - {section: YARD, ends: [k, stop], length: 400}
points:
  - {name: 1, section: 1P, toe: h, normal: m, reverse: s, fouling: {normal: [LINK]}}
signals:
  - {name: H, at: h, into: 1P}
  - {name: M, at: k, into: LINK, kind: shunt}
  - {name: N, at: s, into: 1P, kind: shunt}
ends: {west: line, east: line, stop: buffer}
"""

# R12, R17. Both routes lock in the first cycle, and one of them leads foul of the other.
FOULING_AUTOMATIC = """
tracks:
  - {section: A, ends: [west, a], length: 900}
  - {section: B, ends: [b, east], length: 900}
  - {section: C, ends: [north, n], length: 50}
  - {section: D, ends: [s, south], length: 50}
  - {section: E, ends: [far, e], length: 900}
  - {section: F, ends: [e, stop], length: 900}
diamonds:
  - {section: X, ends: [[a, b], [n, s]], fouling: [F]}
signals:
  - {name: H, at: a, into: X, automatic: true}
  - {name: K, at: e, into: F, automatic: true}
ends: {west: line, east: line, north: buffer, south: buffer, far: line, stop: buffer}
"""

# R23, R24. What a station file may add to the smaller stations.
TRAP = SMALL["crossover"].replace("normal: t, reverse: y}", "normal: t, reverse: y, returns: true}")
FLANK_CLEAR = SMALL["diamond"] + "flank_clear: true\n"
OVERRIDDEN = (
    SMALL["both-ways"] + "flanks:\n  - {entry: H, without: [4], hold: {3: normal}, clear: [SPUR]}\n"
)

STATIONS = SMALL | {
    "short-approach": SHORT_APPROACH,
    "head-on": HEAD_ON,
    "signal-at-end": SIGNAL_AT_END,
    "block-post": BLOCK_POST,
    "branch": BRANCH,
    "between": BETWEEN,
    "open-end": OPEN_END,
    "oval": OVAL,
    "road-on-line": ROAD_ON_LINE,
    "road-in-overlap": ROAD_IN_OVERLAP,
    "strike-in": STRIKE_IN,
    "short-block": SHORT_BLOCK,
    "fouling": FOULING,
    "fouling-automatic": FOULING_AUTOMATIC,
    "trap": TRAP,
    "flank-clear": FLANK_CLEAR,
    "overridden": OVERRIDDEN,
}
