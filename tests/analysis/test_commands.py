"""What holds for every method's command."""

import json

import pytest

from interlocking.analysis.bundled import examples, summary
from simulator.cli.analyse import METHODS
from simulator.cli.analyse.output import print_json, print_table
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.support import ROOT


@pytest.mark.parametrize("method", METHODS)
def test_a_method_has_help_models_and_a_page(cli, method):
    status, out, _ = cli(f"analyse {method} --help")
    assert status == 0
    assert all(word in out for word in ("Example", f"analyse {method}", "--json", "--figure"))
    assert examples(method)
    assert all(map(summary, examples(method).values()))
    assert (ROOT / "docs" / "analysis" / f"{method}.md").exists()
    assert f"(analysis/{method}.md)" in (ROOT / "docs" / "analysis.md").read_text()


def test_with_no_model_the_bundled_ones_are_offered(cli):
    status, out, err = cli("analyse sample --json")
    assert status == 2
    assert "counts" in err
    assert json.loads(out)["errors"][0]["cause"] == "no model is named"
    assert "two-brokers" in cli("analyse examples")[1]
    assert "Did you mean 'fmeca'?" in cli("analyse examples fmea")[2]


def test_output_holds_no_markup_no_escape_and_no_infinity(capsys):
    print_table(["Name"], [["[red]a\x1b[2J"]])
    assert "[red]a\\x1b[2J" in capsys.readouterr().out
    print_json({"time": float("inf")})
    assert json.loads(capsys.readouterr().out) == {"format": 1, "time": None}
