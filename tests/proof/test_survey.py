"""The prover's own walks find what the control table has."""

import pytest

from interlocking.proof.survey import Survey
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from tests.logic.stations import SMALL, station_of


@pytest.mark.parametrize("name", [*SMALL, "central", "junction"])
def test_courses_match_the_derived_table(name):
    station = station_of(SMALL[name]) if name in SMALL else load_station(name)
    table = derive_table(station)
    for course in Survey(station, table.keys).courses.values():
        row = table.routes[course.name]
        assert (course.sections, course.overlap) == (row.sections, row.overlap)
        for role, column in (
            ("path", row.points),
            ("flank", row.flank),
            ("overlap", row.overlap_points),
        ):
            assert {n.points: n.position for n in course.needs if n.role == role} == column
