# Made by 'interlocking generate'.
# - A name starts with its place's letters. N trains run to the right, CH trains to the left.
# - P is a track, SP a section with points, A open line, B a block signal and D the wrong line.
format: 1
name: "Synthetic 60, seed 1"
code: 12511
speed: 100

tracks:
  - {section: A.1P, ends: [j7, j8], length: 850}
  - {section: A.2P, ends: [j5, j10], length: 850}
  - {section: A.1A1, ends: [west-1a, j11], length: 1000}
  - {section: A.1A2, ends: [j11, j12], length: 900}
  - {section: A.1A3, ends: [j12, j1], length: 950}
  - {section: A.2A1, ends: [j2, j13], length: 800}
  - {section: A.2A2, ends: [j13, west-1b], length: 950}
  - {section: B.8SP, ends: [j20, j23], length: 20}
  - {section: B.8SP, ends: [j24, j17], length: 70}
  - {section: B.XSP, ends: [j26, j16], length: 40}
  - {section: B.XSP, ends: [j27, j28], length: 60, speed: 60, bends: [[1440, 240]]}
  - {section: B.NBDA, ends: [j28, B.branch-1], length: 700, speed: 60}
  - {section: B.6SP, ends: [j22, j29], length: 60, speed: 60, bends: [[1470, 300]]}
  - {section: B.NBA, ends: [j29, B.branch-2], length: 700, speed: 60}
  - {section: B.1A1, ends: [j3, j30], length: 1050}
  - {section: B.1A2, ends: [j30, j16], length: 1200}
  - {section: B.2A1, ends: [j17, j31], length: 1100}
  - {section: B.2A2, ends: [j31, j4], length: 850}
  - {section: L1.1A1, ends: [j14, j32], length: 1000}
  - {section: L1.1A2, ends: [j32, east-1a], length: 1050}
  - {section: L1.2A1, ends: [east-1b, j33], length: 950}
  - {section: L1.2A2, ends: [j33, j15], length: 1100}

points:
  - {name: A.1, section: A.1SP, toe: j2, normal: j5, reverse: j6, length: 50, paired: A.3, reverse_speed: 40}
  - {name: A.3, section: A.3SP, toe: j7, normal: j1, reverse: j6, length: 50, paired: A.1, reverse_speed: 40}
  - {name: A.2, section: A.2SP, toe: j3, normal: j8, reverse: j9, length: 50, paired: A.4, reverse_speed: 40}
  - {name: A.4, section: A.4SP, toe: j10, normal: j4, reverse: j9, length: 50, paired: A.2, reverse_speed: 40}
  - {name: B.2, section: B.2SP, toe: j14, normal: j18, reverse: j19, length: 50, paired: B.4, reverse_speed: 40}
  - {name: B.4, section: B.4SP, toe: j20, normal: j15, reverse: j19, length: 50, paired: B.2, reverse_speed: 40}
  - {name: B.6, section: B.6SP, toe: j18, normal: j21, reverse: j22, length: 50, reverse_speed: 40}
  - {name: B.8, section: B.8SP, toe: j23, normal: j24, reverse: j25, length: 50, reverse_speed: 40}

diamonds:
  - {section: B.XSP, ends: [[j21, j26], [j25, j27]], length: 50}

