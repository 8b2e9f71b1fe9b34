"""A folder from which Mosquitto serves stations: its settings, access rules and their logins.

The logins are the record. All else is written from them, so a station can be added to a folder
and the others keep their passwords.
"""

from __future__ import annotations

import getpass
import hashlib
import os
import re
import secrets
from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from interlocking.errors import InputError, Problem, quoted
from interlocking.folder import prepare_folder, replace_files
from interlocking.link.broker import Broker
from interlocking.link.wiring import MAX_LINES
from interlocking.station.plan import Station
from interlocking.textfile import read_text
from simulator.engine.live import certificates
from simulator.engine.live.access import rights_on
from simulator.engine.live.logins import (
    SUFFIX,
    Login,
    checked_lines,
    login_name,
    parse_brokers,
    read_authority,
    read_login,
)
from simulator.engine.live.settings import DEFAULT_BROKER

_OUTDATED = rf"logins/.*\{SUFFIX}"
# Mosquitto's own count. The passwords are random, so more would only stall the broker.
_ITERATIONS = 101
_MAX_PEM_BYTES = 1 << 20


def configuration_name(number: int) -> str:
    return f"mosquitto-{number}.conf" if number else "mosquitto.conf"


def write_folder(
    folder: Path,
    stations: Sequence[Station],
    urls: Sequence[str] = (),
    *,
    standby: bool = False,
    outside: Sequence[int] = (),
    ca: Path | None = None,
    force: bool = False,
) -> list[Login]:
    """Adds the stations to those that the folder has. Gives every login."""
    earlier = [read_login(path) for path in sorted(folder.glob(f"logins/*{SUFFIX}"))]
    brokers = _brokers(urls or (earlier[0].brokers if earlier else [DEFAULT_BROKER]))
    _require_own_codes(stations, earlier)
    lines = {station.code: checked_lines(station, outside) for station in stations}
    if earlier and not force:
        cause = "the folder already has a broker's files"
        mend = "Give --force to write them anew. Its other stations and its passwords are kept."
        raise InputError(Problem(cause, mend, str(folder)))
    with _private():
        prepare_folder(folder, force, ["acl", "passwords", "logins/"])
        written = _certificates(folder, brokers, ca)
        passwords = {login.user: login.password for login in earlier}
        logins = [login for login in earlier if login.code not in lines]
        for station in stations:
            logins += _logins(station, standby, lines[station.code], passwords)
        trusted = {"brokers": tuple(map(str, brokers)), "ca": written.get("ca.crt")}
        logins = [login.model_copy(update=trusted) for login in logins]
        written |= {configuration_name(n): configuration(one) for n, one in enumerate(brokers)}
        written["acl"] = access_rules(logins)
        written["passwords"] = "".join(f"{one.user}:{_hashed(one.password)}\n" for one in logins)
        for login in logins:
            name = f"logins/{login_name(login.code, login.process)}{SUFFIX}"
            written[name] = login.model_dump_json(indent=2) + "\n"
        replace_files(folder, written, _OUTDATED)
    return logins


def configuration(broker: Broker) -> str:
    text = (files("station_configs") / "mosquitto" / "mosquitto.conf").read_text("utf-8")
    address = {"localhost": "127.0.0.1"}.get(broker.host, broker.host) if broker.is_local else ""
    text = re.sub(r"(?m)^listener .*", f"listener {broker.port} {address}".rstrip(), text)
    if not broker.tls:
        text = re.sub(r"(?m)^(cert|key)file .*\n", "", text)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        why = "# Started by root, it becomes this user, who must be able to read these files."
        text += f"\n{why}\nuser {getpass.getuser()}\n"
    return text


def access_rules(logins: Iterable[Login]) -> str:
    """Every line that a station could have is covered, so that it may grow."""
    blocks = [
        "# Each account has its own station's topics alone, and writes only those of its part.\n"
    ]
    for login in logins:
        rights = rights_on(login.code, range(MAX_LINES), login.standby, login.outside_lines)
        rules = [f"user {login.user}\n"]
        for access, action in (("write", "publish"), ("read", "subscribe")):
            topics = _shortened(rights.get(login.process, {}).get(action, ()))
            rules += [f"topic {access} {topic}\n" for topic in topics]
        blocks.append("".join(rules))
    return "\n".join(blocks)


def _shortened(topics: Iterable[str]) -> list[str]:
    """The broker goes through an account's rules for every message."""
    patterns = {topic: re.sub(r"/line/\d+/", "/line/+/", topic) for topic in topics}
    counts = Counter(patterns.values())
    return list(dict.fromkeys(p if counts[p] == MAX_LINES else t for t, p in patterns.items()))


def _brokers(urls: Sequence[str]) -> list[Broker]:
    brokers = parse_brokers(urls)
    for broker in brokers:
        if broker.user:
            mend = "Leave it out: each process gets a login of its own."
            raise InputError(Problem(f"the address of {broker} has a user in it", mend))
        if not re.fullmatch(r"[\w.:-]+", broker.host) or broker.host in ("0.0.0.0", "::"):
            mend = "Give the name or address by which the other hosts reach the broker."
            raise InputError(Problem(f"{quoted(broker.host)} is not a host's name", mend))
    return brokers


def _require_own_codes(stations: Sequence[Station], earlier: Sequence[Login]) -> None:
    names = {login.code: login.station for login in earlier}
    for station in stations:
        if (other := names.setdefault(station.code, station.name)) != station.name:
            cause = f"{other} and {station.name} both have the code {station.code}"
            mend = f"Give one another code, or delete logins/{station.code}-* to replace the first."
            raise InputError(Problem(cause, mend))
    if len({station.code for station in stations}) < len(stations):
        raise InputError(Problem("a station is named twice", "Name it once."))


def _logins(
    station: Station, standby: bool, outside: tuple[int, ...], passwords: dict[str, str]
) -> Iterator[Login]:
    for process in rights_on(station.code, (), standby, outside):
        user = login_name(station.code, process)
        yield Login(
            format=1,
            station=station.name,
            code=station.code,
            process=process,
            brokers=(DEFAULT_BROKER,),
            user=user,
            password=passwords.get(user) or secrets.token_urlsafe(24),
            standby=standby,
            outside_lines=outside,
        )


def _certificates(folder: Path, brokers: Sequence[Broker], ca: Path | None) -> dict[str, str]:
    """An authority whose key is not in the folder is someone else's, and so is the certificate."""
    hosts = [broker.host for broker in brokers if broker.tls]
    if not hosts:
        return {}
    certificate, key = (folder / name for name in certificates.AUTHORITY)
    if ca and key.exists():
        cause = "the folder has an authority of its own"
        raise InputError(Problem(cause, "Delete ca.key first, or leave out --ca.", str(key)))
    if ca or (certificate.exists() and not key.exists()):
        return {"ca.crt": read_authority(ca or certificate)}
    kept = (certificate, key) if key.exists() else ()
    return certificates.issue(
        hosts, {path.name: read_text(path, max_bytes=_MAX_PEM_BYTES) for path in kept}
    )


def _hashed(password: str) -> str:
    salt = secrets.token_bytes(12)
    digest = hashlib.pbkdf2_hmac("sha512", password.encode(), salt, _ITERATIONS)
    return f"$7${_ITERATIONS}${b64encode(salt).decode()}${b64encode(digest).decode()}"


@contextmanager
def _private() -> Iterator[None]:
    """What is made meanwhile, only its owner can read."""
    before = os.umask(0o077)
    try:
        yield
    finally:
        os.umask(before)
