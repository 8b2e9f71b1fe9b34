"""R18: the overlap beyond a signal, and the onward routes that can take its place."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from interlocking.logic.channel_b.elements import Elements
from interlocking.logic.channel_b.flanks import lies
from interlocking.logic.channel_b.points import Drive
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.plan import Overlap, Position


class Fate(NamedTuple):
    """What this cycle does not do to a route."""

    not_granted: Term
    not_ended: Term  # neither dropped nor given up


class SignalOverlap:
    def __init__(self, traffic: Traffic, signal: str, declared: Overlap) -> None:
        sheet, elements = traffic.sheet, traffic.elements
        self.sheet, self.signal = sheet, signal
        self.sections = [elements.sections[name] for name in reversed(declared.sections)]
        self._lies = lies(elements.station, declared.points)
        self._arriving = traffic.trains_to[signal]
        onward = [route for route in traffic.routes_from[signal] if not route.is_shunt]
        self._diverting = [route for route in onward if route.survey.diverts]
        self._at_stop = sheet.all(*(route.at_stop for route in onward))
        self._none_whole = sheet.all(*(route.broken for route in self._diverting))
        self.taken = sheet.any(
            *(each.locked_against(signal, "R18") for each in self.sections),
            *(each.overlapped_against(signal, "R18") for each in self.sections),
        )
        self.onward_fouled = sheet.any(*(route.fouled for route in self._diverting)).because(
            "R18", f"the route beyond signal {signal} that would be the overlap is occupied", signal
        )
        self._bars_regaining = sheet.any(
            ~sheet.all(*(route.idle for route in self._diverting)),
            self.taken,
            *(elements.drives[points].bars_route[lie] for points, lie in declared.points),
        )
        # The onward route is some train's overlap, so a cancel must not take it away.
        self.relied_on = ~sheet.all(
            *(
                sheet.no("served", each.name) | (sheet.no("approached", each.name) & ~each.broken)
                for each in self._arriving
            )
        )
        held = [(~sheet.no("overlap", r.name), r.broken | r.fouled) for r in self._arriving]
        self._fixed = ~sheet.all(*(~locked | ~entered for locked, entered in held))
        self._cannot_swing = sheet.all(*(~locked | entered for locked, entered in held))
        self._none_serves = {
            swinging: sheet.all(
                *(self._no_service(each, elements, swinging) for each in self._diverting)
            )
            for swinging in (False, True)
        }

    def undiverted(self, route: Route) -> Term:
        return self._none_whole & (route.idle | self.sheet.no("served", route.name))

    def bars_onward(self, drive: Drive, lie: Position) -> Term:
        """What bars a drive to a train route from this signal, which may swing the overlap."""
        if (drive.name, lie.other) not in self._lies:
            return drive.bars_route[lie]
        return drive.bars_swing(lie, self.signal, self._fixed, self._cannot_swing)

    def lost(self, route: Route) -> Term:
        """Neither the overlap nor a route in its place is locked."""
        sheet, signal, undiverted = self.sheet, self.signal, self.undiverted(route)
        unserved = self._none_serves[False] & (route.at_stop | self._none_serves[True])
        no_overlap = undiverted & sheet.no("overlap", route.name)
        no_route = ~undiverted & (sheet.no("served", route.name) | unserved)
        return no_overlap.because(
            "R18", f"the overlap beyond signal {signal} is not locked", signal
        ) | no_route.because(
            "R18", f"no route beyond signal {signal} is locked and clear as the overlap", signal
        )

    def cannot_regain(self, route: Route) -> Term:
        return self.sheet.any(
            self.sheet.no("served", route.name), route.broken, self._bars_regaining
        )

    def define(self, route: Route, fates: Mapping[Route, Fate], not_regained: Term) -> Term:
        """Returns "the route will have no overlap of its own after this cycle"."""
        sheet, name = self.sheet, route.name
        not_granted, not_ended = fates[route]
        no_overlap, undiverted = sheet.no("overlap", name), self.undiverted(route)
        sheet.forbid(
            Var("overlap-time", name), (no_overlap & sheet.no("served", name)) | ~route.idle
        )
        # It outlasts the route until the train must have stopped, is free to go on, or has gone.
        running_in = sheet.all(sheet.no("overlap-time", name), self._at_stop, route.last.unsettled)
        ends = not_granted & ~(not_ended & (~route.idle | running_in))
        kept = sheet.all(*(fates[each].not_granted for each in self._diverting))
        not_as_declared, not_diverted = not_granted | ~undiverted, not_granted | undiverted
        sheet.store(
            Var("served", name),
            not_set=not_diverted & (kept | (no_overlap & not_granted)),
            reset=sheet.any(ends, ~not_regained, ~not_as_declared & kept),
        )
        return sheet.store(
            Var("overlap", name),
            not_set=not_as_declared & not_regained,
            reset=sheet.any(ends, ~kept, ~not_diverted),
        )

    def _no_service(self, onward: Route, elements: Elements, swinging: bool) -> Term:
        """While the overlap swings under a clear signal, points that are on their way will do."""
        bars = [onward.broken, onward.fouled, onward.being_freed]
        for crossing in (elements.crossings[name] for name in onward.survey.crossings):
            if not crossing.strike_in and not set(crossing.sections).isdisjoint(self.sections):
                bars.append(crossing.bars_signal)
        for points, lie, _ in onward.survey.points:
            drive = elements.drives[points]
            stuck = ~drive.unlocked | (drive.bars_route[lie] & ~drive.moving)
            bars.append(drive.bars_signal[lie] & stuck if swinging else drive.bars_signal[lie])
        return self.sheet.any(*bars)


def define_overlaps(
    traffic: Traffic, overlaps: Mapping[str, SignalOverlap], fates: Mapping[Route, Fate]
) -> dict[Route, Term]:
    """Returns "it will have no overlap" for each route to a signal that declares one."""
    sheet = traffic.sheet
    # Only one lock is made in a cycle, since each is checked against the last cycle's locks.
    must_wait = sheet.some_command | ~sheet.all(*(fate.not_granted for fate in fates.values()))
    without = {}
    for route in traffic.routes.values():
        if route.survey.overlap.sections:
            overlap = overlaps[route.key.exit]
            cannot = overlap.cannot_regain(route)
            without[route] = overlap.define(route, fates, must_wait | cannot)
            must_wait |= ~cannot
    return without
