# The two logic cores of an interlocking, from the catalogue's assumed parts.
format: 1
name: Logic cores
architecture: 2oo2  # both must agree to permit: 1oo2 in IEC 61508
target: 4
beta: 2 %
beta_d: 1 %
proof_test_h: 8760
repair_h: 8
components:
  - {part: processor, diagnostics: [self-test, comparison]}
  - {part: memory, diagnostics: [self-test, comparison]}
  - {part: clock, diagnostics: [comparison]}
  - {part: power supply, diagnostics: [voltage monitor]}
  - {part: line interface, count: 2, diagnostics: [safety code]}
