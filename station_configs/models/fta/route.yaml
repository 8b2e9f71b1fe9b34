# A 2oo2D interlocking that sets one route, over one period of its self-test.
# Each probability is for those 20 s. They are assumed, from published teaching material.
format: 1
name: 2oo2D interlocking, setting one route
mission_time: 20 s
target: 1.4e-11   # an hour: what DSTU 4178 allows one function at level 4
gates:
  Dangerous failure:
    or:
      - 2 × Logic core pair
      - 13 × Line
      - Concentrators
      - 8 × Discrete controller
      - 2 × Signal controller
      - 6 × Points controller
  Logic core pair: {and: [2 × Logic core]}
  Line: {and: [Line fault, Line check fails]}
  Concentrators: {and: [Either concentrator, Code misses the error, Concentrator check fails]}
  Either concentrator: {or: [2 × Concentrator]}
  Discrete controller: {or: [16 × Input pair, Processor pair, Output pair]}
  Signal controller: {or: [16 × Input pair, Processor pair, Lamp driver pair]}
  Points controller: {or: [16 × Input pair, Processor pair, Motor runs unbidden]}
  Input pair: {and: [2 × Input]}
  Processor pair: {and: [2 × Processor]}
  Output pair: {and: [2 × Output]}
  Lamp driver pair: {and: [2 × Lamp driver]}
  Lamp driver: {or: [Driver part 1, Driver part 2, Driver part 3]}
  Motor runs unbidden: {and: [Motor driver, Motor switch]}
events:
  Logic core: 5e-11
  Line fault: 1.61e-7
  Line check fails: 6.62e-12
  Concentrator: 9e-8
  # As published, though it looks like the CRC's 0.77 %. Try --set "Code misses the error=0.0077".
  Code misses the error: 0.77
  Concentrator check fails: 1.24e-7
  Input: 1.35e-9
  Processor: 1.06e-10
  Output: 1.17e-10
  Driver part 1: 3.95e-11
  Driver part 2: 1.01e-11
  Driver part 3: 2.87e-11
  Motor driver: 4.96e-9
  Motor switch: 3.95e-11
