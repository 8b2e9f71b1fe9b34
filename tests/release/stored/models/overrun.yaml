# A train nears a signal at stop too fast. Two barriers need the same supply and brakes.
# Every number is assumed.
format: 1
name: Overrun of a signal at stop
initiator: Train nears the signal too fast
frequency: 2 per year
forks:
  Warning and driver: {failure: Driver does not stop, works: Stops short, fails: Train stop}
  Train stop: {failure: Train is not tripped, works: Stops in the overlap, fails: Flank points}
  Flank points: {failure: 0.2, works: Derails at low speed, fails: Line beyond}
  Line beyond: {shares: {Near miss: 0.9, Collision: 0.1}}
outcomes:   # consequences in equivalent fatalities
  Stops short:
  Stops in the overlap:
  Derails at low speed: {consequence: 0.05}
  Near miss:
  Collision: {consequence: 5, target: 1e-8}
gates:
  Driver does not stop: {or: [Warning is ignored, Lineside supply is off, Brakes are weak]}
  Train is not tripped: {or: [Both transmitters fail, Lineside supply is off, Brakes are weak]}
  Both transmitters fail: {and: [2 × Transmitter]}
events:
  Warning is ignored: 0.02
  Lineside supply is off: 2e-4
  Brakes are weak: 1e-4
  Transmitter: {rate: 2e-5, time: 90 days}
