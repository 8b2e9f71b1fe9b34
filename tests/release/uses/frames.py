"""What goes over the wire while a station starts, throws points, changes sets and trips."""

from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.architecture import Architecture
from simulator.engine.virtual import VirtualStation
from tests.release.common import GIVEN
from tests.stations import plays

# No signal clears here, since the rules decide when it does and what it shows.
_STEPS = """
throw 1 reverse; occupy E; neighbour east open; fault signal X lamp-out red; wait 3.5
{change}; fault core a flip; wait 0.5
"""


def fork(**options):
    station = load_station(GIVEN / "fork.yaml")
    return VirtualStation(station, derive_table(station), **options)


def messages(standby):
    """Each topic with its payloads, in order."""
    stage, found = fork(architecture=Architecture(standby=standby)), {}

    def note(topic, payload):
        found.setdefault(topic, []).append(payload.hex())
        return [(topic, payload)]

    stage.network.tap = note
    plays(stage, _STEPS.format(change="changeover; wait 1" if standby else "wait 0"))
    if not standby:
        plays(stage, "repair core a; reset a trial; wait 0.5")
    return found


def public(found):
    """The topics that outside controllers use."""
    return {topic: sent for topic, sent in found.items() if "/line/" in topic or "notice" in topic}
