"""The whole analysis: the table, the failure matrix, the causal scenarios, and what is missing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from interlocking.analysis.reader import refuse
from interlocking.analysis.stpa.checks import problems
from interlocking.analysis.stpa.model import ControlStructure
from interlocking.analysis.stpa.table import Row, table
from interlocking.errors import some


@dataclass(frozen=True)
class Arrow:
    name: str
    source: str
    target: str


@dataclass(frozen=True)
class Column:
    """Failure modes that make the same devices cause the same unsafe actions."""

    id: str
    modes: tuple[str, ...]
    cells: dict[str, tuple[str, ...]]  # device -> unsafe actions


@dataclass(frozen=True)
class CausalScenario:
    name: str
    text: str
    unsafe: tuple[str, ...]
    hazards: tuple[str, ...]
    columns: tuple[str, ...]
    outcome: str | None = None
    file: str | None = None
    drafted: bool = False  # from a column that none of the model's own scenarios plays


@dataclass(frozen=True)
class Study:
    name: str
    losses: dict[str, str]
    hazards: dict[str, str]
    hazard_losses: dict[str, tuple[str, ...]]
    controllers: tuple[str, ...]
    processes: tuple[str, ...]
    actions: tuple[Arrow, ...]
    feedback: tuple[Arrow, ...]
    rows: tuple[Row, ...]
    devices: tuple[str, ...]
    columns: tuple[Column, ...]
    scenarios: tuple[CausalScenario, ...]
    gaps: tuple[str, ...]


def study(model: ControlStructure) -> Study:
    refuse(problems(model))
    rows = tuple(table(model))
    by_id = {row.id: row for row in rows if row.id}
    columns = tuple(_columns(model, list(by_id)))
    scenarios = tuple(_scenarios(model, by_id, columns))
    return Study(
        name=model.name,
        losses=dict(model.losses),
        hazards={name: each.text for name, each in model.hazards.items()},
        hazard_losses={name: each.losses for name, each in model.hazards.items()},
        controllers=model.controllers,
        processes=model.processes,
        actions=tuple(Arrow(each.name, each.source, each.target) for each in model.actions),
        feedback=tuple(Arrow(each.name, each.source, each.target) for each in model.feedback),
        rows=rows,
        devices=tuple(model.failures),
        columns=columns,
        scenarios=scenarios,
        gaps=tuple(_gaps(model, rows, scenarios)),
    )


def _columns(model: ControlStructure, ids: list[str]) -> Iterator[Column]:
    order = {name: at for at, name in enumerate(ids)}
    alike = defaultdict[tuple[tuple[str, tuple[str, ...]], ...], list[str]](list)
    for mode in model.modes:
        cells = tuple(
            (device, tuple(sorted(set(modes[mode]), key=order.__getitem__)))
            for device, modes in model.failures.items()
            if modes.get(mode)
        )
        alike[cells].append(mode)
    for at, (cells, modes) in enumerate(alike.items(), 1):
        yield Column(f"F{at}", tuple(modes), dict(cells))


def _scenarios(
    model: ControlStructure, by_id: dict[str, Row], columns: tuple[Column, ...]
) -> Iterator[CausalScenario]:
    def hazards(unsafe: Iterable[str]) -> tuple[str, ...]:
        reached = {hazard for name in unsafe for hazard in by_id[name].hazards}
        return tuple(hazard for hazard in model.hazards if hazard in reached)

    played = set[str]()
    for each in model.scenarios:
        own = tuple(column.id for column in columns if set(column.modes) & set(each.modes))
        played.update(own)
        yield CausalScenario(
            each.name,
            each.text,
            each.unsafe,
            hazards(each.unsafe),
            own,
            each.outcome,
            each.file or None,
        )
    for column in columns:
        if column.cells and column.id not in played:
            unsafe = tuple(dict.fromkeys(name for cell in column.cells.values() for name in cell))
            text = f"A failure of {' or '.join(column.cells)} brings about {some(unsafe)}."
            name = " or ".join(column.modes)
            yield CausalScenario(name, text, unsafe, hazards(unsafe), (column.id,), drafted=True)


def _gaps(
    model: ControlStructure, rows: tuple[Row, ...], scenarios: tuple[CausalScenario, ...]
) -> Iterator[str]:
    unsafe = [row for row in rows if row.verdict == "unsafe"]
    reached = {hazard for row in unsafe for hazard in row.hazards}
    lost = {loss for hazard in model.hazards.values() for loss in hazard.losses}
    told = {name for each in scenarios for name in each.unsafe}
    ends = {(each.source, each.target) for each in (*model.actions, *model.feedback)}
    joined = {block for pair in ends for block in pair}
    loops = dict.fromkeys((action.source, action.target) for action in model.actions)
    found = {
        "Not yet judged safe or unsafe": [row.id for row in rows if row.verdict == "open"],
        "No feedback returns, directly or through other blocks": [
            f"from {target} to {source}"
            for source, target in loops
            if target not in _heard_by(model, source)
        ],
        "No action or feedback touches": [name for name in model.blocks if name not in joined],
        "No hazard leads to": [name for name in model.losses if name not in lost],
        "No unsafe action leads to": [name for name in model.hazards if name not in reached],
        "No scenario explains": [row.id for row in unsafe if row.id not in told],
    }
    return (f"{gap}: {some(names, 10)}." for gap, names in found.items() if names)


def _heard_by(model: ControlStructure, controller: str) -> set[str]:
    heard, last = set[str](), {controller}
    while last := {each.source for each in model.feedback if each.target in last} - heard:
        heard |= last
    return heard
