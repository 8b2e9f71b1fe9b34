"""Where the fixtures lie, and how what is given now is held against what the release gave."""

import gzip
import json
import math
import shutil
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
GIVEN, STORED, RECORDED = HERE / "given", HERE / "stored", HERE / "recorded"


@cache
def recorded(name):
    return json.loads(gzip.decompress((RECORDED / f"{name}.json.gz").read_bytes()))


def copied(folder):
    """A folder with every fixture in it, since opening one may change it."""
    for source in (GIVEN, STORED):
        shutil.copytree(source, folder, dirs_exist_ok=True)
    return folder


def plain(value):
    return json.loads(json.dumps(value))


def shape(value, depth=9):
    """The keys and the types, without the values. The items of a list are merged into one."""
    if isinstance(value, dict):
        return {key: shape(item, depth - 1) for key, item in value.items()} if depth else {}
    if isinstance(value, list):
        return {"[]": _merged([shape(item, depth) for item in value])} if value else {}
    return {str: "text", bool: "flag", type(None): None}.get(type(value), "number")


def _merged(shapes):
    if not all(isinstance(one, dict) for one in shapes):
        return next(filter(None, shapes), None)
    keys = dict.fromkeys(key for one in shapes for key in one)
    return {key: _merged([one[key] for one in shapes if key in one]) for key in keys}


def broken(then, now, path=""):
    """Each way in which `now` fails someone who relied on `then`. It may have more keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        found = []
        for key, value in then.items():
            if key in now:
                found += broken(value, now[key], f"{path}/{key}")
            elif key != "[]":  # the shape of a list that is empty now
                found.append(f"{path}/{key} is gone")
        return found
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        pairs = enumerate(zip(then, now, strict=True))
        return [text for at, pair in pairs for text in broken(*pair, f"{path}/{at}")]
    if isinstance(then, float) and isinstance(now, float) and math.isclose(then, now, rel_tol=1e-6):
        return []
    same = then == now and isinstance(then, bool) == isinstance(now, bool)
    return [] if same else [f"{path} was {then!r:.200}, and is {now!r:.200}"]
