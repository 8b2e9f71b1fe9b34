import pytest

from interlocking.link.wiring import MAX_CONTROLLERS, Wiring
from interlocking.station import census
from interlocking.station.generator import generate
from interlocking.station.loader import parse_station
from tests.station.plans import problems_of


def test_a_station_past_the_limit_is_refused_before_the_rest_of_its_file_is_read():
    text = "signals:\n" + "- {}\n" * (MAX_CONTROLLERS + 1) + "- {}\n- [never closed\n"
    [problem] = problems_of(parse_station, text)
    assert problem.line == MAX_CONTROLLERS + 2
    assert problem.cause.endswith("the limit is 4096") and "two stations" in problem.mend


@pytest.mark.parametrize("controllers", [17, 120])
def test_the_count_is_that_of_the_lines(monkeypatch, controllers):
    text = generate(controllers, seed=1)
    monkeypatch.setattr(census, "MAX_CONTROLLERS", controllers)
    assert len(Wiring(parse_station(text)).elements) == controllers
    monkeypatch.setattr(census, "MAX_CONTROLLERS", controllers - 1)
    assert "too many controllers" in problems_of(parse_station, text)[0].cause
