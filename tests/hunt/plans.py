"""Small stations, each of which needs one of the rules."""

# A fast line with facing points beyond its home signal.
FORK = """
format: 1
name: Fork
code: 1
speed: 120
tracks:
  - {section: FAR, ends: [west, a], length: 2000}
  - {section: NEAR, ends: [a, h], length: 100}
  - {section: MAIN, ends: [m, east], length: 900}
  - {section: SIDE, ends: [s, stop], length: 200}
points:
  - {name: 1, section: 1SP, toe: h, normal: m, reverse: s, length: 150}
signals:
  - {name: H, at: h, into: 1SP}
  - {name: S, at: s, into: 1SP}
  - {name: W, at: m, into: 1SP}
ends: {west: line, east: line, stop: buffer}
"""
HASTY = FORK + "timings: {cancel_train: 6}\n"
