"""`interlocking archive`"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import datetime, time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from interlocking.errors import InputError, Problem, quoted, suggest
from interlocking.textfile import write_text
from simulator.cli.options import JsonOption
from simulator.supervision.archive.database import located, reading
from simulator.supervision.archive.journal import KINDS, Kind

if TYPE_CHECKING:
    from simulator.supervision.archive.search import Row

ArchiveArgument = Annotated[
    Path, typer.Argument(metavar="ARCHIVE", help="An archive, or the state folder that holds it.")
]
_TIME = "2031-05-17T14:30, or 14:30:15 on the archive's last day"


def command(
    archive: ArchiveArgument,
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[WORD]...", help="Only events with all of these.")
    ] = None,
    kind: Annotated[
        list[str] | None, typer.Option(metavar="KIND,...", help=f"Any of: {', '.join(KINDS)}.")
    ] = None,
    role: Annotated[str, typer.Option(metavar="NAME", help="Only what this role did.")] = "",
    element: Annotated[str, typer.Option(metavar="NAME", help="Only this element's events.")] = "",
    since: Annotated[str | None, typer.Option("--from", metavar="TIME", help=f"{_TIME}.")] = None,
    until: Annotated[str | None, typer.Option("--to", metavar="TIME", help="Likewise.")] = None,
    last: Annotated[
        int | None, typer.Option(min=1, max=10**6, metavar="N", help="Only the newest N.")
    ] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    as_json: JsonOption = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .csv or a .json file."),
    ] = None,
) -> None:
    """Search an archive, and list or export the events found, oldest first.

    Example: interlocking archive shift.sqlite refused --kind command

    Example: interlocking archive shift.sqlite --from 14:00 --to 14:30 -o events.csv
    """
    from simulator.supervision.archive import search
    from simulator.supervision.archive.search import LAST_MS, MAX_SOUGHT_CHARS, Query

    path, texts = located(archive), (" ".join(words or ()), role, element)
    if any(len(text) > MAX_SOUGHT_CHARS or not text.isprintable() for text in texts):
        mend = f"Give up to {MAX_SOUGHT_CHARS} printable characters."
        raise InputError(Problem("this text cannot be searched for", mend))
    span = (time_ms(since, path) if since else 0, time_ms(until, path) if until else LAST_MS)
    if span[0] > span[1]:
        raise InputError(Problem("--from is later than --to", "Swap them."))
    query = Query(texts[0], _kinds(kind), role, element, *span)
    rows: Iterable[Row] = search.every(path, query)
    if last:
        rows = reversed(search.search(path, query, last, newest_first=True))
    form = "json" if as_json else "csv" if as_csv else output.suffix[1:].lower() if output else ""
    if (as_csv and as_json) or (output and form not in ("csv", "json")):
        raise InputError(Problem("the format is not clear", "Give one of --csv and --json."))
    if output and output.exists() and output.samefile(path):
        raise InputError(Problem("that is the archive itself", "Name another file.", str(output)))
    with reading(path):  # a wrong file is refused before anything is printed
        pass
    listed = partial(_listed, otherwise=partial(search.nothing_found, path, query))
    lines = {"csv": search.as_csv, "json": search.as_json}.get(form, listed)(rows)
    if output:
        write_text(output, "".join(lines))
    elif form == "csv":  # UTF-8 and its own line ends, whatever the console's are
        sys.stdout.buffer.writelines(line.encode() for line in lines)
    else:
        sys.stdout.writelines(lines)


def time_ms(text: str, path: Path) -> int:
    """Local time, unless it names its offset."""
    from simulator.supervision.archive import reader
    from simulator.supervision.archive.search import LAST_MS

    with suppress(ValueError, OverflowError, OSError):
        if re.match(r"\d\d?:", text):
            with reading(path) as database:
                row = reader.block_at(database, LAST_MS)
            day = datetime.fromtimestamp(row.from_ms / 1000 if row else 0)
            moment = datetime.combine(day, time.fromisoformat(re.sub(r"^(\d):", r"0\1:", text)))
        else:
            moment = datetime.fromisoformat(text)
        return min(max(round(moment.timestamp() * 1000), 0), LAST_MS)
    raise InputError(Problem(f"{quoted(text)} is not a time", f"Write it like {_TIME}."))


def _kinds(given: list[str] | None) -> tuple[Kind, ...]:
    names = {name.strip().lower() for some in given or KINDS for name in some.split(",")}
    if unknown := sorted(names.difference(KINDS)):
        raise InputError(Problem(f"{quoted(unknown[0])} is no kind", suggest(unknown[0], KINDS)))
    return tuple(kind for kind in KINDS if kind in names)


def _listed(rows: Iterable[Row], otherwise: Callable[[], str]) -> Iterator[str]:
    line = ""
    for row in rows:
        role = row["role"] and f"{row['role']}: "
        reason = row["reason"] and f" [{row['reason']}]"
        outcome = row["outcome"] and f" -> {row['outcome']}"
        when = row["time"][:21].replace("T", " ")
        line = f"{when}  {row['kind']:<15} {role}{row['text']}{reason}{outcome}"
        # What an archive holds must not drive the terminal.
        yield (line if line.isprintable() else ascii(line)[1:-1]) + "\n"
    if not line:
        print(Problem(otherwise()), file=sys.stderr)
