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
    fixed = {name: state for name, state in picture.points.items() if state.blocked or state.local}
    filled = {s for train in world.trains.values() if not train.driver for s in train.sections}
    if not (signals or blocked or fixed or filled):
        return frozenset()
    return frozenset(
        step
        for step in routes.steps.values()
        if step.entry in signals
        or not blocked.isdisjoint((*step.sections, *step.overlap))
        or not filled.isdisjoint(step.watched)
        or any(p in fixed and (fixed[p].local or fixed[p].position is not x) for p, x in step.lies)
    )


class Overlaps:
    """The picture shows that a section is in an overlap, but not in whose."""

    def __init__(self, routes: RouteMap) -> None:
        self._routes = routes
        self._owners: dict[str, str] = {}  # for each section, the signal that had it last

    def note(self, step: Step) -> None:
        """The route is set."""
        for section in step.overlap:
            self._owners[section] = step.exit

    def note_all(self, picture: Picture) -> None:
        for name in picture.routes:
            if name in self._routes.steps:
                self.note(self._routes.steps[name])

    def allow(self, step: Step, picture: Picture) -> bool:
        """R18: it keeps out of other signals' overlaps, and can have its own."""
        for sections, signal in (step.sections, step.entry), (step.overlap, step.exit):
            if any(picture.sections[s].overlap and self._owners.get(s) != signal for s in sections):
                return False
        locked = {section for section in step.overlap if picture.sections[section].locked}
        for onward in self._routes.steps_from[step.exit] if locked else ():
            if (state := picture.routes.get(onward.name)) and state.whole:
                locked.difference_update(onward.sections)
        return not locked

    def run_out_for(self, step: Step, picture: Picture) -> bool:
        """An overlap in its way has lost its route, and so will end by itself."""
        station, steps = self._routes.railway.station, self._routes.steps
        kept = {s for name in picture.routes if name in steps for s in steps[name].overlap}
        drives = (station.drives[station.drive_of[name]] for name, _ in step.lies)
        sections = (*step.watched, *(points.section for drive in drives for points in drive))
        return any(picture.sections[s].overlap and s not in kept for s in sections)
