"""The file of assumed failure rates, shares and targets."""

from __future__ import annotations

import os
from importlib import resources
from pathlib import Path
from typing import Annotated

from pydantic import Field

from interlocking.analysis.reader import Entry, parse_model, read_model
from interlocking.analysis.units import RATE_UNITS, TIME_UNITS
from interlocking.analysis.values import Name, Probability, Text, in_units, whole, within
from interlocking.errors import InputError, Problem
from interlocking.textfile import write_text

MAX_BYTES = 100_000

# The upper limit catches a rate that was meant in FIT, or per year.
_RATE = "a rate per hour from 1e-20 to 1e-3, such as 2e-7 or 200 FIT"
_Rate = Annotated[float, within(1e-20, 1e-3, _RATE), in_units(RATE_UNITS)]
_Hours = Annotated[float, within(0.01, 1e6, "hours, from 0.01 to 1,000,000"), in_units(TIME_UNITS)]


class Core(Entry):
    logic: _Rate
    platform: _Rate


class Controllers(Entry):
    signal: _Rate
    points: _Rate
    section: _Rate
    end: _Rate
    crossing: _Rate


class Line(Entry):
    rate: _Rate
    bit_error_rate: Annotated[float, within(0, 0.5, "a probability up to 0.5, such as 1e-6")]


class Device(Entry):
    right_side: _Rate
    wrong_side: _Rate


class Devices(Entry):
    signal: Device
    points: Device
    section: Device
    crossing: Device


class Assumptions(Entry):
    source: Text
    target: _Rate
    least_sil: Annotated[int, whole(0, 4)]
    other_targets: dict[Name, _Rate] = Field(default_factory=dict, max_length=10)
    core: Core
    controllers: Controllers
    line: Line
    devices: Devices
    dangerous_share: Annotated[float, within(0.01, 1, "a share from 1 % to 100 %")]
    common_cause: Probability
    proof_test: _Hours
    repair: _Hours

    def device(self, kind: str) -> Device | None:
        """A line end has none."""
        return vars(self.devices).get(kind)


def read_assumptions(path: Path | None = None) -> Assumptions:
    """With no path, the bundled ones."""
    if path is None:
        return parse_model(_bundled(), Assumptions, "the bundled assumptions")
    return read_model(path, Assumptions, MAX_BYTES)


def write_assumptions(path: Path) -> None:
    if os.path.isfile(path):  # noqa: PTH113 (it never raises)
        raise InputError(Problem("the file is already there", "Name another.", str(path)))
    write_text(path, _bundled())


def _bundled() -> str:
    return resources.files(__package__).joinpath("assumptions.yaml").read_text(encoding="utf-8")
