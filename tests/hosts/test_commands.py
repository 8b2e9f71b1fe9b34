"""`broker`, `wiring`, and what the live commands refuse before they start."""

import json
import stat
from pathlib import Path

import pytest

from interlocking.station.loader import load_station
from simulator.engine.live.logins import Wishes, read_login
from tests.cli.in_process import cli_fixture  # noqa: F401
from tests.support import ROOT, program

PLAIN = "--broker mqtt://127.0.0.1:1"


def logins():
    return {path.stem: read_login(path) for path in Path("b/logins").iterdir()}


def test_a_folder_is_private_and_keeps_its_passwords_as_stations_are_added(cli):
    program("openssl")
    status, out, _ = cli("broker central -o b --standby")
    assert (status, "core central --role b2 --login b/logins/2102-core-b2.login" in out) == (
        0,
        True,
    )
    assert {stat.S_IMODE(path.stat().st_mode) & 0o077 for path in Path("b").rglob("*")} == {0}
    assert Path("b/acl").read_text() == (ROOT / "station_configs/mosquitto/acl").read_text()
    assert "listener 8883 127.0.0.1\n" in Path("b/mosquitto.conf").read_text()
    before = logins()
    assert not any(one.password in out + Path("b/passwords").read_text() for one in before.values())
    assert "--force" in cli("broker loop -o b")[2]
    status, out, _ = cli("broker loop -o b --force --json")
    assert (status, len(json.loads(out)["logins"])) == (0, 10)
    assert before.items() < logins().items()
    assert cli("broker central -o b --force")[0] == 0
    assert "2102-core-a2" not in str(logins()) + Path("b/passwords").read_text()
    assert logins()["2102-field"].password == before["2102-field"].password


def test_an_authority_of_ones_own_is_trusted_and_its_key_stays_out_of_the_logins(cli):
    program("openssl")
    cli("broker loop -o theirs")
    Path("both.pem").write_text(
        Path("theirs/ca.key").read_text() + Path("theirs/ca.crt").read_text()
    )
    assert "Put your certificate" in cli("broker loop -o b --ca both.pem")[1]
    assert cli("broker central -o b --force")[0] == 0
    assert {one.ca for one in logins().values()} == {Path("theirs/ca.crt").read_text()}


def test_a_login_names_the_brokers_and_the_rest_of_the_hookup(cli):
    cli(f"broker loop -o b {PLAIN} --broker mqtt://127.0.0.1:2 --standby --outside-line 0")
    for place in ("b", "b/logins", "b/logins/2101-field.login"):
        hookup = Wishes(login=Path(place)).hookup(load_station("loop"), "field")
        assert [(one.port, one.user) for one in hookup.brokers] == [
            (n, "2101-field") for n in (1, 2)
        ]
        assert (hookup.standby, hookup.outside_lines) == (True, (0,))
    assert "listener 2 127.0.0.1\n" in Path("b/mosquitto-1.conf").read_text()


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("field loop", "no broker is named"),
        ("core loop --role a --login b/logins/2101-field.login", "Give 2101-core-a.login"),
        ("field central --login b/logins/2101-field.login", "is for field of station 2101"),
        ("field loop --login b --standby", "written for a station without standby"),
        ("field loop --login halt.yaml", "halt.yaml:1: this is not a login file"),
        ("field loop --login torn.login", "'process': field required"),
        ("field loop --login b --outside-line 1", "has only line 0"),
        ("field loop --login b --ca halt.yaml", "--ca is for a broker with TLS"),
        ("field loop --broker mqtts://127.0.0.1:1 --ca halt.yaml", "holds no certificate"),
        (f"field loop {PLAIN} {PLAIN}", "is given twice"),
        (f"field loop {PLAIN} {PLAIN}2 {PLAIN}3", "one broker or two"),
        ("run loop --outside-line 0 --state-dir s --port 0", "cannot reach the embedded broker"),
        ("broker loop loop -o c", "named twice"),
        ("broker twin.yaml -o b --force", "both have the code 2101"),
        ("broker loop -o c --broker mqtts://me:hush@127.0.0.1", "has a user in it"),
        ("broker loop -o c --broker mqtts://a,b", "is not a host's name"),
        ("wiring loop --line 1", "there is no line 1"),
    ],
)
def test_what_cannot_work_is_refused(cli, monkeypatch, line, told):
    monkeypatch.setattr("simulator.engine.live.stopping.on_stop_signal", lambda _: None)
    cli(f"broker loop -o b {PLAIN}")
    Path("torn.login").write_text('{"format": 1, "station": "x", "code": 1, "password": "hush"}')
    Path("twin.yaml").write_text(
        (ROOT / "station_configs/central.yaml").read_text().replace("code: 2102", "code: 2101")
    )
    status, _, errors = cli(line)
    assert (status, told in errors, "hush" in errors) == (2, True, False), errors


def test_wiring_lists_addresses_and_bits(cli):
    status, out, _ = cli("wiring central")
    assert (status, "mpc/2102/line/0/status" in out, "0 normal, 1 reverse, 2 motor" in out) == (
        0,
        True,
        True,
    )
