"""Each page is followed from top to bottom in an empty folder, as a reader would follow it.

A block that begins `# NAME.EXT` is saved under that name. A command must end with status 0, or with
the one that its comment states. Whatever is not run in full is named in this file.
"""

import fnmatch
import json
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from interlocking.analysis.fmeca import read_matrix
from interlocking.station.loader import load_station, table_of
from simulator.cli.schema import schema_text
from simulator.supervision.risk.figures import load_figures
from simulator.training.loader import load_exercise
from tests.cli.in_process import parse
from tests.docs.pages import PAGES, blocks, name_of
from tests.docs.terminal import Command, Terminal, commands

# How each page's commands begin, where they are not run in full.
NOT_OURS = {
    "README": ["make run", "make test", ". .venv/bin/activate"],
    "campaigns": ["pip install", "dask scheduler", "dask worker"],
    "hosts": ["cd broker", "mosquitto"],
    "http-api": ["curl"],
    "install": ["python -m pip"],  # tests/install does these
    "mutation": ["python -m tests.mutation", "make bench"],
    # tests/hosts/test_outside_line.py runs the example against Mosquitto.
    "wire-protocol": ["cd broker", "mosquitto", "python outside_line.py"],
}
PARSED_ONLY = {
    "campaigns": ["interlocking campaign junction -o results --scheduler"],
    "hosts": [
        "interlocking broker central -o signalbox --broker mqtts://signalbox.example",
        "interlocking broker central -o twin --standby --broker mqtts://one.example",
    ],
    # It needs the campaign of an earlier line.
    "safety-case": ["interlocking safety-case central -o mine --campaign"],
}
# Their input is checked, and they stop where the work would begin.
LONG = {
    "README": [
        "interlocking prove",
        "interlocking hunt",
        "interlocking campaign",
        "interlocking safety-case",
    ],
    "acceptance": ["interlocking accept central -o results"],
    "campaign-plan": ["interlocking campaign"],
    "campaigns": ["interlocking campaign central"],
    "safety-case": ["interlocking safety-case central"],
}


def _station_keys(path):
    """A part of a station names joints that it lacks, so only its keys and values can be judged."""
    schema = json.loads(schema_text("station")) | {"required": []}
    Draft202012Validator(schema).validate(yaml.safe_load(path.read_text("utf-8")))


def _further_event(path):
    night = Path("night.yaml")
    before = load_exercise("night.yaml")
    events = f"\nevents:\n{path.read_text('utf-8')}"
    night.write_text(night.read_text("utf-8").replace("\nevents:\n", events), "utf-8")
    assert len(load_exercise("night.yaml").events) == len(before.events) + 1


def _reliability(path):
    central = load_station("central")
    load_figures(path, central, table_of(central, "central"))


# What reads the examples that have no file name, in the order of their page.
READERS = {
    "analysis/ageing": ["interlocking analyse ageing {}"],
    "analysis/eta": ["interlocking analyse eta {}"],
    "analysis/fmeca": ["interlocking analyse fmeca {}", read_matrix],
    "analysis/fta": ["interlocking analyse fta {}"],
    "analysis/markov": ["interlocking analyse markov {}"],
    "analysis/sample": ["interlocking analyse sample {}"],
    "analysis/sil": ["interlocking analyse sil {}"],
    "analysis/stpa": ["interlocking analyse stpa {}"],
    "analysis/structure": ["interlocking analyse structure {}"],
    "exercises": [lambda path: load_exercise(str(path))],
    "faults": ["interlocking simulate central {}"],
    "proof": ["interlocking simulate central {} --table edited.csv"],
    "route-risk": [_reliability],
    "station-file": ["interlocking check {}", _station_keys, _station_keys],
    "timetables": ["interlocking check central --timetable {}"],
    "tutorial-class": [_further_event],
}
FILES = {"yaml", "csv", "scenario", "xml"}
LANGUAGES = {"sh", "console", "python", "json", "text", "mermaid", *FILES}


