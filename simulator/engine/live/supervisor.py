"""Starts a live station's processes, restarts any that die, and ends them all.

Each child watches its standard input. Closing that asks it to stop, and the system closes it if
the supervisor is killed, so no child outlives us.
"""

from __future__ import annotations

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import structlog

from interlocking.errors import InputError, Problem
from interlocking.link.topics import MAX_BROKERS, cores
from interlocking.station.plan import Station
from simulator.engine.live import settings
from simulator.engine.live.access import process_names, topic_rights
from simulator.engine.live.api_client import clients
from simulator.engine.live.logins import Wishes
from simulator.engine.live.probe import require_brokers
from simulator.scenario.timetable import Shift, clock

# The first start on a machine compiles the kernels.
START_LIMIT_S = 180
# Longer than the partner takes to latch, so that a restart can never hide a core's death.
_RESTART_AFTER_S = 2.0
_MAX_DEATHS_A_MINUTE = 5
_REST_S = 60.0
_STOP_LIMIT_S = 3.0
_POLL_S = 0.1

log = structlog.get_logger()


@dataclass(frozen=True)
class Launch:
    station: Station
    source: str  # the station's file or bundled name
    state_dir: Path
    table: Path | None = None
    wishes: Wishes = field(default_factory=Wishes)  # with no broker in them, we start our own
    host: str = "127.0.0.1"
    port: int = 0
    traffic: str = "off"
    seed: int = 0
    archive: Path | None = None
    keep_days: float = 0
    # The steps file of an attempt at an exercise. The caller is then the workstation.
    attempt: Path | None = None
    shift: Shift | None = None


