import pytest

from interlocking.station.advice import warnings_of
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from tests.station.plans import BALLOON, DIAMOND, EQUIPPED, LOOP, SCISSORS, SIDING, edited

TRAPPED_SIDING = """\
  - {name: 3, section: 3S, toe: g, normal: c, reverse: x, paired: 4}
  - {name: 4, section: 4S, toe: yard, normal: stub, reverse: x}
"""


def warnings(text):
    station = parse_station(text)
    return warnings_of(station, derive_table(station))


def test_a_sound_station_has_none():
    assert warnings(LOOP) == warnings(edited(EQUIPPED, ("[L, M]}}", "[L]}}"))) == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SCISSORS, "from 'ue' into 1S, X, against route U-de"),
        (DIAMOND, "line end 'ue' reaches section X"),
        (EQUIPPED, "route G-GM conflicts with its onward route GM-west"),
        (
            edited(LOOP, ("reverse: c}", "reverse: c, fouling: {normal: [E]}}")),
            "'east' reaches section E",
        ),
        (
            edited(LOOP, ("name: H,", "name: H, approach: M,"))
            + "crossings: [{name: Road, sections: [M], strike_in: true}]",
            "route H-HM can never clear",
        ),
        (BALLOON, "has no routes"),
        (LOOP + "routes: [{entry: H, exit: HM}]", "no route starts at signals G, HM, HL, GM, GL"),
        (LOOP + "routes: [{entry: H, exit: HM}]", "points or diamonds in section 2S"),
        (edited(LOOP, ("name: HM,", "name: HM, automatic: true,")), "HM-east bars routes G-GL,"),
        (edited(LOOP, ("name: G,", "name: Н,")), "signals 'H', 'Н' differ only"),
        (
            edited(LOOP, ("name: HM,", "name: HM, automatic: true,"))
            + "crossings: [{name: Road, sections: [E]}]",
            "HM-east keeps crossing Road closed",
        ),
        (edited(LOOP, ("name: 1,", "name: 1, length: 2.7,")), "routes H-HM, GM-west would not"),
        (
            edited(
                SIDING,
                ("length: 900", "length: 2"),
                ("at: a, into: 1S, kind: shunt", "at: a, into: 1S"),
            ),
            "section W is so short",
        ),
        (
            edited(
                LOOP,
                ("  - {name: GL, at: c, into: 1S}\n", ""),
                ("[c, e]", "[g, e]"),
                ("east: line", "east: line, stub: buffer, yard: buffer"),
            ).replace("signals:", TRAPPED_SIDING + "signals:"),
            "opens trap points 4",
        ),
        (LOOP + "timings: {settle: 1}", "'settle' time is 1 s"),
    ],
    ids=lambda value: value[-25:],
)
def test_each_warning_is_given_once(text, words):
    assert sum(words in warning for warning in warnings(text)) == 1
