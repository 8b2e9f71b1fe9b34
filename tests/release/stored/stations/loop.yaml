# A crossing loop on a single line, named in Ukrainian.
# Odd (Н) trains run from left to right, even (Ч) trains from right to left.
# П is a track, СП a section with points, and Д an approach.
format: 1
name: Роз'їзд Калиновий
code: 2101
speed: 80

tracks:
  # The line and the main track
  - {section: 1НД, ends: [Вербівка, н], length: 700}
  - {section: НП, ends: [н, м1], length: 120}
  - {section: 1П, ends: [ч1, н1], length: 850}
  - {section: ЧП, ends: [м2, ч], length: 120}
  - {section: 1ЧД, ends: [ч, Ясенів], length: 700}
  # The loop
  - {section: 1СП, ends: [с1, ч2], length: 30, speed: 40, bends: [[360, 60]]}
  - {section: 2П, ends: [ч2, н2], length: 790, speed: 40}
  - {section: 2СП, ends: [н2, с2], length: 30, speed: 40, bends: [[740, 60]]}

points:
  - {name: 1, section: 1СП, toe: м1, normal: ч1, reverse: с1}
  - {name: 2, section: 2СП, toe: м2, normal: н1, reverse: с2}

signals:
  # Home signals
  - {name: Н, at: н, into: НП, call_on: true}
  - {name: Ч, at: ч, into: ЧП, call_on: true}
  # Starting signals
  - {name: Н1, at: н1, into: 2СП, shunt: true}
  - {name: Н2, at: н2, into: 2СП, shunt: true}
  - {name: Ч1, at: ч1, into: 1СП, shunt: true}
  - {name: Ч2, at: ч2, into: 1СП, shunt: true}
  # A locomotive that runs round its train reverses behind these
  - {name: М1, at: м1, into: 1СП, kind: shunt}
  - {name: М2, at: м2, into: 2СП, kind: shunt}

ends: {Вербівка: line, Ясенів: line}

# Trains run both ways on each line, so a neighbour has to offer its train.
single_lines: [Вербівка, Ясенів]

# Line by line, from left to right.
diagram:
  Вербівка: [0, 120]
  н: [160, 120]
  м1: [260, 120]
  1: [300, 120]
  ч1: [360, 120]
  н1: [740, 120]
  2: [800, 120]
  м2: [840, 120]
  ч: [940, 120]
  Ясенів: [1100, 120]
  с1: [330, 90]
  ч2: [390, 60]
  н2: [710, 60]
  с2: [770, 90]

platforms:
  - {corners: [[450, 146], [650, 162]]}

labels:
  - {text: Калиновий, at: [550, 190]}
