# A junction station on a double line, with right-hand running.
# Odd (N) trains run east on line 1, even (CH) trains west on line 2.
# P is a track, SP a section with points, A an approach and T a siding.
# B marks the branch and D the wrong line. The routes are all derived from the plan.
format: 1
name: Junction
code: 2103
speed: 100

tracks:
  # Main track 1, eastbound
  - {section: NA, ends: [west-1, n], length: 900}
  - {section: NP, ends: [n, m1], length: 120}
  - {section: 3-5SP, ends: [m1, a3], length: 30}
  - {section: 1P, ends: [ch1, n1], length: 1050}
  - {section: 6SP, ends: [a12, a6], length: 70}
  - {section: 1JP, ends: [chm1, nm1], length: 850}
  - {section: 4SP, ends: [nm1, a4], length: 20}
  - {section: 4SP, ends: [b4, chd], length: 70}
  - {section: CHDA, ends: [chd, east-1], length: 900}
  # Main track 2, westbound
  - {section: NDA, ends: [west-2, nd], length: 900}
  - {section: NDP, ends: [nd, m3], length: 120}
  - {section: 1SP, ends: [a1, a7], length: 70}
  - {section: 2P, ends: [ch2, n2], length: 1000}
  - {section: 14SP, ends: [a14, a10], length: 40}
  - {section: 8-10SP, ends: [a8, chm2], length: 30}
  - {section: 2JP, ends: [chm2, nm2], length: 850}
  - {section: XSP, ends: [d2, ch], length: 40}
  - {section: CHA, ends: [ch, east-2], length: 900}
  # The branch
  - {section: XSP, ends: [d4, chbd], length: 40, speed: 60, bends: [[2080, 180]]}
  - {section: CHBDA, ends: [chbd, branch-1], length: 700, speed: 60}
  - {section: 2SP, ends: [r2, chb], length: 90, speed: 60, bends: [[2050, 120]]}
  - {section: CHBA, ends: [chb, branch-2], length: 700, speed: 60}
  # Platform loops
  - {section: 11SP, ends: [r11, a13], length: 20, speed: 40, bends: [[470, 360]]}
  - {section: 3P, ends: [ch3, n3], length: 900, speed: 40}
  - {section: 20SP, ends: [a20, r16], length: 20, speed: 40, bends: [[1390, 360]]}
  - {section: 7-9SP, ends: [r9, a21], length: 20, speed: 40, bends: [[530, 180]]}
  - {section: 4P, ends: [ch4, n4], length: 850, speed: 40}
  - {section: 18SP, ends: [a18, r14], length: 20, speed: 40, bends: [[1390, 180]]}
  # The bay
  - {section: 6P, ends: [bay, n6], length: 300, speed: 25}
  - {section: 18SP, ends: [n6, r18], length: 20, speed: 25, bends: [[1280, 120]]}
  # Goods loops, between the headshunt and the yard
  - {section: 1T, ends: [headshunt, m5], length: 400, speed: 25}
  - {section: 5P, ends: [ch5, n5], length: 850, speed: 40}
  - {section: 2T, ends: [m2, m4], length: 200, speed: 25}
  - {section: 4T, ends: [m6, yard-1], length: 300, speed: 25}
  - {section: 7P, ends: [ch7, n7], length: 800, speed: 40}
  - {section: 15-19SP, ends: [r19, ch9], length: 20, speed: 40, bends: [[760, 540]]}
  - {section: 9P, ends: [ch9, n9], length: 760, speed: 40}
  - {section: 22-26SP, ends: [n9, r26], length: 20, speed: 40, bends: [[1100, 540]]}
  # The rest of the yard
  - {section: 6T, ends: [m8, yard-2], length: 250, speed: 25}
  - {section: 8T, ends: [m10, yard-3], length: 200, speed: 25}
  - {section: 28-32SP, ends: [r32, m12], length: 20, speed: 25, bends: [[1650, 600]]}
  - {section: 10T, ends: [m12, yard-4], length: 180, speed: 25}
  # Carriage sidings and their neck
  - {section: 3T, ends: [depot-1, m7], length: 300, speed: 25}
  - {section: 23-27SP, ends: [a25, a23], length: 20, speed: 25}
  - {section: 9T, ends: [m13, neck], length: 250, speed: 25}
  - {section: 5T, ends: [depot-2, m9], length: 250, speed: 25}
  - {section: 7T, ends: [depot-3, m11], length: 230, speed: 25}
  - {section: 23-27SP, ends: [m11, r27], length: 20, speed: 25, bends: [[390, 0]]}

