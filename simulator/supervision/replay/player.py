"""Plays an archive: a position that moves with a clock, and the station as it was there."""

from __future__ import annotations

import json
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from interlocking.core.indications import Indications
from interlocking.core.picture import Picture
from interlocking.errors import InputError, Problem
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.supervision.archive import reader
from simulator.supervision.archive.database import reading
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.archive.reader import BlockRow
from simulator.supervision.archive.records import Block
from simulator.supervision.archive.search import LAST_MS

MIN_SPEED, MAX_SPEED = 0.1, 600
# Longer than this after the last record, nothing is known.
_SILENCE_MS = 1000
_SPAN_EVERY_S = 1.0
_OPENING_BLOCKS = 18


class Scene(NamedTuple):
    plan: int
    station: Station
    table: ControlTable
    indications: Indications


class Moment(NamedTuple):
    picture: Picture | None
    view: dict[str, Any]  # the rest of the panel's state
    missing: str | None  # why there is no record of this moment


class Player:
    def __init__(self, path: Path, clock_s: Callable[[], float] = time.monotonic) -> None:
        self.path, self._clock_s = path, clock_s
        self.speed, self.playing = 1.0, False
        self._scenes: dict[int, Scene] = {}
        self._block: Block | None = None
        self._missing: str | None = None
        self._decoded: tuple[bytes, Picture] | None = None
        self._moved_s = self._spanned_s = clock_s()
        self.from_ms, self.to_ms = self._span()
        self.at_ms = self.from_ms
        self.scene: Scene
        self._row: BlockRow
        self._load()
        if self._block is None:
            mend = "'replay --verify' names all the damage."
            raise InputError(Problem(f"cannot play the archive: {self._missing}", mend, str(path)))
        self.seek(self._first_picture_ms())

    def seek(self, at_ms: int) -> None:
        self.from_ms, self.to_ms = self._span()
        self.at_ms, self._moved_s = min(max(at_ms, self.from_ms), self.to_ms), self._clock_s()
        self._load()

    def play(self, playing: bool, speed: float) -> None:
        self.advance()
        if playing and not self.playing and self.at_ms >= self.to_ms:
            self.seek(self.from_ms)
        self.playing, self.speed = playing, speed

    def advance(self) -> None:
        """Moves on by the time that has passed."""
        now_s = self._clock_s()
        passed_ms, self._moved_s = round((now_s - self._moved_s) * 1000 * self.speed), now_s
        if now_s - self._spanned_s >= _SPAN_EVERY_S:  # the station may still be running
            self.from_ms, self.to_ms = self._span()
        if not self.playing:
            return
        self.at_ms = min(max(self.at_ms + passed_ms, self.from_ms), self.to_ms)
        self.playing = self.at_ms < self.to_ms
        if self.at_ms > self._row.to_ms:
            self._pass_gap()

    def moment(self, instructor: bool) -> Moment:
        block, at_ms = self._block or Block(), self.at_ms
        texts: dict[str, str] = {}
        for number, views in enumerate(block.views):
            if views.at_ms <= at_ms or number == 0:
                texts |= views.instructor if instructor else views.common
        picture, cycle = block.picture, None
        for one in block.cycles:
            if one.at_ms <= at_ms:
                picture, cycle = one.picture or picture, one
        try:
            view = {key: json.loads(text) for key, text in texts.items()}
        except (ValueError, RecursionError):
            return Moment(None, {}, "the record of this moment is damaged")
        if self._missing or at_ms > self._row.to_ms + _SILENCE_MS:
            return Moment(None, view, self._missing or "nothing was recorded at this time")
        if not view.get("valid") or not self.scene.indications.fits(picture):
            return Moment(None, view, None)
        if self._decoded is None or self._decoded[0] != picture:
            self._decoded = (picture, self.scene.indications.decode(picture))
        return Moment(self._decoded[1], view | ({"cycle": cycle.number} if cycle else {}), None)

    def _span(self) -> tuple[int, int]:
        self._spanned_s = self._clock_s()
        with reading(self.path) as database:
            first, last = reader.block_after(database, -1), reader.block_at(database, LAST_MS)
        if first is None or last is None:
            mend = "Let the station run for a few seconds first."
            raise InputError(Problem("the archive is empty", mend, str(self.path)))
        return first.from_ms, last.to_ms if isinstance(last.to_ms, int) else last.from_ms

    def _first_picture_ms(self) -> int:
        """A record begins before the cores do, with nothing to look at."""
        with reading(self.path) as database, suppress(Damaged):
            for row in islice(reader.blocks(database), _OPENING_BLOCKS):
                block = row.block()
                valid = [one.at_ms for one in block.views if one.common.get("valid") == "true"]
                if valid and block.cycles:
                    return max(valid[0], block.cycles[0].at_ms)
        return self.from_ms

    def _pass_gap(self) -> None:
        """A gap shows for a second, and is then skipped. Another station's record is a stop."""
        with reading(self.path) as database:
            here = reader.block_at(database, self.at_ms)
            following = reader.block_after(database, self.at_ms)
        if here and following and isinstance(here.to_ms, int):
            shown_ms = self.at_ms - here.to_ms - _SILENCE_MS
            self.at_ms = following.from_ms if shown_ms > 1000 * self.speed else self.at_ms
        plan = self.scene.plan
        self._load()
        self.playing &= self.scene.plan == plan

    def _load(self) -> None:
        with reading(self.path) as database:
            row = reader.block_at(database, self.at_ms)
            try:
                if row is None:
                    raise Damaged("it has been deleted")
                block = row.block()
                if row.plan not in self._scenes:
                    plan = reader.plan_of(database, row.plan)
                    station, table = plan.loaded
                    indications = Indications(station, plan.layout)
                    self._scenes[row.plan] = Scene(row.plan, station, table, indications)
            except Damaged as damage:
                self._block, self._missing = None, f"the record of this moment is damaged: {damage}"
                return
        self._row, self._block, self._missing = row, block, None
        self.scene, self._decoded = self._scenes[row.plan], None
