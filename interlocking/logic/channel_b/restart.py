"""The restart hold (R10), and the confirmed `resume` that ends it early (R11)."""

from __future__ import annotations

from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


def restart_hold(sheet: Sheet) -> Term:
    """R10: defines the hold, and returns the prohibition that it puts on routes and points."""
    lifted = sheet.no("restart-hold")
    not_confirmed = _confirmation(sheet, lifted)
    sheet.forbid(Var("restart-time"), lifted)
    ends = ~(sheet.no("restart-time") & not_confirmed)
    sheet.store(Var("restart-hold"), not_set=sheet.always, reset=ends)
    return (~lifted).because("R10", "the restart hold is on: wait, or give resume and confirm")


def _confirmation(sheet: Sheet, lifted: Term) -> Term:
    """R11: `resume` only asks; a `confirm` in time acts."""
    unasked, late = sheet.no("resume-asked"), ~sheet.no("confirm-time")
    not_resumed = sheet.refuse(Var("resume"), lifted.because("R10", "there is no restart hold"))
    not_confirmed = sheet.refuse(
        Var("confirm"),
        unasked.because("R11", "no command is waiting to be confirmed")
        | late.because("R11", "the time to confirm has run out"),
    )
    sheet.forbid(Var("confirm-time"), unasked | ~not_resumed)
    sheet.store(
        Var("resume-asked"), not_set=not_resumed, reset=~not_confirmed | (late & not_resumed)
    )
    return not_confirmed
