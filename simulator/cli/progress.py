"""Shows long work on standard error, if that is a terminal."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import RenderableType

_LINE_EVERY_S = 10
_COMPILER = "interlocking.jit"  # its logger; the module itself would bring numba


class Bar:
    """How far the work has got. The display reads it from a thread of its own."""

    def __init__(self, title: str, log: bool) -> None:
        self._title, self._done, self._total = title, 0, 0
        self._read: Callable[[], int] | None = None
        self._log = log
        self._began = self._said = time.monotonic()

    def stage(self, title: str, total: int = 0, read: Callable[[], int] | None = None) -> None:
        """Without a total it only spins. `read` tells what is done, in place of `advance`."""
        self._title, self._done, self._total, self._read = title, 0, total, read

    def advance(self, count: int) -> None:
        self._done += count
        due = self._done == self._total or time.monotonic() - self._said >= _LINE_EVERY_S
        if self._log and due:
            self._said = time.monotonic()
            print(f"{self._title}: {self._done:,} of {self._total:,}", file=sys.stderr, flush=True)

    def reach(self, done: int, total: int) -> None:
        self._done, self._total = done, total

    def __rich__(self) -> RenderableType:
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        spent = f"{minutes}:{seconds:02}"
        done, total = min(self._read() if self._read else self._done, self._total), self._total
        # A file's name may be in it, which must not drive the terminal.
        title = "".join(c if c.isprintable() else "?" for c in self._title)
        row = Table.grid(padding=(0, 1))
        row.add_row(
            Text(title, no_wrap=True, overflow="ellipsis"),
            ProgressBar(total or None, done, width=24),
            f"{done:,} of {total:,}, {spent}" if total else spent,
        )
        return row


@contextmanager
def progress_bar(title: str, *, log: bool = False) -> Iterator[Bar]:
    """With `log`, for work of many minutes, a pipe or a file gets a plain line now and then."""
    if not sys.stderr.isatty():
        yield Bar(title, log)
        return
    from rich.console import Console
    from rich.live import Live

    bar, console = Bar(title, log=False), Console(stderr=True)
    # Results must stay on standard output, which may be a pipe all the same.
    with Live(bar, console=console, transient=True, redirect_stdout=False), _compiler_heard():
        yield bar


@contextmanager
def _compiler_heard() -> Iterator[None]:
    logger, handler = logging.getLogger(_COMPILER), logging.StreamHandler(sys.stderr)
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(logging.NOTSET)
