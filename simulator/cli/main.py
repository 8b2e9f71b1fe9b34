"""The `interlocking` command. A subcommand's module is imported only when it is wanted."""

from __future__ import annotations

import atexit
import gc
import io
import json
import os
import sys
from dataclasses import asdict
from typing import Annotated, Any, NoReturn

import typer

from interlocking.errors import InputError
from simulator.cli.lazy import LazyGroup, new_app

# name -> (module, the line in --help)
COMMANDS = {
    "run": ("run", "Run a station live, with its panel."),
    "core": ("core", "Start one logic core alone, on a given broker."),
    "field": ("field", "Start the simulated field alone, on a given broker."),
    "workstation": ("workstation", "Start the workstation alone, on a given broker."),
    "broker": ("broker", "Write Mosquitto's settings and logins, to run on several hosts."),
    "wiring": ("wiring", "List each controller's address and bits."),
    "new": ("new", "Write a station, an exercise or another file to start from."),
    "schema": ("schema", "Print a JSON Schema, for editors."),
    "check": ("check", "Validate and summarise a station."),
    "table": ("table", "Show or export a station's control table."),
    "import": ("import_", "Convert a TS2 simulation to a station file."),
    "simulate": ("simulate", "Run scenarios on a station."),
    "prove": ("prove", "Prove that a station's equations keep the stated rules."),
    "hunt": ("hunt", "Search for a hazard with real trains and legal commands."),
    "accept": ("accept", "Run a station's acceptance tests and write the protocol."),
    "campaign": ("campaign", "Inject faults, and report which are detected and how fast."),
    "analyse": ("analyse", "Fault trees, Markov chains, SIL and other safety analysis."),
    "safety-case": ("safety_case", "Write one report from proof, campaign and analysis."),
    "replay": ("replay", "Play an archive on the panel, or verify it."),
    "archive": ("archive", "Search or export an archive."),
    "train": ("train", "Train dispatchers, alone or as a class."),
    "grade": ("grade", "Score a file of steps as a trainee's run."),
    "generate": ("generate", "Write a synthetic station of a given size."),
}
BAD_INPUT = 2
# What a shell reports for a process ended by SIGINT or SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Commands(LazyGroup):
    package, summaries = "simulator.cli", COMMANDS

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # typer would exit with 1, which means a finding
            _leave_closed_pipe()


def _leave_closed_pipe() -> NoReturn:
    # Python flushes once more as it exits, and would complain there.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(PIPE_CLOSED)


app = new_app(
    cls=_Commands,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib import metadata

        print(f"interlocking {metadata.version('interlocking')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A simulated railway interlocking. Not for controlling a real railway.

    STATION is a file, or a bundled station: loop, central or junction. The exit status is 0 if all
    is well, 1 for a finding and 2 for bad input. Each command has a --help of its own.

    Example: interlocking run

    Example: interlocking run junction --traffic auto

    Example: interlocking campaign loop -o results

    Example: interlocking train

    Example: interlocking check central --svg central.svg
    """


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        # Python would otherwise search all its modules for garbage, several times, as it ends.
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # Names are in any script, which a legacy console or pipe may not be able to spell.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            _run(arguments)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        _leave_closed_pipe()


def _run(arguments: list[str]) -> None:
    try:
        app(arguments, prog_name="interlocking")
    except InputError as error:
        print(error, file=sys.stderr)
        if "--json" in arguments:
            print(json.dumps({"errors": [asdict(problem) for problem in error.problems]}))
        sys.exit(BAD_INPUT)