class Reader:
    def __init__(self, name, terminal):
        self._name, self._terminal = name, terminal
        self._readers = list(READERS.get(name, ()))
        self._unused = {
            start for table in (NOT_OURS, PARSED_ONLY, LONG) for start in table.get(name, ())
        }
        self._saved = set()

    def follow(self, page):
        for block in blocks(page):
            try:
                self._take(block)
            except Exception as error:
                raise AssertionError(f"{page.name}:{block.line}: {error}") from error
        assert not self._saved, f"no command reads {self._saved}"
        assert not self._unused and not self._readers, "the page has lost an example listed here"

    def _take(self, block):
        assert block.language in LANGUAGES, f"give the block one of {sorted(LANGUAGES)}"
        if block.language in ("sh", "console"):
            for command in commands(block):
                self._command(command)
        elif block.file_name:
            Path(block.file_name).write_text(block.text, encoding="utf-8")
            self._saved.add(block.file_name)
        elif block.language in FILES:
            self._read(block)
        elif block.language == "json":
            rest = block.text
            while rest := rest.strip():  # JSON Lines has several values
                rest = rest[json.JSONDecoder().raw_decode(rest)[1] :]
        elif block.language == "python":
            assert self._name == "python-api" or self._name.startswith("analysis/"), (
                "tests/api/test_page.py runs the Python of the API's and the methods' pages only"
            )

    def _read(self, block):
        assert self._readers, "begin the block with '# NAME.EXT', or give it a reader"
        path, reader = Path(f"example.{block.language}"), self._readers.pop(0)
        path.write_text(block.text, encoding="utf-8")
        if callable(reader):
            reader(path)
        else:
            self._command(Command(reader.format(path), 0, []))

    def _command(self, command):
        for word in command.text.split():
            self._saved -= set(fnmatch.filter(self._saved, word))
        try:
            if self._listed(command, PARSED_ONLY):
                parse(command.text)
            elif not self._listed(command, NOT_OURS):
                self._terminal.take(command, work=not self._listed(command, LONG))
        except Exception as error:
            raise AssertionError(f"{command.text}: {error}") from error

    def _listed(self, command, table):
        starts = {start for start in table.get(self._name, ()) if command.text.startswith(start)}
        self._unused -= starts
        return bool(starts)


@pytest.fixture
def terminal(tmp_path, monkeypatch, capsys):
    (folder := tmp_path / "empty").mkdir()
    monkeypatch.chdir(folder)
    return Terminal(capsys)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=name_of)
def test_a_reader_can_follow_the_page(page, terminal):
    Reader(name_of(page), terminal).follow(page)


def test_the_tutorials_and_references_are_run_in_full():
    references = ("tutorial-", "station-file", "steps", "rules", "wire-", "python-api", "analysis")
    assert [name for name in (*PARSED_ONLY, *LONG) if name.startswith(references)] == []


CHECK = "```\n```sh\ninterlocking check a.yaml"


@pytest.mark.parametrize(
    ("fence", "told"),
    [
        ("sh\ninterlocking check loop --svgg a.svg", "No such option"),
        ("sh\ninterlocking run loop --trafic auto", "No such option"),
        ("sh\ninterlocking run loop --timetable morning.csv", "exit status 2"),
        ("sh\ninterlocking core loop --role a --login lost.login", "exit status 2"),
        ("sh\ninterlocking check loop  # exit status 1", "exit status 0"),
        ("sh\ninterlocking run --host 0.0.0.0", "only parse it"),
        ("sh\ninterlocking check loop && ls", "not our command"),
        ("console\n$ interlocking check loop\nNo such words", "does not print"),
        (f"yaml\n# a.yaml\nformat: 1\nnmae: Halt\n{CHECK}", "unknown key 'nmae'"),
        ("yaml\n# a.yaml\nformat: 1", "no command reads"),
        ("yaml\nformat: 1", "give it a reader"),
        ('json\n{"a": 1,}', "Expecting"),
        ("python\nprint(1)", "runs the Python"),
        ("\ninterlocking check loop", "give the block one of"),
    ],
)
def test_a_planted_fault_is_caught(fence, told, terminal, tmp_path):
    page = tmp_path / "planted.md"
    page.write_text(f"# Title\n\n```{fence}\n```\n")
    with pytest.raises(AssertionError, match=told):
        Reader("planted", terminal).follow(page)
