"""Channel B never reads the table, so an error in it ends in a trip, not a proceed aspect."""

from dataclasses import replace

import pytest

from interlocking.core.program import Program
from simulator.engine.virtual import VirtualStation
from tests.stations import compiled


def single_errors(route):
    for section in route.sections:
        yield replace(route, sections=tuple(s for s in route.sections if s != section))
    for column in ("points", "flank"):
        entries = getattr(route, column)
        for name, position in entries.items():
            yield replace(route, **{column: {n: p for n, p in entries.items() if n != name}})
            yield replace(route, **{column: entries | {name: position.other}})


@pytest.mark.parametrize(
    ("name", "route"), [("halt", "A-A1"), ("halt", "B2-west"), ("central", "N2-east-1")]
)
def test_each_single_error_in_a_row_trips_before_anything_clears_or_moves(name, route):
    station, table, programs = compiled(name)
    row = table.routes[route]
    for wrong in single_errors(row):
        edited = replace(table, routes=table.routes | {route: wrong})
        stage = VirtualStation(
            station, table, programs=programs | {"a": Program("a", station, edited)}
        )
        assert stage.state == "working"
        stage.take(f"set {row.entry} {row.exit}")
        for _ in range(10):
            assert stage.world.signals[row.entry].aspect == "stop"
            assert not any(points.motor for points in stage.world.points.values())
            stage.run(1)
        assert stage.state == "protective", wrong
        assert stage.view()["cores"]["b"]["differing"]
