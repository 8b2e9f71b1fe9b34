"""`interlocking analyse fta`."""

from __future__ import annotations

import sys
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem, quoted, some
from interlocking.textfile import write_text
from simulator.cli.analyse import output
from simulator.cli.analyse.option_values import option_number
from simulator.cli.analyse.output import FigureOption, JsonOption, ModelArgument
from simulator.cli.analyse.tree_options import MemoryLimitOption, TimeLimitOption, chosen_limits
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis.fta import FaultTree, Solution

_MOST_LISTED = 100_000
_LONGEST_SET = 40
_TRUTHS = {"true": True, "false": False}


def command(
    source: ModelArgument = None,
    more: Annotated[
        list[Path] | None, typer.Argument(metavar="MORE", help="Further files of the model.")
    ] = None,
    top: Annotated[
        str | None, typer.Option(metavar="GATE", help="Solve this gate, and not the top one.")
    ] = None,
    given: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME[=false]",
            help="Also give the probability if this has happened, or has not. Repeatable.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="EVENT=VALUE", help="A probability, or true or false. Repeatable."
        ),
    ] = None,
    mission_time: Annotated[
        str | None, typer.Option(metavar="TIME", help="In hours, or with a unit such as 20s.")
    ] = None,
    listed: Annotated[
        int,
        typer.Option("--list", metavar="N", min=0, max=_MOST_LISTED, help="Rows in each table."),
    ] = 10,
    cut_sets: Annotated[bool, typer.Option(help="Find the minimal cut sets.")] = True,
    yaml: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the tree in the YAML form.")
    ] = None,
    time_limit: TimeLimitOption = None,
    memory_limit: MemoryLimitOption = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Solve a fault tree, in YAML or Open-PSA XML. Exits with 1 if it misses its target.

    Example: interlocking analyse fta route --figure route.svg

    Example: interlocking analyse fta lamp --given X1
    """
    from interlocking.analysis import bundled, fta

    paths = [bundled.locate("fta", source), *(more or ())]
    limits = chosen_limits(time_limit, memory_limit)
    tree = fta.read_tree(*paths, top=top, mission_time_h=_hours(mission_time))
    output.keep_inputs(tree.sources, [yaml, figure])
    tree = fta.with_events(tree, dict(map(_setting, settings or ())))
    known = dict(map(_state, given or ()))
    conditional = fta.probability(tree, known, limits=limits) if known else None
    with progress_bar("Solving"):
        solution = fta.solve(tree, listed=listed, cut_sets=cut_sets, limits=limits)
    meets = None
    if tree.target_per_h is not None and solution.rate_per_h is not None:
        meets = solution.rate_per_h <= tree.target_per_h
    if yaml:
        write_text(yaml, fta.to_yaml(tree))
    brief = replace(limits, time_s=min(limits.time_s, fta.DRAWING_LIMITS.time_s))
    output.write_figure(figure, lambda: fta.draw(tree, limits=brief))
    if as_json:
        sys.set_int_max_str_digits(0)  # a count of cut sets may have thousands of digits
        keys = ("name", "top", "mission_time_h", "target_per_h")
        about = {key: getattr(tree, key) for key in keys} | {"meets_target": meets}
        condition = {"events": known, "probability": conditional} if known else None
        output.print_json({**about, **vars(solution), "given": condition})
    else:
        facts = _facts(tree, solution, meets)
        if known:
            states = some(name if state else f"not {name}" for name, state in known.items())
            facts[f"Given {states}"] = f"{conditional:.5e}"
        output.say(tree.name)
        output.print_facts(facts)
        _print_tables(tree, solution, listed)
    if meets is False:
        raise typer.Exit(1)


def _hours(text: str | None) -> float | None:
    from interlocking.analysis.units import TIME_UNITS

    if text is None:
        return None
    digits = text.casefold().rstrip("abcdefghijklmnopqrstuvwxyz")
    if factor := TIME_UNITS.get(text.casefold()[len(digits) :]):
        return option_number("--mission-time", digits) * factor
    return option_number("--mission-time", text)


def _setting(text: str) -> tuple[str, float | bool]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    if not name:
        raise InputError(Problem(f"--set: {quoted(text)} is not understood", "Write EVENT=VALUE."))
    truth = _TRUTHS.get(value.casefold())
    return name, option_number("--set", value) if truth is None else truth


def _state(text: str) -> tuple[str, bool]:
    name, _, value = (part.strip() for part in text.rpartition("="))
    truth = (_TRUTHS | {"1": True, "0": False}).get(value.casefold())
    return (name, truth) if name and truth is not None else (text.strip(), True)


def _facts(tree: FaultTree, solution: Solution, meets: bool | None) -> dict[str, str]:
    names = list(tree.bottom_up())
    gates = sum(name in tree.gates for name in names)
    facts = {
        "Top event": tree.top,
        "Gates, events": f"{gates:,}, {len(names) - gates:,}",
        "Probability": f"{solution.probability:.5e}",
    }
    if hours := tree.mission_time_h:
        facts["Probability"] += f" in {hours:g} h" if hours >= 1 else f" in {hours * 3600:g} s"
        facts["Rate"] = f"{solution.rate_per_h:.3e} an hour"
    if meets is not None:
        facts["Target"] = f"{tree.target_per_h:g} an hour: {'met' if meets else 'MISSED'}"
    if solution.cut_sets is not None:
        facts["Minimal cut sets"] = _count(solution.cut_sets)
        orders = [f"{order}: {_count(count)}" for order, count in solution.by_order.items()]
        if longer := solution.cut_sets - sum(solution.by_order.values()):
            orders.append(f"longer: {_count(longer)}")
        facts["By their events"] = "; ".join(orders) or "-"
    return facts


def _count(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"{Decimal(count):.5e}"


def _print_tables(tree: FaultTree, solution: Solution, listed: int) -> None:
    if solution.likeliest:
        sets = [
            (each.probability, some(each.events, _LONGEST_SET) or "(nothing need fail)")
            for each in solution.likeliest
        ]
        output.print_table(("Probability", "Events"), sets, "Likeliest cut sets")
    # Copies that matter alike share a row, or they would fill the table.
    alike = Counter(
        (tree.copies.get(name, name), *(float(f"{value:.6e}") for value in vars(each).values()))
        for name, each in solution.importance.items()
    )
    rows = [
        (f"{name} (each of {count})" if count > 1 else name, *numbers)
        for (name, *numbers), count in list(alike.items())[:listed]
    ]
    if rows:
        headings = ("Event", "Probability", "Birnbaum", "Fussell-Vesely")
        output.print_table(headings, rows, "Most important events")