points:
  # West throat: two crossovers, then the loops
  - {name: 1, section: 1SP, toe: m3, normal: a1, reverse: x1, paired: 3}
  - {name: 3, section: 3-5SP, toe: a5, normal: a3, reverse: x1, paired: 1}
  - {name: 5, section: 3-5SP, toe: a5, normal: a11, reverse: x5, paired: 7}
  - {name: 7, section: 7-9SP, toe: a9, normal: a7, reverse: x5, paired: 5}
  - {name: 9, section: 7-9SP, toe: a9, normal: ch2, reverse: r9}
  - {name: 11, section: 11SP, toe: a11, normal: ch1, reverse: r11}
  # To the goods loops. Normal, 15 turn a runaway into the headshunt
  - {name: 13, section: 13SP, toe: a13, normal: ch3, reverse: x13, paired: 15}
  - {name: 15, section: 15-19SP, toe: a17, normal: m5, reverse: x13, paired: 13}
  - {name: 17, section: 15-19SP, toe: a17, normal: ch5, reverse: r17}
  - {name: 19, section: 15-19SP, toe: r17, normal: ch7, reverse: r19}
  # The sidings are reached by reversing in the neck
  - {name: 21, section: 21SP, toe: a21, normal: ch4, reverse: x21, paired: 23}
  - {name: 23, section: 23-27SP, toe: m13, normal: a23, reverse: x21, paired: 21}
  - {name: 25, section: 23-27SP, toe: a25, normal: m7, reverse: r25}
  - {name: 27, section: 23-27SP, toe: r25, normal: m9, reverse: r27}
  # The double junction
  - {name: 2, section: 2SP, toe: nm2, normal: d1, reverse: r2, length: 70, reverse_speed: 60}
  - {name: 4, section: 4SP, toe: a4, normal: b4, reverse: d3, length: 70, reverse_speed: 60}
  # East throat: two crossovers, then the loops and the bay
  - {name: 6, section: 6SP, toe: chm1, normal: a6, reverse: x6, paired: 8}
  - {name: 8, section: 8-10SP, toe: b10, normal: a8, reverse: x6, paired: 6}
  - {name: 10, section: 8-10SP, toe: b10, normal: a10, reverse: x10, paired: 12}
  - {name: 12, section: 12-16SP, toe: a16, normal: a12, reverse: x10, paired: 10}
  - {name: 14, section: 14SP, toe: a14, normal: n2, reverse: r14}
  - {name: 16, section: 12-16SP, toe: a16, normal: n1, reverse: r16}
  - {name: 18, section: 18SP, toe: a18, normal: n4, reverse: r18}
  # To the goods loops. Normal, 22 turn a runaway towards the yard
  - {name: 20, section: 20SP, toe: a20, normal: n3, reverse: x20, paired: 22}
  - {name: 22, section: 22-26SP, toe: a24, normal: m2, reverse: x20, paired: 20}
  - {name: 24, section: 22-26SP, toe: a24, normal: n5, reverse: r24}
  - {name: 26, section: 22-26SP, toe: r24, normal: n7, reverse: r26}
  # The yard
  - {name: 28, section: 28-32SP, toe: m4, normal: m6, reverse: r28}
  - {name: 30, section: 28-32SP, toe: r28, normal: m8, reverse: r30}
  - {name: 32, section: 28-32SP, toe: r30, normal: m10, reverse: r32}

# Trains for the branch cross main track 2 here.
diamonds:
  - {section: XSP, ends: [[d1, d2], [d3, d4]]}

