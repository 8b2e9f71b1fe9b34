"""What the files of the first release leave out: its equations and its list of variables.

Its archives and saves have format 1, and hold neither. The equations of the stations that it
bundled are kept here as data. For any other station only the list of variables is known.
"""

from __future__ import annotations

from functools import cache
from importlib import resources
from typing import NamedTuple

from interlocking.station.loader import load_station
from interlocking.station.plan import Station
from simulator.supervision.archive.equations import Equations


class _Bundled(NamedTuple):
    name: str
    code: int
    digest: str
    seal: int  # of its plan in an archive, with the derived table


_BUNDLED = (
    _Bundled("loop", 2101, "b5093a72627bae6c", 0xA9D967EC),
    _Bundled("junction", 2103, "9a151a8152af1d81", 0xC037DEB8),
    _Bundled("central", 2102, "f9599d7eb8e56afe", 0x3EAE0BB3),
)


def equations_by_seal(seal: int) -> Equations | None:
    """Those that the first release compiled from an archive's plan."""
    return next((_equations(one.name) for one in _BUNDLED if one.seal == seal), None)


def equations_by_station(station: Station) -> Equations | None:
    """Those of a bundled station, whether it is given as it was then or as it is now."""
    for one in _BUNDLED:
        if station.code == one.code and station.digest in _digests(one):
            return _equations(one.name)
    return None


def _digests(bundled: _Bundled) -> tuple[str, str]:
    return bundled.digest, load_station(bundled.name).digest


@cache
def _equations(name: str) -> Equations:
    return Equations.unpack(resources.files(__package__).joinpath(f"{name}.zlib").read_bytes())
