"""Fault-injection campaigns."""

MAX_SEED = 2**32 - 1
MAX_SAMPLE = 100_000
