"""`interlocking analyse ageing`."""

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
    from interlocking.analysis.ageing import Forecast, System

_MOST_ROWS = 12


def command(
    source: ModelArgument = None,
    years: Annotated[
        str | None, typer.Option(metavar="N", help="Look this many years ahead.")
    ] = None,
    renew_in: Annotated[
        str | None,
        typer.Option(
            metavar="YEAR", help="Weigh renewals then, and not when the first limit is passed."
        ),
    ] = None,
    time_limit: TimeLimitOption = None,
    memory_limit: MemoryLimitOption = None,
    as_json: JsonOption = False,
    figure: FigureOption = None,
) -> None:
    """The dangerous rate as components age, when each SIL is lost, and what to renew first.

    Example: interlocking analyse ageing signal --renew-in 15 --figure signal.svg
    """
    from interlocking.analysis import ageing, bundled

    system = ageing.read_system(bundled.locate("ageing", source))
    output.keep_inputs(system.tree.sources, [figure])
    if years is not None:
        system = replace(system, years=option_number("--years", years))
    year = None if renew_in is None else option_number("--renew-in", renew_in)
    with progress_bar("Solving"):
        found = ageing.forecast(
            system, renew_in=year, limits=chosen_limits(time_limit, memory_limit)
        )
    output.write_figure(figure, lambda: ageing.draw(system, found))
    if as_json:
        about = {"name": system.tree.name, "target_per_h": system.tree.target_per_h}
        keys = {key: value for key, value in vars(found).items() if not key.endswith("curve")}
        output.print_json(about | keys)
    else:
        _print(system, found)


def _print(system: System, found: Forecast) -> None:
    from interlocking.analysis.bands import sil_name

    def when(year: float | None) -> str:
        if year is None:
            return f"holds for all {system.years:g} years"
        return f"left after {year:.1f} years" if year else "not met from the start"

    output.say(system.tree.name)
    facts = {sil_name(sil): when(year) for sil, year in found.leaves_sil.items()}
    if target := system.tree.target_per_h:
        facts[f"Target of {target:g} an hour"] = when(found.leaves_target)
    facts["Renew first"] = found.renewals[0].component if found.renewals else "no renewal helps"
    output.print_facts(facts)
    step = next(step for step in (1, 2, 5, 10, 20) if system.years <= step * _MOST_ROWS)
    points = dict.fromkeys([*found.points[::step], found.points[-1]])
    rates = [(each.year, each.rate_per_h, sil_name(each.sil)) for each in points]
    output.print_table(("Year", "Per hour", "Band"), rates, "Dangerous failure rate")
    if found.renewals:
        rows = [
            (each.component, each.count, each.rate_per_h, 100 * each.drop, each.years_gained)
            for each in found.renewals
        ]
        headings = ("Component", "Copies", "Per hour after", "Fall, %", "Years gained")
        output.print_table(headings, rows, f"If renewed in year {found.renewal_year:.1f}")
