"""Numba compilation with the project's settings, keeping the function's signature for mypy."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., object])


def kernel(function: _Function) -> _Function:
    return cast(_Function, numba.njit(cache=True)(function))


def subkernel(function: _Function) -> _Function:
    """Called only by the kernels of its own file. It needs no wrapper, and so compiles sooner."""
    return cast(_Function, register_jitable(no_cfunc_wrapper=True)(function))
