# Imported from a TS2 simulation. Each 'ref' is an item's id there.
# - Items that are joined to no signalled track are left out: 53, 55.
# - Route 3 repeats route 1, and is listed once.
# - Route 4 repeats route 2, and is listed once.
# - Route 5 repeats route 2, and is listed once.
# - Route 6 repeats route 2, and is listed once.
# - Route 9 repeats route 8, and is listed once.
# - Route 10 repeats route 8, and is listed once.
# - Route 11 repeats route 7, and is listed once.
# - Route 14 repeats route 13, and is listed once.
# - Route 15 repeats route 13, and is listed once.
# - Route 16 repeats route 13, and is listed once.
# - Route 18 repeats route 17, and is listed once.
# - Route 19 repeats route 17, and is listed once.
# - Route 20 repeats route 17, and is listed once.
# - Route 23 repeats route 22, and is listed once.
# - Route 25 repeats route 22, and is listed once.
# - Route 26 repeats route 24, and is listed once.
# - Route 27 repeats route 22, and is listed once.
# - Route 29 repeats route 28, and is listed once.
# - Route 30 repeats route 28, and is listed once.
# - Route 31 repeats route 28, and is listed once.
# - Route 32 repeats route 28, and is listed once.
# - Route 33 repeats route 28, and is listed once.
# - Route 36 repeats route 35, and is listed once.
# - Route 37 repeats route 35, and is listed once.
# - Route 38 repeats route 34, and is listed once.
# - Route 39 repeats route 35, and is listed once.
# - Route 43 repeats route 41, and is listed once.
# - Route 44 repeats route 41, and is listed once.
# - Route 45 repeats route 41, and is listed once.
# - Route 47 repeats route 46, and is listed once.
# - Route 48 repeats route 46, and is listed once.
# - Route 49 repeats route 46, and is listed once.
# - Route 50 repeats route 46, and is listed once.
# - Route 51 repeats route 46, and is listed once.
# - Route 53 repeats route 52, and is listed once.
# - Route 54 repeats route 52, and is listed once.
# - Route 55 repeats route 52, and is listed once.
# - Route 57 repeats route 52, and is listed once.
# - Route 9000 lists points off its path (9999). It holds them only if the derived flank protection
#   needs them.
# - Route 9000 repeats route 1, and is listed once.
# - Very short sections are lengthened: T31 (25 m), T26 (25 m), T32 (25 m), T34 (25 m), Teast1 (200
#   m), Teast2 (200 m), Teast3 (200 m), Teast4 (200 m).
# - Opposing signals that stand together share a joint, so that routes may end there from both sides
#   at once: 26 with 34, 28 with 30, 31 with 32.
# - Routes that pass signals become chains, whose parts are set one by one, so that on a single line
#   they no longer exclude an opposing train all the way: 12, 24, 40, 42.
# - Routes that the source lacks are added from signals '31', '26', '36', '40', '45', '50'.
format: 1
name: Made-up Town
code: 38412
speed: 90

tracks:
  - {section: TOWN-1, ends: [j1, "5"], length: 250}
  - {section: TOWN-2, ends: [j2, "8"], length: 250}
  - {section: TOWN-3, ends: [j3, "11"], length: 250}
  - {section: TOWN-4, ends: [j4, "3"], length: 250}
  - {section: TS.13, ends: [j3, j18], length: 200}
  - {section: T31, ends: [j4, j5], length: 25}
  - {section: T32, ends: [j5, j20], length: 25}
  - {section: T26, ends: [j12, j14], length: 25}
  - {section: T30, ends: [j13, j16], length: 30}
  - {section: T34, ends: [j14, j15], length: 25}
  - {section: Teast1, ends: [j15, east1], length: 200}
  - {section: T38, ends: [j16, j17], length: 600}
  - {section: Teast2, ends: [j17, east2], length: 200}
  - {section: T43, ends: [j18, j19], length: 600}
  - {section: Teast3, ends: [j19, east3], length: 200}
  - {section: T48, ends: [j20, j21], length: 600}
  - {section: Teast4, ends: [j21, east4], length: 200}

points:
  - {name: "18", section: P18, toe: j1, normal: j8, reverse: j6, length: 30, reverse_speed: 90, ref: "18"}
  - {name: "17", section: P17, toe: j2, normal: j9, reverse: j7, length: 30, reverse_speed: 90, ref: "17"}
  - {name: "22", section: P22, toe: j12, normal: j8, reverse: j10, length: 30, reverse_speed: 90, ref: "22"}
  - {name: "21", section: P21, toe: j13, normal: j9, reverse: j11, length: 30, reverse_speed: 90, ref: "21"}

