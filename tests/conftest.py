import gc

from hypothesis import HealthCheck, settings

# The tests keep many compiled stations, which the collector would otherwise walk again and again.
gc.set_threshold(100_000)

# The same examples on every run, and no deadline: speed is measured in `make bench`.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
