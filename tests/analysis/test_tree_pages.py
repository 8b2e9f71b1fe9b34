"""The examples on the pages of the methods that are built on fault trees."""

import re

import pytest

from tests.support import ROOT


@pytest.mark.parametrize(("method", "printed"), [("fta", 1), ("eta", 1e-6), ("ageing", 23.0259)])
def test_the_python_example_prints_the_known_answer(capsys, method, printed):
    page = (ROOT / "docs" / "analysis" / f"{method}.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    exec(blocks["python"], {})
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(printed, rel=1e-5)
