from hypothesis import HealthCheck, settings

# The same examples on every run, and no deadline: speed is measured in `make bench`.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