signals:
  # Home signals
  - {name: N, at: n, into: NP, call_on: true}
  - {name: ND, at: nd, into: NDP, call_on: true}
  - {name: CH, at: ch, into: XSP, call_on: true}
  - {name: CHD, at: chd, into: 4SP, call_on: true}
  - {name: CHB, at: chb, into: 2SP, call_on: true}
  - {name: CHBD, at: chbd, into: XSP, call_on: true}
  # Between the station and the junction
  - {name: NM1, at: nm1, into: 4SP, call_on: true}
  - {name: NM2, at: nm2, into: 2SP, call_on: true}
  - {name: CHM1, at: chm1, into: 6SP, shunt: true, call_on: true}
  - {name: CHM2, at: chm2, into: 8-10SP, shunt: true, call_on: true}
  # Starting signals, eastbound. Trains come fast along the main tracks, so N1 and CH2 have overlaps
  - {name: N1, at: n1, into: 12-16SP, shunt: true, overlap: [12-16SP, 6SP]}
  - {name: N2, at: n2, into: 14SP, shunt: true}
  - {name: N3, at: n3, into: 20SP, shunt: true}
  - {name: N4, at: n4, into: 18SP, shunt: true}
  - {name: N5, at: n5, into: 22-26SP, shunt: true}
  - {name: N6, at: n6, into: 18SP, shunt: true}
  - {name: N7, at: n7, into: 22-26SP, shunt: true}
  - {name: N9, at: n9, into: 22-26SP, shunt: true}
  # Starting signals, westbound
  - {name: CH1, at: ch1, into: 11SP, shunt: true}
  - {name: CH2, at: ch2, into: 7-9SP, shunt: true, overlap: [7-9SP]}
  - {name: CH3, at: ch3, into: 13SP, shunt: true}
  - {name: CH4, at: ch4, into: 21SP, shunt: true}
  - {name: CH5, at: ch5, into: 15-19SP, shunt: true}
  - {name: CH7, at: ch7, into: 15-19SP, shunt: true}
  - {name: CH9, at: ch9, into: 15-19SP, shunt: true}
  # Shunt signals, west
  - {name: M1, at: m1, into: 3-5SP, kind: shunt}
  - {name: M3, at: m3, into: 1SP, kind: shunt}
  - {name: M5, at: m5, into: 15-19SP, kind: shunt}
  - {name: M7, at: m7, into: 23-27SP, kind: shunt}
  - {name: M9, at: m9, into: 23-27SP, kind: shunt}
  - {name: M11, at: m11, into: 23-27SP, kind: shunt}
  - {name: M13, at: m13, into: 23-27SP, kind: shunt}
  # Shunt signals, east
  - {name: M2, at: m2, into: 22-26SP, kind: shunt}
  - {name: M4, at: m4, into: 28-32SP, kind: shunt}
  - {name: M6, at: m6, into: 28-32SP, kind: shunt}
  - {name: M8, at: m8, into: 28-32SP, kind: shunt}
  - {name: M10, at: m10, into: 28-32SP, kind: shunt}
  - {name: M12, at: m12, into: 28-32SP, kind: shunt}
  # A locomotive can reverse behind this one without going out of the throat
  - {name: M14, at: a12, into: 12-16SP, kind: shunt}

# The road crosses both main tracks just inside the home signals.
crossings:
  - {name: LC1, sections: [NP, NDP], at: [110, 270]}

ends:
  west-1: line
  west-2: line
  east-1: line
  east-2: line
  branch-1: line
  branch-2: line
  bay: buffer
  headshunt: buffer
  neck: buffer
  depot-1: buffer
  depot-2: buffer
  depot-3: buffer
  yard-1: buffer
  yard-2: buffer
  yard-3: buffer
  yard-4: buffer

