"""`interlocking train`"""

import json
import os
import re
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from simulator.engine.live.api_client import ApiClient
from simulator.training.records import Records, Result
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.live import COMMAND, is_running, until
from tests.training.classroom.lessons import TEXT, classroom


def test_the_list_gives_each_exercise_its_solution(cli):
    status, out, _ = cli("train --list --json")
    exercises = json.loads(out)["exercises"]
    assert (status, exercises[0]["name"]) == (0, "first-route")
    assert all(Path(one["solution"]).is_file() for one in exercises)


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("train frist-route", "Did you mean 'first-route'?"),
        ("train --seats 0", "--seats"),
        ("train --live --seats 9", "up to 8 seats"),
        ("train --live --restore a.save", "cannot be restored"),
        ("train --records --state-dir .", "there are no training records"),
    ],
)
def test_bad_input_is_told(cli, line, told):
    status, _, err = cli(line)
    assert (status, told in err) == (2, True), err


def test_records_show_progress_and_export_as_text(cli, tmp_path):
    records = Records(path := tmp_path / "records.sqlite")
    assert "Nobody has finished" in cli("train --records --state-dir .")[1]
    taken = [("a", "Оля", 40), ("b", "@cmd [red]", 70), ("c", "оля", 90), ("c", "оля", 10)]
    for key, name, score in taken:
        records.add(Result(key, 0, name, "drill", score, score > 50, 60, "", 0, "0", "l", 1), {})
    out = cli("train --records --state-dir .")[1]
    assert re.search(r"@cmd \[red\] +drill +yes +70 +70 *\nОля +drill +yes +90 +40 90", out)
    assert cli("train --export out.csv --state-dir .")[0] == 0
    lines = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    assert lines[0].startswith("finished,trainee,exercise,score,passed,")
    assert (len(lines), lines[2].split(",")[1:4]) == (4, ['"\'@cmd [red]"', '"drill"', "70"])
    assert cli("train --export records.sqlite --state-dir .")[0] == 2

    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 2")
    status, _, err = cli("train --records --state-dir .")
    assert (status, "have format 2" in err) == (2, True)
    path.write_text("notes")
    assert "cannot use the training records" in cli("train --records --state-dir .")[2]
    assert path.read_text() == "notes"


@pytest.mark.live
def test_a_live_lesson_has_processes_and_a_kill_loses_no_result(tmp_path):
    (tmp_path / "drill.yaml").write_text(TEXT, "utf-8")
    line = [*COMMAND, "train", "drill.yaml", "--live", "--port=0", "--state-dir=."]
    with subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            link = next(text for text in server.stdout if "?token=" in text)
            port, token = re.search(r":(\d+)/\?token=(\S+)", link).groups()
            api = ApiClient("127.0.0.1", int(port), token)
            until(lambda: api.state()["seat"]["phase"] != "loading")
            children = psutil.Process(server.pid).children()
            pids = {one["pid"] for one in api.state()["processes"].values()}
            assert len(pids - {os.getpid(), server.pid}) == 3
            assert api.command("set Н Н1").accepted
            until(lambda: "6001" in api.state().get("timetable", {}).get("states", ()))
            assert api._call("POST", "/api/training/clock", '{"paused": true}')[0] == 409
            assert api.command("hand-over").accepted
            until(lambda: api.state()["seat"]["recorded"])
        finally:
            server.kill()
    until(lambda: not any(map(is_running, children)))
    with classroom(tmp_path, None) as room:
        assert [result.exercise for result in room.records.results()] == ["drill"]
        assert room.lesson.token("dispatcher 1") == token
