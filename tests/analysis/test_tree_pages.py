"""The examples on the pages of the methods that are built on fault trees."""

import re
from pathlib import Path

import pytest

from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.support import ROOT


@pytest.mark.parametrize(("method", "printed"), [("fta", 1), ("eta", 1e-6), ("ageing", 23.0259)])
def test_the_examples_run(cli, capsys, method, printed):
    page = (ROOT / "docs" / "analysis" / f"{method}.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    Path("model.yaml").write_text(blocks["yaml"], encoding="utf-8")
    assert cli(f"analyse {method} model.yaml")[::2] == (0, "")
    exec(blocks["python"], {})
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(printed, rel=1e-5)
