# Five operating states of a station's equipment, from normal to an accident.
format: 1
name: Five operating states
parameters:  # per hour, and all assumed
  λ1: 1 / 720  # planned work begins
  λ2: 1e-4     # a failure in service
  λ3: 1e-3     # a failure during planned work
  λ4: 1e-5     # a failure turns hazardous
  λ5: 0.1      # a hazard ends in an accident
  μ1: 0.5      # planned work ends
  μ2: 1        # the staff take a failure in hand
states: [normal, planned, unplanned, hazardous, accident]
transitions:
  - {from: normal, to: planned, rate: λ1}
  - {from: normal, to: unplanned, rate: λ2}
  - {from: planned, to: normal, rate: μ1}
  - {from: planned, to: unplanned, rate: λ3}
  - {from: unplanned, to: planned, rate: μ2}
  - {from: unplanned, to: hazardous, rate: λ4}
  - {from: hazardous, to: accident, rate: λ5}
groups:
  unsafe: [hazardous, accident]
times: [24, 8760, 175200]
sweep: {parameter: μ2, from: 0.1, to: 10, points: 5}
