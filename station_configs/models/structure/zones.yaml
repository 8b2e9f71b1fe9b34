# For comparison: a controller for each of four zones, with its own logic.
# Neighbours agree on routes over links of their own.
format: 1
name: By four zones
links:
  Workstation: [Logic 1, Logic 2, Logic 3, Logic 4]
  Logic 1: [Logic 2, Zone 1]
  Logic 2: [Logic 3, Zone 2]
  Logic 3: [Logic 4, Zone 3]
  Logic 4: [Zone 4]
sources: [Logic 1, Logic 2, Logic 3, Logic 4]
sinks: [Zone 1, Zone 2, Zone 3, Zone 4]
