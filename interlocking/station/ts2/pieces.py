"""Lays the tracks, points, diamonds, signals and ends of the plan."""

from __future__ import annotations

from dataclasses import dataclass
from math import ceil, dist
from typing import Literal

from interlocking.station.geometry import between
from interlocking.station.plan import XY, Diamond, Points, Signal, Station, Track
from interlocking.station.ts2.crossings import Crossing
from interlocking.station.ts2.names import Names
from interlocking.station.ts2.network import (
    NEXT,
    PREVIOUS,
    REVERSE,
    Item,
    Kind,
    Network,
    Port,
    listing,
)
from interlocking.station.ts2.scenery import Canvas
from interlocking.station.ts2.sections import divide
from interlocking.station.ts2.signals import Roles
from interlocking.station.ts2.source import refuse
from interlocking.station.ts2.stretches import (
    CONNECTOR_M,
    Part,
    Stretch,
    find_stretches,
    halves,
    joined,
    parts_of,
    straightened,
)

# Points and diamonds have no length in TS2. They take theirs from the short track beside them.
POINTS_M = 30.0
MIN_TRACK_M = 10.0
MIN_SECTION_M = 25.0
# Track behind the outermost signal is often a token 1 m, but whole trains have to stand on it.
OFF_STAGE_M = 200.0
LEG_REACH = 10.0  # how far a leg or half an arm is drawn, in TS2's units


@dataclass(eq=False)
class _Joint:
    at: XY
    name: str = ""


