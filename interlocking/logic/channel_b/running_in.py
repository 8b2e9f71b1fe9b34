"""R25: a train that has been received may still be moving after its route has gone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from interlocking.logic.channel_b.call_on import CallOn
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.variables import Var


def define_running_in(traffic: Traffic, call_ons: Sequence[CallOn]) -> None:
    sheet = traffic.sheet
    calls_to: dict[str, list[CallOn]] = defaultdict(list)
    for call in call_ons:
        for signal in call.reach.exits:
            calls_to[signal].append(call)
    for signal, berth in traffic.elements.receiving.items():
        arrivals: list[Route | CallOn] = [*traffic.trains_to[signal], *calls_to[signal]]
        none_received = sheet.all(*(each.free[berth] | each.unentered[berth] for each in arrivals))
        sheet.forbid(
            Var("running-in-time", signal), sheet.no("running-in", signal) | ~none_received
        )
        may_be_moving = sheet.no("running-in-time", signal) & berth.unsettled
        sheet.store(Var("running-in", signal), not_set=none_received, reset=~may_be_moving)
