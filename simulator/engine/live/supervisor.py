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
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import structlog

from interlocking.errors import InputError, Problem
from interlocking.link.client import Broker
from interlocking.link.topics import ROLES
from interlocking.station.plan import Station
from simulator.engine.live import settings
from simulator.engine.live.access import topic_rights
from simulator.engine.live.api_client import clients
from simulator.scenario.timetable import Shift, clock

# The first start on a machine compiles the kernels.
START_LIMIT_S = 180
# Longer than the partner takes to latch, so that a restart can never hide a core's death.
_RESTART_AFTER_S = 2.0
_MAX_DEATHS_A_MINUTE = 5
_STOP_LIMIT_S = 3.0
_POLL_S = 0.1

log = structlog.get_logger()


@dataclass(frozen=True)
class Launch:
    station: Station
    source: str  # the station's file or bundled name
    state_dir: Path
    table: Path | None = None
    broker: Broker | None = None  # None: start our own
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
    process: subprocess.Popen[bytes] | None = None
    deaths: list[float] = field(default_factory=list)

    def start(self, *extra: str) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", *self.arguments, *extra],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            # No child does linear algebra, and each would start a pool of threads for it.
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, **self.environment},
            # Ctrl-C then reaches us alone, and we stop the children in order.
            start_new_session=True,
        )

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
        if launch.broker:
            settings.require_broker(launch.broker, vacant_code=launch.station.code)
        port = settings.available_port(launch.host, launch.port)
        tokens = settings.role_tokens()
        self.clients = clients(launch.host, port, tokens)
        self.logins = _logins(launch, port)
        self._children = list(_children(launch, self.logins, port, tokens))

    def start(self) -> None:
        for child in self._children:
            # Only now is the field known to be new. A restarted core must hold (R10).
            child.start(*["--empty-field"] * child.name.startswith("core"))

    def await_ready(self, abandoned: Callable[[], bool] = lambda: False) -> dict[str, Any] | None:
        """The first view in which every process has spoken and the cores are past starting."""
        deadline, cause = time.monotonic() + START_LIMIT_S, "the workstation does not answer"
        while not abandoned():
            for child in self._children:
                if child.process and child.process.poll() is not None:
                    raise _failure(f"the {child.name} process ended while it was starting")
            with suppress(OSError):  # it is not listening yet
                view = self.clients["instructor"].state()
                cause = view["cause"]
                if view["state"] != "starting" and len(view["processes"]) >= len(ROLES) + 2:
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
                if now - child.deaths[-1] >= _RESTART_AFTER_S:
                    child.start()
            elif (status := child.process.poll()) is not None:
                child.let_go()
                child.process = None
                child.deaths = [death for death in child.deaths if now - death < 60] + [now]
                if len(child.deaths) > _MAX_DEATHS_A_MINUTE:
                    raise _failure(f"the {child.name} process keeps ending")
                log.warning(
                    "a process ended, and will be restarted", name=child.name, status=status
                )

    def stop(self) -> None:
        cores = [child for child in self._children if child.name.startswith("core")]
        # The cores go first, while there is still a broker to carry their farewell.
        for group in (cores, self._children):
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


def _logins(launch: Launch, port: int) -> dict[str, Broker]:
    names = topic_rights(launch.station)
    if launch.broker:
        return dict.fromkeys(names, launch.broker)
    own_port = port
    while own_port == port:
        own_port = settings.available_port("127.0.0.1")
    return {name: Broker("127.0.0.1", own_port, name, secrets.token_urlsafe(16)) for name in names}


def _children(
    launch: Launch, logins: dict[str, Broker], port: int, tokens: dict[str, str]
) -> Iterator[_Child]:
    if not launch.broker:
        rights = topic_rights(launch.station)
        accounts = {name: {"password": logins[name].password, **rights[name]} for name in rights}
        configuration = json.dumps({"port": logins["field"].port, "accounts": accounts})
        module = ["simulator.engine.live.broker"]
        yield _Child("broker", module, {settings.BROKER_SETTINGS: configuration})

    def child(name: str, command: str, *options: str, **environment: str) -> _Child:
        login = logins[name]
        if login.user:
            environment[settings.BROKER_USER] = login.user
            environment[settings.BROKER_PASSWORD] = login.password or ""
        source = f"./{launch.source}" if launch.source.startswith("-") else launch.source
        common = [f"--broker={login}", f"--state-dir={launch.state_dir}", "--supervised"]
        return _Child(name, ["simulator.cli", command, source, *common, *options], environment)

    table = [f"--table={launch.table}"] if launch.table else []
    yield child("core-a", "core", "--role=a", *table)
    yield child("core-b", "core", "--role=b")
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
