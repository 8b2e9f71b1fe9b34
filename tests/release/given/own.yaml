format: 1
title: At our own station
station: fork.yaml
briefing: Turn the points.
time_limit: 5 min
objectives:
  - {text: Turn the points., met: points 1 reverse}
