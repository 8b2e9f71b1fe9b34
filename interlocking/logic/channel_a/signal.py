"""The commands given at a signal, and which of its routes each one means."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.call_on import CallOn
from interlocking.logic.channel_a.release import Grants
from interlocking.logic.channel_a.route import Asked, RouteLogic
from interlocking.logic.channel_a.row import Row
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var


def define_signal(
    box: Box, name: str, routes: Sequence[RouteLogic], call_on: CallOn | None, grants: Grants
) -> None:
    rows = [route.row for route in routes]
    cancelled = _cancel(box, name, [*rows, call_on] if call_on else rows)
    reopened = _reopen(box, name, routes)
    made_automatic = _auto_on(box, name, routes)
    for verb in ("auto-off", "close"):
        box.accept(Var(verb, name), box.always)
    box.store(
        Var("closed", name),
        sets=box.stopped(name),
        resets=box.any_of((*reopened, *(route.requested for route in routes))),
    )
    if (timer := Var("stop-time", name)) in box.circuit.variables.timers:
        white = box.any_of(row.bit("open") for row in rows if row.is_shunt)
        box.circuit.define(timer, ~white & ~(box.read("calling", name) if call_on else box.never))
    if call_on:
        call_on.define(cancelled.pop(), rows)
    for route, *asked in zip(routes, cancelled, reopened, made_automatic, strict=True):
        route.define(Asked(*asked), call_on, grants)


def _cancel(box: Box, name: str, locks: Sequence[Row | CallOn]) -> list[Term]:
    """R8: the route or call-on that owns the signal, or else whatever is left of earlier ones."""
    unowned = ~box.any_of(lock.holds[lock.first] for lock in locks)
    targets = [lock.holds[lock.first] | lock.active & unowned for lock in locks]
    accepted = box.accept(
        Var("cancel", name),
        box.any_of(targets).because("R8", f"no route is set from signal {name}", name)
        & box.all_of(~target | lock.unfouled for target, lock in zip(targets, locks, strict=True)),
    )
    return [accepted & target for target in targets]


def _reopen(box: Box, name: str, routes: Sequence[RouteLogic]) -> list[Term]:
    """R5: only a whole route, settled and proved, clears again."""
    any_whole = box.any_of(route.row.whole for route in routes)
    accepted = box.accept(
        Var("reopen", name),
        any_whole.because("R5", f"no whole route is locked from signal {name}", name)
        & box.all_of(~route.row.whole | route.may_reopen for route in routes),
    )
    return [accepted & route.row.whole for route in routes]


def _auto_on(box: Box, name: str, routes: Sequence[RouteLogic]) -> list[Term]:
    """R12: a train route that is set, or a block signal's own."""
    fit = []
    for route in routes:
        row = route.row
        stands = (
            box.never
            if row.is_shunt
            else row.whole & ~row.bit("cancelling") & row.not_being_freed()
        )
        fit.append(stands | ~row.active if route.declared_automatic else stands)
    text = f"signal {name} needs a whole train route that is not being released"
    box.accept(Var("auto-on", name), box.any_of(fit).because("R12", text, name))
    return [box.read("auto-on", name) & term for term in fit]
