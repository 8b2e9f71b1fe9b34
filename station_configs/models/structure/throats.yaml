# For comparison: a controller for each throat of the station, with its own logic.
# They agree on through routes over a link of their own.
format: 1
name: By throat
links:
  Workstation: [West throat, East throat]
  West throat: [East throat, Zone 1, Zone 2]
  East throat: [Zone 3, Zone 4]
sources: [West throat, East throat]
sinks: [Zone 1, Zone 2, Zone 3, Zone 4]
