"""What belongs to a section whoever holds it: settling, and artificial release (R13)."""

from __future__ import annotations

from interlocking.logic.channel_a.box import Box
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


def may_release(box: Box, name: str) -> Term:
    """R13: the section is locked, and the signal that locked it is at stop."""
    return box.held(name).because("R13", f"section {name} is not locked", name) & box.all_of(
        (~(claim.holds & claim.signal_open)).because(
            "R13", f"signal {claim.signal} is not at stop", claim.signal
        )
        for claim in box.on_section[name]
    )


def define_section(box: Box, name: str) -> None:
    box.circuit.define(Var("settle-time", name), box.read("clear", name))
    box.circuit.define(Var("occupied-time", name), box.trodden(name))
    box.circuit.define(Var("release-time", name), box.read("freeing", name))
    freeing = box.store(
        Var("freeing", name),
        sets=box.confirmed[Var("release", name)],
        resets=~box.held(name) | box.freed(name),
    )
    box.output(Var("releasing", name), freeing)
