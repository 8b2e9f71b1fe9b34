"""Exercises for dispatchers, their scoring and their debrief."""
