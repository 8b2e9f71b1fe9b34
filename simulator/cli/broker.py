"""`interlocking broker`"""

from __future__ import annotations

import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from simulator.cli import live_options as live
from simulator.cli.options import JsonOption
from simulator.engine.live.settings import DEFAULT_BROKER

if TYPE_CHECKING:
    from simulator.engine.live.logins import Login


def command(
    stations: Annotated[
        list[str], typer.Argument(metavar="STATION...", help="Station files, or bundled names.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="The broker's folder.")
    ],
    broker: Annotated[
        list[str] | None,
        typer.Option(
            metavar="mqtts://HOST:PORT",
            help="Where the other hosts will reach the broker. Give it twice for two.",
            show_default=f"as the folder has it, or {DEFAULT_BROKER}",
        ),
    ] = None,
    standby: live.PartOfStandbyOption = False,
    outside_line: live.OutsideOption = None,
    ca: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="You have a certificate, signed by this authority."),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Add to a folder that has files. Passwords are kept.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Write Mosquitto's settings, access rules and certificates, and a login for each process.

    Example: interlocking broker central -o broker

    Example: interlocking broker central -o broker --broker mqtts://signalbox.example:8883
    """
    from interlocking.link.broker import Broker
    from interlocking.station.loader import load_station
    from simulator.engine.live.mosquitto import configuration_name, write_folder

    plans = [load_station(station) for station in stations]
    logins = write_folder(
        output, plans, broker or (), standby=standby, outside=outside_line or (), ca=ca, force=force
    )
    urls = logins[0].brokers
    if as_json:
        brokers = {url: str(output / configuration_name(n)) for n, url in enumerate(urls)}
        paths = {login.user: str(_path(output, login)) for login in logins}
        print(json.dumps({"brokers": brokers, "logins": paths}))
        return
    print(f"Wrote {output} for {', '.join(dict.fromkeys(login.station for login in logins))}.")
    if Broker.parse(urls[0]).tls and not (output / "server.key").exists():
        print("Put your certificate and its key there, as server.crt and server.key.")
    for number, url in enumerate(urls):
        reach = "this host only" if Broker.parse(url).is_local else "every interface of its host"
        print(f"Start the broker {url}, which listens on {reach}:")
        print(f"  cd {shlex.quote(str(output))} && mosquitto -c {configuration_name(number)}")
    print("Give each host its own login and no other. Each holds a password:")
    sources = {plan.code: source for plan, source in zip(plans, stations, strict=True)}
    for login in logins:
        if login.code in sources:
            print(f"  {_use(login, sources[login.code], _path(output, login))}")


def _path(folder: Path, login: Login) -> Path:
    from simulator.engine.live.logins import SUFFIX, login_name

    return folder / "logins" / f"{login_name(login.code, login.process)}{SUFFIX}"


def _use(login: Login, station: str, path: Path) -> str:
    kind, _, which = login.process.partition("-")
    if kind == "line":
        return f"{path} is for your controllers of line {which}"
    role = ["--role", which] if which else []
    return shlex.join(["interlocking", kind, station, *role, "--login", str(path)])
