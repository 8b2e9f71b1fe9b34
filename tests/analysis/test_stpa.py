import csv
import json

import pytest

from interlocking.analysis import stpa
from interlocking.analysis.bundled import examples
from tests.analysis.refusals import refusal, saved
from tests.cli.in_process import cli_fixture  # noqa: F401

CROSSING = """\
losses: {L1: A car is hit}
hazards: {H1: {text: The road is open to a train, losses: L1}}
controllers: [Keeper]
processes: [Barrier]
feedback: {name: Position, from: Barrier, to: Keeper}
actions:
  - name: Lower
    from: Keeper
    to: Barrier
    hazards: H1
    Not Given: {id: NO, when: When a train comes}
    wrongly given: {safe: Cars only wait}
    too-early-or-late: {id: U1, when: the train is near, cause: Asleep, constraint: Wake}
failures:
  Motor: {burnt: NO, seized: NO, slow: [U1, NO], noisy: }
  Cable: {burnt: NO, seized: NO, cut: NO, slow: [NO, U1]}
scenarios:
  - {name: Cut, unsafe: NO, modes: cut, outcome: HAZARD}
"""


def studied(folder, text=CROSSING):
    return stpa.study(stpa.read_structure(saved(folder, text)))


def test_every_kind_has_a_row_and_what_is_unsaid_is_drafted(tmp_path):
    missing, wrong, late, short = rows = studied(tmp_path).rows
    assert [row.kind for row in rows] == list(stpa.KINDS)
    assert [row.id for row in rows] == ["NO", "", "U1", "U2"]
    assert [row.verdict for row in rows] == ["unsafe", "safe", "unsafe", "open"]
    assert missing.constraint == "Keeper must give 'Lower' when a train comes"
    assert "feedback (Position), or the action is lost on its way to Barrier" in missing.cause
    assert wrong.context == "Cars only wait"
    assert (late.cause, late.constraint, late.drafted) == ("Asleep", "Wake", ())
    assert (short.hazards, short.drafted) == (("H1",), ("cause", "constraint"))


def test_identical_columns_merge_into_one_scenario(tmp_path):
    result = studied(tmp_path)
    modes = [column.modes for column in result.columns]
    assert modes == [("burnt", "seized"), ("slow",), ("noisy",), ("cut",)]
    assert [(each.name, each.unsafe, each.drafted) for each in result.scenarios] == [
        ("Cut", ("NO",), False),
        ("burnt or seized", ("NO",), True),
        ("slow", ("NO", "U1"), True),
    ]


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        ("feedback:", "#", "other blocks: from Barrier to Keeper."),
        ("[Barrier]", "[Barrier, Bell]", "No action or feedback touches: Bell."),
        ("{L1:", "{L2: Delay, L1:", "No hazard leads to: L2."),
        ("{H1:", "{H2: A car is trapped, H1:", "No unsafe action leads to: H2."),
        ("{safe: Cars only wait}", "{id: W, when: a car is under it}", "No scenario explains: W."),
    ],
)
def test_a_planted_gap_is_found(tmp_path, old, new, gap):
    unjudged, found = studied(tmp_path, CROSSING.replace(old, new)).gaps
    assert unjudged.startswith("Not yet judged")
    assert found.endswith(gap)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("losses: L1", "losses: L9", 2, "'L9' is not a loss"),
        ("[Barrier]", "[Barrier, Keeper]", 4, "'Keeper' is repeated"),
        ("to: Keeper", "to: Keper", 5, "Did you mean 'Keeper'?"),
        ("to: Barrier", "to: Keeper", 9, "to itself"),
        ("from: Keeper", "from: Ghost", 8, "is not a controller"),
        ("hazards: H1", "hazards: Н1", 10, "this Н is Cyrillic"),
        ("{safe: Cars only wait}", "{id: NO, when: ever}", 12, "'NO' is repeated"),
        ("{safe: Cars", "{when: ever, safe: Cars", 12, "takes no other key"),
        ("{safe: Cars", "{cause: Cars", 12, "has no context"),
        ("cut: NO", "cut: U7", 16, "'U7' is not the id"),
        ("cut: NO", "cut: NO, Noisy: NO", 16, "looks like 'noisy'"),
        ("modes: cut", "modes: cuts", 18, "Did you mean 'cut'?"),
        ("modes: cut", "file: gone.scenario", 18, "there is no file"),
        ("[Keeper]", str(list(range(13))), 3, "over 12 entries"),
        ("noisy: ", ", ".join(f"m{at}: NO" for at in range(60)), 14, "over 60 failure modes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_model_is_refused(tmp_path, old, new, line, words):
    found, message = refusal(studied, tmp_path, CROSSING.replace(old, new))
    assert found == line
    assert words in message


def test_the_bundled_scenarios_run_and_end_as_the_model_says(cli, tmp_path):
    assert cli("analyse examples stpa interlocking")[0] == 0
    result = json.loads(cli("analyse stpa interlocking.yaml --json")[1])
    assert (result["gaps"], [row for row in result["rows"] if row["drafted"]]) == ([], [])
    files = [each["file"] for each in result["scenarios"]]
    assert len(files) == len(list(examples("stpa")["interlocking"].with_suffix("").iterdir()))
    status, out, err = cli(f"simulate central {' '.join(files)} --json")
    assert status == 0, err
    outcomes = ["hazard" if run["hazards"] else "prevented" for run in json.loads(out)["scenarios"]]
    assert outcomes == [each["outcome"] for each in result["scenarios"]]


def test_a_run_catches_a_wrong_outcome_and_a_failed_step(cli, tmp_path):
    saved(tmp_path, "expect state working", "calm.scenario")
    saved(tmp_path, "expect state protective", "false.scenario")
    text = CROSSING.replace("modes: cut", "file: calm.scenario") + (
        "  - {name: Calm, unsafe: NO, file: calm.scenario, outcome: prevented}\n"
        "  - {name: False, unsafe: NO, file: false.scenario}\n"
    )
    saved(tmp_path, text)
    assert "nothing to run" in cli("analyse stpa model.yaml --run")[2]
    saved(tmp_path, text + "station: halt.yaml")
    status, out, _ = cli("analyse stpa model.yaml --run")
    assert status == 1
    assert "FAILED Cut: prevented\n  the model gives its outcome as 'hazard'" in out
    assert "passed Calm: prevented\nFAILED False: unknown\n  false.scenario:1" in out


def test_the_table_the_csv_and_the_figure(cli, tmp_path):
    saved(tmp_path, CROSSING)
    status, out, _ = cli("analyse stpa model.yaml --csv t.csv --figure f.svg")
    assert status == 0
    assert "gap: Not yet judged safe or unsafe: U2." in out
    rows = csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert [row["verdict"] for row in rows] == ["unsafe", "safe", "unsafe", "open"]
    assert "burnt, seized" in (tmp_path / "f.svg").read_text()
