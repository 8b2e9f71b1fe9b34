"""The vital cycle: start, alignment, comparison, self-test and the latch."""
