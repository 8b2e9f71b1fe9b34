# Parts and diagnostics for SIL studies.
#
# EVERY FIGURE HERE IS AN ASSUMPTION, chosen to be plausible for teaching. None comes from a data
# book, a standard's tables or a test. Rates are per hour, and costs are in arbitrary units.
format: 1

parts:
  - name: processor
    type: B
    rate: 5e-7
    cost: 10
    modes:
      - {name: wrong result, share: 30 %, effect: dangerous}
      - {name: wrong program flow, share: 20 %, effect: dangerous}
      - {name: halt, share: 40 %, effect: safe}
      - {name: unused function, share: 10 %, effect: none}
  - name: memory
    type: B
    rate: 4e-7
    cost: 4
    modes:
      - {name: stuck cell, share: 20 %, effect: dangerous}
      - {name: flipped bit, share: 30 %, effect: dangerous}
      - {name: wrong cell, share: 10 %, effect: dangerous}
      - {name: no access, share: 20 %, effect: safe}
      - {name: unused cell, share: 20 %, effect: none}
  - name: clock
    type: A
    rate: 1e-7
    cost: 1
    modes:
      - {name: wrong frequency, share: 40 %, effect: dangerous}
      - {name: halt, share: 60 %, effect: safe}
  - name: power supply
    type: A
    rate: 1e-6
    cost: 5
    modes:
      - {name: overvoltage, share: 10 %, effect: dangerous}
      - {name: sag or ripple, share: 15 %, effect: dangerous}
      - {name: no output, share: 70 %, effect: safe}
      - {name: slight drift, share: 5 %, effect: none}
  - name: line interface
    type: B
    rate: 3e-7
    cost: 3
    modes:
      - {name: corrupted telegram, share: 30 %, effect: dangerous}
      - {name: stale telegram, share: 15 %, effect: dangerous}
      - {name: misaddressed telegram, share: 5 %, effect: dangerous}
      - {name: silence, share: 50 %, effect: safe}
  - name: input
    type: A
    rate: 1e-7
    cost: 1
    modes:
      - {name: reads on, share: 40 %, effect: dangerous}
      - {name: reads off, share: 50 %, effect: safe}
      - {name: slight drift, share: 10 %, effect: none}
  - name: output switch
    type: A
    rate: 2e-7
    cost: 2
    modes:
      - {name: stuck on, share: 50 %, effect: dangerous}
      - {name: stuck off, share: 50 %, effect: safe}
  - name: relay
    type: A
    rate: 3e-7
    cost: 2
    modes:
      - {name: welded contact, share: 25 %, effect: dangerous}
      - {name: open circuit, share: 75 %, effect: safe}
  - name: signalling relay
    type: A
    rate: 1e-7
    cost: 12
    modes:
      - {name: fails to drop, share: 0.1 %, effect: dangerous}
      - {name: open circuit, share: 99.9 %, effect: safe}

# Coverage is low (60 %), medium (90 %) or high (99 %). Given a campaign, one with a `family` takes
# the coverage measured for that family of faults.
diagnostics:
  - {name: watchdog, coverage: low, cost: 1, finds: [wrong program flow, wrong frequency]}
  - {name: window watchdog, coverage: medium, cost: 2, finds: [wrong program flow, wrong frequency]}
  - name: self-test
    coverage: medium
    cost: 3
    family: self-test
    finds: [wrong result, stuck cell, wrong cell]
  - name: comparison
    coverage: high
    cost: 5
    needs_partner: true
    family: logic
    finds:
      [wrong result, wrong program flow, stuck cell, flipped bit, wrong cell, wrong frequency, reads on]
  - {name: coded processing, coverage: high, cost: 25, finds: [wrong result, wrong program flow]}
  - {name: parity, coverage: low, cost: 1, finds: [stuck cell, flipped bit]}
  - {name: inverted copy, coverage: high, cost: 6, finds: [stuck cell, flipped bit, wrong cell]}
  - {name: reference clock, coverage: high, cost: 4, finds: [wrong frequency]}
  - {name: overvoltage trip, coverage: medium, cost: 1, finds: [overvoltage]}
  - {name: voltage monitor, coverage: high, cost: 4, finds: [overvoltage, sag or ripple]}
  - {name: checksum, coverage: medium, cost: 1, finds: [corrupted telegram]}
  - {name: counter and timeout, coverage: high, cost: 1, finds: [stale telegram]}
  - name: safety code
    coverage: high
    cost: 4
    family: link
    finds: [corrupted telegram, stale telegram, misaddressed telegram]
  - {name: test pulses, coverage: medium, cost: 2, finds: [reads on, stuck on]}
  - {name: dynamic signal, coverage: high, cost: 6, finds: [reads on, stuck on]}
  - name: read-back
    coverage: high
    cost: 3
    family: controller
    finds: [stuck on, welded contact, fails to drop]
  # For a component whose failure modes are not known.
  - {name: low, coverage: low, cost: 1}
  - {name: medium, coverage: medium, cost: 3}
  - {name: high, coverage: high, cost: 8}
