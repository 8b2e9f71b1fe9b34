"""Numba compilation with the project's settings, keeping the function's signature for mypy."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., object])


def kernel(function: _Function) -> _Function:
    return cast(_Function, numba.njit(cache=True)(function))
