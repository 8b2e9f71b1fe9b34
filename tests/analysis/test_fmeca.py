import json
import math

import pytest

from interlocking.analysis import fmeca, fta
from interlocking.analysis.bundled import examples
from interlocking.analysis.fmeca import FailureMode
from tests.analysis.refusals import refusal, saved
from tests.cli.in_process import cli_fixture  # noqa: F401

MATRIX = fmeca.read_matrix()
SHEET = """\
Item;Failure mode;Effect;Severity;λ, FIT;Qty;α, %;β;K_D;K_E;t, years
Relay;Open;Stop;safe;2000;3;75;1;1,5;2;0,5
;Welded;Proceed;CATASTROPHIC;;;25;0,01;;;
Lamp;Out;Dark;Critical;50;;;;;;1
"""
OWN_MATRIX = """\
severities: [{name: Low}, {name: High, dangerous: yes}]
risks: [Fine, Bad]
frequencies:
  - {name: Often, from: 1e-6, risks: [fine, BAD]}
  - {name: Seldom, from: 0, risks: [Fine, Fine]}
"""


def ranked(folder, text=SHEET, matrix=MATRIX):
    return fmeca.rank(fmeca.read_worksheet(saved(folder, text, "sheet.csv")), matrix)


def test_criticality_is_the_product_of_its_factors(tmp_path):
    ranking = ranked(tmp_path)
    opened = 1 * 0.75 * 2 * 1.5 * (3 * 2e-6) * 4380 * 1e6
    welded = 0.01 * 0.25 * 2 * 1.5 * (3 * 2e-6) * 4380 * 1e6
    assert [each.row.mode for each in ranking.rows] == ["Open", "Out", "Welded"]
    assert [each.criticality for each in ranking.rows] == pytest.approx([opened, 438, welded])
    assert ranking.elements == pytest.approx({"Relay": opened + welded, "Lamp": 438})
    assert ranking.dangerous_rate == pytest.approx(4.5e-8 + 5e-8, abs=0)
    assert [(each.frequency, each.severity, each.risk) for each in ranking.rows] == [
        ("Occasional", "Marginal", "Undesirable"),
        ("Improbable", "Critical", "Tolerable"),
        ("Improbable", "Catastrophic", "Tolerable"),
    ]
    assert ranking.notes == ()


def test_a_rate_on_a_limit_is_in_the_band_above():
    row = FailureMode(element="a", mode="b", rate=1e-4 / 7, alpha=0.7, severity="Critical")
    assert fmeca.rank([row], MATRIX).rows[0].frequency == "Occasional"


def test_what_is_left_out_is_noted():
    row = FailureMode(element="Relay", mode="Open", rate=1e-6, alpha=0.6)
    unplaced, partial = fmeca.rank([row], MATRIX).notes
    assert "no severity" in unplaced
    assert "Relay (60%)" in partial


def test_the_users_matrix_decides_risk_and_danger(tmp_path):
    matrix = fmeca.read_matrix(saved(tmp_path, OWN_MATRIX))
    text = "element,mode,severity,rate,dangerous\na,x,high,2e-6,\nb,x,high,1e-7,no\nc,x,low,0,так"
    found = [(each.risk, each.dangerous) for each in ranked(tmp_path, text, matrix).rows]
    assert found == [("Bad", True), ("Fine", False), ("Fine", True)]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("0,01", "1,01", 3, "under 'beta', 1.01 is above 1"),
        ("50;", "-50;", 4, "negative"),
        (";25;", ";35;", 3, "add up to 1.1"),
        ("Critical", "Critcal", 4, "Did you mean 'Critical'?"),
        ("Welded;Proceed", "Open;Stop", 3, "is repeated"),
        ("Welded", "Open", 3, "two mode shares"),
        ("Critical;50", "Critical;", 4, "'rate' is missing"),
        ("FIT", "per week", 1, "unit"),
        (";;;;;;1", ";;;;;;0", 4, "under 'time', 0 is not above 0"),
    ],
)
def test_a_bad_worksheet_is_refused(tmp_path, old, new, line, words):
    found, message = refusal(ranked, tmp_path, SHEET.replace(old, new))
    assert found == line
    assert words in message


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("BAD", "Awful", 4, "'Awful' is not a risk"),
        ("fine, BAD", "fine", 4, "has 1 risks"),
        ("from: 0", "from: 1e-9", 3, "no frequency takes rates below 1e-09"),
        ("Seldom", "often", 5, "is repeated"),
    ],
)
def test_a_bad_matrix_is_refused(tmp_path, old, new, line, words):
    found, message = refusal(fmeca.read_matrix, saved(tmp_path, OWN_MATRIX.replace(old, new)))
    assert found == line
    assert words in message


def test_the_tree_holds_the_dangerous_rows_each_for_its_own_time(tmp_path):
    tree = fmeca.fault_tree(ranked(tmp_path))
    assert set(tree.events) == {"Relay: Welded", "Lamp: Out"}
    expected = -math.expm1(-4.5e-8 * 4380 - 5e-8 * 8760)
    assert fta.probability(tree) == pytest.approx(expected, rel=1e-9)


def test_rows_of_one_name_stay_apart_in_the_tree():
    alike = {"element": "a", "mode": "b", "rate": 1e-6, "dangerous": True}
    sheet = [FailureMode(**alike, effect=effect) for effect in ("a: b", "Dangerous failure")]
    tree = fmeca.fault_tree(fmeca.rank(sheet, MATRIX))
    assert fta.probability(tree) == pytest.approx(-math.expm1(-2e-6))


def test_there_is_no_tree_without_a_dangerous_row():
    ranking = fmeca.rank([FailureMode(element="a", mode="b", rate=1)], MATRIX)
    assert "no row is dangerous" in refusal(fmeca.fault_tree, ranking)[1]


def test_what_the_command_writes_can_be_read_again(cli, tmp_path):
    status, out, _ = cli("analyse fmeca station --json --csv r.csv --tree t.yaml --figure f.svg")
    result = json.loads(out)
    assert (status, result["format"]) == (0, 1)
    assert json.loads(cli("analyse fmeca r.csv --json")[1]) == result
    solved = fta.probability(fta.read_tree(tmp_path / "t.yaml"))
    assert solved == pytest.approx(-math.expm1(-result["dangerous_rate"] * 8760))
    assert "1. Track circuit: False occupancy" in (tmp_path / "f.svg").read_text()


def test_the_table_marks_dangerous_rows(cli):
    out = cli("analyse fmeca station --top 15")[1]
    assert "Track circuit: Stuck at clear *" in out
    assert "and 4 more" in out


def test_the_worksheet_is_never_replaced(cli, tmp_path):
    text = examples("fmeca")["station"].read_text()
    sheet = saved(tmp_path, text, "mine.csv")
    status, _, err = cli("analyse fmeca mine.csv --csv ./mine.csv")
    assert (status, sheet.read_text()) == (2, text)
    assert "would replace an input" in err
