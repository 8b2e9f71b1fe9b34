"""Who is calling, what they may do, and how often."""

import hmac
import time
from collections.abc import Callable, Mapping
from typing import TypeVar
from urllib.parse import urlsplit

from fastapi import APIRouter, Depends, HTTPException, Request
from fastapi.security import HTTPBearer

from simulator.workstation.bodies import Failure

INSTRUCTOR = "instructor"
ROLES = ("dispatcher", "technician", INSTRUCTOR)

MAX_BODY_BYTES = 16 * 1024
# For each role: how many may come at once, and how many a second after that. All are far above
# what a person, or a script that waits for its answers, has need of.
RATES = {"requests": (3000, 1000.0), "commands": (300, 100.0), "searches": (60, 10.0)}

_Holder = TypeVar("_Holder")


def role_of(token: bytes, tokens: Mapping[_Holder, str]) -> _Holder | None:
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
    """A token bucket."""

    def __init__(self, burst: int, per_s: float, clock_s: Callable[[], float] = time.monotonic):
        self._burst, self._per_s, self._clock_s = burst, per_s, clock_s
        self._left = float(burst)
        self._counted_s = clock_s()

    def spend(self) -> bool:
        now_s = self._clock_s()
        self._left = min(self._burst, self._left + (now_s - self._counted_s) * self._per_s)
        self._counted_s = now_s
        if self._left < 1:
            return False
        self._left -= 1
        return True


class Guard:
    """Stands before every API call. `tokens` gives each role's token."""

    def __init__(self, tokens: Mapping[str, str]) -> None:
        self.tokens = tokens
        self._allowances = {
            (role, what): Allowance(*rate) for role in tokens for what, rate in RATES.items()
        }

    def router(self, prefix: str, only: str | None = None) -> APIRouter:
        """Its calls need a token; with `only`, that role's or the instructor's."""

        async def admit(request: Request) -> None:
            role = await self.caller(request)
            if only and not may_take(role, only):
                raise HTTPException(403, f"this is the {only}'s, and you are the {role}")
            self.spend(role, "requests")

        return APIRouter(
            prefix=prefix,
            # The first is for the OpenAPI document.
            dependencies=[Depends(HTTPBearer(auto_error=False)), Depends(admit)],
            responses={
                400: {"model": Failure, "description": "Not understood"},
                401: {"model": Failure, "description": "No valid token"},
                403: {"model": Failure, "description": "Not this role's, or from another origin"},
                429: {"model": Failure, "description": "Too many requests"},
            },
        )

    async def caller(self, request: Request) -> str:
        role = role_of(bearer(request.headers.get("authorization", "")), self.tokens)
        if role is None:
            reason = "no valid token. Send 'Authorization: Bearer TOKEN' with one that run printed"
            raise HTTPException(401, reason, {"WWW-Authenticate": "Bearer"})
        if not is_own_origin(request.headers):
            raise HTTPException(403, "a page from another origin may not call the workstation")
        return role

    async def searcher(self, request: Request) -> str:
        return self.spend(await self.caller(request), "searches")

    def spend(self, role: str, what: str) -> str:
        if not self._allowances[role, what].spend():
            raise HTTPException(429, f"too many {what}. Wait a second", {"Retry-After": "1"})
        return role
