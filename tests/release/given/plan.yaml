format: 1
faults: [core, field]
sample: 2
workload: [throw.scenario]
extra:
  - fault link orders-a delay 0.8
