"""Finds the path of a route by walking back from its exit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Piece, Points, Position, RouteKey, Station

# A key leaves next to nothing to try, so only a key that does not belong to the plan gets near.
MAX_TRIES = 200_000


class Passage(NamedTuple):
    """A movement through one piece."""

    piece: Piece
    way_in: str
    way_out: str
    position: Position | None


Path = tuple[Passage, ...]


def passages_to(piece: Piece | None, joint: str) -> list[Passage]:
    """The ways through a piece that come out at a joint. Beyond the plan there are none."""
    if piece is None:
        return []
    return [Passage(piece, way.joint, joint, way.position) for way in piece.ways(joint)]


def trace(station: Station, key: RouteKey) -> Path:
    """The one path that fits a key, from entry to exit."""
    paths = list(islice(_Search(station, key).paths(), 2))
    if len(paths) != 1:
        raise _misfit(key, "more than one path" if paths else "no path")
    return paths[0]


def _misfit(key: RouteKey, found: str) -> InputError:
    cause = f"channel B finds {found} from {key.entry} to {key.exit} for route {key.name}"
    return InputError(Problem(cause, "Check the route against the track plan."))


class _Search:
    def __init__(self, station: Station, key: RouteKey) -> None:
        self.station, self.key = station, key
        self.entry = station.signals[key.entry]
        self.choices = dict(key.choices)

    def paths(self) -> Iterator[Path]:
        last = self._last_passages()
        useful = self._leading_to_entry(last)
        trails: list[Path] = [(passage,) for passage in last if passage in useful]
        for _ in range(MAX_TRIES):
            if not trails:
                return
            trail = trails.pop()
            if self._is_first(trail[0]) and self._makes_every_choice(trail):
                yield trail
            trails += [
                (passage, *trail)
                for passage in self._before(trail[0])
                if passage in useful and self._may_precede(passage, trail)
            ]
        raise _misfit(self.key, "too many paths")

    def _last_passages(self) -> list[Passage]:
        station, key = self.station, self.key
        signal = station.signals.get(key.exit)
        if signal is None:
            return self._leaving(station.joints[key.exit][0], key.exit)
        ahead = station.first_piece(signal)
        # A limit of shunt faces the other way, so the route ends on the side that it admits to.
        return self._leaving(ahead if key.at_limit else station.beyond(signal.at, ahead), signal.at)

    def _leading_to_entry(self, last: list[Passage]) -> set[Passage]:
        """Visits each passage once, so that the blind alleys of a ladder do not multiply."""
        after: dict[Passage, list[Passage]] = defaultdict(list)
        seen, todo = set(last), list(last)
        while todo:
            passage = todo.pop()
            for earlier in self._before(passage):
                after[earlier].append(passage)
                if earlier not in seen:
                    seen.add(earlier)
                    todo.append(earlier)
        useful: set[Passage] = set()
        todo = list(filter(self._is_first, seen))
        while todo:
            passage = todo.pop()
            if passage not in useful:
                useful.add(passage)
                todo += after[passage]
        return useful

    def _before(self, passage: Passage) -> list[Passage]:
        signal = self.station.signal_into(passage.way_in, passage.piece)
        if signal and (signal is self.entry or signal.is_main or self.key.kind == "shunt"):
            return []
        return self._leaving(self.station.beyond(passage.way_in, passage.piece), passage.way_in)

    def _leaving(self, piece: Piece | None, joint: str) -> list[Passage]:
        passages = passages_to(piece, joint)
        if isinstance(piece, Points) and piece.name in self.choices:
            return [each for each in passages if each.position == self.choices[piece.name]]
        return passages

    def _is_first(self, passage: Passage) -> bool:
        return self.station.signal_into(passage.way_in, passage.piece) is self.entry

    def _makes_every_choice(self, path: Path) -> bool:
        met = {each.piece.name for each in path if isinstance(each.piece, Points)}
        return met >= self.choices.keys()

    @staticmethod
    def _may_precede(passage: Passage, trail: Path) -> bool:
        """No piece twice, no return to a section, and no pair that lies two ways."""
        piece = passage.piece
        changes_section = piece.section != trail[0].piece.section
        partner = piece.paired if isinstance(piece, Points) else None
        for later in trail:
            if later.piece is piece or (changes_section and later.piece.section == piece.section):
                return False
            is_partner = isinstance(later.piece, Points) and later.piece.name == partner
            if is_partner and later.position != passage.position:
                return False
        return True
