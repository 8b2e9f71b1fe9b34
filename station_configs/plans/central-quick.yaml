# A quick look at the bundled station Central, on a workload of two scenarios:
#   interlocking campaign central --plan station_configs/plans/central-quick.yaml -o results
# Every key is optional. Each comment gives the default.
format: 1

# All: these, and operator, data and latent-second.
faults: [logic, core, link, controller, field, double, common-cause]

architecture: 2oo2d   # 2oo2d; or 2oo2-identical, or 1oo1
self_test: true       # true
seed: 7               # 0. It draws every sample, so the same seed gives the same digest.

sample: 20            # all. At most this many faults of each single family.
timed: 0.25           # 0.1. This share is tried again as transient and as intermittent.
double: 10            # 100 pairs of faults
common_cause: 20      # 200 faults, each in both channels
live: 2               # 6 faults are repeated on real processes, if --live is given

# A workload that uses every route. Files are found from this file's folder.
workload:
  - ../scenarios/central/through-train.scenario
  - ../scenarios/central/classic-conflicting-requests.scenario

# None. These faults are tried as well as the families'.
extra:
  - fault section 1P false-occupied for 0.3 every 5
  - fault link orders-a delay 0.8
