"""The bundled example models, which are named in place of a file."""

from __future__ import annotations

import os
import re
from importlib import resources
from pathlib import Path

from interlocking.errors import InputError, Problem, closest, quoted, suggest
from interlocking.textfile import write_bytes

_ENDINGS = (".yaml", ".csv", ".xml")
_COMMENT = re.compile(r"^(?:#|<!--) *(.*?) *(?:-->)?$", re.MULTILINE)


def examples(method: str) -> dict[str, Path]:
    folder = Path(str(resources.files("station_configs"))) / "models" / method
    return {path.stem: path for path in sorted(folder.glob("*")) if path.suffix in _ENDINGS}


def summary(path: Path) -> str:
    """The first line of an example's first comment."""
    found = _COMMENT.search(path.read_text(encoding="utf-8"))
    return found[1] if found else ""


def locate(method: str, source: str | Path | None) -> Path:
    """The user's file if there is one, or else the bundled model of that name."""
    known = examples(method)
    if source is None:
        raise InputError(Problem("no model is named", _offer(method, known)))
    word = str(source)
    if word.casefold() in known and not os.path.isfile(word):  # noqa: PTH113 (it never raises)
        return known[word.casefold()]
    if os.path.exists(word):  # noqa: PTH110
        return Path(word)

    meant = closest(Path(word).name, (path.name for path in _beside(Path(word))))
    meant = str(Path(word).with_name(meant)) if meant else closest(word, known)
    hint = f"Did you mean '{meant}'? " if meant else ""
    raise InputError(Problem("there is no such file", hint + _offer(method, known), word))


def copy(method: str, name: str, folder: Path) -> list[Path]:
    """Copies a model, with the files that it keeps in a folder of its own name."""
    known = examples(method)
    if name not in known:
        raise InputError(Problem(f"{quoted(name)} is not a bundled model", suggest(name, known)))
    model = known[name]
    sources = [model, *sorted(model.with_suffix("").glob("*"))]
    copies = {folder / source.relative_to(model.parent): source for source in sources}
    try:
        for path in copies:
            if path.exists():
                mend = "Move it away, or name another folder with -o."
                raise InputError(Problem("the file is already there", mend, str(path)))
        for path, source in copies.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_bytes(path, source.read_bytes())
    except OSError as error:
        cause = f"cannot write in the folder: {error.strerror}"
        raise InputError(Problem(cause, "Name another with -o.", str(folder))) from error
    return list(copies)


def _beside(path: Path) -> list[Path]:
    try:
        return [each for each in path.parent.iterdir() if each.suffix in _ENDINGS]
    except (OSError, ValueError):  # only the hint is lost
        return []


def _offer(method: str, known: dict[str, Path]) -> str:
    width = max(map(len, known), default=0)
    lines = "".join(f"  {name:<{width}}  {summary(path)}\n" for name, path in known.items())
    return (
        f"Name your own file, or one of the bundled models:\n{lines}"
        f"For a copy to edit: interlocking analyse examples {method} NAME"
    )
