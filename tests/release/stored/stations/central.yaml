# A station of five tracks on a double line, with right-hand running.
# Odd (N) trains run east on line 1, even (CH) trains west on line 2.
# P is a track, SP a section with points, A an approach and T a siding. D marks the wrong line.
format: 1
name: Central
code: 2102
speed: 90

tracks:
  # Main track 1, eastbound
  - {section: 2NA, ends: [west-1, b1], length: 700}
  - {section: 1NA, ends: [b1, n], length: 700}
  - {section: NP, ends: [n, np], length: 120}
  - {section: 3-5SP, ends: [np, a3], length: 30}
  - {section: 1P, ends: [ch1, n1], length: 850}
  - {section: 2SP, ends: [a8, a2], length: 70}
  - {section: CHDP, ends: [m2, chd], length: 120}
  - {section: CHDA, ends: [chd, east-1], length: 1400}
  # Main track 2, westbound
  - {section: NDA, ends: [west-2, nd], length: 1400}
  - {section: NDP, ends: [nd, m1], length: 120}
  - {section: 1SP, ends: [a1, a7], length: 70}
  - {section: 2P, ends: [ch2, n2], length: 850}
  - {section: 4-6SP, ends: [a4, chp], length: 30}
  - {section: CHP, ends: [chp, ch], length: 120}
  - {section: 1CHA, ends: [ch, b2], length: 700}
  - {section: 2CHA, ends: [b2, east-2], length: 700}
  # Loops
  - {section: 3P, ends: [ch3, n3], length: 850, speed: 40}
  - {section: 11-13SP, ends: [r13, ch5], length: 20, speed: 40, bends: [[590, 360]]}
  - {section: 5P, ends: [ch5, n5], length: 850, speed: 40}
  - {section: 14SP, ends: [n5, r14], length: 20, speed: 40, bends: [[1030, 360]]}
  - {section: 7-9SP, ends: [r9, ch4], length: 20, speed: 40, bends: [[590, 120]]}
  - {section: 4P, ends: [ch4, n4], length: 850, speed: 40}
  - {section: 10SP, ends: [a16, r10], length: 20, speed: 40, bends: [[1150, 120]]}
  # The siding, and the stub that catches a wagon running out of it
  - {section: 6T, ends: [siding, m4], length: 250, speed: 25}
  - {section: 18SP, ends: [a18, trap], length: 20, speed: 25}

points:
  # West throat: two crossovers, then the ladders
  - {name: 1, section: 1SP, toe: m1, normal: a1, reverse: x1, paired: 3}
  - {name: 3, section: 3-5SP, toe: a5, normal: a3, reverse: x1, paired: 1}
  - {name: 5, section: 3-5SP, toe: a5, normal: a11, reverse: x5, paired: 7}
  - {name: 7, section: 7-9SP, toe: a9, normal: a7, reverse: x5, paired: 5}
  - {name: 9, section: 7-9SP, toe: a9, normal: ch2, reverse: r9}
  - {name: 11, section: 11-13SP, toe: a11, normal: ch1, reverse: r11}
  - {name: 13, section: 11-13SP, toe: r11, normal: ch3, reverse: r13}
  # East throat
  - {name: 2, section: 2SP, toe: m2, normal: a2, reverse: x2, paired: 4}
  - {name: 4, section: 4-6SP, toe: a6, normal: a4, reverse: x2, paired: 2}
  - {name: 6, section: 4-6SP, toe: a6, normal: a10, reverse: x6, paired: 8}
  - {name: 8, section: 8-12SP, toe: a12, normal: a8, reverse: x6, paired: 6}
  # The joints on the reverse legs of 10 and 12 are too near for a vehicle beyond them to be clear
  - {name: 10, section: 10SP, toe: a10, normal: n2, reverse: r10, fouling: {normal: [16SP]}}
  - {name: 12, section: 8-12SP, toe: a12, normal: n1, reverse: r12, fouling: {normal: [14SP]}}
  - {name: 14, section: 14SP, toe: r12, normal: n3, reverse: r14}
  # The way to the siding. 18 are trap points: normal, they lead to the stub
  - {name: 16, section: 16SP, toe: a16, normal: n4, reverse: x16, paired: 18, reverse_speed: 25}
  - {name: 18, section: 18SP, toe: m4, normal: a18, reverse: x16, paired: 16, reverse_speed: 25}

signals:
  # Block signals
  - {name: B1, at: b1, into: 1NA, automatic: true}
  - {name: B2, at: b2, into: 1CHA, automatic: true}
  # Home signals, for the right line and the wrong one
  - {name: N, at: n, into: NP, call_on: true}
  - {name: ND, at: nd, into: NDP, call_on: true}
  - {name: CH, at: ch, into: CHP, call_on: true}
  - {name: CHD, at: chd, into: CHDP, call_on: true}
  # Starting signals, eastbound
  - {name: N1, at: n1, into: 8-12SP, shunt: true}
  - {name: N2, at: n2, into: 10SP, shunt: true}
  - {name: N3, at: n3, into: 14SP, shunt: true}
  - {name: N4, at: n4, into: 16SP, shunt: true}
  - {name: N5, at: n5, into: 14SP, shunt: true}
  # Starting signals, westbound
  - {name: CH1, at: ch1, into: 11-13SP, shunt: true}
  - {name: CH2, at: ch2, into: 7-9SP, shunt: true}
  - {name: CH3, at: ch3, into: 11-13SP, shunt: true}
  - {name: CH4, at: ch4, into: 7-9SP, shunt: true}
  - {name: CH5, at: ch5, into: 11-13SP, shunt: true}
  # Shunt signals. M1 and M2 each have a short section behind them to reverse in
  - {name: M1, at: m1, into: 1SP, kind: shunt}
  - {name: M2, at: m2, into: 2SP, kind: shunt}
  - {name: M4, at: m4, into: 18SP, kind: shunt}

