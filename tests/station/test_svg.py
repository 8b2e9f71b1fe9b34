from itertools import combinations
from xml.etree import ElementTree

import pytest

from interlocking.station.loader import load_station, parse_station
from interlocking.station.svg import Mark, to_svg
from interlocking.station.svg_space import text_width
from tests.stations import HALT


@pytest.mark.parametrize("name", ["loop", "junction"])
def test_every_element_is_named_and_can_be_marked_and_no_names_collide(name):
    station = load_station(name)
    kinds = {
        "signal": station.signals,
        "points": station.points,
        "section": station.sections,
        "crossing": station.crossings,
        "end": station.ends,
    }
    marks = {(kind, one): Mark("square", "red") for kind, names in kinds.items() for one in names}
    root = ElementTree.fromstring(to_svg(station, marks))
    named = {title.text: text for title, _, text in root.findall(".//*[{*}title]")}
    assert {title: text.text for title, text in named.items()} == {" ".join(m): m[1] for m in marks}
    boxes = [(float(t.get("x")), float(t.get("y")), text_width(t.text, 12)) for t in named.values()]
    for (x1, y1, width1), (x2, y2, width2) in combinations(boxes, 2):
        assert abs(y1 - y2) > 10 or abs(x1 - x2) > (width1 + width2) / 2
    left, top, width, height = map(float, root.get("viewBox").split())
    assert all(left < x < left + width and top < y < top + height for x, y, _ in boxes)


def test_only_what_is_marked_has_a_mark():
    station = parse_station(HALT)
    assert "<title>" not in to_svg(station)
    drawn = to_svg(station, {("section", "SIDE"): Mark("triangle", "#123456", "a <long> way")})
    assert [title.text for title in ElementTree.fromstring(drawn).findall(".//{*}title")] == [
        "a <long> way"
    ]
    assert drawn.count('stroke="#123456"') == drawn.count('fill="#123456"') == 1
