"""The short YAML form of a fault tree. Event trees and ageing models hold the same keys."""

from __future__ import annotations

from typing import Annotated, Any, Self, cast, get_args

from pydantic import BeforeValidator, Field, model_validator

from interlocking.analysis.fta.checks import MAX_NAMES
from interlocking.analysis.fta.draft import Draft, Mention
from interlocking.analysis.fta.tree import Event, Gate, GateKind, House
from interlocking.analysis.reader import Entry
from interlocking.analysis.units import RATE_UNITS, TIME_UNITS
from interlocking.analysis.values import (
    Flaw,
    Hours,
    Listed,
    Name,
    Names,
    Positive,
    Probability,
    Rate,
    Text,
    in_units,
    whole,
)

Duration = Annotated[Positive, in_units(TIME_UNITS)]
AnyRate = Annotated[Rate, in_units(RATE_UNITS)]
Target = Annotated[Positive, in_units(RATE_UNITS)]
Count = Annotated[int, whole(1, MAX_NAMES)]


class _Gate(Entry):
    and_: Names | None = Field(None, alias="and")
    or_: Names | None = Field(None, alias="or")
    not_: Names | None = Field(None, alias="not")
    xor: Names | None = None
    inhibit: Names | None = None
    nand: Names | None = None
    nor: Names | None = None
    atleast: Count | None = None
    of: Names | None = None
    label: Text = ""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if (self.atleast is None) != (self.of is None):
            raise Flaw("'atleast' and 'of' go together", "Write {atleast: 2, of: [a, b, c]}.")
        if len(kinds := self.kinds()) != 1:
            cause = f"the gate is {' and '.join(map(repr, kinds)) or 'of no kind'}"
            raise Flaw(cause, f"Give one of: {', '.join(get_args(GateKind))}.")
        return self

    def kinds(self) -> dict[str, tuple[str, ...]]:
        written = {"and": self.and_, "or": self.or_, "not": self.not_, "atleast": self.of}
        written |= {kind: getattr(self, kind) for kind in ("xor", "inhibit", "nand", "nor")}
        return {kind: inputs for kind, inputs in written.items() if inputs is not None}


class _Event(Entry):
    probability: Probability | None = None
    rate: AnyRate | None = None
    time: Annotated[Hours, in_units(TIME_UNITS)] | None = None
    house: bool | None = None
    label: Text = ""

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if self.house is not None and (self.probability, self.rate, self.time) != (None,) * 3:
            raise Flaw("a house event has no probability or rate", "Keep one or the other.")
        return self


def _short_event(written: Any) -> Any:
    if not isinstance(written, str):
        return written
    key = "house" if written.casefold() in ("true", "false") else "probability"
    return {key: written} if written else {}


class TreeKeys(Entry):
    name: Text = ""
    mission_time: Duration | None = None
    transfers: Annotated[tuple[Text, ...], Listed] = ()
    shared: Names = ()
    gates: dict[Name, _Gate] = Field(default_factory=dict)
    events: dict[Name, Annotated[_Event, BeforeValidator(_short_event)]] = Field(
        default_factory=dict
    )

    def mention(self, text: str, *at: str | int) -> Mention:
        return Mention(text, *self.written_at(*at))

    def add_to(self, draft: Draft) -> None:
        draft.name = draft.name or self.name
        draft.shared += [self.mention(name, "shared", n) for n, name in enumerate(self.shared)]
        for number, file in enumerate(self.transfers):
            draft.transfer(self.mention(file, "transfers", number))
        for name, gate in self.gates.items():
            file_name, line = self.written_at("gates", name)
            ((kind, inputs),) = gate.kinds().items()
            part = Gate(cast(GateKind, kind), inputs, gate.atleast, gate.label, line, file_name)
            draft.define(name, part)
        for name, event in self.events.items():
            file_name, line = self.written_at("events", name)
            if event.house is None:
                numbers = event.probability, event.rate, event.time
                draft.define(name, Event(*numbers, event.label, line, file_name))
            else:
                draft.define(name, House(event.house, event.label, line, file_name))


class TreeFile(TreeKeys):
    top: Name | None = None
    target: Target | None = None

    def add_to(self, draft: Draft) -> None:
        super().add_to(draft)
        if len(draft.gates) == len(self.gates) and not draft.top:
            # No earlier file has a gate, so this one's top is the model's, and not only a part.
            draft.target_per_h = draft.target_per_h or self.target
            draft.top = self.mention(self.top, "top") if self.top else None
