"""Shares the tests out among processes, and judges each with its control."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed

from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.commissioning.bench import Bench
from simulator.commissioning.case import Case, Result, Run
from simulator.engine.processes import process_pool

_Batch = list[Case]
_bench: Bench | None = None  # a worker's own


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
    with process_pool(jobs) as pool:
        futures = {pool.submit(_work, station, table, batch): batch for batch in batches}
        yield from ((futures[future], future.result()) for future in as_completed(futures))


def _work(station: Station, table: ControlTable, batch: _Batch) -> list[Run]:
    global _bench
    _bench = _bench or Bench(station, table)
    return _bench.run(batch)
