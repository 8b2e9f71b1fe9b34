"""R20: what forbids points to be handed to the shunter, and to be taken back."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.logic.channel_b.points import Drive
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


def define_area(sheet: Sheet, name: str, drives: Sequence[Drive], hold: Term) -> None:
    not_given = sheet.refuse(
        Var("local-on", name), sheet.any(hold, *(drive.bars_handing_over() for drive in drives))
    )
    central = sheet.no("local", name).because("R20", f"area {name} is not in local control", name)
    not_taken_back = sheet.refuse(
        Var("local-off", name), sheet.any(central, *(drive.bars_taking_back() for drive in drives))
    )
    sheet.store(Var("local", name), not_set=not_given, reset=~not_taken_back)