ends:
  west-1: line
  west-2: line
  east-1: line
  east-2: line
  siding: buffer
  trap: buffer

# The shunter can be given the way to the siding.
areas:
  - {name: goods, points: [16, 18]}

# Listed, because the plan alone would also give departures against the block signals
# and routes into the trap.
routes:
  # Block sections
  - {entry: B1, exit: N}
  - {entry: B2, exit: CH}
  # Arrivals
  - {entry: N, exit: N1}
  - {entry: N, exit: N2}
  - {entry: N, exit: N3}
  - {entry: N, exit: N4}
  - {entry: N, exit: N5}
  - {entry: CH, exit: CH1}
  - {entry: CH, exit: CH2}
  - {entry: CH, exit: CH3}
  - {entry: CH, exit: CH4}
  - {entry: CH, exit: CH5}
  # Arrivals from the wrong line
  - {entry: ND, exit: N1}
  - {entry: ND, exit: N2}
  - {entry: ND, exit: N3}
  - {entry: ND, exit: N4}
  - {entry: ND, exit: N5}
  - {entry: CHD, exit: CH1}
  - {entry: CHD, exit: CH2}
  - {entry: CHD, exit: CH3}
  - {entry: CHD, exit: CH4}
  - {entry: CHD, exit: CH5}
  # Departures
  - {entry: N1, exit: east-1, kind: train}
  - {entry: N2, exit: east-1, kind: train}
  - {entry: N3, exit: east-1, kind: train}
  - {entry: N4, exit: east-1, kind: train}
  - {entry: N5, exit: east-1, kind: train}
  - {entry: CH1, exit: west-2, kind: train}
  - {entry: CH2, exit: west-2, kind: train}
  - {entry: CH3, exit: west-2, kind: train}
  - {entry: CH4, exit: west-2, kind: train}
  - {entry: CH5, exit: west-2, kind: train}
  # Variants, over both crossovers of a throat
  - {entry: N1, exit: east-1, kind: train, points: {8: reverse}}
  - {entry: CH2, exit: west-2, kind: train, points: {7: reverse}}
  # Shunting out along the departure line, as far as its home signal
  - {entry: N1, exit: CHD, kind: shunt}
  - {entry: N2, exit: CHD, kind: shunt}
  - {entry: N3, exit: CHD, kind: shunt}
  - {entry: N4, exit: CHD, kind: shunt}
  - {entry: N5, exit: CHD, kind: shunt}
  - {entry: CH1, exit: ND, kind: shunt}
  - {entry: CH2, exit: ND, kind: shunt}
  - {entry: CH3, exit: ND, kind: shunt}
  - {entry: CH4, exit: ND, kind: shunt}
  - {entry: CH5, exit: ND, kind: shunt}
  # Shunting back to a track
  - {entry: M1, exit: N1}
  - {entry: M1, exit: N2}
  - {entry: M1, exit: N3}
  - {entry: M1, exit: N4}
  - {entry: M1, exit: N5}
  - {entry: M2, exit: CH1}
  - {entry: M2, exit: CH2}
  - {entry: M2, exit: CH3}
  - {entry: M2, exit: CH4}
  - {entry: M2, exit: CH5}
  # The siding
  - {entry: M2, exit: siding}
  - {entry: M4, exit: CHD}

# Line by line, from left to right.
diagram:
  west-1: [0, 240]
  b1: [100, 240]
  n: [200, 240]
  np: [280, 240]
  a3: [340, 240]
  3: [370, 240]
  a5: [390, 240]
  5: [410, 240]
  a11: [440, 240]
  11: [470, 240]
  ch1: [530, 240]
  n1: [1090, 240]
  12: [1150, 240]
  a12: [1180, 240]
  8: [1210, 240]
  a8: [1240, 240]
  a2: [1340, 240]
  2: [1370, 240]
  m2: [1400, 240]
  chd: [1480, 240]
  east-1: [1680, 240]
  west-2: [0, 180]
  nd: [200, 180]
  m1: [280, 180]
  1: [310, 180]
  a1: [340, 180]
  a7: [440, 180]
  7: [470, 180]
  a9: [500, 180]
  9: [530, 180]
  ch2: [590, 180]
  n2: [1150, 180]
  10: [1210, 180]
  a10: [1240, 180]
  6: [1270, 180]
  a6: [1290, 180]
  4: [1310, 180]
  a4: [1340, 180]
  chp: [1400, 180]
  ch: [1480, 180]
  b2: [1580, 180]
  east-2: [1680, 180]
  r11: [500, 270]
  13: [530, 300]
  ch3: [590, 300]
  n3: [1030, 300]
  14: [1090, 300]
  r12: [1120, 270]
  r13: [560, 330]
  ch5: [620, 360]
  n5: [1000, 360]
  r14: [1060, 330]
  r9: [560, 150]
  ch4: [620, 120]
  n4: [1040, 120]
  16: [1100, 120]
  a16: [1130, 120]
  r10: [1180, 150]
  siding: [740, 60]
  m4: [1000, 60]
  18: [1040, 60]
  a18: [1070, 60]
  trap: [1120, 60]
  x1: [340, 210]
  x5: [440, 210]
  x2: [1340, 210]
  x6: [1240, 210]
  x16: [1070, 90]

platforms:
  - {corners: [[700, 142], [950, 158]]}
  - {corners: [[700, 262], [950, 278]]}

labels:
  - {text: Central, at: [840, 415]}
  - {text: To Westfield, at: [70, 120]}
  - {text: To Eastbrook, at: [1610, 300]}
