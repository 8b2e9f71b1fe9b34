"""The architecture page against the code that it describes."""

import re
import tomllib

import pytest

from interlocking.core.standby.duties import CHANGES
from interlocking.core.states import TRANSITIONS
from tests.support import ROOT

PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")


def chart(table):
    arrows = {}
    for (before, event), after in table.items():
        arrows.setdefault((before, after), []).append(event)
    rows = [
        f"    {a.value} --> {b.value}: {', '.join(events)}" for (a, b), events in arrows.items()
    ]
    return "\n".join(["```mermaid", "stateDiagram-v2", *rows, "```"])


@pytest.mark.parametrize("table", [TRANSITIONS, CHANGES], ids=["core", "set"])
def test_the_state_charts_are_those_that_the_cores_run(table):
    assert chart(table) in PAGE, f"the page should have:\n{chart(table)}"


def test_the_packages_are_listed_in_the_order_that_lint_enforces():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    layers = project["tool"]["importlinter"]["contracts"][0]["layers"]
    packages = [layer for layer in layers if (ROOT / layer.replace(".", "/")).is_dir()]
    assert re.findall(r"^\| `(\w+\.\w+)` \|", PAGE, re.MULTILINE) == packages[::-1]


def test_every_file_that_it_names_exists():
    paths = re.findall(r"`((?:interlocking|simulator|station_configs|tests)/[^`]*)`", PAGE)
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []
