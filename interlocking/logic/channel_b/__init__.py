"""Channel B: prohibitions, element by element, from the track plan.

It never sees the control table. It traces each route back from its exit (`paths`), and itself
searches the flanks (`flanks`, `yielding`), the track ahead of a call-on (`reach`), the approaches
(`approaches`), the braking room (`room`), the lines (`stretches`) and the track near a crossing
(`near`). Every variable is held inverted, and every term is named for what is so when it is 1:
`occupied`, `not_granted`.
"""

from interlocking.logic.channel_b.compiler import compile_logic
from interlocking.logic.channel_b.evaluator import Evaluator

__all__ = ["Evaluator", "compile_logic"]
