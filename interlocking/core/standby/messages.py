"""What the sets tell each other, and what the cores of one set tell each other about that."""

from __future__ import annotations

from typing import NamedTuple

from pydantic import BaseModel

from interlocking.core.commands import Command
from interlocking.core.memory import Memory
from interlocking.core.messages import Duty
from interlocking.link.frame import Stamp
from interlocking.link.node import Packed
from interlocking.logic.variables import Var


class Entry(Packed):
    """One cycle of the leading set: its inputs, and the digest of what it made of them."""

    reign: tuple[int, int]  # as in `Health`
    term: Stamp  # the stamp of its orders
    statuses: bytes
    identity: bytes = b""  # of the command that it took
    command: Command | None = None
    digest: int
    adrift: bool  # most lines have not answered its last orders


class Bulletin(Packed):
    """Sent by each core, in every state, ten times a second."""

    station: str
    duty: Duty
    highest_epoch: int
    critical_commands: int
    blocks: tuple[Var, ...] = ()  # from a set that does not run the logic
    origin: int = 0  # the epoch in which its state began, or the state that it disputes
    cycle: int = 0  # how far its logic has got
    field_cycle: int = 0  # how far most lines have answered, to either set
    disputes: bool = False
    asks: bool = False  # it holds a `changeover`, which may not have reached the leading set
    entry: Entry | None = None
    memory: Memory | None = None  # its channel's before that entry, while the other set seeks
    basis: str = ""  # `Program.basis`; a core of the first release sends none


class Logged(NamedTuple):
    """An entry that both leading cores have sent, with the memory of our own channel."""

    entry: Entry
    memory: Memory | None


class Stance(BaseModel):
    """One core's judgement. A set acts on the more cautious of its two."""

    # The entries that it could run.
    first: int = 1
    last: int = 0
    vacant: bool = False  # the other set does not lead
    holds: bool = False  # the lines obey us
    relieved: bool = False  # the other set could take over
    asked: bool = False  # and it has been told to
    lost: bool = False  # we must give up our state, or our offer
    deaf: bool = False  # the lines answer the leading set, and we do not hear them
    epoch: int = 0  # a new one must be above this
    blocks: tuple[Var, ...] = ()

    def joined(self, other: Stance) -> Stance:
        if self == other:
            return self
        return Stance(
            first=max(self.first, other.first),
            last=min(self.last, other.last),
            vacant=self.vacant and other.vacant,
            holds=self.holds and other.holds,
            relieved=self.relieved and other.relieved,
            asked=self.asked and other.asked,
            lost=self.lost or other.lost,
            deaf=self.deaf or other.deaf,
            epoch=max(self.epoch, other.epoch),
            blocks=tuple(sorted({*self.blocks, *other.blocks})),
        )
