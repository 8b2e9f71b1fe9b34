"""A set of cores that is parted from its peer, the field or the consoles."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.link.frame import HEADER_SIZE, set_of
from interlocking.link.topics import cores
from simulator.scenario.faults import Fault

_SET_OF = {name: number for name, (_, number) in cores(standby=True).items()}


class Partitions:
    """As one core, or the `field`, meets them."""

    def __init__(self, faults: Sequence[Fault], node: str) -> None:
        self._set = _SET_OF.get(node)
        self._cuts = {(int(f.place[0]) - 1, *f.what[1:]) for f in faults if f.kind == "set"}

    def __bool__(self) -> bool:
        return bool(self._cuts)

    def stop(self, topic: str, payload: bytes) -> bool:
        """Whether a message cannot reach the node, or leave it."""
        cuts = self._cuts
        match topic.split("/")[2:]:
            case ["core", _, "bulletin"]:
                return any(cut[1] == "peer" for cut in cuts)
            case ["core", _, "report"] | ["command", _]:
                return (self._set, "consoles") in cuts
            case ["core", sender, "notice"]:
                return self._set is None and (_SET_OF[sender], "field") in cuts
            case ["line", line, *_] if len(payload) >= HEADER_SIZE:
                number = set_of(payload) if self._set is None else self._set
                return (number, "field") in cuts or (number, "line", line) in cuts
        return False
