"""R11: a critical command is asked for, and acts only when it is confirmed in time."""

from __future__ import annotations

from interlocking.logic.channel_a.box import Box
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var, asked


def define_critical(
    box: Box, permitted: dict[Var, Term], stands: dict[Var, Term]
) -> dict[Var, Term]:
    """Takes when each critical command is permitted, and returns when each is confirmed.

    Some commands wait for their `confirm` only while their term in `stands` is true.
    """
    # One `release` names several sections, and stands or falls as a whole.
    all_permitted = box.all_of(~box.read(*var) | term for var, term in permitted.items())
    any_taken = box.any_of(box.read(*var) for var in permitted) & all_permitted
    box.taken.append(any_taken)
    waiting = {var: box.read(*asked(var)) for var in permitted}
    any_waiting, too_late = box.any_of(waiting.values()), box.read("confirm-time")
    in_time = any_waiting & ~too_late
    confirm = box.accept(
        Var("confirm"),
        in_time.because("R11", "no critical command is waiting to be confirmed")
        & box.all_of(~waiting[var] | term for var, term in permitted.items()),
    )
    kept = ~(any_taken | confirm | too_late)
    for var, term in permitted.items():
        box.circuit.verdict(var, term)
        waits_on = waiting[var] & kept & stands.get(var, box.always)
        box.circuit.define(asked(var), box.read(*var) & any_taken | waits_on)
    box.circuit.define(Var("confirm-time"), any_waiting & ~any_taken)
    return {var: confirm & waiting[var] for var in permitted}
