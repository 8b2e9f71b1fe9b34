import pytest

from interlocking.station.advice import warnings_of
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from tests.station.plans import BALLOON, DIAMOND, LOOP, SCISSORS, edited


def warnings(text):
    station = parse_station(text)
    return warnings_of(station, derive_table(station))


def test_a_sound_station_has_none():
    assert warnings(LOOP) == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SCISSORS, "from 'ue' into 1S, X, against route U-de"),
        (DIAMOND, "line end 'ue' reaches section X"),
        (BALLOON, "has no routes"),
        (LOOP + "routes: [{entry: H, exit: HM}]", "no route starts at signals G, HM, HL, GM, GL"),
        (LOOP + "routes: [{entry: H, exit: HM}]", "points or diamonds in section 2S"),
        (edited(LOOP, ("name: HM,", "name: HM, automatic: true,")), "HM-east bars routes G-GL,"),
        (edited(LOOP, ("name: G,", "name: Н,")), "signals 'H', 'Н' differ only"),
        (LOOP + "timings: {settle: 1}", "'settle' time is 1 s"),
    ],
    ids=lambda value: value[-25:],
)
def test_each_warning_is_given_once(text, words):
    assert sum(words in warning for warning in warnings(text)) == 1
