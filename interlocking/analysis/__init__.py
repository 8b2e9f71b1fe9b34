"""Safety analysis: plain functions on plain data."""
