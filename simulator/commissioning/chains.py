"""Train routes that follow one another, and whether they add up to a braking distance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from interlocking.station.braking import braking_mm, length_mm, limit_kmh
from simulator.commissioning.case import Line
from simulator.commissioning.sheet import Sheet

_ROUNDING_MM = 10_000


def onward_of(chain: Sequence[Sheet]) -> Iterator[Sheet]:
    """The train routes from the chain's exit that can be set together with all of it."""
    # Round a ring, a signal would become its own next.
    entries = {sheet.entry for sheet in chain}
    for other in chain[-1].sheets.starting(chain[-1].route.exit):
        is_ring = other.entry in entries or other.route.exit in entries
        is_ring |= any(other.needs_clear(sheet.strike) for sheet in chain if sheet.strike)
        if not is_ring and all(sheet.goes_with(other) for sheet in chain):
            yield other


def braking_chain(rear: Sheet, first: Sheet) -> tuple[list[Sheet], bool]:
    """R9: routes from `first` on, until they give its signal room; and whether they come to that.

    The channels have their own searches for this, so the tests must not borrow theirs.
    """
    station, chain = rear.station, [first]
    needed_mm = braking_mm(limit_kmh(station, rear.path.passages[-1].piece))
    while True:
        left_mm = needed_mm
        for piece, _, _, position in chain[-1].path.passages:
            left_mm = min(left_mm, braking_mm(limit_kmh(station, piece, position)))
            left_mm -= length_mm(piece)
        if left_mm <= 0 or chain[-1].to_line:
            return chain, True
        left_mm += -left_mm % _ROUNDING_MM
        following = next(onward_of([rear, *chain]), None)
        if following is None or left_mm >= needed_mm:
            return chain, False
        chain.append(following)
        needed_mm = left_mm


def set_together(chain: Sequence[Sheet]) -> tuple[Line, ...]:
    """Clears the signals of consecutive routes."""
    # The test shunt for which a signal waits would stand in the route behind it.
    if any(sheet.strike for sheet in chain[1:]):
        return tuple(line for sheet in reversed(chain) for line in sheet.proceeding)
    return (*chain[0].cleared, *(line for sheet in chain[1:] for line in sheet.proceeding))
