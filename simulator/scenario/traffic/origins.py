"""Where journeys begin, and which way each line is run."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from interlocking.station.plan import Points, Station
from simulator.field.network import Leg
from simulator.scenario.traffic.routemap import RouteMap

SHORTEST_TRAIN_M = 20.0
_BUFFER_ROOM_M = 10.0


@dataclass(frozen=True)
class Origin:
    end: str
    is_line: bool
    lead: tuple[Leg, ...]  # from the end to the first signal, beginning outside the plan
    signal: str
    room_m: float  # for a train


def find_origins(routes: RouteMap) -> tuple[list[Origin], set[str]]:
    """The origins, and the line ends by which no train should leave."""
    station = routes.railway.station
    found = [origin for end in station.ends if (origin := origin_at(routes, end))]
    # No route locks points that lie before the first signal, so such an end is a last resort.
    found = [o for o in found if not any(leg.points for leg in o.lead)] or found
    ways_in = {origin.end for origin in found}
    ways_out = {step.exit for steps in routes.usable_from.values() for step in steps}
    in_only: set[str] = set()
    out_only: set[str] = set()
    # Beside a one-way line lies the line for the other direction, even if it is signalled for both.
    for end in station.line_ends:
        if (end in ways_in) != (end in ways_out):
            beside = _line_beside(station, end)
            if beside in ways_in and beside in ways_out:
                (out_only if end in ways_in else in_only).add(beside)
    wrong_line = out_only - in_only
    return [origin for origin in found if origin.end not in wrong_line], in_only - out_only


def origin_at(routes: RouteMap, end: str) -> Origin | None:
    railway = routes.railway
    is_line = railway.station.ends[end] == "line"
    lead = []
    for leg in railway.onward_from(railway.network.inbound[end]):
        lead.append(leg)
        if leg.signal:
            room_m = sum(leg.length_m for leg in lead[0 if is_line else 1 :]) - _BUFFER_ROOM_M
            if room_m < SHORTEST_TRAIN_M or not routes.usable_from[leg.signal.name]:
                return None
            return Origin(end, is_line, tuple(lead), leg.signal.name, room_m)
    return None


def _line_beside(station: Station, end: str) -> str | None:
    """The line end on the same side of the station with the fewest points between the two."""
    queue, seen = deque([(end, False)]), {end}
    while queue:
        joint, turned = queue.popleft()
        if joint != end and turned and station.ends.get(joint) == "line":
            return joint
        for piece in station.joints[joint]:
            straight = [way.joint for way in piece.ways(joint)]
            for other in piece.joints:
                if other in seen:
                    continue
                if isinstance(piece, Points):
                    queue.append((other, turned or other not in straight))
                elif other in straight:
                    queue.appendleft((other, turned))
                else:
                    continue
                seen.add(other)
    return None
