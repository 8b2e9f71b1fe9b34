"""The station file, the track plan and the control table."""
