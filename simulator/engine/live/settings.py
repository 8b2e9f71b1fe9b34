"""What live processes need from their surroundings: secrets, a state folder and a port."""

from __future__ import annotations

import os
import re
import secrets
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_state_path

from interlocking.errors import InputError, Problem

DEFAULT_PORT = 8421
DEFAULT_BROKER = "mqtts://127.0.0.1:8883"  # where `interlocking broker` puts Mosquitto
DEFAULT_KEEP_DAYS = 30
# Secrets travel in the environment, since anyone can read a command line.
BROKER_USER = "INTERLOCKING_BROKER_USER"
BROKER_PASSWORD = "INTERLOCKING_BROKER_PASSWORD"
BROKER_SETTINGS = "INTERLOCKING_BROKER_SETTINGS"
WISHES = "INTERLOCKING_WISHES"  # from a supervisor to its child
TOKEN_VARIABLES = {
    "instructor": "INTERLOCKING_TOKEN",
    "dispatcher": "INTERLOCKING_DISPATCHER_TOKEN",
    "technician": "INTERLOCKING_TECHNICIAN_TOKEN",
}


def role_tokens() -> dict[str, str]:
    tokens: dict[str, str] = {}
    for role, variable in TOKEN_VARIABLES.items():
        token = os.environ.get(variable) or secrets.token_urlsafe(16)
        if not re.fullmatch(r"[!-~]+", token) or token in tokens.values():
            mend = "Use ASCII without spaces, and a different token for each role."
            raise InputError(Problem(f"{variable} cannot serve as a token", mend))
        tokens[role] = token
    return tokens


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
