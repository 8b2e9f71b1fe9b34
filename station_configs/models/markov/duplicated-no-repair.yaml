# Two channels with a periodic self-test, never repaired.
format: 1
name: Duplicated, with periodic self-test and no repair
parameters:
  λ: 1e-5             # failures of one channel an hour (assumed)
  period_s: 20        # of the self-test
  u: 3600 / period_s
states: [working, one failed, protective, dangerous]
transitions:
  - {from: working, to: one failed, rate: 2λ}
  - {from: one failed, to: protective, rate: u}
  - {from: one failed, to: dangerous, rate: λ}
groups:
  danger: [dangerous]
times: [8760, 175200]  # 1 and 20 years
sweep: {parameter: λ, from: 1e-7, to: 1e-3, points: 5}
