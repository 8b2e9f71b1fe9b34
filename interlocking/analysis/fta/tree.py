"""A fault tree as plain data: gates and events that name each other."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

GateKind = Literal["and", "or", "not", "xor", "atleast", "inhibit", "nand", "nor"]


@dataclass(frozen=True)
class Event:
    """A basic event: give its probability, or its rate.

    A rate acts for `time_h`, or else for the mission time of the tree.
    """

    probability: float | None = None
    rate_per_h: float | None = None
    time_h: float | None = None
    label: str = ""
    line: int | None = field(default=None, compare=False)
    file: str | None = field(default=None, compare=False)

    def probability_at(self, mission_time_h: float | None) -> float:
        if self.rate_per_h is None:
            return self.probability or 0.0
        time_h = mission_time_h if self.time_h is None else self.time_h
        return -math.expm1(-self.rate_per_h * (time_h or 0.0))


@dataclass(frozen=True)
class House:
    """A house event: a switch of the model, which is in no cut set."""

    state: bool
    label: str = ""
    line: int | None = field(default=None, compare=False)
    file: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Gate:
    """`atleast` needs `k` of its inputs. `inhibit` takes a cause, and then its condition."""

    kind: GateKind
    inputs: Sequence[str]
    k: int | None = None
    label: str = ""
    line: int | None = field(default=None, compare=False)
    file: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class FaultTree:
    """A name that several gates take as input is one event, or one subtree, that they share.

    `target_per_h` is the highest rate of the top event that can be accepted. `copies` gives,
    for each name that is an independent copy, the name of its original.
    """

    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, Event | House]
    mission_time_h: float | None = None
    name: str = ""
    target_per_h: float | None = None
    file: str | None = field(default=None, compare=False)
    copies: Mapping[str, str] = field(default_factory=dict, compare=False)
    sources: Sequence[Path] = field(default=(), compare=False)  # every file that it was read from

    def bottom_up(self) -> Iterator[str]:
        """Every name from the top down, once, and each after its inputs."""
        seen = {self.top}
        path = [(self.top, self._inputs(self.top))]
        while path:
            name, inputs = path[-1]
            below = next((each for each in inputs if each not in seen), None)
            if below is None:
                path.pop()
                yield name
            else:
                seen.add(below)
                path.append((below, self._inputs(below)))

    def _inputs(self, name: str) -> Iterator[str]:
        return iter(self.gates[name].inputs if name in self.gates else ())
