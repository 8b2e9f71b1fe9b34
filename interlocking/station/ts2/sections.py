"""Divides the track into detection sections, which TS2 does not have."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.station.ts2.crossings import Crossing
from interlocking.station.ts2.names import Names
from interlocking.station.ts2.network import PREVIOUS, Item
from interlocking.station.ts2.stretches import Stretch

MAX_POINTS_IN_SECTION = 3
# Plain track beside points gets a section of its own from these lengths on.
BERTH_M = 50.0  # before a signal or an end, where vehicles stand
RUNNING_M = 150.0  # elsewhere


@dataclass(frozen=True)
class Sections:
    of_item: dict[Item, str]  # points and arms
    of_stretch: dict[Stretch, str]  # a stretch that is not here belongs to its neighbours


def divide(
    stretches: list[Stretch], diamonds: list[Crossing], names: dict[Item, str], exits: set[Item]
) -> Sections:
    """`names` has the signals, points and ends; `exits` are ends that need a berth before them."""
    groups = _group_points(stretches)
    taken = Names()
    of_item: dict[Item, str] = {}
    for item, group in groups.items():
        if item not in of_item:
            members = sorted(names[points] for points in group)
            name = taken.claim("P" + "-".join(dict.fromkeys((members[0], members[-1]))))
            of_item |= dict.fromkeys(group, name)
    for number, arms in enumerate(sorted(diamonds, key=lambda arms: arms[0].centre), 1):
        of_item |= dict.fromkeys(arms, taken.claim(f"X{number}"))
    plain = [stretch for stretch in stretches if _stands_alone(stretch, exits)]
    # Track between signals claims first, so that a platform gets its name before its approach.
    plain.sort(key=_is_lead)
    return Sections(of_item, {s: taken.claim(*_wishes(s, names)) for s in plain})


def _is_lead(stretch: Stretch) -> bool:
    return bool(stretch.kinds & {"points", "arm"})


def _group_points(stretches: list[Stretch]) -> dict[Item, list[Item]]:
    """Points share a section only where one's toe leads to the other.

    Every movement over such a group passes one and the same toe, so no two could run in parallel,
    and none can come back to the group.
    """
    groups = {item: [item] for s in stretches for item, _ in s.ports if item.kind == "points"}
    for stretch in sorted(stretches, key=lambda stretch: stretch.length_m):
        one, other = stretch.ports
        close = stretch.kinds == {"points"} and stretch.length_m < RUNNING_M
        if close and PREVIOUS in (one.slot, other.slot) and other.item not in groups[one.item]:
            group = groups[one.item] + groups[other.item]
            if len(group) <= MAX_POINTS_IN_SECTION:
                groups |= dict.fromkeys(group, group)
    return groups


def _stands_alone(stretch: Stretch, exits: set[Item]) -> bool:
    one, other = stretch.ports
    if not _is_lead(stretch) or one.item in exits or other.item in exits or one.item is other.item:
        return True
    berth = any(item.kind in ("signal", "end") and slot == PREVIOUS for item, slot in stretch.ports)
    return stretch.length_m >= (BERTH_M if berth else RUNNING_M)


def _wishes(stretch: Stretch, names: dict[Item, str]) -> list[str]:
    """The place and track, if the source gives them; else what the section leads up to."""
    lines = sorted(stretch.lines, key=lambda line: -line.length_m)
    tracks = [
        f"{line.source.place_code}-{line.source.track_code}"
        for line in lines
        if line.source.place_code and line.source.track_code
    ]
    ahead = sorted(
        (port for port in stretch.ports if port.item in names),
        key=lambda port: (port.item.kind == "points", port.slot, port.item.kind == "end"),
    )
    return [*tracks[:1], *(f"T{names[item]}" for item, _ in ahead), *([] if ahead else ["T"])]
