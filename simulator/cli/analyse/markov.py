"""`interlocking analyse markov`."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from interlocking.errors import InputError, Problem, quoted, some
from simulator.cli.analyse import output
from simulator.cli.analyse.option_values import option_number
from simulator.cli.analyse.output import FigureOption, JsonOption, ModelArgument
from simulator.cli.progress import progress_bar

if TYPE_CHECKING:
    from interlocking.analysis.markov import Chain, Solution

_MAX_COLUMNS = 6
_PARAMETERS_SHOWN = 12


def command(
    source: ModelArgument = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change a parameter. Repeatable."),
    ] = None,
    times: Annotated[
        list[str] | None,
        typer.Option("--time", metavar="T", help="Solve at T hours, or steps. Repeatable."),
    ] = None,
    sweep: Annotated[
        str | None, typer.Option(metavar="NAME=FROM..TO", help="Vary one parameter.")
    ] = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """Solve a Markov chain: the long run, given times, absorption and a sweep.

    Example: interlocking analyse markov duplicated --set period_s=60 --time 8760

    Example: interlocking analyse markov duplicated --sweep period_s=1..3600
    """
    from interlocking.analysis import bundled
    from interlocking.analysis.markov import Sweep, draw, read_chain, solve, with_parameters
    from interlocking.analysis.markov.file import spread

    path = bundled.locate("markov", source)
    output.keep_inputs([path], [figure])
    chain = read_chain(path)
    pairs = (_parts("--set", one, "(.+?)=(.+)", "NAME=VALUE") for one in settings or ())
    chain = with_parameters(chain, {pair[0]: pair[1] for pair in pairs})
    lines = dict(chain.lines)
    if times:
        chain = replace(chain, times=[option_number("--time", time) for time in times])
        del lines["times",]
    if sweep:
        name, *ends = _parts("--sweep", sweep, r"(.+?)=(.+?)\.\.(.+)", "NAME=FROM..TO")
        first, last = (option_number("--sweep", end) for end in ends)
        chain = replace(chain, sweep=Sweep(name, spread(first, last)))
        del lines["sweep",]
    chain = replace(chain, lines=lines)
    with progress_bar("Solving"):
        solution = solve(chain)
    output.write_figure(figure, lambda: draw(chain, solution))
    if as_json:
        points = [{"value": value, **_keys(one)} for value, one in solution.sweep]
        swept = chain.sweep and {"parameter": chain.sweep.parameter, "points": points}
        about = {"name": chain.name, "discrete": chain.discrete}
        output.print_json({**about, **_keys(solution), "sweep": swept})
    else:
        _print(chain, solution)


def _parts(option: str, text: str, pattern: str, form: str) -> list[str]:
    if not (found := re.fullmatch(pattern, text)):
        raise InputError(Problem(f"{option}: {quoted(text)} is not understood", f"Write {form}."))
    return [part.strip() for part in found.groups()]


def _keys(solution: Solution) -> dict[str, Any]:
    return {key: value for key, value in vars(solution).items() if key != "sweep"}


def _print(chain: Chain, solution: Solution) -> None:
    unit, each = ("steps", "a step") if chain.discrete else ("h", "an hour")
    output.say(chain.name)
    kind = "discrete" if chain.discrete else "continuous"
    facts = {"Chain": f"{len(chain.states)} states, in {kind} time"}
    if solution.parameters:
        values = (f"{name} = {value:.6g}" for name, value in solution.parameters.items())
        facts["Parameters"] = some(values, _PARAMETERS_SHOWN)
    if solution.absorbing:
        mean = solution.mean_time_to_absorption
        facts["Absorbing"] = some(solution.absorbing)
        facts["Mean time to absorption"] = (
            f"{mean:.6e} {unit}" if math.isfinite(mean) else "infinite: it may never happen"
        )
    if len(solution.classes) > 1:
        ends = some("{" + some(states, 3) + "}" for states in solution.classes)
        facts["The long run"] = f"depends on the start, since these are never left: {ends}"
    output.print_facts(facts)

    columns = {name: [solution.steady[name], *solution.transient[name]] for name in solution.steady}
    moments = ["Long run", *(f"At {_moment(chain, time)}" for time in solution.times)]
    _print_grid("Probability of each state", "State", moments, columns)
    if solution.groups:
        rows = ["Long run", f"Entries {each}", "Ever entered", f"Mean {unit} to first entry"]
        rows += moments[1:] + [f"Entered by {_moment(chain, time)}" for time in solution.times]
        cells = [
            [one.steady, one.frequency, one.ever, one.mean_time, *one.transient, *one.reached]
            for one in solution.groups.values()
        ]
        grid = dict(zip(rows, map(list, zip(*cells, strict=True)), strict=False))
        _print_grid("Groups of states", "", list(solution.groups), grid)
    if chain.sweep and solution.sweep:
        points = {f"{value:.12g}": _swept(one, unit) for value, one in solution.sweep}
        headings = list(next(iter(points.values())))
        grid = {
            value: [one.get(key, math.inf) for key in headings] for value, one in points.items()
        }
        _print_grid("Sweep", chain.sweep.parameter, headings, grid)


def _moment(chain: Chain, time: float) -> str:
    return f"step {time:.15g}" if chain.discrete else f"{time:.15g} h"


def _swept(solution: Solution, unit: str) -> dict[str, float]:
    """Of a chain that is absorbed, the long run says less than the time that it takes."""
    groups = solution.groups.items()
    if math.isinf(solution.mean_time_to_absorption):
        shares = {name: one.steady for name, one in groups} or solution.steady
        return {f"{name}, long run": share for name, share in shares.items()}
    found = {f"Mean {unit} to absorption": solution.mean_time_to_absorption}
    if len(solution.absorbing) > 1:
        found |= {f"Ends in {name}": solution.steady[name] for name in solution.absorbing}
    if solution.times:
        found |= {f"{n} at {solution.times[-1]:g} {unit}": one.transient[-1] for n, one in groups}
    return found


def _print_grid(title: str, corner: str, headings: list[str], rows: dict[str, list[float]]) -> None:
    for first in range(0, len(headings), _MAX_COLUMNS):
        part = slice(first, first + _MAX_COLUMNS)
        body = [(name, *map(_figure, values[part])) for name, values in rows.items()]
        output.print_table((corner, *headings[part]), body, title)


def _figure(value: float) -> str:
    if math.isinf(value):
        return "infinite"
    if 0.9999 < value < 1 - 1e-15:  # the nines are what matters
        return f"{value:.{min(16, 3 - math.floor(math.log10(1 - value)))}f}"
    return f"{value:.6e}" if 0 < value < 1e-3 else f"{value:.7g}"
