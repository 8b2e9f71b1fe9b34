"""Reads a user's text file."""

from __future__ import annotations

from pathlib import Path

from interlocking.errors import InputError, Problem


def read_text(path: Path, *, max_bytes: int) -> str:
    """The file's text, with plain line feeds."""
    try:
        with path.open("rb") as stream:
            data = stream.read(max_bytes + 1)
        if len(data) > max_bytes:
            raise InputError(Problem(f"the file is over {max_bytes} bytes", file=str(path)))
        return data.decode("utf-8-sig").replace("\r\n", "\n")
    except (OSError, UnicodeError) as error:
        raise InputError(Problem(f"cannot read the file: {error}", file=str(path))) from error
