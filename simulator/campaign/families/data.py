"""Single errors in the control table: each entry left out or reversed, and an entry too many."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.station.table import Route
from simulator.campaign.families.drafting import Drafting
from simulator.campaign.trial import Action, Trial
from simulator.engine.faults.table import names_for
from simulator.scenario.faults import Fault
from simulator.scenario.grammar import COLUMNS
from simulator.scenario.route_steps import step_for

# Any name could be added to any row. One is drawn for each of these columns.
_WITH_EXTRA = ("sections", "points", "flank", "conflicts")


def data_trials(draft: Drafting) -> Iterator[Trial]:
    for route in draft.routes.values():
        for column, name, error in _errors(draft, route):
            fault = Fault("table", (route.name,), (column, name, error))
            text = f"in the {column} of route {route.name}, {name} is {error}"
            shown_by = "approached" if column == "approach" else f"after {name}"
            window = draft.conditions(route, "start", shown_by if error == "missing" else "end")
            trial = draft.trial(fault, f"{column} {error}", ("route", route.name), text, window)
            if column == "conflicts":  # it matters only while the other route is set
                rival = Action(window.cycle, step_for(draft.rig.table, name))
                trial = trial._replace(actions=(*trial.actions, rival))
            yield trial


def _errors(draft: Drafting, route: Route) -> Iterator[tuple[str, str, str]]:
    for column in COLUMNS:
        entries = getattr(route, column.replace("-", "_"))
        if column == "approach":  # the likely error is one that stops short
            entries = entries[-1:]
        errors = ("missing", "reversed") if isinstance(entries, Mapping) else ("missing",)
        yield from ((column, name, error) for name in entries for error in errors)
        names = names_for(column, draft.station, draft.rig.table)
        taken = {*entries, route.name, *route.points, *route.flank}
        if column in _WITH_EXTRA and (others := [name for name in names if name not in taken]):
            yield column, draft.random.choice(others), "extra"
