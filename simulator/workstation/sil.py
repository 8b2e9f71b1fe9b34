"""The HTTP calls behind the SIL page. They keep nothing, and know nothing of the station."""

import asyncio
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from interlocking.analysis import bundled, sil
from interlocking.analysis.bands import LIMITS
from interlocking.analysis.reader import parse_model
from interlocking.analysis.sil.architectures import CONSTRAINTS, SFF_STEPS, Upkeep
from interlocking.errors import InputError, Problem
from simulator.workstation.access import Guard
from simulator.workstation.sil_bodies import (
    Assessed,
    CatalogueView,
    Choices,
    ChoiceView,
    Flawed,
    Keys,
    Reading,
    decoded,
    keys_of,
)

MAX_STEPS = 100_000  # of a search; the command line allows more
MAX_WAITING = 8

_DESIGN = {"architecture": "2oo2", "target": 3, "components": [{"part": "processor"}]}


class _Turns:
    """One sum at a time in another thread, and then as long a rest.

    A busy thread still holds the interpreter, which the event loop needs for the station.
    """

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._waiting = 0
        self._rested_s = 0.0

    async def take(self, work: Callable[[], Response]) -> Response:
        if self._waiting >= MAX_WAITING:
            raise HTTPException(
                429, "too many designs at once. Wait a second", {"Retry-After": "1"}
            )
        self._waiting += 1
        try:
            async with self._turn:
                await asyncio.sleep(self._rested_s - time.monotonic())
                began_s = time.monotonic()
                response = await asyncio.to_thread(work)
                self._rested_s = 2 * time.monotonic() - began_s
                return response
        finally:
            self._waiting -= 1


def sil_router(guard: Guard) -> APIRouter:
    router, turns = guard.router("/api/sil", only="technician"), _Turns()

    async def answer(request: Request, work: Callable[[Reading, bytes], Response]) -> Response:
        try:  # read by hand, so that the token is checked first
            body = await request.body()
        except ClientDisconnect as error:
            raise HTTPException(400, "the body was cut short") from error

        def attempt() -> Response:
            reading = Reading()
            try:
                return work(reading, body)
            except InputError as error:
                return _json(reading.refusal(error), 400)

        return await turns.take(attempt)

    @router.get("/catalogue", response_model=CatalogueView)
    async def catalogue() -> Response:
        """The bundled parts, diagnostics and designs, and the standard's tables."""
        return await turns.take(lambda: _json(_catalogue()))

    @router.post("/assess", response_model=Assessed, **_taking(_DESIGN))
    async def assess(request: Request) -> Response:
        """A design's safe failure fraction, dangerous failure rate and SIL."""
        return await answer(request, _assess)

    searching = [Depends(guard.searcher)]

    @router.post("/cheapest", response_model=Choices, dependencies=searching, **_taking(_DESIGN))
    async def cheapest(request: Request) -> Response:
        """The cheapest diagnostics that reach the design's `target`, in each architecture."""
        return await answer(request, _cheapest)

    @router.post("/file", response_class=Response, **_taking(_DESIGN))
    async def file(request: Request) -> Response:
        """The design as a model file for `interlocking analyse sil`."""
        return await answer(request, _file)

    @router.post("/read", response_model=Keys, **_taking({"text": "architecture: 2oo2\n..."}))
    async def read(request: Request) -> Response:
        """The design in the `text` of a model file."""
        return await answer(request, _read)

    return router


def _taking(example: Keys) -> dict[str, Any]:
    content = {"application/json": {"schema": {"type": "object"}, "example": example}}
    return {
        "openapi_extra": {"requestBody": {"required": True, "content": content}},
        "responses": {400: {"model": Flawed, "description": "Not a sound design"}},
    }


def _json(body: BaseModel, status: int = 200) -> Response:
    return Response(body.model_dump_json(), status, media_type="application/json")


@cache
def _catalogue() -> CatalogueView:
    examples = bundled.examples("sil")
    return CatalogueView.model_validate(
        {
            **sil.catalogue().model_dump(mode="json", exclude_none=True),
            "examples": {name: keys_of(sil.read_design(path)) for name, path in examples.items()},
            "defaults": {key: sil.Design.model_fields[key].default for key in Upkeep._fields},
            "sff_steps": SFF_STEPS,
            "constraints": CONSTRAINTS,
            "limits": LIMITS,
        }
    )


def _assess(reading: Reading, body: bytes) -> Response:
    design = reading.design(body)
    return _json(Assessed(assessment=sil.assess(design), architectures=sil.compare(design)))


def _cheapest(reading: Reading, body: bytes) -> Response:
    design = reading.design(body)
    if design.target is None:
        raise InputError(Problem("'target' is missing", "Give a SIL from 1 to 4."))
    found = sil.cheapest(design, design.target, max_steps=MAX_STEPS)
    views = [ChoiceView(design=keys_of(one.design), assessment=one.assessment) for one in found]
    return _json(Choices(choices=views))


def _file(reading: Reading, body: bytes) -> Response:
    name = {"Content-Disposition": 'attachment; filename="design.yaml"'}
    return Response(sil.to_yaml(reading.design(body)), 200, name, "application/yaml")


def _read(_: Reading, body: bytes) -> Response:
    if not isinstance(text := decoded(body).get("text"), str):
        raise InputError(Problem("'text' is missing", "Give the text of a model file."))
    return JSONResponse(keys_of(parse_model(text.removeprefix("\ufeff"), sil.Design)))
