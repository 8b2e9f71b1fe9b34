"""The HTTP calls: state, station and commands."""

import asyncio
from collections import defaultdict
from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import JSONResponse
from fastapi.security import HTTPBearer
from pydantic import ValidationError
from starlette.requests import ClientDisconnect

from interlocking.core.commands import Outcome, Ticket
from interlocking.errors import InputError
from interlocking.station.layout import draw
from simulator.engine.desk import Desk
from simulator.scenario.grammar import CRITICAL
from simulator.scenario.steps import GRAMMAR, parse_step
from simulator.workstation.access import INSTRUCTOR, ROLES, Allowance, bearer, may_take, role_of
from simulator.workstation.bodies import (
    Accepted,
    CommandBody,
    Failure,
    Refusal,
    StateView,
    StationView,
)
from simulator.workstation.description import describe
from simulator.workstation.feed import encode

MAX_BODY_BYTES = 16 * 1024
# The desk answers within 3 s. This only keeps a request from hanging if it should not.
ANSWER_LIMIT_S = 10.0
_POLL_S = 0.01

_COMMAND_BODY = {
    "required": True,
    "content": {"application/json": {"schema": CommandBody.model_json_schema()}},
}
_COMMAND_ANSWERS: dict[int | str, dict[str, Any]] = {
    200: {"model": Accepted, "description": "Accepted"},
    400: {"model": Failure, "description": "Not understood"},
    403: {"model": Failure, "description": "Not this role's step"},
    409: {"model": Refusal, "description": "Refused"},
    413: {"model": Failure, "description": f"The body is over {MAX_BODY_BYTES} bytes"},
    429: {"model": Failure, "description": "Too many commands"},
    504: {"model": Failure, "description": "No answer came; look at the state"},
}


def api_router(desk: Desk, tokens: Mapping[str, str]) -> APIRouter:
    """Every handler is async: the desk belongs to the event loop and to no other thread."""
    plan = describe(desk.station, desk.table, draw(desk.station))
    stations = {role: encode(plan | {"role": role, "steps": _steps(role)}) for role in tokens}
    allowances: dict[str, Allowance] = defaultdict(Allowance)

    async def caller(request: Request) -> str:
        role = role_of(bearer(request.headers.get("authorization", "")), tokens)
        if role is None:
            reason = "no valid token. Send 'Authorization: Bearer TOKEN' with one that run printed"
            raise HTTPException(401, reason, {"WWW-Authenticate": "Bearer"})
        return role

    router = APIRouter(
        prefix="/api",
        dependencies=[Depends(HTTPBearer(auto_error=False))],  # for the OpenAPI document
        responses={401: {"model": Failure, "description": "No valid token"}},
    )

    @router.get("/state", response_model=StateView)
    async def state(role: Annotated[str, Depends(caller)]) -> Response:
        """The station as both cores report it now."""
        return Response(encode(desk.view(role == INSTRUCTOR)), media_type="application/json")

    @router.get("/station", response_model=StationView)
    async def station(role: Annotated[str, Depends(caller)]) -> Response:
        """The plan, its drawing and its routes, with the caller's role and steps."""
        return Response(stations[role], media_type="application/json")

    @router.post(
        "/commands", responses=_COMMAND_ANSWERS, openapi_extra={"requestBody": _COMMAND_BODY}
    )
    async def command(request: Request, role: Annotated[str, Depends(caller)]) -> Response:
        """Takes one step, and answers when it has been accepted or refused."""
        if not allowances[role].spend():
            raise HTTPException(429, "too many commands. Wait a second", {"Retry-After": "1"})
        try:
            step = parse_step(await _line(request), desk.station)
        except InputError as error:
            raise HTTPException(400, str(error)) from error
        if step.role not in ROLES:
            raise HTTPException(400, "this step belongs in a scenario; it is not a command")
        if not may_take(role, step.role):
            raise HTTPException(403, f"this step is the {step.role}'s, and you are the {role}")
        outcome = await _outcome(desk.take(step))
        if outcome.accepted:
            answer = {"confirm": step.verb in CRITICAL, "risks": desk.risks(step)}
            return JSONResponse(Accepted.model_validate(answer).model_dump())
        refusal = Refusal(rule=outcome.rule, reason=outcome.reason, element=outcome.element)
        return JSONResponse(refusal.model_dump(), 409)

    return router


def _steps(role: str) -> list[dict[str, str]]:
    return [
        {"usage": form.usage, "role": form.role, "help": form.help}
        for form in GRAMMAR
        if may_take(role, form.role)
    ]


async def _line(request: Request) -> str:
    """Reads the body by hand, so that the token is checked first and the size as it arrives."""
    body = b""
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > MAX_BODY_BYTES:
                raise HTTPException(413, f"the body is over {MAX_BODY_BYTES} bytes")
        line = CommandBody.model_validate_json(body).line.strip()
    except (ValidationError, ClientDisconnect) as error:
        raise HTTPException(400, 'the body must be JSON like {"line": "set N N3"}') from error
    if len(line.splitlines()) != 1:
        raise HTTPException(400, "'line' must hold exactly one step")
    return line


async def _outcome(ticket: Ticket) -> Outcome:
    for _ in range(round(ANSWER_LIMIT_S / _POLL_S)):
        if ticket.outcome is not None:
            return ticket.outcome
        await asyncio.sleep(_POLL_S)
    raise HTTPException(504, "no answer came. Look at the state before you repeat the command")
