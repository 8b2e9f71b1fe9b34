"""What every list needs: the station, the workload's moments, and a seeded choice."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from random import Random
from typing import NamedTuple

from interlocking.link.topics import ROLES, Role, cores
from interlocking.station.table import Route
from simulator.campaign.plan import Plan
from simulator.campaign.rig import Rig
from simulator.campaign.trial import Action, Group, Trial
from simulator.campaign.workload import Episode, watched_sections
from simulator.scenario.faults import WRONG_SIDE, Fault

NOWHERE = ("", "")


class Window(NamedTuple):
    """When a fault is injected, and how much of the episode follows."""

    episode: str
    cycle: int
    until: int


class Drafting:
    def __init__(self, rig: Rig, plan: Plan, episodes: Mapping[str, Episode], family: str) -> None:
        self.rig, self.plan, self.episodes, self.family = rig, plan, episodes, family
        self.station, self.routes = rig.station, rig.table.routes
        self.roles: tuple[Role, ...] = ROLES[:1] if rig.architecture.is_single else ROLES
        seats = cores(rig.architecture.standby).items()
        self.cores = {name: role for name, (role, _) in seats if role in self.roles}
        # A list of its own for each family, whichever others are chosen.
        self.random = Random(f"{plan.seed} {family}")

    def window(self, episode: str, mark: str, until: str | None = None) -> Window:
        """A workload that lacks the moment, as the user's own does, gives one by chance."""
        if mark not in (found := self.episodes.get(episode, Episode("", (), {}, 0))).marks:
            return self.anywhere()
        return Window(episode, found.marks[mark], found.marks.get(until or "", found.cycles))

    def anywhere(self) -> Window:
        busy = [one for one in self.episodes.values() if one.actions] or [self.episodes["idle"]]
        episode = self.random.choice(busy)
        return Window(episode.name, self.random.choice([*episode.marks.values()]), episode.cycles)

    def conditions(self, route: Route | None, mark: str, until: str | None = None) -> Window:
        """By default it lasts until an obstruction has put the route's signal back."""
        if route is None:
            return self.window("idle", "start")
        first = next(iter(watched_sections(self.station, route)), None)
        return self.window(f"conditions {route.name}", mark, until or f"after {first}")

    def best(self, routes: Iterable[Route]) -> Route | None:
        """The one that shows most: a train route that has to be asked for, over many points."""
        signals = self.station.signals
        return max(
            routes,
            key=lambda r: (r.kind == "train", not signals[r.entry].automatic, len(r.points)),
            default=None,
        )

    def over_section(self, section: str) -> Window:
        """Just before a vehicle is put in it, under an open signal."""
        routes = (r for r in self.routes.values() if section in watched_sections(self.station, r))
        return self.conditions(self.best(routes), f"before {section}", f"after {section}")

    def over_points(self, points: str, lie: str, mark: str = "start") -> Window:
        """They lie wrong for a route that is then asked for."""
        routes = self.routes.values()
        route = self.best(r for r in routes if {**r.flank, **r.points}.get(points) == lie)
        return self.conditions(route, mark) if route else self.window(f"points {points}", "start")

    def trial(
        self, fault: Fault, mode: str, element: tuple[str, str], description: str, window: Window
    ) -> Trial:
        return Trial(
            *(self.family, mode, fault.persistence, element, description),
            *(window.episode, (Action(window.cycle, str(fault)),), window.until),
            Group.WRONG_SIDE if fault.what[0] in WRONG_SIDE else Group.SINGLE,
        )


def timed(fault: Fault, *spells: tuple[int, int]) -> Iterator[Fault]:
    """The fault for good, and then on for so many cycles in so many."""
    yield fault
    yield from (fault._replace(on_cycles=on, period_cycles=period) for on, period in spells)
