"""Real processes for live tests and benchmarks. Everything listens on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil

from simulator.engine.live.api_client import ApiClient
from simulator.engine.live.settings import available_port
from tests.support import program

COMMAND = [sys.executable, "-m", "simulator.cli"]
# Only a bound on a hang. The first start on a machine compiles the kernels.
PATIENCE_S = 120


def until(condition, patience_s=PATIENCE_S):
    deadline = time.monotonic() + patience_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return result


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Run:
    """`interlocking run`, from the moment it prints its address."""

    def __init__(self, station, state_dir, *options):
        self.port = available_port("127.0.0.1")
        arguments = [station, "--state-dir", state_dir, "--port", self.port, *options]
        self.process = subprocess.Popen(
            [*COMMAND, "run", *map(str, arguments)],
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"INTERLOCKING_TOKEN": "secret"},
        )
        self.api = ApiClient("127.0.0.1", self.port, "secret")
        self.children = []

    def __enter__(self):
        try:
            assert any(self.api.address in line for line in self.process.stdout)
            self.children = psutil.Process(self.process.pid).children()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.interrupt()
        self.process.stdout.close()
        for child in filter(is_running, self.children):
            child.kill()

    def interrupt(self):
        self.children += psutil.Process(self.process.pid).children()
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(PATIENCE_S)

    def take(self, *lines):
        for line in lines:
            outcome = self.api.command(line)
            assert outcome.accepted, (line, outcome)

    def aspect(self, name):
        return self.api.state()["signals"][name]["aspect"]

    def kill(self, name):
        os.kill(self.api.state()["processes"][name]["pid"], signal.SIGKILL)


@contextmanager
def mosquitto(folder):
    """Yields the broker's port."""
    port = available_port("127.0.0.1")
    configuration = folder / "mosquitto.conf"
    configuration.write_text(
        f"listener {port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nlog_dest none\n"
    )

    def listening():
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return True

    with subprocess.Popen([program("mosquitto"), "-c", configuration]) as broker:
        try:
            until(listening)
            yield port
        finally:
            broker.terminate()
