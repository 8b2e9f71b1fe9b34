"""What live processes need from their surroundings: secrets, a state folder, a port, a broker."""

from __future__ import annotations

import asyncio
import os
import re
import secrets
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import aiomqtt
from filelock import FileLock, Timeout
from platformdirs import user_state_path

from interlocking.errors import InputError, Problem
from interlocking.link.client import Broker
from interlocking.link.topics import ROLES, Topics

DEFAULT_PORT = 8421
DEFAULT_KEEP_DAYS = 30
# Secrets travel in the environment, since anyone can read a command line.
BROKER_USER = "INTERLOCKING_BROKER_USER"
BROKER_PASSWORD = "INTERLOCKING_BROKER_PASSWORD"
BROKER_SETTINGS = "INTERLOCKING_BROKER_SETTINGS"
TOKEN_VARIABLES = {
    "instructor": "INTERLOCKING_TOKEN",
    "dispatcher": "INTERLOCKING_DISPATCHER_TOKEN",
    "technician": "INTERLOCKING_TECHNICIAN_TOKEN",
}

_LISTEN_S = 0.4  # a running core reports four times in this


def role_tokens() -> dict[str, str]:
    tokens: dict[str, str] = {}
    for role, variable in TOKEN_VARIABLES.items():
        token = os.environ.get(variable) or secrets.token_urlsafe(16)
        if not re.fullmatch(r"[!-~]+", token) or token in tokens.values():
            mend = "Use ASCII without spaces, and a different token for each role."
            raise InputError(Problem(f"{variable} cannot serve as a token", mend))
        tokens[role] = token
    return tokens


def broker_at(url: str) -> Broker:
    broker = Broker.parse(url)
    if broker.user:
        return broker
    return replace(
        broker, user=os.environ.get(BROKER_USER), password=os.environ.get(BROKER_PASSWORD)
    )


def require_broker(broker: Broker, vacant_code: int | None = None) -> None:
    """The broker answers; and no station with `vacant_code` is running on it."""

    async def listen() -> bool:
        async with broker.client() as client:
            if vacant_code is None:
                return False
            await client.subscribe([(Topics(vacant_code).report(role), 0) for role in ROLES])
            try:
                async with asyncio.timeout(_LISTEN_S):
                    async for message in client.messages:
                        if not message.retain:
                            break
            except TimeoutError:
                return False
            return True

    try:
        occupied = asyncio.run(listen())
    except aiomqtt.MqttCodeError as error:
        mend = f"Set {BROKER_USER} and {BROKER_PASSWORD}."
        raise InputError(Problem(f"the broker at {broker} refused us: {error}", mend)) from error
    except aiomqtt.MqttError as error:
        mend = "Start the broker or check its address; 'run' without --broker uses its own."
        raise InputError(Problem(f"no MQTT broker answers at {broker}: {error}", mend)) from error
    if occupied:
        cause = f"a station with code {vacant_code} is already running on {broker}"
        raise InputError(Problem(cause, "Stop it, or give this station another code."))


def default_state_dir(code: int) -> Path:
    return user_state_path("interlocking") / f"station-{code}"


@contextmanager
def claim(state_dir: Path, owner: str, patience_s: float = 0) -> Iterator[None]:
    """Keeps a second `owner` out of the state folder. The claim ends with the process."""
    lock = FileLock(state_dir / f"{owner}.lock", timeout=patience_s)
    try:
        state_dir.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=state_dir).close()
        lock.acquire()
    except Timeout as error:
        cause = f"the state folder is already in use by another '{owner}'"
        mend = "Stop that one, or choose another folder with --state-dir."
        raise InputError(Problem(cause, mend, str(state_dir))) from error
    except OSError as error:
        cause = f"cannot write the state folder: {error.strerror}"
        mend = "Name a folder that you may write to with --state-dir."
        raise InputError(Problem(cause, mend, str(state_dir))) from error
    try:
        yield
    finally:
        lock.release()


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).split(" (")[0].lower()
        mend = "Stop what is using it, or choose another with --port (0 takes a free one)."
        raise InputError(Problem(f"cannot use port {port} on {host}: {reason}", mend)) from error


def available_port(host: str, port: int = 0) -> int:
    with listen(host, port) as probe:
        return int(probe.getsockname()[1])
