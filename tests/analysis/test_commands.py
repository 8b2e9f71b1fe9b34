"""What holds for every method's command."""

import json

import pytest

from interlocking.analysis.bundled import copy, examples, summary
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


@pytest.mark.parametrize("method", METHODS)
def test_a_figure_never_replaces_the_model(cli, tmp_path, method):
    model = copy(method, next(iter(examples(method))), tmp_path)[0].rename(tmp_path / "mine.svg")
    text = model.read_bytes()
    status, _, err = cli(f"analyse {method} mine.svg --figure ../{tmp_path.name}/mine.svg")
    assert (status, model.read_bytes()) == (2, text)
    assert "would replace an input" in err


def test_nor_is_a_file_replaced_that_the_model_only_names(cli, tmp_path):
    scenario = copy("stpa", "interlocking", tmp_path)[1].relative_to(tmp_path).as_posix()
    assert "would replace an input" in cli(f"analyse stpa interlocking.yaml --csv {scenario}")[2]
    copy("fta", "lamp", tmp_path)
    (tmp_path / "top.yaml").write_text("transfers: middle.yaml")
    (tmp_path / "middle.yaml").write_text("transfers: lamp.yaml")
    assert "would replace an input" in cli("analyse fta top.yaml --yaml middle.yaml")[2]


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
