"""How a process reaches its brokers: from options and the environment, or from a login file."""

from __future__ import annotations

import json
import os
import re
import ssl
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from interlocking.errors import InputError, Problem
from interlocking.link.broker import Broker, trusting
from interlocking.link.topics import MAX_BROKERS
from interlocking.link.wiring import Wiring
from interlocking.station.plan import Station
from interlocking.textfile import read_text
from simulator.engine.live.settings import BROKER_PASSWORD, BROKER_USER

SUFFIX = ".login"
_MAX_BYTES = 1 << 20
_CERTIFICATE = re.compile(r"-----BEGIN CERTIFICATE-----[\sA-Za-z0-9+/=]+-----END CERTIFICATE-----")
_WRITE_ANEW = "Use a file that 'interlocking broker' wrote."


class Login(BaseModel):
    """All that one process needs to join its station, in the one file that its host is given."""

    format: Literal[1]
    station: str
    code: int = Field(ge=1, le=0xFFFF)
    process: str = Field(pattern=r"^[a-z0-9-]{1,20}$")
    brokers: tuple[str, ...] = Field(min_length=1, max_length=MAX_BROKERS)
    user: str = Field(pattern=r"^[\w.-]{1,100}$")
    password: str = Field(repr=False)
    ca: str | None = None
    standby: bool = False
    outside_lines: tuple[int, ...] = ()


@dataclass(frozen=True)
class Hookup:
    """One process's brokers, and what all of a station's processes must agree on."""

    brokers: tuple[Broker, ...] = ()
    standby: bool = False
    outside_lines: tuple[int, ...] = ()


@dataclass(frozen=True)
class Wishes:
    """What the command line says. It has the last word over a login file."""

    urls: Sequence[str] = field(default=(), repr=False)  # one may hold a password
    login: Path | None = None
    ca: Path | None = None
    standby: bool = False
    outside_lines: Sequence[int] = ()

    def hookup(self, station: Station, process: str) -> Hookup:
        urls, standby, outside = self.urls, self.standby, self.outside_lines
        user, password, ca = os.environ.get(BROKER_USER), os.environ.get(BROKER_PASSWORD), None
        if self.login:
            login = _login_of(self.login, station, process)
            user, password, ca = login.user, login.password, login.ca
            urls, outside = urls or login.brokers, outside or login.outside_lines
            if standby and not login.standby:
                cause = "this login was written for a station without standby"
                mend = "Run 'interlocking broker' again with --standby."
                raise InputError(Problem(cause, mend, str(self.login)))
            standby = login.standby
        brokers = parse_brokers(urls)
        if self.ca and not any(broker.tls for broker in brokers):
            mend = "Give --broker mqtts://HOST:PORT, or leave out --ca."
            raise InputError(Problem("--ca is for a broker with TLS", mend))
        ca = read_authority(self.ca) if self.ca else ca
        brokers = [
            one if one.user else replace(one, user=user, password=password) for one in brokers
        ]
        trusted = tuple(replace(broker, authority=ca) for broker in brokers)
        return Hookup(trusted, standby, checked_lines(station, outside))


def parse_brokers(urls: Sequence[str]) -> list[Broker]:
    brokers = [Broker.parse(url) for url in urls]
    if len(brokers) > MAX_BROKERS:
        raise InputError(
            Problem("a station runs on one broker or two", "Give --broker less often.")
        )
    if len({(broker.host, broker.port) for broker in brokers}) < len(brokers):
        cause = f"the broker at {brokers[0]} is given twice"
        raise InputError(Problem(cause, "Give it once, or name a second one."))
    return brokers


def checked_lines(station: Station, lines: Sequence[int]) -> tuple[int, ...]:
    count = len(Wiring(station).lines)
    for line in lines:
        if not 0 <= line < count:
            has = "only line 0" if count == 1 else f"lines 0 to {count - 1}"
            raise InputError(Problem(f"there is no line {line}", f"{station.name} has {has}."))
    return tuple(sorted(set(lines)))


def read_login(path: Path) -> Login:
    """No error quotes the file, since it holds a password."""
    text, line = read_text(path, max_bytes=_MAX_BYTES), None
    try:
        login = Login.model_validate(json.loads(text))
        if login.ca:
            trusting(login.ca)
        return login
    except json.JSONDecodeError as error:
        cause, line = f"this is not a login file: {error.msg.lower()}", error.lineno
    except ValidationError as error:
        first = error.errors()[0]
        key = f"'{first['loc'][0]}': " if first["loc"] else ""
        cause = f"this is not a login file of format 1: {key}{first['msg'].lower()}"
    except (ssl.SSLError, ValueError, TypeError, RecursionError):
        cause = "this is not a login file, or its 'ca' is no certificate"
    raise InputError(Problem(cause, _WRITE_ANEW, str(path), line))


def read_authority(path: Path) -> str:
    """Only the certificates, although the file may hold a key as well."""
    found = "\n".join(_CERTIFICATE.findall(read_text(path, max_bytes=_MAX_BYTES)))
    try:
        if found and trusting(found):
            return found + "\n"
    except ssl.SSLError:
        pass
    mend = "Name the authority's certificate in PEM form, such as ca.crt."
    raise InputError(Problem("the file holds no certificate", mend, str(path)))


def login_name(code: int, process: str) -> str:
    return f"{code}-{process}"


def _login_of(place: Path, station: Station, process: str) -> Login:
    """`place` is the file, the folder of logins, or the broker's folder."""
    name = login_name(station.code, process) + SUFFIX
    if place.is_dir():
        place = place / "logins" / name if (place / "logins").is_dir() else place / name
    login = read_login(place)
    # The broker would take the login, and then silently carry nothing of ours.
    if (login.code, login.process) != (station.code, process):
        cause = f"this login is for {login.process} of station {login.code}"
        raise InputError(Problem(cause, f"Give {name}, or the folder that has it.", str(place)))
    return login
