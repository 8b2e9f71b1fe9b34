# A station to start from: a passing loop with a siding. docs/station-file.md has every key.
#
#   west --- W --- a 1 b --- MAIN --- d ------ 2 f --- E --- east
#                     \                      h
#                      c --- LOOP --- e --- 3 g --- YARD --- siding
#
# Pieces of track meet at joints, which are the small letters here. Name them as you like.
# The routes, their locking and the panel's diagram all follow from this plan.
format: 1
name: New station
code: 1      # 1 to 65535. It is in every telegram, so give each station its own.
speed: 100   # km/h, wherever a piece states none

# A section is one train detector: all the pieces that name it. Lengths are in metres.
tracks:
  - {section: W, ends: [west, a], length: 1200}
  - {section: MAIN, ends: [b, d], length: 850}
  - {section: LOOP, ends: [c, e], length: 800, speed: 40}
  - {section: YARD, ends: [g, siding], length: 200, speed: 25}
  - {section: E, ends: [f, east], length: 1200}

# From its toe, a train goes on to the normal or to the reverse joint.
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: c}
  - {name: 2, section: 2P, toe: f, normal: d, reverse: h}
  - {name: 3, section: 3P, toe: e, normal: g, reverse: h}

# A signal stands at a joint between two sections, and admits trains into one of them.
signals:
  # Home signals. With call_on, one can bring a train in at walking pace when the track has failed.
  - {name: A, at: a, into: 1P, call_on: true}
  - {name: B, at: f, into: 2P, call_on: true}
  # Starting signals. With shunt, one begins shunt routes too.
  - {name: A1, at: d, into: 2P}
  - {name: A2, at: e, into: 3P, shunt: true}
  - {name: B1, at: b, into: 1P}
  - {name: B2, at: c, into: 1P, shunt: true}
  # A signal for shunting alone
  - {name: M1, at: g, into: 3P, kind: shunt}

# Every joint with only one piece is an end: trains come and go by a line, and stop at a buffer.
ends: {west: line, east: line, siding: buffer}

# Remove the '#' before any of these to try it.

# Trains run both ways on these lines, so the neighbour has to offer each one:
#single_lines: [west, east]

# A level crossing, with a section for each track that the road crosses:
#crossings: [{name: Mill Lane, sections: [MAIN, LOOP]}]

# Points that can be handed to a shunter:
#areas: [{name: yard, points: [3]}]

# Seconds, in place of the usual ones:
#timings: {throw: 5, cancel_train: 240}
