import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from functools import partial

import psutil
import pytest

from tests.campaign.halt import FORK
from tests.cli.in_process import cli_fixture
from tests.live import is_running, until

__all__ = ["cli_fixture"]

QUICK = "campaign fork.yaml --faults logic,link,field --sample 12"


@pytest.fixture(autouse=True)
def fork(tmp_path):
    (tmp_path / "fork.yaml").write_text(FORK)


def stored(folder):
    with closing(sqlite3.connect(folder / "results.sqlite", timeout=30)) as db:
        return db.execute("SELECT count(*) FROM results").fetchone()[0]


def test_a_campaign_reports_replays_and_is_not_overwritten(cli, tmp_path):
    status, out, _ = cli(f"{QUICK} -o out --jobs 1 --json")
    answer = json.loads(out)
    assert answer["injected"] == sum(answer["outcomes"].values()) == stored(tmp_path / "out") == 36
    assert status == (answer["outcomes"]["dangerous"] > 0)
    assert 0 < answer["coverage"] <= 1
    assert answer["digest"] in (tmp_path / "out" / "report.html").read_text()

    (tmp_path / "13.scenario").write_text(cli(f"{QUICK} -o out --scenario 13")[1])
    assert "fault link" in (tmp_path / "13.scenario").read_text()
    assert cli("simulate fork.yaml 13.scenario")[0] == 0
    for options, words in [
        ("", "finished results"),
        ("--seed 1", "another station, plan or version"),
        ("--scenario 99", "no result 99"),
    ]:
        status, _, err = cli(f"{QUICK} -o out {options}")
        assert (status, words in err, stored(tmp_path / "out")) == (2, True, 36)
    assert cli("campaign fork.yaml --faults data --sample 1 -o out --jobs 1 --force")[0] == 0
    assert stored(tmp_path / "out") == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--faults logik", "Did you mean 'logic'?"),
        ("--faults latent-second", "Add one"),
        ("--live --architecture 1oo1", "Leave out --live"),
        ("--faults standby", "Give --standby"),
        ("--standby --architecture 1oo1", "Leave out --standby"),
        ("--resume", "no campaign here"),
        ("--plan plan.yaml", "plan.yaml:2: "),
    ],
)
def test_wrong_input_is_refused_before_any_work(cli, tmp_path, options, words):
    (tmp_path / "plan.yaml").write_text("extra:\n  - fault logic a gate 99999 stuck-0\n")
    status, _, err = cli(f"campaign fork.yaml -o out {options}")
    assert (status, words in err, (tmp_path / "out").exists()) == (2, True, False)


def test_a_folder_with_other_files_is_refused(cli, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "notes.txt").write_text("mine")
    assert "not empty" in cli(f"{QUICK} -o out")[2]


@pytest.mark.live
def test_the_digest_is_the_same_after_a_kill_and_on_a_cluster_that_loses_a_worker(cli, tmp_path):
    distributed = pytest.importorskip("distributed")
    line = "campaign fork.yaml --faults logic,link --sample 25 --json"

    def start(options):
        words = [sys.executable, "-m", "simulator.cli", *f"{line} {options}".split()]
        return subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    with start("-o killed --jobs 2") as process:
        next(said for said in process.stderr if said.startswith("Logic faults"))
        workers = psutil.Process(process.pid).children()
        process.kill()
    until(lambda: not any(map(is_running, workers)))
    assert 0 < stored(tmp_path / "killed") < 50
    _, out, err = cli(f"{line} -o killed --jobs 1")
    assert "Resuming" in err

    cluster = partial(distributed.LocalCluster, host="127.0.0.1", dashboard_address=None)
    options = {"n_workers": 2, "threads_per_worker": 1, "worker_dashboard_address": None}
    with (
        cluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as running,
        start(f"-o spread --scheduler {running.scheduler_address}") as process,
    ):
        members = running.scheduler.workers
        busy = until(lambda: [one for one in list(members.values()) if one.processing], 60)
        psutil.Process(busy[0].pid).kill()
        spread, _ = process.communicate(timeout=120)
    assert json.loads(spread)["digest"] == json.loads(out)["digest"]


@pytest.mark.live
def test_a_sample_is_repeated_live(cli, tmp_path):
    (tmp_path / "plan.yaml").write_text("faults: [data]\nsample: 3\nlive: 1\n")
    status, out, _ = cli("campaign fork.yaml --plan plan.yaml -o out --jobs 1 --live --json")
    (check,) = json.loads(out)["live"]["checks"]
    assert (status, check["expected"], check["found"]) == (0, "protective", "protective")
