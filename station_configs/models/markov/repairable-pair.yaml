# Two units, either of which is enough, with one repair crew or two.
format: 1
name: Repairable pair
parameters:
  λ: 1e-3   # failures of one unit an hour (assumed)
  μ: 0.125  # repairs an hour by one crew (assumed)
  crews: 1  # or 2
states: [both up, one down, both down]
transitions:
  - {from: both up, to: one down, rate: 2λ}
  - {from: one down, to: both down, rate: λ}
  - {from: one down, to: both up, rate: μ}
  - {from: both down, to: one down, rate: crews * μ}
groups:
  available: [both up, one down]
  outage: [both down]
times: [8, 8760]
sweep: {parameter: crews, values: [1, 2]}
