"""Shares the tests out among processes, and judges each with its control."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context, parent_process
from threading import Thread

from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.commissioning.bench import Bench
from simulator.commissioning.case import Case, Result, Run

_Batch = list[Case]
_bench: Bench  # a worker's own


def run_cases(
    station: Station,
    table: ControlTable,
    cases: Sequence[Case],
    jobs: int = 1,
    progress: Callable[[int], None] = lambda count: None,
) -> list[Result]:
    """`table` is the one that channel A is to run. `progress` hears of each batch's size."""
    # Tests that set the same route first have most steps in common.
    batches: dict[str, _Batch] = {}
    for case in cases:
        batches.setdefault(case.rival or case.route, []).append(case)
    runs: dict[str, Run] = {}
    for batch, done in _run_batches(station, table, list(batches.values()), jobs):
        runs.update(zip((case.number for case in batch), done, strict=True))
        progress(len(batch))
    return judge(cases, [runs[case.number] for case in cases])


def judge(cases: Sequence[Case], runs: Sequence[Run]) -> list[Result]:
    """A test is void if it passed without its control, or only met the fault of a control."""
    results = [Result(case, run) for case, run in zip(cases, runs, strict=True)]
    failed = {one.case.route: one for one in results if one.case.is_control and one.run.fault}

    def judged(result: Result) -> Result:
        case, fault = result.case, result.run.fault
        for name in () if case.is_control else (case.route, case.rival):
            if name in failed and fault in (None, failed[name].run.fault):
                return Result(case, result.run, failed[name].case.number)
        return result

    return list(map(judged, results))


def _run_batches(
    station: Station, table: ControlTable, batches: list[_Batch], jobs: int
) -> Iterator[tuple[_Batch, list[Run]]]:
    jobs = min(jobs, len(batches))
    if jobs <= 1:
        bench = Bench(station, table)
        yield from ((batch, bench.run(batch)) for batch in batches)
        return
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start_worker, (station, table))
    try:
        futures = {pool.submit(_work, batch): batch for batch in batches}
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(station: Station, table: ControlTable) -> None:
    global _bench
    # Ctrl-C reaches every process, and only the parent should have anything to say to it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()
    _bench = Bench(station, table)


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work(batch: _Batch) -> list[Run]:
    return _bench.run(batch)
