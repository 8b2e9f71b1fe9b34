import json
from pathlib import Path
from xml.etree import ElementTree

from interlocking.station.loader import load_station
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.stations import HALT

SVG = "{http://www.w3.org/2000/svg}"


def texts_of(file):
    root = ElementTree.parse(file).getroot()
    assert {one.tag.removeprefix(SVG) for one in root.iter()} <= {
        *("svg", "title", "g", "path", "rect", "circle", "text", "tspan")
    }
    return {one.text for one in root.iter(f"{SVG}text")}


def test_the_file_names_every_element_and_explains_every_symbol(cli):
    status, out, _ = cli("check junction --svg junction.svg --json")
    assert status == 0 and json.loads(out)["name"] == "Junction"
    plan = load_station("junction")
    names = {plan.name, *plan.signals, *plan.points, *plan.sections, *plan.ends, *plan.crossings}
    assert names | {"platform", "level crossing", "buffer"} <= texts_of("junction.svg")


def test_names_stay_text_and_the_key_has_only_what_is_drawn(cli):
    text = HALT.replace("Halt", "'<script>&Ї'").replace("name: A1", "name: '<a/>'")
    Path("odd.yaml").write_text(text, encoding="utf-8")
    assert cli("check odd.yaml --svg odd.SVG")[1].endswith("Wrote odd.SVG\n")
    texts = texts_of("odd.SVG")
    assert {"<script>&Ї", "<a/>", "main signal"} <= texts and "platform" not in texts


def test_the_diagram_never_replaces_a_station(cli):
    before = Path("halt.yaml").read_bytes()
    status, _, err = cli("check --svg halt.yaml loop")
    assert (status, ".svg" in err, Path("halt.yaml").read_bytes()) == (2, True, before)
    status, _, err = cli("check halt.yaml --svg nowhere/halt.svg")
    assert status == 2 and "cannot write" in err
