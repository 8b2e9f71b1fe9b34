"""A fault as a step names it: where it is, what it is, and when it is on."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from interlocking.link.topics import ROLES, SETS
from interlocking.station.plan import CYCLE_MS, cycles
from simulator.scenario.steps import spelt

# Failures that make a device tell a permissive lie.
WRONG_SIDE = ("false-clear", "loss-of-shunt", "broken-bond", "false-closed")

# A campaign writes the same few words a hundred thousand times.
_spelt = lru_cache(maxsize=64)(spelt)
_BOTH = dict(zip(("both", "both2"), SETS, strict=True))


class Fault(NamedTuple):
    kind: str  # the word after `fault`
    place: tuple[str, ...]  # what `repair` names
    what: tuple[str, ...]
    on_cycles: int = 0  # 0: until it is repaired
    period_cycles: int = 0  # 0: only once

    @classmethod
    def of(cls, kind: str, args: tuple[str, ...]) -> Fault:
        """From a step's arguments, which end with `for S [every S]` if it is not permanent."""
        spell = {}
        for word in ("every", "for"):
            if len(args) > 3 and args[-2] == word and args[-1][0].isdigit():
                spell[word], args = max(cycles(float(args[-1])), 1), args[:-2]
        size = 2 if kind == "controller" else 1
        return cls(kind, args[:size], args[size:], spell.get("for", 0), spell.get("every", 0))

    @property
    def persistence(self) -> str:
        if not self.on_cycles:
            return "permanent"
        return "intermittent" if self.period_cycles else "transient"

    @property
    def lasts(self) -> bool:
        return self.persistence != "transient"

    @property
    def description(self) -> str:
        """What and when, as in the step."""
        text = " ".join(map(_spelt, self.what))
        for word, count in (("for", self.on_cycles), ("every", self.period_cycles)):
            if count:
                text += f" {word} {count * CYCLE_MS / 1000:g}"
        return text

    @property
    def repair(self) -> str:
        return " ".join(("repair", self.kind, *map(spelt, self.place)))

    def in_each_channel(self) -> list[Fault]:
        """A fault of `both` is two that begin in the same cycle."""
        if self.kind in ("core", "logic") and self.place[0] in _BOTH:
            return [self._replace(place=(core,)) for core in _BOTH[self.place[0]]]
        if self.kind == "controller" and self.what[:1] == ("both",):
            return [self._replace(what=(role, *self.what[1:])) for role in ROLES]
        return [self]

    def is_on(self, age_cycles: int) -> bool:
        phase = age_cycles % self.period_cycles if self.period_cycles else age_cycles
        return not self.on_cycles or phase < self.on_cycles

    def __str__(self) -> str:
        return " ".join(("fault", self.kind, *map(_spelt, self.place), self.description))
