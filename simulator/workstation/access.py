"""Who is calling, what they may do, and how often."""

from __future__ import annotations

import hmac
import time
from collections.abc import Callable, Mapping
from urllib.parse import urlsplit

INSTRUCTOR = "instructor"
ROLES = ("dispatcher", "technician", INSTRUCTOR)

# Far above what a person or a script that waits for its answers can send.
COMMAND_BURST = 300
COMMANDS_PER_S = 100.0


def role_of(token: bytes, tokens: Mapping[str, str]) -> str | None:
    """Compares with every token in constant time. An empty token is nobody's."""
    matches = [role for role, own in tokens.items() if hmac.compare_digest(token, own.encode())]
    return matches[0] if token and matches else None


def bearer(header: str) -> bytes:
    """The token in an Authorization header, as the bytes that were sent."""
    scheme, _, token = header.encode("latin-1").partition(b" ")
    return token.strip() if scheme.lower() == b"bearer" else b""


def may_take(role: str, step_role: str) -> bool:
    return step_role in ROLES and role in (step_role, INSTRUCTOR)


def is_own_origin(headers: Mapping[str, str]) -> bool:
    """Browsers name the page that calls; other programs name none."""
    if "origin" not in headers:
        return True
    try:
        return urlsplit(headers["origin"]).netloc == headers.get("host")
    except ValueError:
        return False


class Allowance:
    """A token bucket for one role's commands."""

    def __init__(self, clock_s: Callable[[], float] = time.monotonic) -> None:
        self._clock_s = clock_s
        self._left = float(COMMAND_BURST)
        self._counted_s = clock_s()

    def spend(self) -> bool:
        now_s = self._clock_s()
        self._left = min(COMMAND_BURST, self._left + (now_s - self._counted_s) * COMMANDS_PER_S)
        self._counted_s = now_s
        if self._left < 1:
            return False
        self._left -= 1
        return True
