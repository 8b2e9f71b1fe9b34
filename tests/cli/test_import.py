import json
from pathlib import Path

import pytest

from interlocking.station.loader import load_station
from simulator.cli.main import main
from tests.station.ts2_builder import save, terminus


@pytest.fixture
def source(tmp_path):
    return save(terminus(1, points=4, diamonds=1, tracks=4), tmp_path)


@pytest.fixture
def output(tmp_path):
    return tmp_path / "town.yaml"


def run(*arguments):
    with pytest.raises(SystemExit) as caught:
        main(["import", *map(str, arguments)])
    return caught.value.code


def test_it_writes_a_station_and_tells_the_notes(source, output, capsys):
    assert run(source, "-o", output, "--code", 77) == 0
    printed = capsys.readouterr()
    assert load_station(output).code == 77
    assert "Made-up Town" in printed.out
    assert "note: Items that are joined to no signalled track" in printed.err
    assert "# - Items that are joined to no signalled track" in output.read_text(encoding="utf-8")


def test_json_has_the_counts_and_the_notes(source, output, capsys):
    assert run(source, "-o", output, "--json") == 0
    report = json.loads(capsys.readouterr().out)
    assert report["points"] == len(load_station(output).points)
    assert any("repeats route 1" in note for note in report["notes"])


def test_only_force_replaces_a_different_file(source, output, capsys):
    output.write_text("mine")
    assert run(source, "-o", output) == 2
    assert "--force" in capsys.readouterr().err
    assert output.read_text() == "mine"
    assert run(source, "-o", output, "--force") == 0
    assert run(source, "-o", output) == 0
    assert load_station(output).name == "Made-up Town"


def test_neither_the_source_nor_a_folder_is_ever_replaced(source):
    before = source.read_bytes()
    assert run(source, "-o", source, "--force") == 2
    assert run(source, "-o", source.parent, "--force") == 2
    assert source.read_bytes() == before


def test_bad_input_writes_nothing(source, output):
    source.write_text("{}")
    assert run(source, "-o", output) == 2
    assert not output.exists()


def test_a_failed_write_keeps_the_old_file(source, output, monkeypatch, capsys):
    def full(*_):
        raise OSError(28, "No space left on device")

    output.write_text("mine")
    monkeypatch.setattr(Path, "replace", full)
    assert run(source, "-o", output, "--force") == 2
    assert "No space left" in capsys.readouterr().err
    assert output.read_text() == "mine"
    assert set(output.parent.iterdir()) == {source, output}
