"""A group of commands whose modules are imported only when they are called."""

from __future__ import annotations

import gc
import sys
from importlib import import_module
from types import ModuleType
from typing import Any, ClassVar

import typer
from typer.core import TyperCommand, TyperGroup


class LazyGroup(TyperGroup):
    """Holds a summary of each command, and swaps the real one in when it is called.

    A module has `command`: a function, or a `typer.Typer` for a group of its own.
    """

    package: ClassVar[str]
    summaries: ClassVar[dict[str, tuple[str, str]]]  # name -> (module, the line in --help)

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for name, (_, summary) in self.summaries.items():
            self.add_command(TyperCommand(name, help=summary))

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if (name := args[0]) in self.summaries:
            app = _imported(f"{self.package}.{self.summaries[name][0]}").command
            if not isinstance(app, typer.Typer):
                function, app = app, typer.Typer(add_completion=False)
                app.command(name)(function)
            self.add_command(typer.main.get_command(app), name)
        return super().resolve_command(ctx, args)


def _imported(name: str) -> ModuleType:
    """What an import makes lives for good, so the collector is spared it, then and later."""
    if name in sys.modules or not gc.isenabled():
        return import_module(name)
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.freeze()
        gc.enable()
