# This interlocking with one set of cores and one broker.
# A set is one block, since it stops when either of its two cores does.
# A zone is the object controllers and devices of a quarter of the station.
format: 1
name: One set
links:
  Workstation: [Broker]
  Broker: [Set, Zone 1, Zone 2, Zone 3, Zone 4]
sources: [Set]
sinks: [Zone 1, Zone 2, Zone 3, Zone 4]
