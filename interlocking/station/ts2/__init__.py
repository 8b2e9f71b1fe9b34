"""Imports TS2 simulations."""

from interlocking.station.ts2.convert import Imported, import_ts2

__all__ = ["Imported", "import_ts2"]
