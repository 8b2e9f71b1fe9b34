"""The YAML file of an ageing system: components, in a block diagram or a fault tree."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from interlocking.analysis.ageing.system import (
    MAX_GROWTH,
    MAX_YEARS,
    NO_MISSION_TIME,
    USUAL_YEARS,
    System,
    Wear,
    check_system,
)
from interlocking.analysis.fta import Event, FaultTree, Gate
from interlocking.analysis.fta.copies import counted
from interlocking.analysis.fta.draft import Draft
from interlocking.analysis.fta.reading import gather, with_top
from interlocking.analysis.fta.yaml_form import AnyRate, Count, TreeFile
from interlocking.analysis.reader import Entry, read_model, refuse
from interlocking.analysis.values import Flaw, Name, Names, in_units, within

_IN_YEARS = in_units(dict.fromkeys(("y", "year", "years"), 1))
_A_YEAR = in_units(dict.fromkeys(("/y", "/year", "per year"), 1))
_YEARS = f"years, up to {MAX_YEARS}"


class _Component(Entry):
    rate: AnyRate | None = None
    growth: Annotated[float, within(0, MAX_GROWTH, "a growth a year, such as 0.05"), _A_YEAR] = 0
    age: Annotated[float, within(0, MAX_YEARS, _YEARS), _IN_YEARS] = 0


class _Block(Entry):
    series: Names = ()
    parallel: Names = ()
    need: Count | None = None
    of: Names = ()

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        kinds = sum(map(bool, (self.series, self.parallel, self.of)))
        if kinds != 1 or bool(self.of) != bool(self.need):
            mend = "Give 'series', or 'parallel', or 'need' with 'of'."
            raise Flaw("the block's kind is unclear", mend)
        return self

    def gate(self, tree: FaultTree, file: str | None, line: int | None) -> Gate:
        """A block says what must work, and a gate what must fail."""
        if self.need is None:
            inputs = self.series or self.parallel
            return Gate("or" if self.series else "and", inputs, line=line, file=file)
        count = sum(counted(name, tree)[0] or 1 for name in self.of)
        if self.need > count:
            refuse([self.problem(f"the block needs {self.need} of {count}", "Need fewer.")])
        return Gate("atleast", self.of, count - self.need + 1, line=line, file=file)


class _File(TreeFile):
    years: Annotated[float, within(0, MAX_YEARS, _YEARS, above=True), _IN_YEARS] = USUAL_YEARS
    components: dict[Name, _Component]
    blocks: dict[Name, _Block] = Field(default_factory=dict)

    def add_to(self, draft: Draft) -> None:
        super().add_to(draft)
        for name, component in self.components.items():
            file, line = self.written_at("components", name)
            if component.rate is not None:
                draft.define(name, Event(rate_per_h=component.rate, line=line, file=file))
        for name, block in self.blocks.items():
            draft.define(name, block.gate(draft.tree(), *self.written_at("blocks", name)))


def read_system(path: Path) -> System:
    """Raises InputError, with the file and the line of each problem."""
    file = read_model(path, _File)
    draft = gather(path, file)
    if draft.mission_time_h is None:
        refuse([file.problem(*NO_MISSION_TIME)])
    wear = {
        name: Wear(one.growth, one.age, file.mention(name, "components", name).line)
        for name, one in file.components.items()
    }
    system = System(with_top(draft), wear, file.years)
    check_system(system)
    return system