diamonds:
  - {section: X1, ends: [[j7, j10], [j6, j11]], length: 30}

signals:
  - {name: "0", at: j1, into: P18, shunt: true, ref: "7"}
  - {name: S, at: j2, into: P17, ref: "10"}
  - {name: S.13, at: j3, into: TS.13, ref: "13"}
  - {name: S.16, at: j4, into: T31, shunt: true, ref: "16"}
  - {name: "31", at: j5, into: T32, kind: shunt, ref: "31"}
  - {name: "32", at: j5, into: T31, kind: shunt, ref: "32"}
  - {name: "25", at: j12, into: T26, kind: shunt, ref: "25"}
  - {name: "28", at: j13, into: P21, ref: "28"}
  - {name: "30", at: j13, into: T30, ref: "30"}
  - {name: "26", at: j14, into: T34, shunt: true, ref: "26"}
  - {name: "34", at: j14, into: T26, ref: "34"}
  - {name: "36", at: j15, into: Teast1, ref: "36"}
  - {name: "38", at: j16, into: T30, ref: "38"}
  - {name: "40", at: j17, into: Teast2, ref: "40"}
  - {name: "43", at: j18, into: TS.13, ref: "43"}
  - {name: "45", at: j19, into: Teast3, ref: "45"}
  - {name: "48", at: j20, into: T32, shunt: true, ref: "48"}
  - {name: "50", at: j21, into: Teast4, ref: "50"}

ends:
  "5": buffer
  "8": buffer
  "11": buffer
  "3": buffer
  east1: line
  east2: line
  east3: line
  east4: line

routes:
  - {entry: "0", exit: "26", kind: train, points: {"18": normal}}
  - {entry: "0", exit: "25", kind: shunt, points: {"18": normal}}
  - {entry: S, exit: "26", kind: train, points: {"17": reverse}}
  - {entry: S, exit: "30", kind: train, points: {"17": normal}}
  - {entry: S.13, exit: "45", kind: train}
  - {entry: S.16, exit: "50", kind: train}
  - {entry: S.16, exit: "31", kind: shunt}
  - {entry: "31", exit: "50", kind: shunt}
  - {entry: "32", exit: "3", kind: shunt}
  - {entry: "25", exit: "26", kind: shunt}
  - {entry: "28", exit: "5", kind: train, points: {"21": reverse}}
  - {entry: "28", exit: "8", kind: train, points: {"21": normal}}
  - {entry: "30", exit: "40", kind: train}
  - {entry: "26", exit: "36", kind: train}
  - {entry: "26", exit: "36", kind: shunt}
  - {entry: "34", exit: "5", kind: train, points: {"22": normal}}
  - {entry: "34", exit: "8", kind: train, points: {"22": reverse}}
  - {entry: "36", exit: east1, kind: train}
  - {entry: "38", exit: "28", kind: train}
  - {entry: "40", exit: east2, kind: train}
  - {entry: "43", exit: "11", kind: train}
  - {entry: "45", exit: east3, kind: train}
  - {entry: "48", exit: "3", kind: train}
  - {entry: "48", exit: "32", kind: shunt}
  - {entry: "50", exit: east4, kind: train}

diagram:
  "5": [60, 228]
  "8": [60, 288]
  "11": [60, 348]
  "3": [60, 408]
  j1: [384, 228]
  j2: [384, 288]
  j3: [384, 348]
  j4: [384, 408]
  j5: [408, 408]
  j6: [423, 243]
  j7: [423, 273]
  j8: [438, 228]
  j9: [438, 288]
  j10: [453, 243]
  j11: [453, 273]
  j12: [492, 228]
  j13: [492, 288]
  j14: [516, 228]
  j15: [684, 228]
  east1: [696, 228]
  j16: [708, 288]
  j17: [828, 288]
  east2: [840, 288]
  j18: [852, 348]
  j19: [972, 348]
  east3: [984, 348]
  j20: [996, 408]
  j21: [1116, 408]
  east4: [1128, 408]
  "18": [408, 228]
  "17": [408, 288]
  "22": [468, 228]
  "21": [468, 288]

labels:
  - {text: TOWN, at: [89, 170]}

platforms:
  - {corners: [[84, 240], [348, 276]]}
