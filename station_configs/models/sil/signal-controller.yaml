# A signal's controller, with parts from the catalogue and some of its own.
format: 1
name: Signal controller
architecture: 2oo2  # both must agree to permit: 1oo2 in IEC 61508
target: 3
components:
  - {part: processor, rate: 2e-7, cost: 4, diagnostics: [self-test, window watchdog]}
  - {part: line interface, diagnostics: [safety code]}
  - {name: lamp switches, part: output switch, count: 5, diagnostics: [read-back]}
  - name: lamp current sensor
    type: A
    rate: 8e-8  # assumed, like every figure here
    count: 5
    modes:
      - {name: shows current, share: 30 %, effect: dangerous}
      - {name: shows none, share: 60 %, effect: safe}
      - {name: slight drift, share: 10 %, effect: none}
    diagnostics: [dark-lamp check]
diagnostics:
  - {name: dark-lamp check, coverage: 95 %, cost: 2, finds: [shows current]}