class Layer:
    """Turns the network into a station with no routes."""

    def __init__(
        self,
        network: Network,
        roles: Roles,
        diamonds: list[Crossing],
        exits: set[Item],
        trains_m: dict[str, float],
    ) -> None:
        self._trains_m = trains_m
        self._network, self._roles, self._diamonds = network, roles, diamonds
        self._taken = Names()
        self.names = self._name_items()
        self._joints: dict[Port, _Joint] = {}
        self._twins: dict[Item, Item] = {}
        stretches = [s for s in find_stretches(network) if not self._share_post(s)]
        self._sections = divide(stretches, diamonds, self.names, exits | roles.line_ends)
        self._section_at: dict[Port, str] = {}
        self._speed_at: dict[Port, float] = {}
        self._tracks: list[tuple[str, _Joint, _Joint, Part]] = []
        self._lengthened: list[str] = []
        self.line_ends = roles.line_ends
        for stretch in stretches:
            if section := self._sections.of_stretch.get(stretch):
                self._lay_section(stretch, section)
            else:
                self._lay_lead(stretch)
        self.section_of = {
            line: self._section_at[stretch.ports[0]]
            for stretch in stretches
            for line in stretch.lines
        }

    def _name_items(self) -> dict[Item, str]:
        names = {}
        namespaces: dict[Kind, Names] = {"signal": self._taken, "points": Names()}
        for kind, taken in namespaces.items():
            # An id that stands in for a missing name must not take another item's real one.
            for item in sorted(self._network.of_kind(kind), key=lambda i: not i.source.name):
                name = item.source.name or item.id
                names[item] = taken.claim(name, f"{name[:12]}.{item.id}")
        for name in names.values():
            self._taken.reserve(name)
        for end in self._roles.buffers.values():
            name = end.source.name or end.id
            names[end] = self._taken.claim(name, f"{name[:12]}.buffer")
        counts = dict.fromkeys(("west", "east", "stub"), 0)
        for end in sorted(self._network.of_kind("end"), key=lambda end: end.centre[::-1]):
            if end not in names:
                inner = self._network.stretch(Port(end, PREVIOUS))[1].item
                side = "west" if end.centre[0] < inner.centre[0] else "east"
                side = side if end in self._roles.line_ends else "stub"
                counts[side] += 1
                names[end] = self._taken.claim(f"{side}{counts[side]}")
        return names

    def _share_post(self, stretch: Stretch) -> bool:
        """Puts two opposing signals on one joint if only a connector parts them."""
        (one, slot), (other, other_slot) = stretch.ports
        if stretch.kinds != {"signal"} or slot != other_slot or stretch.length_m > CONNECTOR_M:
            return False
        if one in self._twins or other in self._twins:
            return False
        self._twins |= {one: other, other: one}
        self._joints |= dict.fromkeys(one.ports + other.ports, _Joint(one.centre))
        other.centre = one.centre
        return True

    def _joint(self, port: Port, corners: list[XY]) -> _Joint:
        """The joint at a port, whose stretch is drawn along `corners`."""
        item = port.item
        if item.kind in ("points", "arm"):
            room = dist(corners[0], corners[1])
            reach = min(LEG_REACH, room, sum(map(dist, corners, corners[1:])) / 3)
            self._joints[port] = _Joint(between(corners[0], corners[1], room and reach / room))
        elif port not in self._joints:
            self._joints |= dict.fromkeys(item.ports, _Joint(item.centre))
        return self._joints[port]

    def _trim(self, stretch: Stretch, parts: list[Part]) -> tuple[_Joint, _Joint]:
        """Makes a stretch's two joints, and ends its drawn line at them."""
        start = self._joint(stretch.ports[0], parts[0].corners)
        finish = self._joint(stretch.ports[1], parts[-1].corners[::-1])
        parts[0].corners[0], parts[-1].corners[-1] = start.at, finish.at
        return start, finish

    def _lay_section(self, stretch: Stretch, section: str) -> None:
        parts = parts_of(self._network, stretch)
        ends = {item for item, _ in stretch.ports if item.kind == "end"}
        off_stage = "signal" in stretch.kinds and ends - set(self._roles.buffers.values())
        if ends & self._roles.line_ends or (off_stage and stretch.length_m < MIN_SECTION_M):
            least_m = OFF_STAGE_M
        else:
            least_m = MIN_SECTION_M
        if off_stage and not ends & self._roles.line_ends:
            trains_m = (self._trains_m.get(line.id, 0) for line in stretch.lines)
            least_m = max(least_m, ceil(max(trains_m, default=0)) + MIN_SECTION_M)
        if stretch.length_m < least_m:
            parts[0].length_m += least_m - stretch.length_m
            self._lengthened.append(f"{section} ({least_m:.0f} m)")
        start, finish = self._trim(stretch, parts)
        for part in parts:
            joint = finish if part is parts[-1] else _Joint(part.corners[-1])
            self._tracks.append((section, start, joint, part))
            start = joint
        for port, part in zip(stretch.ports, (parts[0], parts[-1]), strict=True):
            self._section_at[port], self._speed_at[port] = section, part.speed_kmh

    def _lay_lead(self, stretch: Stretch) -> None:
        """Short track beside points or a diamond, which lies in their sections."""
        part = joined(parts_of(self._network, stretch))
        owners = [s for item, _ in stretch.ports if (s := self._sections.of_item.get(item))]
        self._section_at |= dict(zip(stretch.ports, (owners[0], owners[-1]), strict=True))
        self._speed_at |= dict.fromkeys(stretch.ports, part.speed_kmh)
        part.length_m -= len(owners) * POINTS_M / 2
        if part.length_m < MIN_TRACK_M and self._absorb(stretch, part.corners):
            return
        part.length_m = max(part.length_m, MIN_TRACK_M)
        start, finish = self._trim(stretch, [part])
        if owners[0] == owners[-1]:
            self._tracks.append((owners[0], start, finish, part))
            return
        # The boundary is halfway, as far as can be from both lines.
        near, far = (Part(c, part.length_m / 2, part.speed_kmh) for c in halves(part.corners))
        middle = _Joint(far.corners[0])
        self._tracks += [(owners[0], start, middle, near), (owners[1], middle, finish, far)]

    def _absorb(self, stretch: Stretch, corners: list[XY]) -> bool:
        """Does without a track, if straight legs can draw the whole stretch."""
        if "end" in stretch.kinds or len(corners) > (2 if "signal" in stretch.kinds else 3):
            return False
        if "signal" in stretch.kinds:
            joint = self._joint(next(p for p in stretch.ports if p.item.kind == "signal"), corners)
        else:
            joint = _Joint(corners[1] if len(corners) == 3 else between(corners[0], corners[1]))
        self._joints |= dict.fromkeys(stretch.ports, joint)
        return True

    def station(
        self, title: str, code: int, pairs: dict[Item, Item], canvas: Canvas, notes: list[str]
    ) -> Station:
        if self._lengthened:
            notes.append(f"Very short sections are lengthened: {listing(self._lengthened)}.")
        if self._twins:
            twins = [f"{a.id} with {b.id}" for a, b in self._twins.items() if a.id < b.id]
            notes.append(
                "Opposing signals that stand together share a joint, so that routes may end there"
                f" from both sides at once: {listing(twins)}."
            )
        ends: dict[str, Literal["line", "buffer"]] = {}
        for end in sorted(self._network.of_kind("end"), key=lambda end: end.centre):
            self._joints[Port(end, PREVIOUS)].name = self.names[end]
            ends[self.names[end]] = "line" if end in self._roles.line_ends else "buffer"
        every = dict.fromkeys([*self._joints.values(), *(j for t in self._tracks for j in t[1:3])])
        joints = sorted(every, key=lambda joint: joint.at)
        for number, joint in enumerate((joint for joint in joints if not joint.name), 1):
            joint.name = self._taken.claim(f"j{number}")
        points = sorted(self._network.of_kind("points"), key=lambda item: item.centre)
        signals = sorted(self._network.of_kind("signal"), key=lambda item: item.centre)
        diagram = {joint.name: joint.at for joint in joints}
        diagram |= {self.names[item]: item.centre for item in points}
        tracks = sorted(self._tracks, key=lambda track: min(track[3].corners))
        return Station(
            title,
            code,
            tracks=tuple(self._track(*track, canvas) for track in tracks),
            points={self.names[item]: self._points(item, pairs.get(item)) for item in points},
            diamonds=tuple(self._diamond(arms) for arms in self._diamonds),
            signals={self.names[item]: self._signal(item) for item in signals},
            ends=ends,
            speed_kmh=self._network.speed_kmh,
            diagram={name: canvas.place(at) for name, at in diagram.items()},
        )

    def _joint_names(self, item: Item) -> list[str]:
        return [self._joints[port].name for port in item.ports]

    def _track(self, section: str, a: _Joint, b: _Joint, part: Part, canvas: Canvas) -> Track:
        bends = tuple(map(canvas.place, straightened(part.corners)[1:-1]))
        length_m = max(round(part.length_m), 1)
        return Track(section, (a.name, b.name), length_m, part.speed_kmh, bends)

    def _points(self, item: Item, partner: Item | None) -> Points:
        toe, normal, reverse = self._joint_names(item)
        return Points(
            self.names[item],
            self._sections.of_item[item],
            toe,
            normal,
            reverse,
            POINTS_M,
            paired=self.names[partner] if partner else None,
            speed_kmh=item.speed_kmh,
            reverse_speed_kmh=min(item.speed_kmh, self._speed_at[Port(item, REVERSE)]),
            ref=item.id,
        )

    def _diamond(self, arms: Crossing) -> Diamond:
        (a, b), (c, d) = map(self._joint_names, arms)
        speed_kmh = max(arm.speed_kmh for arm in arms)
        return Diamond(self._sections.of_item[arms[0]], ((a, b), (c, d)), POINTS_M, speed_kmh)

    def _signal(self, item: Item) -> Signal:
        # Between twins there is no track: that side's section is the one past the twin.
        behind, ahead = (
            self._section_at.get(port) or self._section_at[self._twins[item].ports[1 - port.slot]]
            for port in item.ports
        )
        if behind == ahead:
            raise refuse([f"{item} is on a loop too small to divide into sections"])
        kind: Literal["main", "shunt"] = "shunt" if item in self._roles.shunt_signals else "main"
        at = self._joints[Port(item, NEXT)].name
        return Signal(self.names[item], at, ahead, kind, ref=item.id)
