"""Makes one channel work alone. Core A takes its own messages for a partner's, and always agrees.

The core thus needs no setting that would let it run unchecked.
"""

from __future__ import annotations

from interlocking.core.messages import Greeting, Kind
from interlocking.link.frame import Framer
from interlocking.link.node import Node, decoded, encoded
from interlocking.link.topics import Topics


class Mirror(Node):
    def __init__(self, code: int) -> None:
        super().__init__()
        topics = Topics(code)
        self._framer = Framer(code)
        self._image = {of("a"): of("b") for of in (topics.exchange, topics.notice, topics.report)}
        self.handlers = dict.fromkeys(self._image, self._reflect)

    def _reflect(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, kind, body = self._framer.unseal(topic, payload)
        if kind == Kind.GREETING:
            body = encoded(decoded(Greeting, body).model_copy(update={"role": "b"}))
        self.outbox.append(self._framer.seal(self._image[topic], stamp, kind, body))
