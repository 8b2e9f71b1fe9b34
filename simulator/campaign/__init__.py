"""Fault-injection campaigns."""
