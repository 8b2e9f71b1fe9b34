"""The real architecture, and the two poorer ones that a campaign compares it with."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from interlocking.link.topics import MAX_BROKERS


class Channels(StrEnum):
    DIVERSE = "2oo2d"
    IDENTICAL = "2oo2-identical"
    SINGLE = "1oo1"


class Architecture(NamedTuple):
    channels: Channels = Channels.DIVERSE
    self_test: bool = True
    standby: bool = False  # two sets and two brokers

    @property
    def is_single(self) -> bool:
        return self.channels is Channels.SINGLE

    @property
    def brokers(self) -> int:
        return MAX_BROKERS if self.standby else 1

    @property
    def options(self) -> list[str]:
        """As the command line gives it."""
        other = [] if self.channels is Channels.DIVERSE else ["--architecture", self.channels.value]
        return other + ["--no-self-test"] * (not self.self_test) + ["--standby"] * self.standby

    def __str__(self) -> str:
        name = self.channels.replace("2oo2d", "2oo2D") + " with standby" * self.standby
        return name if self.self_test else f"{name} without self-tests"


REAL = Architecture()
