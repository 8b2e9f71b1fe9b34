# A lamp that is switched in both poles lights falsely only if both are bridged.
format: 1
name: Two-pole lamp circuit
mission_time: 1 year
gates:
  Lamp lights falsely: {and: [Feed pole is live, Return pole is closed]}
  Feed pole is live: {or: [X1, X3]}
  Return pole is closed: {or: [X2, X4]}
events:   # assumed
  X1: {rate: 1e-7, label: feed contact welds}
  X2: {rate: 1e-7, label: return contact welds}
  X3: {rate: 5e-7, label: feed wire touches a live one}
  X4: {rate: 5e-7, label: return wire touches another}
