import numpy as np

from interlocking.core.indications import Indications
from interlocking.logic.variables import Variables
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table


def test_a_picture_reads_the_same_whichever_came_before_it():
    """Only the elements that have changed are read again, so every bit is flipped by itself."""
    station = load_station("central")
    assert station.areas and any(points.paired for points in station.points.values())
    routes = derive_table(station).keys
    following, afresh = (Indications(station, Variables(station, routes)) for _ in range(2))
    bits = np.zeros(8 * following.size, np.uint8)
    for at in np.random.default_rng(0).permutation(len(bits)):
        bits[at] = 1
        picture, afresh._last = np.packbits(bits).tobytes(), None
        assert following.decode(picture) == afresh.decode(picture), at
        bits[at] = 0
