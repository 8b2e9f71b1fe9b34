"""What the mutants are judged on: the rule suite's small stations, and a few more."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from tests.logic.bench import Bench, Channel, Design, design_of
from tests.logic.stations import BLOCK

# Two ways from a call-on signal meet in the last section, at a single line. A third ends in SPUR.
# west -WA- H> 1P ---- T ---- 2P east
#               \- 3P -------/
#                    \- K> -SPUR-]
FORKS = """
tracks:
  - {section: WA, ends: [west, a], length: 900}
  - {section: T, ends: [b, d], length: 300}
  - {section: SPUR, ends: [f, stop], length: 200}
points:
  - {name: 1, section: 1P, toe: a, normal: b, reverse: c}
  - {name: 2, section: 2P, toe: east, normal: d, reverse: e}
  - {name: 3, section: 3P, toe: c, normal: e, reverse: f}
signals:
  - {name: H, at: a, into: 1P, shunt: true, call_on: true}
  - {name: K, at: f, into: SPUR, kind: shunt}
ends: {west: line, east: line, stop: buffer}
single_lines: [east]
"""

# F calls on into one plain section, and shunt signal N stands in the route of block signal B1.
BUSY_BLOCK = BLOCK.replace(
    "into: T4}", "into: T4, call_on: true}\n  - {name: N, at: b, into: T2, kind: shunt}"
)


class Edited(NamedTuple):
    """A station whose control table lists one more conflict than its track plan gives."""

    text: str
    route: str
    rival: str


@cache
def design_for(layout):
    """A layout is the text of a station, or `Edited`."""
    if not isinstance(layout, Edited):
        return design_of(layout)
    plain = design_of(layout.text)
    route = plain.table.routes[layout.route]
    edited = replace(route, conflicts=(*route.conflicts, layout.rival))
    routes = {**plain.table.routes, route.name: edited}
    return Design(plain.station, replace(plain.table, routes=routes))


def bench_for(channel, layout, clean=True):
    bench = Bench(channel, layout.text if isinstance(layout, Edited) else layout, clean)
    if isinstance(layout, Edited):
        bench.channel = Channel(design_for(layout), channel, clean)
    return bench
