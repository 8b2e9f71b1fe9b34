"""Holds a calculation to its time and memory.

A call into the diagram library cannot be interrupted. So a calculation gets a short trial in
this process, with small diagrams only, and most end there in milliseconds. One that outgrows
the trial starts again in a process of its own, which is watched and can be ended.
"""

from __future__ import annotations

import faulthandler
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar, cast

from interlocking.errors import InputError, Problem

_Result = TypeVar("_Result")

_TRIAL_S = 2.0
_TRIAL_NODES = 1 << 18
_BYTES_A_NODE = 64  # with its share of the tables and caches
_MOST_NODES = 1 << 31  # the library numbers nodes with 32 bits
_STACK_BYTES = 128 << 20  # the library recurses once for each variable
_WATCH_S = 0.05
_LONGEST_S = 1e6
_STARTING = threading.Lock()


@dataclass(frozen=True)
class Limits:
    time_s: float = 300
    memory_mb: float = 4096


DEFAULT_LIMITS = Limits()


class LimitReached(InputError):
    """The calculation was stopped at its time or memory limit."""


class OutOfTime(Exception):
    pass


@dataclass(frozen=True)
class Budget:
    """What a calculation may use. It raises MemoryError if it needs a larger diagram."""

    nodes: int
    deadline: float

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime


def run_within(limits: Limits, place: str, work: Callable[[Budget], _Result]) -> _Result:
    """The result of `work`, which must pickle. Past a limit it raises LimitReached."""
    if not (0 < limits.time_s <= _LONGEST_S and 0 < limits.memory_mb < math.inf):
        mend = f"Give a time above 0 and up to {_LONGEST_S:,.0f} s, and a memory above 0."
        raise InputError(Problem("the limits are out of range", mend))
    start = time.monotonic()
    nodes = min(_MOST_NODES, int(limits.memory_mb * 2**20 / _BYTES_A_NODE))
    trial_s = min(_TRIAL_S, limits.time_s)
    try:
        trial = _on_deep_stack(work, Budget(min(nodes, _TRIAL_NODES), start + trial_s))
        if wait([trial], trial_s).done:
            with suppress(MemoryError, OutOfTime):
                return trial.result()
        return _apart(work, nodes, start + limits.time_s, limits.memory_mb)
    except OutOfTime:
        limit, option = f"time limit of {limits.time_s:g} s", "--time-limit"
    except MemoryError:
        limit, option = f"memory limit of {limits.memory_mb:g} MB", "--memory-limit"
    mend = (
        f"Raise it with {option}, or make the model smaller: events that branches share cost most."
    )
    raise LimitReached(Problem(f"the calculation was stopped at the {limit}", mend, place))


def _on_deep_stack(work: Callable[[Budget], _Result], budget: Budget) -> Future[_Result]:
    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work(budget))
        except BaseException as error:  # noqa: BLE001  whoever waits raises it
            outcome.set_exception(error)

    with _STARTING:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=run, name="fault tree", daemon=True).start()
        finally:
            threading.stack_size(usual)
    return outcome


def _apart(
    work: Callable[[Budget], _Result], nodes: int, deadline: float, memory_mb: float
) -> _Result:
    if (time_s := deadline - time.monotonic()) <= 0:
        raise OutOfTime
    # Not multiprocessing, which would run a user's unguarded script a second time.
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment) as child:
        talk: Future[tuple[bytes, bytes]] = Future()
        job = pickle.dumps((work, nodes, time_s))
        talker = threading.Thread(target=lambda: talk.set_result(child.communicate(job)))
        talker.start()
        try:
            _watch(child.pid, talker, deadline, memory_mb)
        finally:
            child.kill()
            talker.join()
    answer, complaint = talk.result(0)
    if not answer:
        if b"Traceback" in complaint and b"MemoryError" not in complaint:
            raise RuntimeError(complaint.decode(errors="replace"))
        raise MemoryError  # the library aborts, or the system ends it, when memory is refused
    outcome = pickle.loads(answer)
    if isinstance(outcome, Exception):
        raise outcome
    return cast(_Result, outcome)


def _watch(pid: int, talker: threading.Thread, deadline: float, memory_mb: float) -> None:
    import psutil

    while talker.is_alive():
        talker.join(_WATCH_S)
        if time.monotonic() > deadline:
            raise OutOfTime
        with suppress(psutil.NoSuchProcess):
            # On Windows, a virtual environment's Python is a launcher with a child.
            process = psutil.Process(pid)
            family = [process, *process.children()] if os.name == "nt" else [process]
            if sum(each.memory_info().rss for each in family) > memory_mb * 2**20:
                raise MemoryError


def serve() -> None:
    """The separate process: one job from standard input, and its outcome to standard output."""
    work, nodes, time_s = pickle.load(sys.stdin.buffer)
    faulthandler.dump_traceback_later(time_s + 5, exit=True)  # ends it if the watcher is gone
    outcome = _on_deep_stack(work, Budget(nodes, time.monotonic() + time_s))
    error = outcome.exception()
    if error is None:
        answer = outcome.result()
    elif isinstance(error, MemoryError):
        answer = MemoryError()
    elif isinstance(error, OutOfTime):
        answer = error
    else:
        raise error
    sys.stdout.buffer.write(pickle.dumps(answer))
    sys.stdout.buffer.flush()
