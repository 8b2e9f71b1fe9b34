"""A group of commands whose modules are imported only when they are called.

`--help` needs a command's module too, so that imports its work inside its functions.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any, ClassVar

import typer
from typer.core import TyperCommand, TyperGroup

_EXAMPLE = "Example: "


def new_app(**settings: Any) -> typer.Typer:
    """Plain help starts sooner than rich's, and its examples can be copied."""
    return typer.Typer(add_completion=False, rich_markup_mode=None, **settings)


class _WithExamples:
    """Each paragraph of the docstring that starts with "Example: " goes last, on a single line."""

    help: str | None

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        paragraphs = [" ".join(text.split()) for text in (self.help or "").split("\n\n")]
        self.help = "\n\n".join(text for text in paragraphs if not text.startswith(_EXAMPLE))
        self._examples = [text[len(_EXAMPLE) :] for text in paragraphs if text.startswith(_EXAMPLE)]

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Examples"):
            formatter.write("".join(f"  {example}\n" for example in self._examples))


class _Command(_WithExamples, TyperCommand):
    pass


class LazyGroup(_WithExamples, TyperGroup):
    """Holds a summary of each command, and swaps the real one in when it is called.

    A module has `command`: a function, or a `typer.Typer` for a group of its own.
    """

    package: ClassVar[str]
    summaries: ClassVar[dict[str, tuple[str, str]]]  # name -> (module, the line in --help)

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for name, (_, summary) in self.summaries.items():
            self.add_command(TyperCommand(name, short_help=summary))

    def get_help_option(self, ctx: Any) -> Any:
        option = super().get_help_option(ctx)
        if option:
            option.default = False  # typer would load pydantic to read its own None
        return option

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if (name := args[0]) in self.summaries:
            app = import_module(f"{self.package}.{self.summaries[name][0]}").command
            if not isinstance(app, typer.Typer):
                function, app = app, new_app()
                app.command(name, cls=_Command)(function)
            self.add_command(typer.main.get_command(app), name)
        return super().resolve_command(ctx, args)
