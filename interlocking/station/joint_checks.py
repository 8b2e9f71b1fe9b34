"""Checks that a draft's pieces join up.

One slip usually shows at two joints: a misspelt joint is loose, and so is the one that was meant.
Such joints are told as one error, and all of them go into `doubtful`, which later checks skip.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from interlocking.errors import MAX_PROBLEMS, Report, closest, quoted, some, suggest
from interlocking.station.connected import connected_parts
from interlocking.station.schema import UNKNOWN, Draft, Piece, Points, Track, title


def line_of(piece: Piece, joint: str) -> int:
    if isinstance(piece, Points):
        return piece.place.of(("toe", "normal", "reverse")[piece.joints.index(joint)])
    return piece.place.of("ends")


def _suspicion(piece: Piece, loose: set[str]) -> tuple[bool, bool, bool, int]:
    """At a crowded joint, blames a track that leads nowhere, else a piece that may be misnamed."""
    dangles, plain = bool(loose.intersection(piece.joints)), isinstance(piece, Track)
    return plain and dangles, not dangles, plain, piece.place.line


class Joints:
    """The pieces at each joint. Building it reports what is wrong with them."""

    def __init__(self, draft: Draft, report: Report) -> None:
        self.pieces: dict[str, list[Piece]] = defaultdict(list)
        self.doubtful: set[str] = set()
        # Whole pieces are missing, so that a loose or unknown joint proves nothing.
        self.incomplete = bool(draft.unread & {"tracks", "points", "diamonds"})
        self._draft = draft
        self._report = report
        self._unnamed = 0
        for piece in draft.pieces:
            self._add(piece)
        ends = {end.name for end in draft.ends}
        self._loose = [j for j, at in self.pieces.items() if len(at) == 1 and j not in ends]
        self.doubtful |= set(self._loose)
        self._check_ends()
        self._check_crowded()
        self._check_loose()
        self._check_sections()

    def _add(self, piece: Piece) -> None:
        named = [joint for joint in piece.joints if joint != UNKNOWN]
        joints = list(dict.fromkeys(named))
        self._unnamed += len(piece.joints) - len(joints)
        if len(joints) < len(named):
            twice = max(joints, key=named.count)
            cause = f"{title(piece)} joins itself: joint {quoted(twice)} is named twice"
            mend = "Give each end of a piece its own joint."
            self._report.add(line_of(piece, twice), cause, mend)
            self.doubtful.add(twice)
        elif original := self._original(piece):
            cause = f"{title(piece)} repeats the piece on line {original.place.line}"
            self._report.add(piece.place.line, cause, "Remove one, or change its joints.")
            self.doubtful |= set(joints)
            if isinstance(piece, Points) and title(piece) == title(original):
                self._draft.points.remove(piece)  # or its name would be reported too
            return
        for joint in joints:
            self.pieces[joint].append(piece)

    def _original(self, piece: Piece) -> Piece | None:
        """The piece that this one is a copy of."""
        for other in self.pieces.get(piece.joints[0], ())[:2]:
            if UNKNOWN not in piece.joints and other.joints == piece.joints:
                # Two tracks of different sections may close a ring.
                return other if other.section == piece.section else None
        return None

    def _check_ends(self) -> None:
        for end in self._draft.ends:
            pieces = self.pieces.get(end.name, [])
            if end.name == UNKNOWN:
                self._unnamed += 1
            elif len(pieces) == 2:
                cause = f"joint {quoted(end.name)} is under 'ends' but joins {self._list(end.name)}"
                mend = "An end has one piece." + self._loose_hint(1)
                self._report.add(end.place.line, cause, mend)
                self.doubtful.add(end.name)
            elif not pieces and not self.incomplete:
                self.doubtful.add(end.name)
                self._unknown_end(end.name, end.place.line)

    def _unknown_end(self, name: str, line: int) -> None:
        if meant := closest(name, self._loose):
            self._loose.remove(meant)
            mend = suggest(name, [meant])
        elif self._unnamed:
            self._unnamed -= 1
            return
        else:
            mend = "Remove it, or name a joint that has one piece." + self._loose_hint(1)
        self._report.add(line, f"end {quoted(name)} is not a joint of any piece", mend)

    def _check_crowded(self) -> None:
        loose = set(self._loose)
        for joint, pieces in self.pieces.items():
            if len(pieces) > 2:
                self.doubtful.add(joint)
                suspect = max(pieces, key=lambda piece: _suspicion(piece, loose))
                cause = f"joint {quoted(joint)} has {len(pieces)} pieces: {self._list(joint)}"
                mend = "A joint joins two; branch with points, or rename it on one piece."
                self._loose.sort(key=lambda other: other not in suspect.joints)
                mend += self._loose_hint(len(pieces) - 2)
                self._report.add(line_of(suspect, joint), cause, mend)

    def _loose_hint(self, count: int) -> str:
        """Takes loose joints that the same slip may explain."""
        taken, self._loose = self._loose[:count], self._loose[count:]
        joints = some(f"{quoted(joint)} (line {self._line(joint)})" for joint in taken)
        return f" Left with one piece, perhaps by the same slip: {joints}." if taken else ""

    def _check_loose(self) -> None:
        if self.incomplete or "ends" in self._draft.unread or len(self._loose) <= self._unnamed:
            return
        used = {s.at for s in self._draft.signals} | {spot.name for spot in self._draft.diagram}
        # The misspelling is the one that nothing else mentions, so it is told first.
        waiting = dict.fromkeys(sorted(self._loose, key=lambda joint: joint in used))
        while waiting:
            del waiting[joint := next(iter(waiting))]
            piece = self.pieces[joint][0]
            others = (j for j in islice(waiting, MAX_PROBLEMS) if j not in piece.joints)
            mend = "Join another piece to it, or list it under 'ends' as a line or a buffer."
            if meant := closest(joint, others):
                del waiting[meant]
                mend = (
                    f"{suggest(joint, [meant])} That joint, on line {self._line(meant)}, is loose "
                    "too. If both are ends of the plan, list them under 'ends'."
                )
            cause = f"joint {quoted(joint)} has only one piece, {title(piece)}"
            self._report.add(line_of(piece, joint), cause, mend)

    def _check_sections(self) -> None:
        sections: dict[str, list[Piece]] = defaultdict(list)
        for piece in self._draft.pieces:
            sections[piece.section].append(piece)
        if self.incomplete or UNKNOWN in sections:
            return
        doubtful = self.doubtful | {UNKNOWN}
        for name, pieces in sections.items():
            if len(pieces) > 1 and not any(doubtful.intersection(p.joints) for p in pieces):
                self._check_section(name, pieces)

    def _check_section(self, name: str, pieces: list[Piece]) -> None:
        number = {id(piece): index for index, piece in enumerate(pieces)}

        def neighbours(index: int) -> Iterator[int]:
            for joint in pieces[index].joints:
                yield from (number[id(p)] for p in self.pieces[joint] if p.section == name)

        parts = connected_parts(range(len(pieces)), neighbours)
        lines = sorted(pieces[part[0]].place.of("section") for part in parts)
        if len(lines) > 1:
            cause = f"section {quoted(name)} is in {len(lines)} separate parts: lines {some(lines)}"
            self._report.add(lines[-1], cause, "Give each part a section name of its own.")

    def _line(self, joint: str) -> int:
        return line_of(self.pieces[joint][0], joint)

    def _list(self, joint: str) -> str:
        return some(f"{title(p)} (line {line_of(p, joint)})" for p in self.pieces[joint])
