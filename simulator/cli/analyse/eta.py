"""`interlocking analyse eta`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from simulator.cli.analyse import output
from simulator.cli.analyse.option_values import option_number
from simulator.cli.analyse.output import FigureOption, JsonOption, ModelArgument
from simulator.cli.analyse.tree_options import MemoryLimitOption, TimeLimitOption, chosen_limits
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis.eta import EventTree, Solution, Step

_MOST_SHOWN = 30
_VERDICTS = {True: "met", False: "MISSED", None: None}


def command(
    source: ModelArgument = None,
    frequency: Annotated[
        str | None, typer.Option(metavar="PER_HOUR", help="Change the initiator's frequency.")
    ] = None,
    time_limit: TimeLimitOption = None,
    memory_limit: MemoryLimitOption = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Solve an event tree. Exits with 1 if an outcome misses its target.

    Example: interlocking analyse eta overrun --figure overrun.svg
    """
    from interlocking.analysis import bundled, eta

    tree = eta.read_event_tree(bundled.locate("eta", source))
    output.keep_inputs(tree.faults.sources, [figure])
    if frequency is not None:
        tree = replace(tree, frequency_per_h=option_number("--frequency", frequency), line=None)
    with progress_bar("Solving"):
        solution = eta.solve(tree, limits=chosen_limits(time_limit, memory_limit))
    output.write_figure(figure, lambda: eta.draw(tree, solution))
    if as_json:
        output.print_json({"name": tree.name, "initiator": tree.initiator, **vars(solution)})
    else:
        _print(tree, solution)
    if any(total.meets_target is False for total in solution.outcomes.values()):
        raise typer.Exit(1)


def _print(tree: EventTree, solution: Solution) -> None:
    output.say(tree.name)
    facts = {"Initiator": tree.initiator, "Frequency": f"{solution.frequency_per_h:.3e} an hour"}
    if solution.risk_per_h is not None:
        facts["Risk"] = f"{solution.risk_per_h:.3e} an hour, in the unit of the consequences"
    output.print_facts(facts)
    totals = solution.outcomes.values()
    columns: dict[str, list[object]] = {
        "Outcome": list(solution.outcomes),
        "Probability": [total.probability for total in totals],
        "Per hour": [total.frequency_per_h for total in totals],
        "Risk": [total.risk_per_h for total in totals],
        "Target": [outcome.target_per_h for outcome in tree.outcomes.values()],
        "Verdict": [_VERDICTS[total.meets_target] for total in totals],
    }
    columns = {key: cells for key, cells in columns.items() if set(cells) != {None}}
    output.print_table(list(columns), zip(*columns.values(), strict=True), "Outcomes")
    sequences, title = list(solution.sequences), "Sequences"
    if len(sequences) > _MOST_SHOWN:
        title = f"The {_MOST_SHOWN} most frequent of {len(sequences):,} sequences"
        sequences = sorted(sequences, key=lambda each: -each.probability)[:_MOST_SHOWN]
    rows = [
        (each.outcome, each.frequency_per_h, "; ".join(map(_words, each.steps)))
        for each in sequences
    ]
    output.print_table(("Outcome", "Per hour", "Path"), rows, title)


def _words(step: Step) -> str:
    return f"{step.fork}{'' if step.branch in ('works', 'fails') else ':'} {step.branch}"
