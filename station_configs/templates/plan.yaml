# A campaign plan to start from: a quick look at any station. docs/campaign-plan.md has every key.
# All keys are optional. Each comment begins with the default.
format: 1

# all: these, and operator and latent-second
faults: [logic, core, link, controller, field, data, double, common-cause]

architecture: 2oo2d   # 2oo2d; or, to compare with it, 2oo2-identical or 1oo1
self_test: true       # true
standby: false        # false; true runs two sets of cores and two brokers
seed: 0               # 0. The same seed draws the same faults.

sample: 20            # all. At most this many faults of each single family.
timed: 10%            # 10%. This share is tried again as transient and as intermittent.
double: 10            # 100 pairs of faults
latent_second: 10     # 60 latent faults, each followed by another
common_cause: 20      # 200 faults, each in both channels
live: 2               # 6 faults are repeated on real processes, if --live is given

# None. Your own fault steps, tried as well as the families'.
extra:
  - fault link orders-a delay 0.8

# One that uses every route. Your own scenarios are found from this file's folder:
#   workload: [morning.scenario]
