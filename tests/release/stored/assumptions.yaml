# What a safety case assumes. Edit a copy, and give it to the command:
#   interlocking safety-case --write-assumptions mine.yaml
#   interlocking safety-case central -o case --assumptions mine.yaml
# The figures below are round numbers of a plausible size. They describe no product and come from no
# handbook or field record. Every key but other_targets is needed, so nothing is assumed unseen.
format: 1
source: The bundled illustrative figures, of no real equipment   # printed in the report

# A route's dangerous failures per hour must stay below this: the limit of SIL 4.
target: 1e-8
# The level that the model must reach, 0 to 4. Besides the rate, it needs a safe failure fraction.
# Level 4 needs 99 %, which the default sample of faults is too small to confirm; see --full.
least_sil: 3
# The worst route is also set against these, which do not decide the verdict.
other_targets:
  DSTU 4178, one function at level 4: 1.4e-11

# Rates are failures per hour that have some effect. '200 FIT' is 2e-7.
# Of one core. The campaign's families of the same names say what comes of these failures.
core:
  logic: 8e-7      # gates, stored bits and timers
  platform: 2e-7   # the family 'core': clock, supply, configuration, comparator, halts

# Of one half of a controller.
controllers:
  signal: 2e-7
  points: 2e-7
  section: 1e-7
  end: 1e-7
  crossing: 2e-7

line:
  rate: 1e-5             # of one line with its share of the broker
  bit_error_rate: 1e-6   # while it is sound

# Track-side devices lie outside the interlocking and its target, and are reported beside it.
# A wrong-side failure is a permissive lie, such as a section that shows clear under a train.
devices:
  signal: {right_side: 2e-5, wrong_side: 1e-10}
  points: {right_side: 3e-5, wrong_side: 1e-9}
  section: {right_side: 1e-5, wrong_side: 1e-9}
  crossing: {right_side: 3e-5, wrong_side: 1e-9}

# Of the failures that the campaign did not show to be dangerous alone, the share that tends to the
# permissive side. 100 % takes no credit for safe failures.
dangerous_share: 50 %
# The share of failures that strike both channels, or both twin telegrams, at once: β.
common_cause: 1 %
# Hours between tests that find and mend every latent fault, and hours to repair.
proof_test: 8760
repair: 8
