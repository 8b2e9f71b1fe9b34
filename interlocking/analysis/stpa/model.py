"""A control structure with what is known of its dangers, and the YAML file that gives it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from interlocking.analysis.reader import Entry, read_model, refuse
from interlocking.analysis.values import AnyCase, Flaw, Listed, Name, Names, Text
from interlocking.errors import quoted

KINDS = ("not given", "wrongly given", "too early or late", "too short or long")
MAX_BLOCKS = 12  # controllers, and processes
MAX_ENTRIES = 200  # of any other list
MAX_MODES = 60

_LIMITED = Field(max_length=MAX_ENTRIES)


class Hazard(Entry):
    text: Text
    losses: Names = ()


class Case(Entry):
    """A context in which an action is unsafe; or, with `safe`, why there is none."""

    id: Name | None = None
    when: Text = ""
    hazards: Names = ()  # by default, those of its action
    cause: Text = ""
    constraint: Text = ""
    safe: Text = ""

    @model_validator(mode="after")
    def _one_verdict(self) -> Self:
        if self.safe and (self.id or self.when or self.hazards or self.cause or self.constraint):
            raise Flaw("a safe case takes no other key", "Keep 'safe', or the others.", "safe")
        if not (self.safe or self.when):
            mend = "Say 'when' it is unsafe, or give under 'safe' the reason that it never is."
            raise Flaw("the case has no context", mend)
        return self


_Cases = Annotated[tuple[Case, ...], Field(max_length=20), Listed]


class Feedback(Entry):
    name: Name
    source: Name = Field(alias="from")
    target: Name = Field(alias="to")


class Action(Feedback):
    hazards: Names = ()
    not_given: _Cases = ()
    wrongly_given: _Cases = ()
    too_early_or_late: _Cases = ()
    too_short_or_long: _Cases = ()

    def cases(self, kind: str) -> tuple[Case, ...]:
        found: tuple[Case, ...] = getattr(self, kind.replace(" ", "_"))
        return found


class Scenario(Entry):
    """How unsafe actions come about. `file` holds steps that play it."""

    name: Name
    text: Text = ""
    unsafe: Annotated[tuple[Name, ...], Field(min_length=1), Listed]
    modes: Names = ()  # the failure modes that it plays
    outcome: Annotated[Literal["prevented", "hazard"], AnyCase] | None = None
    file: Text = ""


_Worded = BeforeValidator(lambda value: {"text": value} if isinstance(value, str) else value)


class ControlStructure(Entry):
    """`failures` gives, for each device and each of its modes, the unsafe actions that follow."""

    name: Text = ""
    station: Text = ""  # on which the scenarios' files run
    losses: Annotated[dict[Name, Text], _LIMITED] = Field(default_factory=dict)
    hazards: Annotated[dict[Name, Annotated[Hazard, _Worded]], _LIMITED]
    controllers: Annotated[tuple[Name, ...], Field(min_length=1, max_length=MAX_BLOCKS), Listed]
    processes: Annotated[tuple[Name, ...], Field(max_length=MAX_BLOCKS), Listed] = ()
    actions: Annotated[tuple[Action, ...], Field(min_length=1), _LIMITED, Listed]
    feedback: Annotated[tuple[Feedback, ...], _LIMITED, Listed] = ()
    failures: Annotated[dict[Name, dict[Name, Names]], _LIMITED] = Field(default_factory=dict)
    scenarios: Annotated[tuple[Scenario, ...], _LIMITED, Listed] = ()

    @property
    def blocks(self) -> tuple[str, ...]:
        return (*self.controllers, *self.processes)

    @property
    def modes(self) -> list[str]:
        return list(dict.fromkeys(mode for modes in self.failures.values() for mode in modes))

    def cases(self) -> Iterator[Case]:
        return (case for action in self.actions for kind in KINDS for case in action.cases(kind))


def read_structure(path: Path) -> ControlStructure:
    """The files that it names are found from its own folder."""
    model = read_model(path, ControlStructure, max_bytes=300_000)
    scenarios = tuple(
        each.model_copy(update={"file": _beside(path, each.file)}) if each.file else each
        for each in model.scenarios
    )
    mend = "Give its path from the folder of this model."
    refuse(
        each.problem(f"there is no file {quoted(each.file)}", mend, "file")
        for each, found in zip(model.scenarios, scenarios, strict=True)
        if each.file and not os.path.isfile(found.file)  # noqa: PTH113 (it never raises)
    )
    station = _beside(path, model.station)
    return model.model_copy(
        update={
            "name": model.name or path.stem,
            "station": station if os.path.isfile(station) else model.station,  # noqa: PTH113
            "scenarios": scenarios,
        }
    )


def _beside(model: Path, file: str) -> str:
    return str(model.parent / file.replace("\\", "/"))
