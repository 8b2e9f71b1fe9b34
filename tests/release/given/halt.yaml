# A user's own station, with one of everything.
format: 1
name: Halt
code: 8
timings: {release: 3, barriers: 2, throw: 2}
tracks:
  - {section: AP, ends: [line, h], length: 300}
  - {section: HP, ends: [h, a], length: 100}
  - {section: 1P, ends: [b1, c1], length: 200}
  - {section: 2P, ends: [b2, c2], length: 200}
  - {section: XP, ends: [d, x], length: 200}
  - {section: OP, ends: [x, stop], length: 100}
points:
  - {name: 1, section: 1SP, toe: a, normal: b1, reverse: b2, fouling: {normal: [2P]}}
  - {name: 2, section: 2SP, toe: d, normal: c1, reverse: c2}
signals:
  - {name: H, at: h, into: HP, call_on: true}
  - {name: X, at: x, into: OP, overlap: [OP]}
  - {name: M, at: d, into: 2SP, kind: shunt}
  - {name: W, at: a, into: HP, shunt: true}
ends: {line: line, stop: buffer}
crossings: [{name: Mill, sections: [HP]}]
areas: [{name: yard, points: [2]}]
single_lines: [line]