@dataclass
class _Child:
    name: str
    arguments: list[str]
    environment: dict[str, str]
    spare: bool = False  # the station can do without it
    process: subprocess.Popen[bytes] | None = None
    deaths_s: list[float] = field(default_factory=list)
    due_s: float = 0  # when to start it again

    def start(self, *extra: str) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", *self.arguments, *extra],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            # No child does linear algebra, and each would start a pool of threads for it.
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, **self.environment},
            # Ctrl-C then reaches us alone, and we stop the children in order.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same on Windows
        )

    def tell(self, line: str) -> None:
        if self.process and self.process.stdin:
            with suppress(OSError):  # it has ended, and its successor will be told
                self.process.stdin.write(f"{line}\n".encode())

    def let_go(self) -> None:
        if self.process and self.process.stdin:
            self.process.stdin.close()

    def await_end(self, deadline: float) -> None:
        if self.process:
            try:
                self.process.wait(max(0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()


class Supervisor:
    def __init__(self, launch: Launch) -> None:
        station = launch.station
        ours = launch.wishes.hookup(station, "field")
        self._names = process_names(ours.standby)
        wishes = dict.fromkeys(self._names, launch.wishes)
        port = settings.available_port(launch.host, launch.port)
        self._brokers: list[_Child] = []
        if ours.brokers:
            require_brokers(ours.brokers, vacant_code=station.code)
        else:
            wishes, self._brokers = _embedded(station, launch.wishes, port)
        self.logins = {name: wishes[name].hookup(station, name).brokers for name in self._names}
        tokens = settings.role_tokens()
        self.clients = clients(launch.host, port, tokens)
        self._children = [*self._brokers, *_children(launch, wishes, ours.standby, port, tokens)]

    def start(self) -> None:
        for child in self._children:
            # Only now is the field known to be new. A restarted core must hold (R10).
            child.start(*["--empty-field"] * child.name.startswith("core"))
        self._tell_pids()

    def await_ready(self, abandoned: Callable[[], bool] = lambda: False) -> dict[str, Any] | None:
        """The first view in which every process has spoken and the cores are past starting.

        A standby set has joined by then, unless it is latched.
        """
        deadline, cause = time.monotonic() + START_LIMIT_S, "the workstation does not answer"
        while not abandoned():
            for child in self._children:
                if child.process and child.process.poll() is not None:
                    raise _failure(f"the {child.name} process ended while it was starting")
            with suppress(OSError):  # it is not listening yet
                view = self.clients["instructor"].state()
                cause = view["cause"]
                duties = {one["duty"] for one in view.get("sets", ())}
                settled = duties <= {"leading", "standby", "protective"}
                spoken = view["processes"].keys() >= set(self._names)
                if view["state"] != "starting" and spoken and (settled or "protective" in duties):
                    return view
            if time.monotonic() > deadline:
                raise _failure(f"the station did not start in {START_LIMIT_S} s: {cause}")
            time.sleep(_POLL_S)
        return None

    def watch(self) -> None:
        """Waits a moment, and looks after the children."""
        time.sleep(_POLL_S)
        now = time.monotonic()
        for child in self._children:
            if child.process is None:
                if now >= child.due_s:
                    child.start()
                    self._tell_pids()
            elif (status := child.process.poll()) is not None:
                child.let_go()
                child.process = None
                child.deaths_s = [at for at in child.deaths_s if now - at < 60] + [now]
                keeps_ending = len(child.deaths_s) > _MAX_DEATHS_A_MINUTE
                if keeps_ending and not child.spare:
                    raise _failure(f"the {child.name} process keeps ending")
                rest_s = _REST_S if keeps_ending else _RESTART_AFTER_S
                child.due_s = now + rest_s
                log.warning(
                    "a process ended, and will be restarted",
                    name=child.name,
                    status=status,
                    after_s=rest_s,
                )
                self._tell_pids()

    def _tell_pids(self) -> None:
        """Only the brokers': every other process tells the workstation its own."""
        pids = {child.name: child.process.pid for child in self._brokers if child.process}
        for child in self._children:
            if child.name == "workstation":
                child.tell(json.dumps(pids))

    def stop(self) -> None:
        first = [child for child in self._children if child.name.startswith("core")]
        # The cores go first, while the field hears their farewell, and the brokers go last.
        for group in (first, self._children[len(self._brokers) :], self._brokers):
            for child in group:
                child.let_go()
            deadline = time.monotonic() + _STOP_LIMIT_S
            for child in group:
                child.await_end(deadline)


@contextmanager
def supervised(launch: Launch) -> Iterator[Supervisor]:
    with settings.claim(launch.state_dir, "run"):
        supervisor = Supervisor(launch)
        try:
            supervisor.start()
            yield supervisor
        finally:
            supervisor.stop()


def _failure(cause: str) -> InputError:
    return InputError(Problem(cause, "See the messages above, and the logs in the state folder."))


def _embedded(
    station: Station, wishes: Wishes, panel_port: int
) -> tuple[dict[str, Wishes], list[_Child]]:
    """Brokers of our own, with a random password for each process."""
    standby = wishes.standby
    if wishes.outside_lines:
        mend = "Start one with 'interlocking broker', and give --login or --broker."
        raise InputError(Problem("outside controllers cannot reach the embedded broker", mend))
    ports = {panel_port: None}
    while len(ports) <= (MAX_BROKERS if standby else 1):
        ports[settings.available_port("127.0.0.1")] = None
    del ports[panel_port]
    rights = topic_rights(station, standby)
    passwords = {name: secrets.token_urlsafe(16) for name in rights}
    accounts = {name: {"password": passwords[name], **rights[name]} for name in rights}
    brokers = [
        _Child(
            f"broker-{number}",
            ["simulator.engine.live.broker"],
            {settings.BROKER_SETTINGS: json.dumps({"port": port, "accounts": accounts})},
            spare=standby,
        )
        for number, port in enumerate(ports)
    ]

    def with_brokers(name: str) -> Wishes:
        return replace(
            wishes, urls=[f"mqtt://{name}:{passwords[name]}@127.0.0.1:{n}" for n in ports]
        )

    return {name: with_brokers(name) for name in rights}, brokers


def _children(
    launch: Launch, wishes: dict[str, Wishes], standby: bool, port: int, tokens: dict[str, str]
) -> Iterator[_Child]:
    def child(name: str, command: str, *options: str, **environment: str) -> _Child:
        environment[settings.WISHES] = json.dumps(asdict(wishes[name]), default=str)
        source = f"./{launch.source}" if launch.source.startswith("-") else launch.source
        common = [f"--state-dir={launch.state_dir}", "--supervised"]
        arguments = ["simulator.cli", command, source, *common, *options]
        return _Child(name, arguments, environment, spare=standby and command == "core")

    table = [f"--table={launch.table}"] if launch.table else []
    for name, (role, _) in cores(standby).items():
        yield child(f"core-{name}", "core", f"--role={name}", *table * (role == "a"))
    trains = [f"--traffic={launch.traffic}", f"--seed={launch.seed}"]
    if shift := launch.shift:
        trains += [f"--timetable={shift.file}", f"--start={clock(shift.start_s)}"]
        trains += ["--ars"] * shift.ars
    trains += [f"--attempt={launch.attempt}"] if launch.attempt else []
    yield child("field", "field", *trains)
    if launch.attempt:
        return
    variables = {settings.TOKEN_VARIABLES[role]: token for role, token in tokens.items()}
    archive = f"--archive-file={launch.archive}" if launch.archive else "--no-archive"
    options = [f"--host={launch.host}", f"--port={port}", f"--retention={launch.keep_days}"]
    yield child("workstation", "workstation", *options, archive, *table, **variables)
