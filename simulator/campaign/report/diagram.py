"""The chapter that shows outcomes where they arose."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from html import escape

from interlocking.station.plan import Station
from interlocking.station.svg import Element, Mark, to_svg
from interlocking.station.table import derive_table
from simulator.campaign.report.parts import (
    GROUP_TITLES,
    MARKS,
    badge,
    folded,
    outcome_cells,
    outcome_heads,
    row,
    table,
)
from simulator.campaign.summary import Tally, counted, outcomes_with
from simulator.campaign.trial import Group, Outcome, Result

_Places = Mapping[Element, Counter[Outcome]]
_RANKED = outcomes_with(standby=True)


def diagrams(station: Station, results: Sequence[Result], shown: Sequence[Outcome]) -> str:
    groups = _by_place(station, results)
    drawn = [_diagram(station, group, groups[group], shown) for group in Group if group in groups]
    return (
        "<p>Each element carries the worst outcome of the faults in it, in its controller and in "
        "its logic. A route's faults are shown at its entry signal.</p>\n" + "".join(drawn)
    )


def _by_place(station: Station, results: Sequence[Result]) -> Mapping[Group, _Places]:
    seen = Counter((trial.group, trial.element, verdict.outcome) for _, trial, verdict in results)
    has_routes = any(kind == "route" for _, (kind, _), _ in seen)
    routes = derive_table(station).routes if has_routes else {}
    groups: dict[Group, dict[Element, Counter[Outcome]]] = defaultdict(lambda: defaultdict(Counter))
    for (group, (kind, name), outcome), times in seen.items():
        place = ("signal", routes[name].entry) if kind == "route" else (kind, name)
        groups[group][place][outcome] += times
    return groups


def _diagram(station: Station, group: Group, places: _Places, shown: Sequence[Outcome]) -> str:
    title = GROUP_TITLES[group]
    placed = {element: places[element] for element in sorted(places) if element[0]}
    nowhere = places.get(("", ""), Counter())
    unplaced = f"No place on the diagram: {_listed(nowhere)}." if nowhere else ""
    if not placed:
        return f"<h3>{title}</h3>\n<p>{unplaced}</p>\n"
    marks = {element: _mark(element, outcomes) for element, outcomes in placed.items()}
    rows = (
        row(escape(" ".join(element)), outcome_cells(Tally(outcomes), shown))
        for element, outcomes in placed.items()
    )
    return (
        f'<figure><h3>{title}</h3><div class="wide diagram">{to_svg(station, marks, title)}</div>\n'
        f"<figcaption>Worst outcome: {' '.join(map(badge, shown))} {unplaced}</figcaption>"
        "</figure>\n"
    ) + folded(
        f"The numbers for {counted(len(placed), 'element')}",
        table(("Element", *outcome_heads(shown)), rows, "narrow"),
    )


def _mark(element: Element, outcomes: Counter[Outcome]) -> Mark:
    worst = max(outcomes, key=_RANKED.index)
    return MARKS[worst]._replace(title=f"{' '.join(element)}: {_listed(outcomes)}")


def _listed(outcomes: Counter[Outcome]) -> str:
    return ", ".join(f"{outcomes[one]:,} {one}" for one in reversed(_RANKED) if outcomes[one])
