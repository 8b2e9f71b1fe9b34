"""Numba compilation with the project's settings, keeping the function's signature for mypy."""

import logging
import sys
from collections.abc import Callable
from importlib import import_module
from typing import TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., object])
_log = logging.getLogger(__name__)


def _skip_blas_probe() -> None:
    """Numba imports much of SciPy to learn whether `np.convolve` can use BLAS. No kernel has it."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]


class _Herald(event.Listener):  # type: ignore[misc]
    """Explains the pause of a first start. A kernel that comes from the cache raises no event."""

    text = "Compiling the kernels. That takes a while, and is done only once."

    def on_start(self, _: object) -> None:
        if self.text:
            _log.info(self.text)
            self.text = ""

    def on_end(self, _: object) -> None:
        pass


_skip_blas_probe()
_herald = _Herald()
event.register("numba:compile", _herald)


def kernel(function: _Function) -> _Function:
    """It is cached beside its source or, if that is read-only, in the user's cache folder."""
    try:
        return cast(_Function, numba.njit(cache=True)(function))
    except RuntimeError:  # neither can be written
        _herald.text = "Compiling the kernels. To keep them, set NUMBA_CACHE_DIR to a folder."
        return cast(_Function, numba.njit(function))


def subkernel(function: _Function) -> _Function:
    """Called only by the kernels of its own file. It needs no wrapper, and so compiles sooner."""
    return cast(_Function, register_jitable(no_cfunc_wrapper=True)(function))
