"""Keeps Python's garbage collector out of work that makes many objects and little garbage."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_SELDOM = 200_000


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Compiling and listing make objects so fast that the collector would take half the time."""
    usual = gc.get_threshold()
    gc.set_threshold(_SELDOM)
    try:
        yield
    finally:
        # Of two threads that overlap here, only the first knows the usual setting.
        if usual[0] != _SELDOM:
            gc.set_threshold(*usual)


@contextmanager
def not_collecting() -> Iterator[None]:
    """For work of bounded size. What it throws away is then never looked through at all."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
