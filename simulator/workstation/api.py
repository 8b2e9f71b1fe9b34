"""The HTTP calls: state, station and commands."""

import asyncio
from typing import Annotated, Any, Protocol

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import JSONResponse
from pydantic import ValidationError
from starlette.requests import ClientDisconnect

from interlocking.core.commands import Outcome, Ticket
from interlocking.errors import InputError
from interlocking.link.topics import MAX_BROKERS
from interlocking.station.layout import draw
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.engine.view import View
from simulator.scenario.grammar import CRITICAL, STANDBY_CORES, STANDBY_VERBS, STANDBY_WIRES
from simulator.scenario.steps import GRAMMAR, Step, parse_step
from simulator.supervision.archive.journal import Journal
from simulator.workstation.access import INSTRUCTOR, MAX_BODY_BYTES, ROLES, Guard, may_take
from simulator.workstation.bodies import (
    MAX_REASON_CHARS,
    Accepted,
    CommandBody,
    Failure,
    Refusal,
    StateView,
    StationView,
)
from simulator.workstation.description import describe
from simulator.workstation.feed import answer, encode

# The desk answers within 3 s. This only keeps a request from hanging if it should not.
ANSWER_LIMIT_S = 10.0
# A disk that takes longer than this must not hold up the dispatcher.
_DISK_LIMIT_S = 2.0
_POLL_S = 0.01

_COMMAND_BODY = {
    "required": True,
    "content": {"application/json": {"schema": CommandBody.model_json_schema()}},
}
_COMMAND_ANSWERS: dict[int | str, dict[str, Any]] = {
    200: {"model": Accepted, "description": "Accepted"},
    409: {"model": Refusal, "description": "Refused"},
    413: {"model": Failure, "description": f"The body is over {MAX_BODY_BYTES} bytes"},
    504: {"model": Failure, "description": "No answer came; look at the state"},
}


class Desk(Protocol):
    """A station's own desk, or a trainee's seat in front of one."""

    station: Station
    table: ControlTable

    @property
    def journal(self) -> Journal | None: ...

    def view(self, instructor: bool) -> View: ...

    def take(self, step: Step, role: str, reason: str) -> Ticket: ...

    def risks(self, step: Step) -> list[View]: ...

    def remarks(self, step: Step, ticket: Ticket) -> View: ...


def api_router(
    desk: Desk, guard: Guard, plan: View | None = None, *, standby: bool = False
) -> APIRouter:
    """Every handler is async: the desk belongs to the event loop and to no other thread."""
    plan = plan or describe(desk.station, desk.table, draw(desk.station))
    stations = {
        role: encode(plan | {"role": role, "steps": _steps(role, standby)}) for role in ROLES
    }
    router, caller = guard.router("/api"), guard.caller

    @router.get("/state", response_model=StateView)
    async def state(role: Annotated[str, Depends(caller)]) -> Response:
        """The station as both cores report it now."""
        return answer(desk.view(role == INSTRUCTOR))

    @router.get("/station", response_model=StationView)
    async def station(role: Annotated[str, Depends(caller)]) -> Response:
        """The plan, its drawing and its routes, with the caller's role and steps."""
        return Response(stations[role], media_type="application/json")

    @router.post(
        "/commands", responses=_COMMAND_ANSWERS, openapi_extra={"requestBody": _COMMAND_BODY}
    )
    async def command(request: Request, role: Annotated[str, Depends(caller)]) -> Response:
        """Takes one step, and answers when it has been accepted or refused, and archived.

        If the archive could not be written, the answer also has `"archived": false`.
        """
        guard.spend(role, "commands")
        body = await _body(request)
        try:
            step = parse_step(body.line, desk.station)
        except InputError as error:
            raise HTTPException(400, str(error)) from error
        if step.role not in ROLES:
            raise HTTPException(400, "this step belongs in a scenario; it is not a command")
        if not may_take(role, step.role):
            reason = f"this step is the {step.role}'s, and you are the {role}"
            if desk.journal:
                desk.journal.command(
                    step, role, body.reason, Ticket(Outcome(False, "role", reason))
                )
            raise HTTPException(403, reason)
        outcome = await outcome_of(ticket := desk.take(step, role, body.reason))
        if outcome.accepted:
            accepted = {"confirm": step.verb in CRITICAL, "risks": desk.risks(step)}
            told = Accepted.model_validate(accepted).model_dump()
        else:
            refusal = Refusal(rule=outcome.rule, reason=outcome.reason, element=outcome.element)
            told = refusal.model_dump()
        told |= desk.remarks(step, ticket)
        if not await _archived(desk):
            told["archived"] = False
        return JSONResponse(told, 200 if outcome.accepted else 409)

    return router


def _steps(role: str, standby: bool) -> list[dict[str, object]]:
    """A station with one set is offered nothing that needs two."""
    barred = () if standby else (*STANDBY_CORES, *STANDBY_WIRES)

    def offered(token: str) -> str:
        if token == "BROKER" and standby:
            return "|".join(map(str, range(MAX_BROKERS)))
        return "|".join(choice for choice in token.split("|") if choice not in barred)

    return [
        {
            "usage": form.usage,
            "role": form.role,
            "help": form.help,
            "tokens": list(map(offered, form.tokens)),
        }
        for form in GRAMMAR
        if may_take(role, form.role) and (standby or form.verb not in STANDBY_VERBS)
    ]


async def _body(request: Request) -> CommandBody:
    """Read by hand, so that the token is checked first."""
    try:
        body = CommandBody.model_validate_json(await request.body())
    except (ValidationError, ClientDisconnect) as error:
        shape = 'the body must be JSON like {"line": "set N N3"}'
        reason = f"{shape}, perhaps with a 'reason' of up to {MAX_REASON_CHARS} characters"
        raise HTTPException(400, reason) from error
    body.line, body.reason = body.line.strip(), " ".join(body.reason.split())
    if len(body.line.splitlines()) != 1:
        raise HTTPException(400, "'line' must hold exactly one step")
    return body


async def _archived(desk: Desk) -> bool:
    """Waits until the command is on disk, if the station keeps an archive."""
    if desk.journal is None:
        return True
    try:
        return await asyncio.wait_for(asyncio.wrap_future(desk.journal.flush()), _DISK_LIMIT_S)
    except TimeoutError:
        return False


async def outcome_of(ticket: Ticket) -> Outcome:
    for _ in range(round(ANSWER_LIMIT_S / _POLL_S)):
        if ticket.outcome is not None:
            return ticket.outcome
        await asyncio.sleep(_POLL_S)
    raise HTTPException(504, "no answer came. Look at the state before you repeat the command")
