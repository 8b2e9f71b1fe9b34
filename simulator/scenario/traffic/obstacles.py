"""What keeps a route from being set, other than trains and the routes set for them."""

from __future__ import annotations

from interlocking.core.picture import Picture
from simulator.field.world import World
from simulator.scenario.traffic.routemap import RouteMap, Step


def barred_steps(world: World, routes: RouteMap, picture: Picture) -> frozenset[Step]:
    """Those that blocks, call-ons, local control or standing vehicles rule out for now."""
    signals = {
        name
        for name, state in picture.signals.items()
        if state.blocked
        or (state.call_on_locked and picture.sections[world.station.signals[name].into].locked)
    }
    blocked = {name for name, state in picture.sections.items() if state.blocked}
    station = world.station
    held = {station.drive_of[p.name] for p in station.points.values() if p.section in blocked}
    fixed = {
        name: state
        for name, state in picture.points.items()
        if state.blocked or state.local or station.drive_of[name] in held
    }
    filled = {s for train in world.trains.values() if not train.driver for s in train.sections}
    if not (signals or blocked or fixed or filled):
        return frozenset()
    return frozenset(
        step
        for step in routes.steps.values()
        if step.entry in signals
        or not blocked.isdisjoint((*step.sections, *step.overlap))
        or not filled.isdisjoint(step.watched)
        or not filled.isdisjoint(step.space)
        or any(p in fixed and (fixed[p].local or fixed[p].position is not x) for p, x in step.lies)
    )
