# The smallest station that is worth a campaign.
format: 1
name: Fork
code: 9
timings: {throw: 3, settle: 3, cancel_short: 3}
tracks:
  - {section: W, ends: [west, w], length: 60}
  - {section: MAIN, ends: [m, e], length: 40}
  - {section: E, ends: [e, east], length: 40}
  - {section: SIDE, ends: [s, stop], length: 40}
points:
  - {name: 1, section: P, toe: w, normal: m, reverse: s, length: 20}
signals:
  - {name: A, at: w, into: P, call_on: true}
  - {name: X, at: e, into: E}
ends: {west: line, east: line, stop: buffer}
