"""Talks to a running workstation as any outside program would."""

from __future__ import annotations

import json
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection
from typing import Any
from urllib.parse import quote

from interlocking.core.commands import Outcome

_TIMEOUT_S = 10


@dataclass(frozen=True)
class ApiClient:
    host: str
    port: int
    token: str

    @property
    def address(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"http://{host}:{self.port}/?token={quote(self.token, safe='')}"

    def state(self) -> dict[str, Any]:
        status, body = self._call("GET", "/api/state")
        if status != 200:
            raise ConnectionError(f"the workstation answered with status {status}")
        return body

    def command(self, line: str) -> Outcome:
        status, body = self._call("POST", "/api/commands", json.dumps({"line": line}))
        if status not in (200, 409):
            raise ConnectionError(f"the workstation answered {status}: {body.get('reason')}")
        return Outcome(status == 200, *(body.get(key, "") for key in Outcome._fields[1:]))

    def _call(self, method: str, path: str, body: str | None = None) -> tuple[int, dict[str, Any]]:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        with closing(HTTPConnection(self.host, self.port, timeout=_TIMEOUT_S)) as connection:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return response.status, json.load(response)


def clients(host: str, port: int, tokens: dict[str, str]) -> dict[str, ApiClient]:
    """One for each role. A server on every interface is reached on loopback."""
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return {role: ApiClient(reachable, port, token) for role, token in tokens.items()}


def addresses(by_role: dict[str, ApiClient]) -> str:
    return "\n".join(f"  {role:<11} {client.address}" for role, client in by_role.items())
