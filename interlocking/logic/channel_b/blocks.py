"""R16: the dispatcher's block on a signal, on points or on a section."""

from __future__ import annotations

from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.variables import Var


class Block:
    def __init__(self, sheet: Sheet, kind: str, name: str) -> None:
        self.not_applied = sheet.refuse(Var(f"block-{kind}", name), sheet.never)
        not_lifted = sheet.refuse(Var(f"unblock-{kind}", name), sheet.never)
        sheet.store(Var(f"{kind}-blocked", name), not_set=self.not_applied, reset=~not_lifted)
        text = f"{kind} {name} {'are' if kind == 'points' else 'is'} blocked"
        self.on = (~sheet.no(f"{kind}-blocked", name)).because("R16", text, name)
