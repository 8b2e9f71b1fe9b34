import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import psutil

from tests.benchmarks.figure import Figure


def default_station():
    """The whole command, with the memory of all its processes."""
    # The first run may have to compile the kernels.
    _campaign("loop", "--faults", "logic,link", "--sample", "20")
    for title, options, most_s in (("logic", ("--faults", "logic"), 30), ("default", (), 300)):
        answer, wall_s, peak_mb = _campaign("central", *options)
        yield Figure(f"{title}: faults", answer["injected"])
        yield Figure(f"{title}: time", round(wall_s, 1), "s", most_s)
        yield Figure(f"{title}: peak memory", round(peak_mb), "MB", 1999)
        single = answer["groups"]["single"]["outcomes"]
        yield Figure(f"{title}: dangerous single faults", single["dangerous"], at_most=0)
    yield from _outcomes(answer)
    found = 100 * answer["self_test"]["first_defence"]
    yield Figure("stuck-at faults that the self-test found first", round(found, 2), "%")
    within = 100 * answer["self_test"]["coverage"]
    yield Figure("stuck-at faults detected within 20 s", round(within, 2), "%", at_least=99)


def architectures():
    for name, families, group in (
        ("2oo2-identical", "common-cause", "multiple"),
        ("1oo1", "logic,core,link,controller,data", "single"),
    ):
        answer, *_ = _campaign("central", "--architecture", name, "--faults", families)
        dangerous = answer["groups"][group]["outcomes"]["dangerous"]
        yield Figure(f"{name}: dangerous {group} faults", dangerous, at_least=1)
        yield from _outcomes(answer)


def standby():
    answer, *_ = _campaign("central", "--standby", "--faults", "core,link,standby")
    single = answer["groups"]["single"]["outcomes"]
    yield Figure("dangerous single faults", single["dangerous"], at_most=0)
    yield from _outcomes(answer)


def _outcomes(answer):
    for family, tally in answer["families"].items():
        counts = ", ".join(f"{count} {name}" for name, count in tally["outcomes"].items() if count)
        yield Figure(f"{family}: {counts}", tally["injected"])


def _campaign(*words):
    start, peak = time.perf_counter(), 0
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as out:
        command = [
            sys.executable,
            "-m",
            "simulator.cli",
            "campaign",
            *words,
            "-o",
            folder,
            "--json",
        ]
        process = psutil.Popen(command, stdout=out, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = (process, *process.children())
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.2)
        out.seek(0)
        return json.load(out), time.perf_counter() - start, peak / 1e6
