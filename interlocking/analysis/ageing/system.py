"""A fault tree whose events wear, and what makes one unfit to forecast."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from interlocking.analysis.fta import Event, FaultTree
from interlocking.analysis.fta.checks import check, place_of
from interlocking.errors import Report, quoted, suggest

USUAL_YEARS = 40
MAX_YEARS = 200
MAX_GROWTH = 10
MAX_COMPONENTS = 2000

NO_MISSION_TIME = (
    "there is no mission time",
    "Give 'mission_time': how long a failure can stay hidden, such as the time between tests.",
)


@dataclass(frozen=True)
class Wear:
    """After t years the rate is λ₀·exp(growth · (age + t)), where λ₀ is the rate when new."""

    growth_per_year: float
    age_years: float = 0.0
    line: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class System:
    """`wear` is by event. The name of an original stands for all its copies."""

    tree: FaultTree
    wear: Mapping[str, Wear]
    years: float = USUAL_YEARS

    def components(self) -> dict[str, list[str]]:
        """The events of each component that wears. A copy that is named itself stands apart."""
        found: dict[str, list[str]] = {name: [] for name in self.wear}
        for name, event in self.tree.events.items():
            component = name if name in found else self.tree.copies.get(name, name)
            if component in found and isinstance(event, Event):
                found[component].append(name)
        return found


def check_system(system: System) -> None:
    """Raises InputError with all that is wrong."""
    tree = system.tree
    report = Report(place_of(tree))
    if tree.mission_time_h is None:
        raise report.fatal(None, *NO_MISSION_TIME)
    check(tree)
    if not 0 < len(system.wear) <= MAX_COMPONENTS:
        cause = f"there are {len(system.wear):,} components"
        raise report.fatal(None, cause, f"Give from 1 to {MAX_COMPONENTS:,}.")
    if not 0 < system.years <= MAX_YEARS:
        cause = f"the forecast is for {system.years:g} years"
        report.add(None, cause, f"Give more than 0, and at most {MAX_YEARS}.")
    used = set(tree.bottom_up())
    for name, events in system.components().items():
        wear, what = system.wear[name], f"component {quoted(name)}"
        if used.isdisjoint(events):
            known = {tree.copies.get(each, each) for each in used & tree.events.keys()}
            hint = suggest(name, sorted(known - system.wear.keys()))
            mend = hint if hint.startswith("Did") else "Put it in a block or a gate, or remove it."
            report.add(wear.line, f"{what} is no basic event under {quoted(tree.top)}", mend)
        if not 0 <= wear.growth_per_year <= MAX_GROWTH:
            cause = f"{what} has the growth {wear.growth_per_year:g}"
            report.add(wear.line, cause, f"Give a growth a year from 0 to {MAX_GROWTH}.")
        if not 0 <= wear.age_years <= MAX_YEARS:
            cause = f"{what} has the age {wear.age_years:g}"
            report.add(wear.line, cause, f"Give years from 0 to {MAX_YEARS}.")
    report.raise_if_any()
