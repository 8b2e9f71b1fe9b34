"""Numba compilation with the project's settings, keeping the function's signature for mypy."""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import TypeVar, cast

import numba
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., object])


def _skip_blas_probe() -> None:
    """Numba imports much of SciPy to learn whether `np.convolve` can use BLAS. No kernel has it."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]


_skip_blas_probe()


def kernel(function: _Function) -> _Function:
    return cast(_Function, numba.njit(cache=True)(function))


def subkernel(function: _Function) -> _Function:
    """Called only by the kernels of its own file. It needs no wrapper, and so compiles sooner."""
    return cast(_Function, register_jitable(no_cfunc_wrapper=True)(function))
