"""A chain's YAML file."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from interlocking.analysis.markov.chain import MAX_SWEEP_POINTS, Chain, Place, Sweep, Transition
from interlocking.analysis.reader import Entry, read_model, refuse
from interlocking.analysis.values import AnyCase, Flaw, Listed, Name, Names, Number, Text, whole
from interlocking.analysis.values import number as read_number
from interlocking.errors import quoted

SWEEP_POINTS = 9


def _plain_number(written: object) -> object:
    """Only a lone number may have its digits grouped, as in 8 760."""
    if isinstance(written, str) and any(sign in written for sign in " '’\xa0\u202f"):
        try:
            return str(read_number(written))
        except Flaw:
            return written
    return written


_Expression = Annotated[str, BeforeValidator(_plain_number)]
_Numbers = Annotated[tuple[Number, ...], Listed]
_OneOrShares = BeforeValidator(lambda start: {start: "1"} if isinstance(start, str) else start)


class _Transition(Entry):
    source: Name = Field(alias="from")
    target: Name = Field(alias="to")
    rate: _Expression | None = None
    probability: _Expression | None = None


class _Sweep(Entry):
    parameter: Name
    values: _Numbers = ()
    first: Number | None = Field(None, alias="from")
    last: Number | None = Field(None, alias="to")
    points: Annotated[int, whole(2, MAX_SWEEP_POINTS)] = SWEEP_POINTS

    @model_validator(mode="after")
    def _has_values(self) -> Self:
        if [self.first, self.last].count(None) != (2 if self.values else 0):
            raise Flaw("the sweep's values are unclear", "Give 'from' and 'to', or else 'values'.")
        return self

    def sweep(self) -> Sweep:
        if self.first is None or self.last is None:
            return Sweep(self.parameter, self.values)
        return Sweep(self.parameter, spread(self.first, self.last, self.points))


class _File(Entry):
    name: Text = ""
    time: Annotated[Literal["continuous", "discrete"], AnyCase] = "continuous"
    parameters: dict[Name, _Expression] = Field(default_factory=dict)
    states: Names = ()
    start: Annotated[dict[Name, _Expression], _OneOrShares] = Field(default_factory=dict)
    transitions: Annotated[tuple[_Transition, ...], Listed] = ()
    rows: dict[Name, tuple[_Expression, ...]] = Field(default_factory=dict)
    groups: dict[Name, Names] = Field(default_factory=dict)
    times: _Numbers = ()
    sweep: _Sweep | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.rows and (self.time != "discrete" or self.transitions):
            mend = "Write 'time: discrete' and remove 'transitions', or use those alone."
            raise Flaw("'rows' hold all the probabilities of a discrete chain", mend, "rows")
        size = len(self.states or self.rows)
        for state, row in self.rows.items():
            if len(row) != size:
                cause = f"row {quoted(state)} has {len(row)} entries, for {size} states"
                mend = "Give one for each state, and put a decimal comma in quotes."
                raise Flaw(cause, mend, "rows", state)
        return self

    def steps(self) -> Iterator[tuple[Place, Transition]]:
        for number, one in enumerate(self.transitions):
            amount = one.rate or one.probability or ""
            yield ("transitions", number), Transition(one.source, one.target, amount)
        for source, row in self.rows.items():
            for target, chance in zip(self.states or self.rows, row, strict=True):
                if chance != "0" or source == target:
                    yield ("rows", source), Transition(source, target, chance)


def read_chain(path: Path) -> Chain:
    """`solve` checks its numbers and names, and gives the lines of this file."""
    file = read_model(path, _File)
    discrete = file.time == "discrete"
    wanted, other = ("probability", "rate") if discrete else ("rate", "probability")
    refuse(
        one.problem(
            f"a transition of a {file.time} chain has a '{wanted}' and no '{other}'",
            f"Give '{wanted}', or change 'time'.",
        )
        for one in file.transitions
        if getattr(one, wanted) is None or getattr(one, other) is not None
    )
    steps = list(file.steps())
    places: dict[Place, Place] = {("transitions", n): at for n, (at, _) in enumerate(steps)}
    places |= {(key,): (key,) for key in _File.model_fields}
    for key in ("parameters", "groups"):
        places |= {(key, name): (key, name) for name in getattr(file, key)}
    named = [*file.rows, *(state for _, step in steps for state in step[:2])]
    return Chain(
        states=file.states or tuple(dict.fromkeys(named)),
        transitions=[step for _, step in steps],
        parameters=file.parameters,
        start=file.start,
        groups=file.groups,
        times=file.times,
        sweep=file.sweep.sweep() if file.sweep else None,
        discrete=discrete,
        name=file.name or path.stem,
        file=str(path),
        lines={place: file.written_at(*at)[1] or 1 for place, at in places.items()},
    )


def spans_decades(first: float, last: float) -> bool:
    return 0 < 20 * min(first, last) <= max(first, last)


def spread(first: float, last: float, points: int = SWEEP_POINTS) -> list[float]:
    """In equal ratios over a wide range, and otherwise in equal steps."""
    shares = np.linspace(0, 1, points).tolist()
    if spans_decades(first, last):
        values = [first ** (1 - share) * last**share for share in shares]
    else:
        values = [first * (1 - share) + last * share for share in shares]
    return [float(f"{value:.10g}") for value in values]
