# An exercise to start from. docs/exercises.md has every key, and docs/steps.md the steps.
format: 1
title: A stopping train   # or in both languages: {en: ..., uk: ...}
level: 2                  # 1 to 5
station: central          # a bundled station, or a station file beside this one
briefing: >-
  Local train 6101 is coming from the west. Take it into track 3P, and after its stop send it on
  to east-1. Enter any failure in the fault log.
time_limit: 10 min
allowance: 2 min          # the delay that costs nothing
pass_mark: 70             # of 100

# Or the name of a timetable file.
timetable:
  start: 7:00
  trains:
    - {number: 6101, class: local, entry: west-1, track: 3P, arrival: 7:03, departure: 7:04, exit: east-1}

# What happens to the trainee. Events, objectives and hints each go off once: 'after' seconds past
# the first moment, from 'at' on, at which 'when' holds. With none of the three, that is the start.
events:
  - name: failure
    when: train 6101 on 3P
    after: 5..15          # the seed draws from a range
    do: fault section 5P false-occupied
  - at: 30
    from: control
    say: Train 6101 is on time.

objectives:
  # Missing one that has no points fails the exercise.
  - text: Send train 6101 on to east-1.
    met: timetable 6101 finished
  # It is shown only once the failure can be seen.
  - when: [event failure, section 5P occupied]
    text: Section 5P shows occupied, with no train on it. Enter that in the fault log.
    met: did report section 5P
    points: 15            # what missing it costs

hints:
  - text: Click home signal N, and then signal N3.
    step: set N N3
  - when: [train 6101 on 3P, signal N3 stop]
    text: Click signal N3, and then the end of the line, east-1.
    step: set N3 east-1
