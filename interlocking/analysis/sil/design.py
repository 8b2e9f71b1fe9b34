"""A design as its author writes it: one channel's components, and how channels are combined."""

from __future__ import annotations

import io
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator
from ruamel.yaml import YAML

from interlocking.analysis.reader import FORMAT, Entry, read_model
from interlocking.analysis.sil.architectures import Architecture, spellings
from interlocking.analysis.units import RATE_UNITS, TIME_UNITS
from interlocking.analysis.values import (
    AnyCase,
    Flaw,
    Hours,
    Listed,
    Name,
    Names,
    Probability,
    Text,
    in_units,
    whole,
    within,
)
from interlocking.errors import quoted, suggest

MAX_COMPONENTS = 200
MAX_MODES = 50
MAX_DIAGNOSTICS = 200
LEVELS = {"low": 0.60, "medium": 0.90, "high": 0.99}

_AS_LATIN = str.maketrans("о0хd×", "ooxdx", " ")
_SHARE = within(0, 1, "low, medium, high, measured, or a share such as 95 %").func


def _coverage(written: Any) -> Any:
    word = written.strip().casefold() if isinstance(written, str) else ""
    if word == "measured":
        return word
    try:
        return LEVELS.get(word) or _SHARE(written)  # type: ignore[call-arg]
    except Flaw as flaw:
        if not word.isalpha():
            raise
        raise Flaw(flaw.cause, suggest(word, [*LEVELS, "measured"])) from None


def _kind(written: Any) -> Any:
    if not isinstance(written, str):
        return written
    return written.strip().upper().translate(str.maketrans("АВ", "AB"))


def _level(written: Any) -> Any:
    return written.casefold().removeprefix("sil").strip() if isinstance(written, str) else written


_Cost = Annotated[float, within(0, 1e12, "a cost, 0 or more, in any one unit")]
_Rate = Annotated[
    float, within(0, 1, "a rate per hour from 0 to 1; 500 FIT is 5e-7"), in_units(RATE_UNITS)
]
_Hours = Annotated[Hours, in_units(TIME_UNITS)]


class Mode(Entry):
    name: Name
    share: Probability
    effect: Annotated[Literal["safe", "dangerous", "none"], AnyCase]


class Diagnostic(Entry):
    """`family` is the family of a campaign's faults that measures its coverage."""

    name: Name
    coverage: Annotated[float | Literal["measured"], BeforeValidator(_coverage)]
    finds: Names = ()  # failure modes; or else every dangerous one
    cost: _Cost = 1
    needs_partner: bool = False  # it works by comparing channels
    family: Name | None = None


class Component(Entry):
    """What it leaves out comes from its `part` in the catalogue."""

    name: Name | None = None
    part: Name | None = None
    count: Annotated[int, whole(1, 100_000)] = 1
    type: Annotated[Literal["A", "B"], BeforeValidator(_kind)] | None = None
    rate: _Rate | None = None
    safe: Probability | None = None  # of the failures that have an effect
    modes: Annotated[tuple[Mode, ...], Listed] = Field((), max_length=MAX_MODES)
    cost: _Cost | None = None
    diagnostics: Names = ()
    options: Names | None = None  # what the search for the cheapest may fit

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        described = self.name and self.rate is not None and (self.modes or self.safe is not None)
        if not (self.part or described):
            mend = "Name a 'part' of the catalogue, or give 'name', 'rate' and 'safe'."
            raise Flaw("this component is not fully described", mend)
        if self.modes and abs((total := sum(mode.share for mode in self.modes)) - 1) > 1e-6:
            cause = f"the shares of the modes add up to {total * 100:.8g} %"
            raise Flaw(cause, "Make them add up to 100 %.", "modes")
        return self


class Design(Entry):
    name: Text = ""
    architecture: Name
    naming: Annotated[Literal["railway", "iec"], AnyCase] | None = None
    target: Annotated[int, whole(1, 4), BeforeValidator(_level)] | None = None
    beta: Probability = 0.02
    beta_d: Probability = 0.01
    proof_test_h: _Hours = 8760
    repair_h: _Hours = 8
    campaign: str | None = None  # a folder of results, which the caller reads
    components: Annotated[tuple[Component, ...], Listed] = Field(
        min_length=1, max_length=MAX_COMPONENTS
    )
    diagnostics: Annotated[tuple[Diagnostic, ...], Listed] = Field((), max_length=MAX_DIAGNOSTICS)

    @model_validator(mode="after")
    def _has_architecture(self) -> Self:
        architecture_named(self.architecture, self.naming, "architecture")
        return self

    @property
    def voting(self) -> Architecture:
        return architecture_named(self.architecture, self.naming)

    def built_as(self, architecture: Architecture) -> Design:
        return self.model_copy(update={"architecture": architecture.name, "naming": "railway"})


class Catalogue(Entry):
    parts: tuple[Component, ...]
    diagnostics: tuple[Diagnostic, ...]


def architecture_named(name: str, naming: str | None, *at: str) -> Architecture:
    known = spellings(naming)
    if (found := known.get(name.casefold().translate(_AS_LATIN))) is None:
        under = f" in the {naming} naming" if naming else ""
        mend = f"Use one of: {', '.join(sorted(known))}."
        raise Flaw(f"{quoted(name)} is not an architecture{under}", mend, *at)
    return found


@cache
def catalogue() -> Catalogue:
    """The bundled parts and diagnostics. Every figure in it is an assumption."""
    models = Path(str(resources.files("station_configs"))) / "models"
    return read_model(models / "sil" / "catalogue" / "catalogue.yaml", Catalogue)


def read_design(path: Path) -> Design:
    return read_model(path, Design)


def to_yaml(design: Design) -> str:
    """The text of a model file that reads back as the same design."""
    yaml, out = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.allow_unicode, yaml.width = None, True, 100
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.indent(sequence=4, offset=2)
    keys = design.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    yaml.dump({"format": FORMAT, **keys}, out)
    return out.getvalue()
