import json
from pathlib import Path

import pytest

from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.station.plans import EQUIPPED, LOOP, edited


def test_json_has_the_published_keys(cli):
    status, out, _ = cli("table halt.yaml --json")
    assert status == 0
    assert json.loads(out)["routes"][0] == {
        "name": "H-HL",
        "kind": "train",
        "entry": "H",
        "exit": "HL",
        "sections": ["1S", "L"],
        "points": {"1": "reverse"},
        "flank": {},
        "protects": {},
        "conflicts": ["H-HM", "G-GL", "GM-west", "GL-west"],
        "fouling": [],
        "overlap": [],
        "overlap_points": {},
        "crossings": [],
        "approach": ["W"],
        "flank_space": [],
    }


def test_the_default_form_shows_names_as_typed(cli):
    Path("x.yaml").write_text(edited(LOOP, ("name: H,", "name: '[/b]',"), ("Halt", "'[/i]'")))
    status, out, _ = cli("table x.yaml")
    assert status == 0
    assert all(text in out for text in ("[/i]: control table", "[/b]-HL", "1S, L", "1:R"))


@pytest.mark.parametrize("form", ["json", "csv", "html"])
def test_a_file_s_suffix_chooses_the_form(cli, form):
    assert cli(f"table halt.yaml -o t.{form}")[:2] == (0, "")
    assert Path(f"t.{form}").read_bytes().decode() == cli(f"table halt.yaml --{form}")[1]


def test_a_csv_file_with_cyrillic_names_is_marked_for_spreadsheets(cli):
    cli("table loop -o t.csv")
    assert Path("t.csv").read_bytes().startswith(b"\xef\xbb\xbfname,")
    assert cli("check loop --table t.csv")[0] == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--csv --html", "exclude each other"),
        ("-o t.xlsx", "which form"),
        ("--csv -o ./halt.yaml", "overwrite the station"),
        ("-o nowhere/t.csv", "cannot write"),
        ("--csv -o .", "cannot write"),
    ],
)
def test_bad_options_lose_nothing(cli, options, cause):
    status, _, err = cli(f"table halt.yaml {options}")
    assert status == 2
    assert cause in err
    assert [path.read_text() for path in Path().iterdir()] == [LOOP]


def test_the_terminal_shows_a_column_only_if_some_route_has_it(cli):
    Path("equipped.yaml").write_text(EQUIPPED)
    out = cli("table equipped.yaml")[1]
    assert all(words in out for words in ("Fouling", "2S, E; 2:N", "Road"))
    assert "Overlap" not in cli("table halt.yaml")[1]
