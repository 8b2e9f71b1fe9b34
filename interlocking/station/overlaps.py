"""Finds the way that an overlap takes beyond its signal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from interlocking.errors import InputError, Problem
from interlocking.station.plan import Overlap, Piece, Points, Position, Signal, Station
from interlocking.station.routes import MAX_SEARCH_STEPS, Passage, Path


def overlap_of(station: Station, path: Path) -> Overlap:
    """What a route keeps beyond its exit; empty if it keeps nothing."""
    signal = station.signals.get(path.exit)
    return signal.overlap if signal and signal.overlap and path.kind == "train" else Overlap(())


def ways_through(station: Station, signal: Signal, sections: Sequence[str]) -> list[Path]:
    """Every way from a signal through just these sections, those with fewest points reverse first.

    A way's exit is the joint by which it leaves the last section.
    """
    return sorted(_ways(station, signal, sections), key=lambda way: way.rank)


def lies_as(station: Station, way: Path, wanted: Mapping[str, Position]) -> bool:
    lie = {station.drive_of[name]: position for name, position in way.points.items()}
    return all(lie.get(station.drive_of[name]) is position for name, position in wanted.items())


def _ways(station: Station, signal: Signal, sections: Sequence[str]) -> Iterator[Path]:
    stack: list[tuple[Piece, str, int, tuple[Passage, ...], dict[str, Position]]]
    stack = [(station.first_piece(signal), signal.at, 0, (), {})]
    for _ in range(MAX_SEARCH_STEPS):
        if not stack:
            return
        piece, joint, index, behind, lie = stack.pop()
        if piece.section != sections[index] or any(passage.piece is piece for passage in behind):
            continue
        for leave, position in piece.ways(joint):
            onward = dict(lie)
            if isinstance(piece, Points) and position is not None:
                drive = station.drive_of[piece.name]
                if onward.setdefault(drive, position) is not position:
                    continue
            passages = (*behind, Passage(piece, joint, leave, position))
            ahead = station.beyond(leave, piece)
            if ahead and ahead.section == piece.section:
                stack.append((ahead, leave, index, passages, onward))
            elif index + 1 == len(sections):
                yield Path("train", signal.name, leave, passages)
            elif ahead:
                stack.append((ahead, leave, index + 1, passages, onward))
    cause = f"the overlap of signal {signal.name} has too many ways to search"
    raise InputError(Problem(cause, "Shorten it, or split its sections."))
