"""Acceptance tests generated from the control table, and their protocol."""
