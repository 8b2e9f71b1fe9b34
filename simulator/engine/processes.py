"""A pool of worker processes that leaves none behind."""

from __future__ import annotations

import atexit
import gc
import os
import signal
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing import get_context, parent_process
from threading import Thread

from interlocking.errors import InputError, Problem

_MOST_JOBS_UNASKED = 8  # each holds the whole compiled station


def usual_jobs() -> int:
    return min(os.cpu_count() or 1, _MOST_JOBS_UNASKED)


@contextmanager
def process_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start_worker)
    try:
        yield pool
    except BrokenProcessPool as error:
        cause = "a worker process ended before its time, perhaps for lack of memory"
        raise InputError(Problem(cause, "Try again with --jobs 1.")) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    # Ctrl-C reaches every process, and only the parent should have anything to say to it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()
    atexit.register(gc.freeze)  # spares the search for garbage as the process ends


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
