"""Bundled stations and scenarios."""
