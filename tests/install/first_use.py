"""Uses an installed interlocking as a newcomer would. Run it with that environment's Python.

It needs an empty HOME, and a package folder that it cannot write to. It works in HOME.
"""

import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from importlib import resources
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

HOME = Path.home()
PACKAGE = Path(str(resources.files("simulator")))
COMMAND = Path(sys.executable).with_name("interlocking")
ENVIRONMENT = os.environ | {
    "INTERLOCKING_TOKEN": "secret",
    "PYTHONPATH": str(Path(__file__).with_name("elsewhere")),
    "PYTHONWARNDEFAULTENCODING": "1",
    "PYTHONIOENCODING": "cp1252",
}
PATIENCE_S = 600  # only a bound on a hang


def interlocking(line, statuses=(0,)):
    words = [COMMAND, *line.split()]
    done = subprocess.run(words, env=ENVIRONMENT, capture_output=True, timeout=PATIENCE_S)
    said = done.stderr.decode(errors="replace")
    assert done.returncode in statuses and "Traceback" not in said, (line, done.returncode, said)
    return done.stdout.decode("cp1252")


@contextmanager
def serving(line):
    """Yields a function that calls the server. Ctrl-C must then end it, with nothing to say."""
    words = [COMMAND, *line.split(), "--port", "0"]
    pipe, log = subprocess.PIPE, HOME / "errors.log"
    with (
        log.open("wb") as errors,
        subprocess.Popen(words, env=ENVIRONMENT, stdout=pipe, stderr=errors) as process,
    ):
        watchdog = threading.Timer(PATIENCE_S, process.kill)
        watchdog.start()
        try:
            found = (re.search(rb"http://127\.0\.0\.1:\d+", text) for text in process.stdout)
            address = next(filter(None, found), None)
            assert address, log.read_text("cp1252")

            def call(path, body=None):
                data = body and json.dumps(body).encode()
                headers = {"Authorization": "Bearer secret", "Content-Type": "application/json"}
                request = Request(address[0].decode() + path, data, headers)
                with build_opener(ProxyHandler({})).open(request, timeout=60) as answer:
                    return answer.read()

            yield call
        finally:
            process.send_signal(signal.SIGINT)
            process.wait()
            watchdog.cancel()
    assert process.returncode == 0 and b"Traceback" not in log.read_bytes(), log.read_text("cp1252")


def caches():
    files = [path for path in HOME.rglob("*") if path.suffix == ".nbc" or "fontlist" in path.name]
    return {path: path.stat().st_mtime_ns for path in files}


def bundled_files():
    assert interlocking("--version").startswith("interlocking ")
    assert "is valid" in interlocking("check loop --svg loop.svg")
    assert "Вербівка" in Path("loop.svg").read_text("utf-8")
    interlocking("new station mine.yaml")
    assert json.loads(interlocking("analyse fta route --figure route.svg --json"))["cut_sets"]


def campaign():
    line = "campaign mine.yaml -o results --faults logic,link --sample 10 --jobs 1 --json"
    assert json.loads(interlocking(line))["injected"]
    assert Path("results/report.html").stat().st_size


def safety_case():
    # So small a sample cannot make the case hold, which is status 1.
    assert json.loads(
        interlocking("safety-case mine.yaml -o case --sample 2 --jobs 2 --json", (0, 1))
    )
    assert b"<svg" in Path("case/report.html").read_bytes()


def run():
    with serving("run") as call:
        static = PACKAGE / "workstation" / "static"
        for file in filter(Path.is_file, static.rglob("*")):
            assert call(f"/static/{file.relative_to(static).as_posix()}") == file.read_bytes()
        assert call("/") == (static / "index.html").read_bytes()
        call("/api/commands", {"line": "set N N1"})
        deadline = time.monotonic() + 30
        while (state := json.loads(call("/api/state")))["signals"]["N"]["aspect"] != "yellow":
            assert time.monotonic() < deadline, state["cause"]
            time.sleep(0.1)


def train():
    with serving("train first-route --seats 2") as call:
        assert json.loads(call("/api/state"))["signals"]
        assert b"first-route" in call("/api/training") and call("/static/class.html")


def second_start():
    before = caches()
    assert {path.suffix for path in before} == {".nbc", ".json"}, "nothing was kept"
    with serving("run loop") as call:
        assert json.loads(call("/api/state"))["state"]
    test = "from simulator import Simulation; Simulation('loop').run('expect state working')"
    subprocess.run([sys.executable, "-c", test], check=True)
    interlocking("analyse sample counts --figure counts.png")
    assert caches() == before, "something was compiled again"


def main():
    assert PACKAGE.is_relative_to(sys.prefix), f"{PACKAGE} is not an installed package"
    assert not os.access(PACKAGE, os.W_OK), f"{PACKAGE} is not read-only"
    os.chdir(HOME)
    for use in (bundled_files, campaign, safety_case, run, train, second_start):
        start = time.monotonic()
        use()
        print(
            f"{use.__name__.replace('_', ' ')}: works ({time.monotonic() - start:.0f} s)",
            flush=True,
        )


if __name__ == "__main__":
    main()
