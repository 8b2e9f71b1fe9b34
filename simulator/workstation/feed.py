"""The live state for open pages, built and encoded once a tick however many are watching."""

from __future__ import annotations

import asyncio
import json
import time
from collections.abc import AsyncIterator, Callable, Mapping
from dataclasses import dataclass

TICK_S = 0.1


def encode(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


@dataclass(frozen=True)
class Frame:
    number: int
    whole: str
    changes: str  # since the frame before


class Feed:
    """One audience's view. It costs nothing while nobody watches."""

    def __init__(self, view: Callable[[], Mapping[str, object]]) -> None:
        self._view = view
        self._tick = -1
        self._parts: dict[str, str] = {}
        self._frame = Frame(0, "", "")

    def frame(self, tick: int) -> Frame:
        if tick > self._tick:
            parts = {key: encode(value) for key, value in self._view().items()}
            changed = {key: text for key, text in parts.items() if self._parts.get(key) != text}
            self._frame = Frame(
                self._frame.number + 1, _message("whole", parts), _message("changes", changed)
            )
            self._tick, self._parts = tick, parts
        return self._frame

    async def messages(self) -> AsyncIterator[str]:
        """A message every tick. A reader that fell behind gets the whole state, not a backlog."""
        tick, last = -1, -1
        while True:
            tick = max(tick + 1, int(time.monotonic() / TICK_S))
            frame = self.frame(tick)
            if frame.number != last:
                yield frame.changes if frame.number == last + 1 else frame.whole
                last = frame.number
            await asyncio.sleep((tick + 1) * TICK_S - time.monotonic())


def _message(kind: str, parts: Mapping[str, str]) -> str:
    state = ",".join(f"{encode(key)}:{text}" for key, text in parts.items())
    return f'{{"type":"{kind}","state":{{{state}}}}}'
