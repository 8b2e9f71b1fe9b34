# A risk matrix in the manner of EN 50126, for fmeca --matrix.
# The standard leaves the limits of the frequencies to each railway. These are assumed.
format: 1
name: EN 50126 style

# From the least to the worst. A worksheet may use any of the words under `also`.
severities:
  - {name: Insignificant, also: [none, no effect, незначна]}
  - {name: Marginal, also: [safe, protective, right-side, гранична]}
  - {name: Critical, also: [критична], dangerous: true}
  - {name: Catastrophic, also: [dangerous, wrong-side, катастрофічна], dangerous: true}

risks: [Negligible, Tolerable, Undesirable, Intolerable]

# Each begins at a rate per hour, and has a risk for each severity.
frequencies:
  - {name: Frequent,   from: 1e-3, risks: [Undesirable, Intolerable, Intolerable, Intolerable]}
  - {name: Probable,   from: 1e-4, risks: [Tolerable,   Undesirable, Intolerable, Intolerable]}
  - {name: Occasional, from: 1e-5, risks: [Tolerable,   Undesirable, Undesirable, Intolerable]}
  - {name: Remote,     from: 1e-7, risks: [Negligible,  Tolerable,   Undesirable, Undesirable]}
  - {name: Improbable, from: 1e-9, risks: [Negligible,  Negligible,  Tolerable,   Tolerable]}
  - {name: Incredible, from: 0,    risks: [Negligible,  Negligible,  Negligible,  Negligible]}
