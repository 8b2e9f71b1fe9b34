"""Everything around the signal box. Only the names in `__all__` are public: docs/python-api.md."""

from typing import TYPE_CHECKING

__all__ = ["InputError", "Simulation", "StepFailed"]

if TYPE_CHECKING:
    from simulator.api import InputError, Simulation, StepFailed
else:
    # Lazily, since every command imports this package, and most have no use for numba.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'simulator' has no attribute '{name}'")
        from simulator import api

        return getattr(api, name)

    def __dir__():
        return __all__
