"""Counts a station's controllers while its file is being parsed, to refuse too many at once."""

from __future__ import annotations

from interlocking.errors import Report
from interlocking.station.validation import CONTROLLERS, MAX_CONTROLLERS, SPLIT_IT
from interlocking.station.yaml_tree import Mapping, Node, Scalar, fold_key


class Census:
    """It may miss some, such as those behind an alias. Validation counts them all again."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._sections: set[str] = set()
        self._others = 0

    def note(self, part: str, entry: Node) -> None:
        if isinstance(entry, Scalar):
            self._others += part == "ends" and entry.text == "line"
        elif isinstance(entry, Mapping):
            self._others += part in ("signals", "points", "crossings")
            for key, value in entry.pairs if part in ("tracks", "points", "diamonds") else ():
                if isinstance(value, Scalar) and fold_key(key.text) == "section":
                    self._sections.add(value.text)
        if self._others + len(self._sections) > MAX_CONTROLLERS:
            cause = f"by this line the station has too many {CONTROLLERS}"
            cause += f": the limit is {MAX_CONTROLLERS}"
            raise self._report.fatal(entry.line, cause, SPLIT_IT)
