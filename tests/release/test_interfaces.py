"""Commands, Python calls, HTTP routes, steps and frames work as they did in the first release."""

import pytest

from interlocking.core import messages
from interlocking.core.standby.messages import Bulletin
from interlocking.link.frame import Framer, set_of
from interlocking.link.node import decoded
from tests.cli.in_process import parse
from tests.release.common import broken, recorded
from tests.release.uses import commands, frames, http, python, steps

# These start servers or take long, and the live tests run them. Here they are only understood.
_LINK = "--broker mqtt://127.0.0.1:1883 --login l --ca ca.pem --standby --state-dir s"
_TRAINS = "--outside-line 0 --traffic auto --seed 1 --timetable t.yaml --start 7:00 --ars"
_PANEL = "--host 127.0.0.1 --port 0 --table t.csv --archive --no-archive --retention 1"
UNDERSTOOD = (
    f"run loop {_LINK} {_TRAINS} {_PANEL}",
    f"core loop --role a2 {_LINK} --table t.csv --empty-field",
    f"field loop {_LINK} {_TRAINS}",
    f"workstation loop {_LINK} {_PANEL}",
    "broker loop central -o b --ca ca.pem --force",
    "import a.ts2 -o a.yaml --timetable",
    "simulate loop a.scenario --live",
    "prove loop --table t.csv",
    "accept loop -o p --table t.csv",
    "campaign loop -o c --architecture 1oo1 --no-self-test --standby --scheduler tcp://h:1 --live",
    "campaign loop -o c --scenario 1",
    "safety-case loop -o c --architecture 1oo1 --no-self-test --standby --table t.csv --sample 1",
    "safety-case loop -o c --full --seed 1 --jobs 1 --timeout 9 --force",
    "replay a.sqlite --at 14:30 --port 0 --host 127.0.0.1",
    "train call-on --seats 2 --live --port 0 --host 127.0.0.1 --seed 1 --new --restore a.save",
    "analyse fta lamp --top a",
    "analyse sil logic-core --cheapest -o best.yaml --campaign c",
    "analyse stpa interlocking --run",
    *(f"analyse {m} a --time-limit 9 --memory-limit 900" for m in ("fta", "eta", "ageing")),
    *(f"analyse {m} a --figure a.svg" for m in ("eta", "markov", "sil", "fmeca", "crc", "sample")),
    *(f"analyse {m} a --figure a.svg" for m in ("structure", "ageing", "stpa")),
)


# The safety case takes long, so only the test of old campaigns makes it.
@pytest.mark.parametrize(
    "line", sorted({*commands.EXACT, *commands.SHAPED} - {commands.SAFETY_CASE})
)
def test_a_command_gives_what_it_gave(line, folder):
    then = recorded("commands")[line]
    assert broken(then, commands.use(line, folder)) == []


def test_every_option_is_still_there_and_is_used_here():
    assert broken(recorded("options"), commands.commands()) == []
    for line in UNDERSTOOD:
        assert parse(f"interlocking {line}") in recorded("options")
    lines = [f"interlocking {line} " for line in (*commands.EXACT, *commands.SHAPED, *UNDERSTOOD)]
    unused = [
        f"{name} {option}"
        for name, command in recorded("options").items()
        for option in command["options"]
        if option not in ("-o", "-t", "--output")  # a line has only one spelling of these
        and not any(line.startswith(f"{name} ") and f" {option} " in line for line in lines)
    ]
    assert unused == []


def test_the_python_api_takes_what_it_took():
    then = recorded("python")["signatures"]
    assert broken(then, {name: python.signature(name) for name in then}) == []


def test_the_python_api_gives_what_it_gave(tmp_path):
    now = {
        "examples": {
            name: [text, python.printed(text)]
            for name, (text, _) in recorded("python")["examples"].items()
        },
        "simulation": python.simulation(),
        "archive": python.archive(tmp_path),
        "analysis": python.analysis(tmp_path),
    }
    assert broken({key: recorded("python")[key] for key in now}, now) == []


async def test_the_http_routes_of_a_station_answer_as_they_did(tmp_path):
    then = recorded("http")["station"]
    assert broken(then, await http.station(tmp_path)) == []
    called = {f"/api/{name.split()[2].partition('?')[0]}" for name in then if " " in name}
    assert {path for path in then["routes"] if path.startswith("/api")} <= called


async def test_the_http_routes_of_a_replay_and_a_class_answer_as_they_did(folder, tmp_path):
    assert broken(recorded("http")["replay"], await http.replay(folder / "own.sqlite")) == []
    assert broken(recorded("http")["classroom"], await http.classroom(tmp_path)) == []


def test_every_form_of_step_is_read_and_answered_as_it_was():
    then = recorded("steps")
    now = {
        line: {"read": steps.read(line), "passes": "passes" in found and steps.passes(line)}
        for line, found in then.items()
    }
    assert broken(then, now) == []


@pytest.mark.parametrize("name", ["single", "standby"])
def test_outside_controllers_get_the_same_bytes(name):
    then = frames.public(recorded("frames")[name])
    assert len(then) == 5
    assert frames.public(frames.messages(standby=name == "standby")) == then


def test_every_sealed_message_is_still_understood():
    kinds = messages.Kind
    models = {
        kinds.GREETING: messages.Greeting,
        kinds.VALUES: messages.Values,
        kinds.NOTICE: messages.Notice,
        kinds.REQUEST: messages.Request,
        kinds.REPLY: messages.Reply,
        kinds.BULLETIN: Bulletin,
    }
    readers = {
        kinds.ALIGN: lambda body: messages.Align.unpack(body, 10),
        kinds.COMPARE: messages.Compare.unpack,
        kinds.REPORT: messages.Report.unpack,
    }
    seen = set()
    for topic, payload in _sealed():
        _, kind, body = Framer(9, set_of(payload)).unseal(topic, payload)
        assert decoded(models[kind], body) if kind in models else readers[kind](body)
        seen.add(kind)
    assert seen == set(range(1, 10))


def _sealed():
    for run in recorded("frames").values():
        for topic in run.keys() - {topic for topic in run if "/line/" in topic}:
            yield from ((topic, bytes.fromhex(payload)) for payload in run[topic])


@pytest.mark.parametrize(
    ("now", "told"),
    [
        ({"a": 1, "b": [True], "more": 0}, []),
        ({"b": [True]}, ["/a is gone"]),
        ({"a": "1", "b": [1]}, ["/a was 1, and is '1'", "/b/0 was True, and is 1"]),
        ({"a": 1, "b": []}, ["/b was [True], and is []"]),
    ],
)
def test_only_an_added_key_passes_for_the_same(now, told):
    assert broken({"a": 1, "b": [True]}, now) == told
