"""A party on the network, as a state machine: messages and ticks in, messages and events out.

A node does no I/O and reads no clock, so the live and the virtual driver run the same objects.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable
from typing import TypeVar, cast

from pydantic import BaseModel, ConfigDict, ValidationError

from interlocking.link.frame import Dropped

Message = tuple[str, bytes]
Handler = Callable[[str, bytes, int], None]
_Model = TypeVar("_Model", bound=BaseModel)

_MAX_UNREAD_EVENTS = 1000


class Node:
    def __init__(self) -> None:
        self.handlers: dict[str, Handler] = {}  # by the topic subscribed to
        self.outbox: list[Message] = []
        self.events: deque[tuple[str, dict[str, object]]] = deque(maxlen=_MAX_UNREAD_EVENTS)
        self.dropped: Counter[str] = Counter()

    def tick(self, now_ms: int) -> None:
        """Called once in every 100 ms."""
        raise NotImplementedError

    def receive(self, topic: str, payload: bytes, now_ms: int) -> None:
        try:
            self.handlers[topic](topic, payload, now_ms)
        except Dropped as dropped:
            self.dropped[dropped.cause] += 1

    def log(self, event: str, **fields: object) -> None:
        self.events.append((event, fields))


class Packed(BaseModel):
    """A message's body that holds bytes."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")


def encoded(model: BaseModel) -> bytes:
    """As `model_dump_json`, without its detour through text."""
    return model.__pydantic_serializer__.to_json(model)


def decoded(model: type[_Model], body: bytes) -> _Model:
    try:
        return cast(_Model, model.__pydantic_validator__.validate_json(body))
    except ValidationError as error:
        raise Dropped("malformed") from error
