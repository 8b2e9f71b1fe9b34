# Two channels with a periodic self-test, and repair.
format: 1
name: Duplicated, with periodic self-test
parameters:
  λ: 1e-5             # failures of one channel an hour (assumed)
  μ: 0.5              # repairs an hour (assumed)
  period_s: 20        # of the self-test
  u: 3600 / period_s
states: [working, one failed, protective, dangerous]
transitions:
  - {from: working, to: one failed, rate: 2λ}
  - {from: one failed, to: protective, rate: u}
  - {from: one failed, to: dangerous, rate: λ}
  - {from: protective, to: working, rate: μ}
  - {from: dangerous, to: working, rate: μ}
groups:
  danger: [dangerous]
  safe availability: [working, one failed, protective]
times: [1, 8760]
sweep: {parameter: period_s, values: [1, 20, 60, 600, 3600, 86400]}
