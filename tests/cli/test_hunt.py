import json
import re

from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.hunt.plans import HASTY


def test_a_finding_comes_with_a_scenario_that_simulate_repeats(cli, tmp_path):
    (tmp_path / "hasty.yaml").write_text(HASTY)
    status, out, _ = cli("hunt hasty.yaml --runs 250 --jobs 1 --json -o found")
    report = json.loads(out)
    assert (status, report["runs"]) == (1, 250) and report["hazards"]
    for hazard in report["hazards"]:
        assert (tmp_path / hazard["scenario_file"]).read_text() == hazard["scenario"]
        status, out, _ = cli(f"simulate hasty.yaml {hazard['scenario_file']} --json")
        assert status == 0 and hazard["text"] in out


def test_bad_input_is_refused(cli, tmp_path):
    (tmp_path / "taken").write_text("")
    for line, complaint in (
        ("hunt nowhere", "nowhere"),
        ("hunt loop --runs 0", "--runs"),
        ("hunt loop --seed -1", "--seed"),
        ("hunt loop -o taken", "cannot make the folder"),
    ):
        status, _, err = cli(line)
        assert status == 2 and complaint in err and "Traceback" not in err


def test_a_finding_is_shown_with_what_check_says_of_it(cli, tmp_path):
    (tmp_path / "hasty.yaml").write_text(HASTY)
    status, out, _ = cli("hunt hasty.yaml --runs 250 --jobs 1")
    assert status == 1 and "\n    cancel " in out
    assert re.search(r"check warns: delay cancel_train of signal [HW]: 6 s found", out)


def test_nothing_found(cli):
    status, out, _ = cli("hunt halt.yaml --runs 5")
    assert status == 0 and "no hazard in 5 runs" in out
