"""Both channels' equations and the names of their variables, as archives and saves carry them.

This is all that it takes to read a recorded picture and to recompute a recorded cycle, so neither
depends on the rules of the program that opens the file. Stored files rest on what each field
means. A field may be added with a default, and none may change.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from interlocking.core.countdowns import REPORTED
from interlocking.core.layout import Layout
from interlocking.link.node import Packed
from interlocking.link.topics import ROLES, Role
from interlocking.link.wiring import Element
from interlocking.logic.netlist import Bits, Indexes, Netlist
from interlocking.logic.variables import Timer, Var
from simulator.supervision.archive.packing import Compressed

if TYPE_CHECKING:
    from interlocking.core.program import Program

ACCEPTED = Var("accepted")

_Index = Annotated[int, Field(ge=0, lt=1 << 31)]
# A controller's address, and the bits of its telegram.
_Wire = tuple[_Index, Annotated[int, Field(ge=0, le=0xFFFF)]]


class Channel(Packed):
    """A `Netlist`. Each array holds numbers of 32 bits: all their lowest bytes first, and so on.

    That order compresses to about half the size of the usual one.
    """

    inverted: bool
    own_stored: tuple[Var, ...]  # they follow the stored bits that the channels share
    operators: bytes
    bounds: bytes
    operands: bytes
    next_stored: bytes
    timer_inputs: bytes
    timer_limits: bytes
    outputs: bytes

    @classmethod
    def of(cls, netlist: Netlist) -> Channel:
        arrays = (name for name in cls.model_fields if name not in ("inverted", "own_stored"))
        return cls(
            inverted=netlist.inverted,
            own_stored=tuple(map(_plain, netlist.stored[len(netlist.variables.stored) :])),
            **{name: _octets(getattr(netlist, name)) for name in arrays},
        )


class Beginning(Packed):
    """What is not zero in the logic's first cycle, by its place among its kind."""

    stored: tuple[_Index, ...]
    timers: tuple[_Index, ...]  # those that have run out


class Equations(Compressed):
    called: ClassVar[str] = "the copy of its equations"
    max_bytes: ClassVar[int] = 500_000_000

    elements: tuple[Element, ...]  # by address
    statuses: tuple[_Wire, ...]  # the first inputs
    commands: tuple[Var, ...]  # the other inputs
    stored: tuple[Var, ...]
    timers: tuple[Var, ...]
    outputs: tuple[Var, ...]
    orders: tuple[_Wire, ...]  # of the first outputs
    reported: tuple[_Index, ...]  # the timers that a picture lists while they run
    kept: tuple[_Index, ...]  # the stored bits that outlive a restart
    restart: Beginning
    clean_start: Beginning
    channels: tuple[Channel, Channel]

    @classmethod
    def of(cls, programs: Mapping[Role, Program]) -> Equations:
        a, b = (programs[role] for role in ROLES)
        variables = a.variables
        starts, timers = variables.stored.values(), variables.timers.values()
        restart, clean_start = (
            Beginning(
                stored=tuple(at for at, start in enumerate(starts) if start[clean]),
                timers=tuple(at for at, timer in enumerate(timers) if timer.start[clean]),
            )
            for clean in (False, True)
        )
        return cls(
            elements=a.wiring.elements,
            statuses=a.status_wires.tolist(),
            commands=tuple(map(_plain, variables.commands)),
            stored=tuple(map(_plain, variables.stored)),
            timers=tuple(map(_plain, variables.timers)),
            outputs=tuple(map(_plain, variables.outputs)),
            orders=a.order_wires.tolist(),
            reported=tuple(at for at, var in enumerate(variables.timers) if var.family in REPORTED),
            kept=tuple(a.block_bits.values()),
            restart=restart,
            clean_start=clean_start,
            channels=(Channel.of(a.netlist), Channel.of(b.netlist)),
        )

    @property
    def layout(self) -> Layout:
        limits = map(Timer, numbers(self.channels[0].timer_limits).tolist())
        return Layout(self.stored, self.outputs, dict(zip(self.timers, limits, strict=True)))

    @model_validator(mode="after")
    def _stays_in_bounds(self) -> Self:
        """The kernel that runs these checks no index, and a file can come from anywhere."""
        beginnings = (self.restart, self.clean_start)
        indexes = (
            ([address for address, _ in (*self.statuses, *self.orders)], self.elements),
            ([*self.kept, *(at for one in beginnings for at in one.stored)], self.stored),
            ([*self.reported, *(at for one in beginnings for at in one.timers)], self.timers),
        )
        if not (
            ACCEPTED in self.outputs
            and len(self.orders) <= len(self.outputs)
            and all(max(places, default=-1) < len(within) for places, within in indexes)
            and all(map(self._fits, self.channels))
        ):
            raise ValueError("the equations do not fit their variables")
        return self

    def _fits(self, channel: Channel) -> bool:
        stored, timers = len(self.stored) + len(channel.own_stored), len(self.timers)
        gates = len(numbers(channel.operators))
        nodes = 1 + len(self.statuses) + len(self.commands) + stored + timers + gates
        bounds, operands = numbers(channel.bounds), numbers(channel.operands)
        roots = [numbers(a) for a in (channel.next_stored, channel.timer_inputs, channel.outputs)]
        literals, limits = np.concatenate([operands, *roots]), numbers(channel.timer_limits)
        return bool(
            [*map(len, roots), len(limits)] == [stored, timers, len(self.outputs), timers]
            and len(bounds) == gates + 1
            and np.all((bounds >= 0) & (bounds <= len(operands)))
            and np.all((literals >= 0) & (literals < 2 * nodes))
            and np.all(limits >= 0)
        )


def numbers(array: bytes) -> Indexes:
    octets = np.frombuffer(array, np.uint8).reshape(4, -1).T.tobytes()
    return np.frombuffer(octets, "<i4").astype(np.int32)


def _octets(array: Bits | Indexes) -> bytes:
    return array.astype("<i4").view(np.uint8).reshape(-1, 4).T.tobytes()


def _plain(var: Var) -> Var:
    """A detail may be a member of an enum, and is read back as text."""
    return Var(var.family, var.element, str(var.detail))
