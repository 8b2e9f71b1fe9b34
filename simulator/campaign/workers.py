"""Where tasks run: in this process, in local ones, or on a Dask cluster."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import ExitStack, contextmanager
from importlib import metadata
from typing import Any, TypeVar

from interlocking.collector import seldom_collecting
from interlocking.errors import InputError, Problem
from simulator.campaign.rig import Rig, Setup
from simulator.engine.processes import process_pool

_Answer = TypeVar("_Answer")
_CONNECT_S = 10
_kept = threading.local()


class Workers:
    def __init__(self, setup: Setup, executor: Executor | None = None) -> None:
        self.setup = setup
        self._setup, self._executor = pickle.dumps(setup), executor

    @property
    def rig(self) -> Rig:
        """This process's own."""
        return _rig(self._setup)

    def run(
        self, task: Callable[..., _Answer], jobs: Sequence[tuple[Any, ...]]
    ) -> Iterator[tuple[int, _Answer]]:
        """Calls `task(rig, *job)` for each job. Gives its index and its answer as each ends."""
        if self._executor is None:
            return ((index, task(self.rig, *job)) for index, job in enumerate(jobs))
        submit = self._executor.submit
        futures = {submit(_work, self._setup, task, *job): n for n, job in enumerate(jobs)}
        return ((futures.pop(future), future.result()) for future in as_completed(futures))


@contextmanager
def hire(setup: Setup, jobs: int, scheduler: str | None) -> Iterator[Workers]:
    with ExitStack() as stack:
        if scheduler:
            yield Workers(setup, stack.enter_context(_cluster(scheduler)))
        else:
            yield Workers(setup, stack.enter_context(process_pool(jobs)) if jobs > 1 else None)


def _rig(setup: bytes) -> Rig:
    if getattr(_kept, "setup", None) != setup:
        _kept.rig, _kept.setup = Rig(pickle.loads(setup)), setup
    rig: Rig = _kept.rig
    return rig


def _work(setup: bytes, task: Callable[..., _Answer], *job: Any) -> _Answer:
    rig = _rig(setup)
    with seldom_collecting():
        return task(rig, *job)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        mend = "In the project's folder, run: pip install '.[cluster]'"
        raise InputError(Problem("--scheduler needs Dask", mend)) from error
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        mend = "Start one with 'dask scheduler', and give its address as tcp://HOST:PORT."
        raise InputError(Problem(f"no Dask scheduler answers at {address}", mend)) from error
    with client:
        _check_workers(client)
        executor = client.get_executor(pure=False)
        try:
            yield executor
        except (KilledWorker, OSError) as error:
            cause = f"the cluster failed: {error}"
            raise InputError(Problem(cause, "Give the same command again to resume.")) from error
        finally:
            executor.shutdown(wait=False)


def _check_workers(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=_CONNECT_S)
    except TimeoutError as error:
        mend = "Start some with 'dask worker ADDRESS --nthreads 1'."
        raise InputError(Problem("the Dask scheduler has no workers", mend)) from error
    ours = metadata.version("interlocking")
    for worker, version in client.run(metadata.version, "interlocking", on_error="return").items():
        if version != ours:
            cause = f"worker {worker} does not have interlocking {ours}"
            raise InputError(Problem(cause, "Install the same version on every worker."))
