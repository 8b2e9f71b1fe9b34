"""Bundled stations and scenarios."""

DEFAULT_STATION = "central"