# Line by line, from left to right.
diagram:
  west-1: [-80, 300]
  n: [60, 300]
  m1: [220, 300]
  a3: [280, 300]
  3: [310, 300]
  a5: [330, 300]
  5: [350, 300]
  a11: [380, 300]
  11: [410, 300]
  ch1: [470, 300]
  n1: [1390, 300]
  16: [1450, 300]
  a16: [1480, 300]
  12: [1510, 300]
  a12: [1540, 300]
  a6: [1640, 300]
  6: [1670, 300]
  chm1: [1710, 300]
  nm1: [1890, 300]
  a4: [1930, 300]
  4: [1960, 300]
  b4: [1990, 300]
  chd: [2130, 300]
  east-1: [2290, 300]
  west-2: [-80, 240]
  nd: [60, 240]
  m3: [220, 240]
  1: [250, 240]
  a1: [280, 240]
  a7: [380, 240]
  7: [410, 240]
  a9: [440, 240]
  9: [470, 240]
  ch2: [530, 240]
  n2: [1390, 240]
  14: [1450, 240]
  a14: [1480, 240]
  a10: [1540, 240]
  10: [1570, 240]
  b10: [1590, 240]
  8: [1610, 240]
  a8: [1640, 240]
  chm2: [1710, 240]
  nm2: [1890, 240]
  2: [1930, 240]
  d1: [1990, 240]
  d2: [2050, 240]
  ch: [2130, 240]
  east-2: [2290, 240]
  d3: [1990, 270]
  d4: [2050, 210]
  chbd: [2130, 180]
  branch-1: [2290, 180]
  r2: [1960, 210]
  chb: [2130, 120]
  branch-2: [2290, 120]
  r11: [440, 330]
  a13: [490, 360]
  13: [520, 360]
  ch3: [580, 360]
  n3: [1280, 360]
  20: [1340, 360]
  a20: [1370, 360]
  r16: [1420, 330]
  r9: [500, 210]
  a21: [550, 180]
  21: [580, 180]
  ch4: [640, 180]
  n4: [1280, 180]
  18: [1340, 180]
  a18: [1370, 180]
  r14: [1420, 210]
  bay: [930, 120]
  n6: [1250, 120]
  r18: [1310, 150]
  headshunt: [280, 420]
  m5: [540, 420]
  15: [580, 420]
  a17: [610, 420]
  17: [640, 420]
  ch5: [700, 420]
  n5: [1160, 420]
  24: [1220, 420]
  a24: [1250, 420]
  22: [1280, 420]
  m2: [1320, 420]
  m4: [1440, 420]
  28: [1470, 420]
  m6: [1530, 420]
  yard-1: [1890, 420]
  r17: [670, 450]
  19: [700, 480]
  ch7: [760, 480]
  n7: [1100, 480]
  26: [1160, 480]
  r24: [1190, 450]
  r19: [730, 510]
  ch9: [790, 540]
  n9: [1070, 540]
  r26: [1130, 510]
  r28: [1500, 450]
  30: [1530, 480]
  m8: [1590, 480]
  yard-2: [1890, 480]
  r30: [1560, 510]
  32: [1590, 540]
  m10: [1650, 540]
  yard-3: [1890, 540]
  r32: [1620, 570]
  m12: [1680, 600]
  yard-4: [1890, 600]
  depot-1: [140, 120]
  m7: [450, 120]
  25: [510, 120]
  a25: [540, 120]
  a23: [610, 120]
  23: [640, 120]
  m13: [680, 120]
  neck: [850, 120]
  depot-2: [140, 60]
  m9: [390, 60]
  27: [450, 60]
  r25: [480, 90]
  depot-3: [140, 0]
  m11: [360, 0]
  r27: [420, 30]
  x1: [280, 270]
  x5: [380, 270]
  x6: [1640, 270]
  x10: [1540, 270]
  x13: [550, 390]
  x20: [1310, 390]
  x21: [610, 150]

platforms:
  - {corners: [[930, 142], [1180, 158]]}
  - {corners: [[800, 202], [1180, 218]]}
  - {corners: [[800, 322], [1180, 338]]}

labels:
  - {text: Junction, at: [1050, 60]}
  - {text: Carriage sidings, at: [560, 0]}
  - {text: Goods loops, at: [930, 595]}
  - {text: Yard, at: [1780, 645]}
  - {text: Branch, at: [2210, 60]}
