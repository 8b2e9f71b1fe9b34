"""Mosquitto and lone processes, started as a user with several hosts would. All on loopback."""

import os
import socket
import subprocess
from contextlib import contextmanager, suppress

from interlocking.link.broker import Broker
from simulator.engine.live.logins import Wishes
from simulator.engine.live.mosquitto import configuration_name, write_folder
from simulator.engine.live.settings import available_port
from tests.live import COMMAND, PATIENCE_S, until
from tests.support import program


class Mosquitto:
    def __init__(self, folder, number, url):
        self.url, self.port = url, Broker.parse(url).port
        self._command = [program("mosquitto"), "-c", configuration_name(number)]
        self._folder, self.process = folder, None

    def start(self):
        def listening():
            assert self.process.poll() is None, (self._folder / "mosquitto.log").read_text()
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return True

        with (self._folder / "mosquitto.log").open("a") as log:
            self.process = subprocess.Popen(self._command, cwd=self._folder, stderr=log)
        until(listening)

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()


@contextmanager
def served(folder, stations, count=1, scheme="mqtts", **options):
    """Yields the brokers, running from a folder that `interlocking broker` would write."""
    if scheme == "mqtts":
        program("openssl")
    ports = set()
    while len(ports) < count:
        ports.add(available_port("127.0.0.1"))
    urls = [f"{scheme}://127.0.0.1:{port}" for port in ports]
    write_folder(folder, stations, urls, **options)
    brokers = [Mosquitto(folder, number, url) for number, url in enumerate(urls)]
    try:
        for broker in brokers:
            broker.start()
        yield brokers
    finally:
        for broker in brokers:
            broker.kill()


def brokers_of(folder, station, process):
    return Wishes(login=folder).hookup(station, process).brokers


@contextmanager
def alone(*arguments, command=COMMAND, **options):
    environment = os.environ | {"INTERLOCKING_TOKEN": "secret"}
    with subprocess.Popen([*command, *map(str, arguments)], env=environment, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            process.wait(PATIENCE_S)
