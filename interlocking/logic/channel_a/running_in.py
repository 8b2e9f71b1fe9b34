"""R25: a track on which a train may still be running bars movements from the other end."""

from __future__ import annotations

from interlocking.logic.channel_a.box import Box
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Piece


def unopposed(box: Box, piece: Piece, joint: str) -> Term:
    """No train is running in towards the joint by which a movement enters this piece."""
    behind = box.station.beyond(joint, piece)
    if behind is None:
        # A signal at an end of the plan has no berth, and so receives no train.
        return box.always
    signal = box.station.signal_into(joint, behind)
    if signal is None or Var("running-in", signal.name) not in box.circuit.variables.stored:
        return box.always
    text = f"a train may still be running in on section {piece.section}"
    return (~box.read("running-in", signal.name)).because("R25", text, piece.section)


def define_running_in(box: Box) -> None:
    for var in box.circuit.variables.stored:
        if var.family == "running-in":
            berth = box.station.approach(box.station.signals[var.element])
            assert berth is not None, "only a signal with a berth has the bit"
            received = box.any_of(box.received[var.element])
            timer = Var("running-in-time", var.element)
            box.circuit.define(timer, box.read(*var) & ~received)
            box.store(var, received, box.read(*timer) | box.settled(berth))
