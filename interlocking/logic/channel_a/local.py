"""R20: an area of points is handed to a shunter, and taken back."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.logic.channel_a.box import Box
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.variables import Var


def define_area(box: Box, name: str, drives: Sequence[Drive]) -> None:
    unclaimed = box.all_of(drive.unwanted("R20") & drive.unheld("R20") for drive in drives)
    is_local = box.read("local", name).because(
        "R20", f"area {name} is not under local control", name
    )
    detected = box.all_of(
        box.any_of(drive.in_place.values()).because(
            "R20", f"{drive.title} are not detected", drive.name
        )
        for drive in drives
    )
    box.store(
        Var("local", name),
        sets=box.accept(Var("local-on", name), box.released & unclaimed),
        resets=box.accept(Var("local-off", name), is_local & detected),
    )
