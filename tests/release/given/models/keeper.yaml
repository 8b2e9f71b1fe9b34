format: 1
hazards: {H1: The road is open}
controllers: [Keeper]
processes: [Barrier]
actions:
  - {name: Lower, source: Keeper, target: Barrier}
