# This interlocking with standby, and with every frame sent over two brokers.
# A set is one block, since it stops when either of its two cores does.
# A zone is the object controllers and devices of a quarter of the station.
format: 1
name: Standby, two brokers
links:
  Workstation: [Broker 0, Broker 1]
  Broker 0: [Set 0, Set 1, Zone 1, Zone 2, Zone 3, Zone 4]
  Broker 1: [Set 0, Set 1, Zone 1, Zone 2, Zone 3, Zone 4]
sources: [Set 0, Set 1]
sinks: [Zone 1, Zone 2, Zone 3, Zone 4]
