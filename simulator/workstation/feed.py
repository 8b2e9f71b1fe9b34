"""The live state for open pages, built and encoded once a tick however many are watching."""

from __future__ import annotations

import asyncio
import json
import time
from collections.abc import AsyncIterator, Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from fastapi import Response

TICK_S = 0.1
# Cycles keep to the time of day. By this far into one the cores have reported, so pages get the
# newest picture, and sending takes no processor from the cores.
_OFFSET_S = 0.04


def encode(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def answer(value: object) -> Response:
    return Response(encode(value), media_type="application/json")


@dataclass(frozen=True)
class Frame:
    number: int
    parts: Mapping[str, str]
    news: str  # for a reader that has the frame before

    @cached_property
    def whole(self) -> str:
        return _message("whole", self.parts)


class Feed:
    """One audience's view. It costs nothing while nobody watches."""

    def __init__(self, view: Callable[[], Mapping[str, object]]) -> None:
        self._view = view
        self._tick = -1
        self._frame = Frame(0, {}, "")
        self._origin_s = time.monotonic() - time.time() % TICK_S + _OFFSET_S - TICK_S

    def frame(self, tick: int) -> Frame:
        if tick > self._tick:
            parts = {key: encode(value) for key, value in self._view().items()}
            last = self._frame
            changed = {key: text for key, text in parts.items() if last.parts.get(key) != text}
            # Changes cannot say that a part has gone.
            gone = last.parts.keys() - parts.keys()
            news = _message("whole", parts) if gone else _message("changes", changed)
            self._frame = Frame(last.number + 1, parts, news)
            self._tick = tick
        return self._frame

    async def messages(self) -> AsyncIterator[str]:
        """A message every tick. A reader that fell behind gets the whole state, not a backlog."""
        tick, last = -1, -1
        while True:
            tick = max(tick + 1, int((time.monotonic() - self._origin_s) / TICK_S))
            frame = self.frame(tick)
            if frame.number != last:
                yield frame.news if frame.number == last + 1 else frame.whole
                last = frame.number
            await asyncio.sleep(self._origin_s + (tick + 1) * TICK_S - time.monotonic())


def _message(kind: str, parts: Mapping[str, str]) -> str:
    state = ",".join(f"{encode(key)}:{text}" for key, text in parts.items())
    return f'{{"type":"{kind}","state":{{{state}}}}}'
