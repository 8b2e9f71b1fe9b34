"""Channel A: permissions (1 = allowed), route by route from the control table, entry to exit."""

from interlocking.logic.channel_a.evaluator import Evaluator
from interlocking.logic.channel_a.station import compile_logic

__all__ = ["Evaluator", "compile_logic"]
