"""Whole layouts, made up and real, against an independent walk of their routes."""

import json
from dataclasses import replace

import pytest

from interlocking.station.table import derive_table
from interlocking.station.ts2 import import_ts2
from tests.station.ts2_builder import save, terminus
from tests.station.ts2_check import ends_reached, faults
from tests.support import outside


@pytest.mark.parametrize("seed", [1, 2])
def test_a_large_terminus_keeps_every_route(tmp_path, seed):
    data = terminus(seed)
    station = import_ts2(save(data, tmp_path)).station
    assert len(station.points) >= 100
    assert len(station.diamonds) >= 20
    assert len(data["routes"]) > 100
    assert faults(data, station) == []


@pytest.mark.parametrize("seed", range(8))
def test_small_termini_keep_every_route(tmp_path, seed):
    data = terminus(seed, points=14, diamonds=3, tracks=4)
    assert faults(data, import_ts2(save(data, tmp_path)).station) == []


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    data = terminus(3, points=20, diamonds=4, tracks=4)
    return data, import_ts2(save(data, tmp_path_factory.mktemp("small")))


def test_the_order_of_keys_does_not_matter(small, tmp_path):
    data, imported = small
    turned = data | {key: dict(reversed(data[key].items())) for key in ("trackItems", "routes")}
    assert import_ts2(save(turned, tmp_path)).text == imported.text


def test_everything_has_a_place_in_the_diagram(small):
    station = small[1].station
    assert station.diagram.keys() == station.joints.keys() | station.points.keys()


def test_the_check_catches_a_lost_route(small):
    data, imported = small
    station = replace(imported.station, listed_routes=imported.station.listed_routes[1:])
    assert any("is missing" in fault for fault in faults(data, station))


def test_the_check_catches_points_with_their_legs_swapped(small):
    data, imported = small
    station = imported.station
    points = station.points[next(n for route in station.listed_routes for n in route.points)]
    swapped = replace(points, normal=points.reverse, reverse=points.normal, paired=None)
    unpaired = {name: replace(other, paired=None) for name, other in station.points.items()}
    station = replace(station, points=unpaired, listed_routes=None)
    assert faults(data, station) == []
    station = replace(station, points=unpaired | {points.name: swapped})
    assert any("is missing" in fault for fault in faults(data, station))


def test_the_check_catches_a_lost_diamond(small):
    data, imported = small
    items = data["trackItems"]
    platforms = [key for key, item in items.items() if item.get("trackCode")]
    crossed = items | {platforms[0]: items[platforms[0]] | {"conflictTiId": platforms[-1]}}
    found = faults(data | {"trackItems": crossed}, imported.station)
    assert any("share no section" in fault for fault in found)


def test_the_check_catches_a_section_over_two_lines(small):
    data, imported = small
    tracks = tuple(
        replace(track, section="TOWN-1") if track.section == "TOWN-4" else track
        for track in imported.station.tracks
    )
    found = faults(data, replace(imported.station, tracks=tracks))
    assert any("in parallel" in fault for fault in found)
    assert "section TOWN-1 is in parts" in found


@pytest.mark.parametrize(
    ("name", "routes", "points", "diamonds"),
    [("drain", 22, 9, 1), ("gretz-armainvilliers", 121, 50, 3), ("liverpool-st", 119, 104, 23)],
)
def test_real_layouts_keep_every_route(name, routes, points, diamonds):
    path = outside(f"data/ts2/{name}.json")
    data = json.loads(path.read_text(encoding="utf-8"))
    station = import_ts2(path).station
    assert len(data["routes"]) == routes
    assert (len(station.points), len(station.diamonds)) == (points, diamonds)
    assert faults(data, station) == []


def test_trains_can_run_right_through_gretz():
    station = import_ts2(outside("data/ts2/gretz-armainvilliers.json")).station
    assert set(station.line_ends) == {"west1", "west2", "east1", "east2"}
    assert ends_reached(station, "west1") >= {"east1", "808.buffer"}
    assert ends_reached(station, "west2") >= {"east1", "808.buffer"}
    assert ends_reached(station, "east2") >= {"west1", "west2"}
    table = derive_table(station)
    automatic = [row for row in table.routes.values() if station.signals[row.entry].automatic]
    assert len(automatic) == 10
    assert not any(row.conflicts for row in automatic)
    # From each end of the single line to Coulommiers, which is 14 km long.
    assert "802-65,1" in table.routes["723-61,6"].conflicts
