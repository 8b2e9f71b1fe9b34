"""Shows long work on standard error: a bar on a terminal, and in a log a line now and then."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

_LINE_EVERY_S = 10


class Bar:
    def __init__(self, bar: Progress) -> None:
        self._bar, self._task = bar, bar.add_task("", visible=False)
        self._title, self._done, self._total = "", 0, 0
        self._said = time.monotonic()

    def stage(self, title: str, total: int) -> None:
        self._title, self._done, self._total = title, 0, total
        self._bar.reset(self._task, description=title, total=total, visible=total > 0)

    def advance(self, count: int) -> None:
        self._done += count
        self._bar.advance(self._task, count)
        due = self._done == self._total or time.monotonic() - self._said >= _LINE_EVERY_S
        if self._bar.disable and due:
            self._said = time.monotonic()
            print(f"{self._title}: {self._done:,} of {self._total:,}", file=sys.stderr, flush=True)


@contextmanager
def progress_bar() -> Iterator[Bar]:
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    console, in_log = Console(stderr=True), not sys.stderr.isatty()
    with Progress(*columns, console=console, transient=True, disable=in_log) as bar:
        yield Bar(bar)
