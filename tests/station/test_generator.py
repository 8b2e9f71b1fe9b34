from functools import cache

import pytest

from interlocking.link.wiring import MAX_CONTROLLERS, Wiring
from interlocking.station.advice import warnings_of
from interlocking.station.generator import SMALLEST, generate, synthetic_station
from interlocking.station.layout import draw
from interlocking.station.loader import MAX_BYTES, parse_station
from interlocking.station.routes import MAX_ROUTES
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from tests.station.plans import problems_of
from tests.station.test_layout import clashes, crowded_signals, slopes


@cache
def loaded(controllers):
    station = parse_station(generate(controllers, seed=1))
    return station, derive_table(station)


@pytest.mark.parametrize("controllers", [SMALLEST, 16, 17, 44, 45, 300])
def test_a_station_is_of_the_size_asked_for_with_no_warning_and_a_clean_diagram(controllers):
    station, table = loaded(controllers)
    assert len(Wiring(station).elements) == controllers
    assert warnings_of(station, table) == []
    drawing = draw(station)
    assert slopes(station, drawing) <= {0, 1}
    assert not clashes(station, drawing) and not crowded_signals(station, drawing)


def test_a_large_one_has_everything():
    station, table = loaded(300)
    rows, signals = table.routes.values(), station.signals.values()
    assert station.diamonds and station.areas and station.single_lines
    assert any(points.paired for points in station.points.values())
    for column in ("flank", "fouling", "overlap_points", "crossings"):
        assert any(getattr(row, column) for row in rows), column
    for option in ("shunt", "call_on", "automatic"):
        assert any(getattr(signal, option) for signal in signals), option
    # No route is in the way of more than its own place and the next, so conflicts grow linearly.
    assert max(len(row.conflicts) for row in rows) < 60


def test_the_largest_is_within_the_limits():
    station = synthetic_station(MAX_CONTROLLERS)
    assert len(Wiring(station).elements) == MAX_CONTROLLERS
    assert MAX_CONTROLLERS / 4 < len(station.listed_routes) < MAX_ROUTES
    assert len(generate(300)) * MAX_CONTROLLERS / 300 < MAX_BYTES / 2


@pytest.mark.parametrize("controllers", [0, -1, MAX_CONTROLLERS + 1, 10**30])
def test_a_size_out_of_bounds_is_refused(controllers):
    assert problems_of(generate, controllers)[0].mend == "Ask for 5 to 4096."


def test_the_seed_decides():
    assert generate(90, 1) == generate(90, 1)
    assert synthetic_station(90, 1).signals != synthetic_station(90, 2).signals


def test_automatic_traffic_flows():
    stage = VirtualStation(*loaded(17))
    stage.traffic.mode = "auto"
    stage.run(4500)
    assert stage.traffic.summary()["completed"] and not stage.world.hazards
