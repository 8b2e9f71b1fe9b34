# A timetable to start from, for the bundled station central. docs/timetables.md has every key.
format: 1
name: Morning
start: 7:00   # the time of day at which the station starts

# The classes express, passenger, local, freight and engine are built in. Change one, or add yours.
# Lengths are in metres, speeds in km/h and delays in seconds. The seed draws from a range.
classes:
  - {name: local, length: 120, speed: 80, delay: 0..30}

trains:
  # It comes by a line end, stops on a track, and leaves by another end.
  - {number: 6101, class: local, entry: west-1, track: 3P, arrival: 7:03, departure: 7:04, exit: east-1}
  # With no arrival, it passes without stopping.
  - {number: 11, class: express, entry: west-1, track: 1P, departure: 7:10, exit: east-1}
  # It ends here, and goes back under another number.
  - {number: 6103, class: local, entry: west-1, track: 3P, arrival: 7:15, becomes: 6104}
  - {number: 6104, class: local, departure: 7:21, exit: west-2}
