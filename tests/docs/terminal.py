"""Takes the manual's command lines in this process. Nothing is served, and no host is reached."""

import re
import shlex
import shutil
import socket
import subprocess
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pytest

from simulator.cli.main import main
from simulator.engine.live import settings
from tests.support import outside, program

SERVERS = {"run", "train", "replay", "core", "field", "workstation"}
# The shell runs these as they stand. They only make or edit a file in the folder.
TEXT_TOOLS = {"cat", "echo", "sed"}
# Other people's files, which a page tells the reader to fetch.
DOWNLOADS = {"drain.json": "data/ts2", "gretz-armainvilliers.json": "data/ts2"}
_ELSEWHERE = re.compile(r"0\.0\.0\.0|\.example\b|--scheduler")
_WHERE_WORK_BEGINS = {
    "campaign": "simulator.campaign.running.run_campaign",
    "safety-case": "simulator.cli.safety_case.proof_of",
    "prove": "simulator.cli.prove.proof_of",
    "hunt": "simulator.hunt.hunt",
    "accept": "simulator.commissioning.campaign.run_cases",
}


class Command(NamedTuple):
    text: str
    status: int
    shown: list[str]  # the lines of output that the page prints under it


class Checked(BaseException):
    """The command has accepted its input, and would now serve, or work for long."""


def commands(block):
    """Those of an `sh` block, or of a `console` block, where they follow a `$`."""
    found = []
    lines = iter(re.sub(r"\s*\\\n\s*", " ", block.text).splitlines())
    for line in lines:
        if block.language == "console" and not line.startswith("$ "):
            if line.strip() not in ("", "..."):
                found[-1].shown.append(line.strip())
            continue
        text, _, comment = f" {line.removeprefix('$ ')}".partition(" # ")
        if end := re.search(r"<<'(\w+)'$", text):
            text = "\n".join([text, *iter(lines.__next__, end[1]), end[1]])
        parts = [text] if end else text.split(" && ")
        status = int(stated[1]) if (stated := re.search(r"exit status (\d)", comment)) else 0
        found += [Command(part.strip(" ()&"), status, []) for part in parts if part.strip()]
    return found


class Terminal:
    def __init__(self, capsys):
        self._capsys = capsys

    def take(self, command, *, work=True):
        """Without `work`, a long command ends when it has checked its input."""
        if command.text.split()[0] in TEXT_TOOLS:
            subprocess.run([program("sh"), "-ec", command.text], check=True)
            return
        assert not _ELSEWHERE.search(command.text), "it names another host, so only parse it"
        words, target = shlex.split(command.text), None
        if words[-2:-1] == [">"]:
            *words, _, target = words
        with pytest.MonkeyPatch.context() as patch:
            while re.match(r"[A-Z_]+=", words[0]):
                patch.setenv(*words.pop(0).split("=", 1))
            assert words[0] == "interlocking", "it is not our command, nor listed as another's"
            _prepare(patch, words, work)
            self._capsys.readouterr()
            with suppress(Checked):
                with pytest.raises(SystemExit) as stop:
                    main([found for word in words[1:] for found in _expanded(word)])
                self._judge(command, stop.value.code, target)

    def _judge(self, command, status, target):
        out, err = self._capsys.readouterr()
        assert status == command.status, f"exit status {status}\n{err}{out[-2000:]}"
        printed = " ".join((out + err).split())
        for line in command.shown:
            assert " ".join(line.split()) in printed, f"it does not print '{line}':\n{out}"
        if target:
            Path(target).write_text(out, encoding="utf-8")


def _expanded(word):
    return sorted(map(str, Path().glob(word))) or [word] if "*" in word else [word]


def _prepare(patch, words, work):
    for name in DOWNLOADS.keys() & set(words):
        shutil.copy(outside(f"{DOWNLOADS[name]}/{name}"), name)
    patch.setenv("XDG_STATE_HOME", str(Path.cwd() / ".state"))
    patch.setattr("os.cpu_count", lambda: 1)  # each further worker would compile the station again
    patch.setattr(socket.socket, "connect", _no_connection)
    if words[1] == "broker":
        program("openssl")
    if words[1] in SERVERS:
        _stop_before_serving(patch)
    if not work:
        patch.setattr(_WHERE_WORK_BEGINS[words[1]], _stop)


def _stop_before_serving(patch):
    # A module that was first imported under the patches would keep them.
    for module in ("supervisor", "core", "field", "workstation"):
        import_module(f"simulator.engine.live.{module}")
    patch.setattr("simulator.engine.live.supervisor.Supervisor.start", _stop)
    patch.setattr("interlocking.link.loop.run_loop", _stop_loop)
    patch.setattr(settings, "listen", _listen_on_a_free_port)
    for name in (
        "probe.require_brokers",
        "supervisor.require_brokers",
        "process.set_up_logs",
        "stopping.on_stop_signal",
    ):
        patch.setattr(f"simulator.engine.live.{name}", lambda *_, **__: None)


def _stop(*_, **__):
    raise Checked


def _stop_loop(coroutine):
    coroutine.close()
    raise Checked


def _listen_on_a_free_port(host, port):
    assert host == "127.0.0.1", "an example that is run must keep to loopback"
    return socket.create_server((host, 0))


def _no_connection(_, address):
    raise AssertionError(f"the example tried to reach {address}")
