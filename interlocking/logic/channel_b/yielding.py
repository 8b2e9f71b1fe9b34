"""Makes train routes yield the flank points that would keep them apart for no other reason.

No pair is compared by itself. Each drive and section knows the routes that use it as the bits of
one number, so a route is compared with all the others at once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from interlocking.logic.channel_b.flanks import Flank, Lie, opposites


def settle_contests(flanks: Sequence[Flank]) -> None:
    while True:
        losses: dict[Flank, set[str]] = defaultdict(set)
        for flank, drive in (*_one_after_another(flanks), *_side_by_side(flanks)):
            losses[flank].add(drive)
        if not losses:
            return
        for flank, drives in losses.items():
            flank.give_up(drives)


def _one_after_another(flanks: Sequence[Flank]) -> Iterator[tuple[Flank, str]]:
    """The overlap of the route in rear is no need here, since the onward route can replace it."""
    barred_in_rear: dict[str, set[Lie]] = defaultdict(set)
    barred_ahead: dict[str, set[Lie]] = defaultdict(set)
    for each in flanks:
        barred_in_rear[each.key.entry] |= opposites(each.own | each.searched | each.overlap)
        barred_ahead[each.key.exit] |= opposites(each.own | each.searched)
    for each in flanks:
        yieldable = each.searched - each.own
        as_rear = yieldable & barred_in_rear[each.key.exit]
        as_onward = (yieldable - each.overlap) & barred_ahead[each.key.entry]
        yield from ((each, drive) for drive, _ in as_rear | as_onward)


def _side_by_side(flanks: Sequence[Flank]) -> Iterator[tuple[Flank, str]]:
    fixed = [each.own | each.overlap for each in flanks]
    yieldable = [each.searched - firm for each, firm in zip(flanks, fixed, strict=True)]
    on_track = _Users(each.track for each in flanks)
    insisting, asking = _Users(map(opposites, fixed)), _Users(map(opposites, yieldable))
    for each, firm, loose in zip(flanks, fixed, yieldable, strict=True):
        kept_apart = on_track.of(each.track) | insisting.of(firm | loose) | asking.of(firm)
        yield from ((each, lie[0]) for lie in loose if asking.of([lie]) & ~kept_apart)


class _Users:
    def __init__(self, uses: Iterable[Iterable[Hashable]]) -> None:
        """`uses` has, for each route in turn, what it is to be found under."""
        self._routes: dict[Hashable, int] = defaultdict(int)
        for index, things in enumerate(uses):
            for thing in things:
                self._routes[thing] |= 1 << index

    def of(self, things: Iterable[Hashable]) -> int:
        routes = 0
        for thing in things:
            routes |= self._routes[thing]
        return routes
