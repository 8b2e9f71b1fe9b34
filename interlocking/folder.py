"""A folder of results: refused before the work if it will not do, and never left half written."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from interlocking.errors import InputError, Problem

_DRAFT = ".interlocking-draft-"


def prepare_folder(folder: Path, force: bool, files: Iterable[str]) -> None:
    """Refuses now what could not be written after the work."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        if not force and any(folder.iterdir()):
            mend = "Name another, or give --force to replace the results in it."
            raise InputError(Problem("the folder is not empty", mend, str(folder)))
        _check_room(folder, files)


def replace_files(folder: Path, files: Mapping[str, str | bytes], outdated: str) -> None:
    """Earlier results stay until all the new ones are complete. Those arrive in the order given.

    A name may start with one subfolder. Earlier files go if their names match the regular
    expression `outdated`, and all others are left alone.
    """
    subfolders = {name.rpartition("/")[0] for name in (*files, outdated)} - {""}
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        _check_room(folder, files)
        for killed in folder.glob(f"{_DRAFT}*"):
            shutil.rmtree(killed, ignore_errors=True)
        with TemporaryDirectory(prefix=_DRAFT, dir=folder) as place:
            drafts = {name: Path(place, str(number)) for number, name in enumerate(files)}
            for name, data in files.items():
                raw = data.encode(errors="backslashreplace") if isinstance(data, str) else data
                drafts[name].write_bytes(raw)
            for subfolder in {name.rpartition("/")[0] for name in files}:
                (folder / subfolder).mkdir(exist_ok=True)
            for name, draft in drafts.items():
                draft.replace(folder / name)
        for prefix in ("", *(f"{subfolder}/" for subfolder in subfolders)):
            for path in list((folder / prefix).glob("*")):
                if (name := prefix + path.name) not in files and re.fullmatch(outdated, name):
                    path.unlink()


def _check_room(folder: Path, files: Iterable[str]) -> None:
    for name, slash in {name.partition("/")[:2] for name in files}:
        if (path := folder / name).exists() and path.is_dir() != bool(slash):
            cause = f"this is a {'file' if slash else 'folder'}"
            raise InputError(Problem(cause, "Move it away.", str(path)))


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "this is a file" if isinstance(error, FileExistsError) else error.strerror
        mend = "Name a folder that you may write to."
        raise InputError(
            Problem(f"cannot write the results: {cause}", mend, str(folder))
        ) from error
