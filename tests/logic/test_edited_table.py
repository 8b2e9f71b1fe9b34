"""Channel A does what its control table says, also where that is stricter than the plan."""

from dataclasses import replace

from interlocking.station.table import derive_table
from tests.logic import bench
from tests.logic.stations import ROAD, station_of

UPPER, LOWER = "U-ue", "L-le"


def edited(monkeypatch, edit):
    station = station_of(ROAD)
    table = derive_table(station)
    edit(table.routes)
    monkeypatch.setattr(bench, "design_of", lambda _: bench.Design(station, table))
    return bench.Bench("a", ROAD)


def test_a_listed_conflict_bars_a_route_that_shares_nothing(monkeypatch):
    def edit(routes):
        routes[LOWER] = replace(routes[LOWER], conflicts=(*routes[LOWER].conflicts, UPPER))

    bench.Bench("a", ROAD).do("set U ue", "set L le")
    strict = edited(monkeypatch, edit)
    strict.do("set U ue")
    assert strict.refusal("set L le") == ("R2", "U")


def test_a_route_without_a_row_is_refused_and_the_others_work(monkeypatch):
    def edit(routes):
        routes[LOWER] = replace(routes[LOWER], sections=())

    short = edited(monkeypatch, edit)
    assert short.refusal("set L le") == ("R2", "L")
    short.clear_signal("set U ue")
