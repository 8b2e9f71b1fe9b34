"""R11: a critical command only asks. A `confirm` in time acts, if it is still permitted then."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var, asked

NotConfirmed = Mapping[Var, Term]


def confirmation(
    sheet: Sheet, forbidden: Mapping[Var, Term], outdated: Mapping[Var, Term]
) -> NotConfirmed:
    """Takes what forbids each critical command, and returns "it is not confirmed" for each.

    A command that is `outdated` must be asked for again, even if it would be permitted later.
    """
    unasked = {command: sheet.no(*asked(command)) for command in forbidden}
    none_waits, late = sheet.all(*unasked.values()), ~sheet.no("confirm-time")
    no_confirm = sheet.refuse(
        Var("confirm"),
        sheet.any(
            none_waits.because("R11", "no command is waiting to be confirmed"),
            late.because("R11", "the time to confirm has run out"),
            *(~unasked[command] & when for command, when in forbidden.items()),
        ),
    )
    not_accepted = _not_accepted(sheet, forbidden)
    replaced = ~sheet.all(*not_accepted.values())
    sheet.forbid(Var("confirm-time"), none_waits | replaced)
    lapses = sheet.any(replaced, ~no_confirm, late)
    for command, not_set in not_accepted.items():
        sheet.renew(
            asked(command), not_set=not_set, lapses=lapses | outdated.get(command, sheet.never)
        )
    return {command: no_confirm | unasked[command] for command in forbidden}


def _not_accepted(sheet: Sheet, forbidden: Mapping[Var, Term]) -> dict[Var, Term]:
    """R13: the sections of one `release` stand or fall together."""
    releases = {var: when for var, when in forbidden.items() if var.family == "release"}
    others = {var: sheet.refuse(var, forbidden[var]) for var in forbidden if var not in releases}
    return others | sheet.refuse_together(releases)
