# A discrete chain: a device as found at each inspection.
format: 1
name: Three states, step by step
time: discrete
parameters:
  sudden: 0.01  # a sound device fails before the next inspection; try 0
rows:
  sound: [0.95, 0.05 - sudden, sudden]
  worn: [0.30, 0.65, 0.05]
  failed: [0.20, 0.60, 0.20]
times: [1, 5, 50]
