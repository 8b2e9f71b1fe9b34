# The least that a model needs: a rate, a safe share and a level of coverage.
format: 1
name: One element
architecture: 1oo2  # either is enough to restrict: 2oo2 on the railway
naming: iec
components:
  - {name: channel, type: B, rate: 5e-7, safe: 50 %, diagnostics: [medium]}