signals:
  - {name: A.N, at: j1, into: A.3SP, call_on: true}
  - {name: A.ND, at: j2, into: A.1SP, call_on: true}
  - {name: A.CH1, at: j7, into: A.3SP}
  - {name: A.CH2, at: j5, into: A.1SP}
  - {name: A.CHD, at: j3, into: A.2SP, call_on: true}
  - {name: A.CH, at: j4, into: A.4SP, call_on: true}
  - {name: A.N1, at: j8, into: A.2SP}
  - {name: A.N2, at: j10, into: A.4SP}
  - {name: A.1B1, at: j11, into: A.1A2, automatic: true}
  - {name: A.2B1, at: j13, into: A.2A2, automatic: true}
  - {name: B.CHD, at: j14, into: B.2SP, call_on: true}
  - {name: B.CH, at: j15, into: B.4SP, call_on: true}
  - {name: B.N, at: j16, into: B.XSP, call_on: true}
  - {name: B.ND, at: j17, into: B.8SP, call_on: true}
  - {name: B.NBD, at: j28, into: B.XSP, call_on: true}
  - {name: B.NB, at: j29, into: B.6SP, call_on: true}
  - {name: B.1B1, at: j30, into: B.1A2, automatic: true}
  - {name: B.2B1, at: j31, into: B.2A2, automatic: true}
  - {name: L1.1B1, at: j32, into: L1.1A2, automatic: true}
  - {name: L1.2B1, at: j33, into: L1.2A2, automatic: true}

ends:
  west-1a: line
  west-1b: line
  B.branch-1: line
  B.branch-2: line
  east-1a: line
  east-1b: line

routes:
  - {entry: A.N, exit: A.N1}
  - {entry: A.ND, exit: A.N1}
  - {entry: A.ND, exit: A.N2}
  - {entry: A.CH1, exit: A.2B1}
  - {entry: A.CH2, exit: A.2B1}
  - {entry: A.CHD, exit: A.CH1}
  - {entry: A.CHD, exit: A.CH2}
  - {entry: A.CH, exit: A.CH2}
  - {entry: A.N1, exit: B.1B1}
  - {entry: A.N2, exit: B.1B1}
  - {entry: A.1B1, exit: A.N}
  - {entry: A.2B1, exit: west-1b}
  - {entry: B.CHD, exit: B.2B1}
  - {entry: B.CHD, exit: B.branch-1}
  - {entry: B.CH, exit: B.2B1}
  - {entry: B.CH, exit: B.branch-1}
  - {entry: B.N, exit: L1.1B1}
  - {entry: B.ND, exit: L1.1B1}
  - {entry: B.NBD, exit: L1.1B1}
  - {entry: B.NB, exit: L1.1B1}
  - {entry: B.1B1, exit: B.N}
  - {entry: B.2B1, exit: A.CH}
  - {entry: L1.1B1, exit: east-1a}
  - {entry: L1.2B1, exit: B.CH}

diagram:
  west-1a: [0, 180]
  west-1b: [0, 120]
  j1: [420, 180]
  j2: [420, 120]
  j3: [1100, 180]
  j4: [1100, 120]
  j5: [540, 120]
  j6: [480, 150]
  A.1: [450, 120]
  j7: [540, 180]
  A.3: [510, 180]
  j8: [980, 180]
  j9: [1040, 150]
  A.2: [1070, 180]
  j10: [980, 120]
  A.4: [1010, 120]
  j11: [140, 180]
  j12: [280, 180]
  j13: [210, 120]
  j14: [1740, 180]
  j15: [1740, 120]
  j16: [1380, 180]
  j17: [1380, 120]
  j18: [1620, 180]
  j19: [1680, 150]
  B.2: [1710, 180]
  j20: [1620, 120]
  B.4: [1650, 120]
  j21: [1530, 180]
  j22: [1560, 210]
  B.6: [1590, 180]
  j23: [1590, 120]
  j24: [1500, 120]
  j25: [1530, 150]
  B.8: [1560, 120]
  j26: [1470, 180]
  j27: [1470, 210]
  j28: [1380, 240]
  B.branch-1: [1220, 240]
  j29: [1380, 300]
  B.branch-2: [1220, 300]
  j30: [1240, 180]
  j31: [1240, 120]
  east-1a: [2020, 180]
  east-1b: [2020, 120]
  j32: [1880, 180]
  j33: [1880, 120]

labels:
  - {text: Yewridge, at: [760, 250]}
  - {text: Hollystead Junction, at: [1560, 50]}

platforms:
  - {corners: [[670, 202], [850, 218]]}
  - {corners: [[670, 82], [850, 98]]}
