"""The archive: what a station did, in SQLite. docs/archive.md describes the format."""
