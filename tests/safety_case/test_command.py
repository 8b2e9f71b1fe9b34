import json
import subprocess
import sys
from pathlib import Path

import pytest

from simulator.campaign.folder import new_heading
from simulator.campaign.plan import Plan
from simulator.campaign.store import open_store
from simulator.safety_case.assumptions import read_assumptions
from simulator.safety_case.report import routes
from tests.campaign.halt import FORK
from tests.campaign.made_up import campaign, fault
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.safety_case.made_up import BUNDLED, fork, sound
from tests.support import ROOT

STORED = "safety-case fork.yaml -o case --campaign stored"


@pytest.fixture(autouse=True)
def _station(cli, monkeypatch):
    Path("fork.yaml").write_text(FORK)
    monkeypatch.setattr(routes.fta, "to_svg", lambda _: "<svg></svg>")  # slow, and tested elsewhere


def store(*faults, **heading):
    Path("stored").mkdir()
    with open_store(Path("stored")) as results:
        own = new_heading(fork(), "fork.yaml", Plan())
        results.heading = own._replace(**{"finished": True, **heading})
        results.add(campaign(*faults)[1])
        results.commit()


def test_it_runs_its_own_campaign_and_goes_on_after_a_stop(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    line = "safety-case fork.yaml -o case --sample 2 --jobs 1 --json"
    with monkeypatch.context() as patch:
        patch.setattr("simulator.safety_case.report.write_case", interrupt)
        assert cli(line)[0] == 130
    status, out, err = cli(line)
    answer = json.loads(out)
    # So few trials can show nothing.
    assert (status, answer["claims"]["target"]["holds"]) == (1, False)
    assert answer["claims"]["proof"]["holds"] and answer["campaign"]["injected"]["value"] >= 14
    assert "Resuming" in err
    assert json.loads(Path("case/safety-case.json").read_text()) == answer
    assert cli("analyse fmeca case/fmeca.csv")[0] == 0
    status, _, err = cli(line)
    assert status == 2 and "--force" in err


def test_a_stored_campaign_and_the_users_own_rates(cli):
    store(*sound(300))
    status, out, _ = cli(STORED)
    assert status == 0 and "holds for this model" in out and not Path("case/campaign").exists()
    assert cli("safety-case --write-assumptions mine.yaml")[0] == 0
    assert read_assumptions(Path("mine.yaml")) == BUNDLED
    text = Path("mine.yaml").read_text().replace("logic: 8e-7", "logic: 200000 FIT")
    Path("mine.yaml").write_text(text)
    assert cli("safety-case --write-assumptions mine.yaml")[0] == 2
    status, out, _ = cli(f"{STORED} --assumptions mine.yaml --force")
    assert status == 1 and "FAILS  Every route meets the target" in out
    assert "The safety case does not hold" in Path("case/report.html").read_text()


def test_a_wrong_table_and_a_dangerous_fault_show_in_the_verdict(cli):
    store(*sound(300), fault("dangerous", family="data"))
    table = json.loads(cli("table fork.yaml --json")[1])
    table["routes"][0]["sections"].pop()
    Path("wrong.json").write_text(json.dumps(table))
    status, out, _ = cli(f"{STORED} --table wrong.json --json")
    answer = json.loads(out)
    failed = [key for key, claim in answer["claims"].items() if not claim["holds"]]
    assert (status, failed, answer["sil"]["value"]) == (1, ["proof", "single-faults", "sil"], 0)
    assert "It was edited" in Path("case/report.html").read_text()


@pytest.mark.parametrize(
    ("heading", "options", "cause"),
    [
        ({"station": "Halt", "station_digest": "0"}, "", "of the station 'Halt'"),
        ({"station_digest": "0"}, "", "another version of 'Fork'"),
        ({"architecture": "1oo1"}, "", "give just '--architecture 1oo1'"),
        ({}, "--no-self-test", "the case is for 2oo2D without self-tests"),
        ({}, "--standby", "the case is for 2oo2D with standby"),
        ({"finished": False}, "", "not finished"),
        ({}, "--campaign nowhere", "no results of a campaign"),
        ({}, "--sample 5", "--campaign and --sample exclude each other"),
        ({}, "-o stored --force", "holds a campaign"),
    ],
)
def test_a_campaign_that_does_not_fit_is_refused(cli, heading, options, cause):
    store(**heading)
    status, _, err = cli(f"{STORED} {options}")
    assert status == 2 and cause in err and not Path("case").exists()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("logic: 8e-7", "logic: -8e-7", "negative"),
        ("logic: 8e-7", "logic: 800", "200 FIT"),
        ("logic: 8e-7", "logik: 8e-7", "Did you mean 'logic'?"),
        ("common_cause: 1 %", "common_cause: 2", "above 1"),
        ("format: 1", "format: 2", "Upgrade"),
    ],
)
def test_a_wrong_assumption_is_refused_with_its_line(cli, old, new, cause):
    cli("safety-case --write-assumptions mine.yaml")
    text = Path("mine.yaml").read_text()
    Path("mine.yaml").write_text(text.replace(old, new))
    status, _, err = cli("safety-case fork.yaml -o case --assumptions mine.yaml")
    line = text[: text.index(old)].count("\n") + 1
    assert status == 2 and f"mine.yaml:{line}:" in err and cause in err


def test_help_has_examples_and_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "simulator.cli", "safety-case", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True, timeout=60)
    assert "interlocking safety-case central" in done.stdout
    assert not any(name in done.stderr for name in ("numba", "numpy", "scipy", "matplotlib"))
