"""`interlocking train`"""

from __future__ import annotations

import gc
import json
import socket
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from platformdirs import user_state_path

from interlocking.errors import InputError, Problem
from interlocking.textfile import write_text
from simulator.cli import live_options
from simulator.cli.options import JsonOption
from simulator.engine.live import settings
from simulator.training.classroom import MAX_SEATS

if TYPE_CHECKING:
    from simulator.training.classroom.room import Classroom

DESK_PAGE = "/static/class.html"
# Each has four processes, which must keep real time.
_MAX_LIVE_SEATS = 8


def command(
    exercise: Annotated[
        str | None,
        typer.Argument(
            metavar="EXERCISE",
            help="An exercise file, or a bundled one's name. Without it, each trainee chooses.",
            show_default=False,
        ),
    ] = None,
    seats: Annotated[
        int, typer.Option(min=1, max=MAX_SEATS, metavar="N", help="Each has its own station.")
    ] = 1,
    live: Annotated[
        bool, typer.Option("--live", help="Separate processes: no pause, speed, save or rewind.")
    ] = False,
    port: live_options.PortOption = settings.DEFAULT_PORT,
    host: live_options.HostOption = "127.0.0.1",
    state_dir: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Where the lesson, saves and records are kept.",
            show_default="a folder of your own",
        ),
    ] = None,
    seed: Annotated[
        int,
        typer.Option(min=0, metavar="N", help="The same seed gives the same delays and faults."),
    ] = 0,
    new: Annotated[
        bool, typer.Option("--new", help="Begin a new lesson, with new links and no names.")
    ] = False,
    restore: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Put every seat where this save is.")
    ] = None,
    list_exercises: Annotated[
        bool, typer.Option("--list", help="List the bundled exercises instead.")
    ] = False,
    show_records: Annotated[
        bool, typer.Option("--records", help="Show each trainee's progress instead.")
    ] = False,
    export: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every result as CSV instead.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Train dispatchers, alone or as a class. The same command resumes the lesson.

    Example: interlocking train

    Example: interlocking train --list

    Example: interlocking train call-on --seats 12

    Example: interlocking train --export results.csv
    """
    from interlocking.link.loop import run_loop
    from simulator.engine.live.process import set_up_logs
    from simulator.training.loader import load_exercise

    folder = state_dir or user_state_path("interlocking") / "training"
    if list_exercises:
        return _list(as_json)
    if show_records or export:
        return _records(folder, export, as_json)
    if as_json:
        raise InputError(Problem("--json goes with --list or --records", "Give one of those."))
    if live and restore:
        raise InputError(Problem("a live station cannot be restored", "Leave out --live."))
    if live and seats > _MAX_LIVE_SEATS:
        cause = f"--live takes up to {_MAX_LIVE_SEATS} seats, as each has four processes"
        raise InputError(Problem(cause, "Leave out --live for a larger class."))
    chosen = load_exercise(exercise) if exercise is not None else None

    from simulator.training.classroom.room import Classroom

    with settings.claim(folder, "train"), settings.listen(host, port) as sock:
        set_up_logs("train", folder, quiet=True)
        room = Classroom(folder, chosen, seats, seed, live=live, new=new)
        return run_loop(_teach(room, restore, host, sock))


async def _teach(room: Classroom, restore: Path | None, host: str, sock: socket.socket) -> None:
    import asyncio

    from simulator.engine.live.api_client import clients
    from simulator.engine.live.stopping import stop_event
    from simulator.training.classroom.save import read_save
    from simulator.workstation.classroom.app import TRAINEE, ClassroomApp
    from simulator.workstation.server import serve

    save = read_save(restore) if restore else None
    app = ClassroomApp(room)
    print("Preparing the lesson. A first start compiles for a while.", file=sys.stderr)
    if save:
        room.library.prepare(save, restore)
    room.tell = lambda text: print(Problem(text), flush=True)
    told = room.open()
    if save:
        for seat in room.seats:
            room.restore(seat, save)
    # What start-up built lives for good; the collector need not walk it while the class waits.
    gc.collect()
    gc.freeze()
    stop = stop_event(supervised=False)

    tokens = {f"seat {n}": guard.tokens[TRAINEE] for n, guard in enumerate(app.guards, 1)}
    tokens["instructor"] = app.instructor_token
    links = clients(_reachable(host), sock.getsockname()[1], tokens)
    exercise = room.library.set_exercise
    title = Problem(exercise.title.en) if exercise else "Training"
    print(f"{title} is ready. {'Open seat 1' if room.alone else 'Give each trainee a link'}:")
    for name, client in links.items():
        page = DESK_PAGE if name == "instructor" else "/"
        print(f"  {name:<11} {client.address.replace('/?', f'{page}?')}")
    if not room.alone and host == "127.0.0.1":
        told.append("These links work on this machine only. For a network, give --host.")
    if room.live:
        told.append("Live stations keep real time: there is no pause, speed, save or rewind.")
    told.append(f"The lesson, saves and records are in {room.folder}.")
    print(*map(Problem, told), "Ctrl-C stops; the same command resumes.", sep="\n", flush=True)
    await asyncio.gather(room.run(stop), serve(app, sock, stop))


def _reachable(host: str) -> str:
    """The links of a server on every interface are for other machines."""
    return socket.gethostname() if host in ("0.0.0.0", "::") else host


def _list(as_json: bool) -> None:
    from simulator.training.loader import bundled_names, load_exercise

    rows = [load_exercise(name).summary() for name in bundled_names()]
    if as_json:
        print(json.dumps({"exercises": rows}))
        return
    _print_table(
        ("Exercise", "Level", "Minutes", "Title"),
        [(row["name"], row["level"], f"{row['minutes']:g}", row["title"]["en"]) for row in rows],
    )


def _records(folder: Path, export: Path | None, as_json: bool) -> None:
    from simulator.training import records

    if not (path := folder / records.FILE_NAME).is_file():
        mend = "Finish an exercise first, or name the lesson's folder with --state-dir."
        raise InputError(Problem("there are no training records", mend, str(path)))
    results = records.Records(path).results()
    progress = records.progress(results)
    if export:
        if export.exists() and export.samefile(path):
            raise InputError(Problem("these are the records", "Name a CSV file.", str(export)))
        write_text(export, records.as_csv(results))
    if as_json:
        rows = [one._asdict() for one in results]
        print(json.dumps({"results": rows, "progress": [one._asdict() for one in progress]}))
    elif export:
        print(f"Results written to {export}: {len(results)}.")
    elif not results:
        print("Nobody has finished an exercise yet.")
    else:
        _print_table(
            ("Trainee", "Exercise", "Passed", "Best", "Scores, oldest first"),
            [
                (trainee, name, "yes" if passed else "no", max(scores), " ".join(map(str, scores)))
                for trainee, name, scores, passed in progress
            ],
        )


def _print_table(headings: tuple[str, ...], rows: list[tuple[object, ...]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(*headings, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    Console().print(table)
