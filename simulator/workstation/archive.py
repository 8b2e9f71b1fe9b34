"""The HTTP calls that search and export the archive."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Query, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from simulator.supervision.archive import search
from simulator.supervision.archive.journal import INSTRUCTORS_KINDS, KINDS, Kind
from simulator.supervision.archive.search import LAST_MS, MAX_SOUGHT_CHARS
from simulator.workstation.access import INSTRUCTOR, Guard

MAX_EVENTS = 1000
_LINES_AT_ONCE = 1000
_EXPORTS = {"csv": (search.as_csv, "text/csv"), "json": (search.as_json, "application/json")}

Text = Annotated[str, Query(max_length=MAX_SOUGHT_CHARS, pattern=r"^[^\x00]*$")]
Time = Annotated[int, Query(ge=0, le=LAST_MS, description="Milliseconds since 1970, UTC")]


class EventView(BaseModel):
    id: int
    time: str = Field(description="ISO 8601, in the workstation's time zone")
    at_ms: int
    cycle: int
    kind: str
    element: str
    text: str
    role: str
    reason: str
    outcome: str


class Found(BaseModel):
    events: list[EventView] = Field(description="Newest first")
    more: str | None = Field(description="Give it as `past` to get the older ones")
    kinds: list[str] = Field(description="The kinds that this role may read")
    note: str = Field(description="If there are no events, says so, and suggests a like `element`")


def archive_router(path: Path | None, guard: Guard) -> APIRouter:
    """Its handlers are not async, so the disk is read in other threads."""
    router = guard.router("/api/archive")

    async def sought(
        caller: Annotated[str, Depends(guard.searcher)],
        kind: Annotated[list[Kind] | None, Query()] = None,
        text: Text = "",
        role: Text = "",
        element: Text = "",
        from_ms: Time = 0,
        to_ms: Time = LAST_MS,
    ) -> search.Query:
        kinds = tuple(dict.fromkeys(kind or _kinds(caller)))
        if not set(kinds) <= set(_kinds(caller)):
            raise HTTPException(403, f"these events are the instructor's, and you are the {caller}")
        return search.Query(text, kinds, role, element, from_ms, to_ms)

    def file() -> Path:
        if path is None:
            raise HTTPException(404, "this station keeps no archive")
        return path

    @router.get("", response_model=Found)
    def find(
        query: Annotated[search.Query, Depends(sought)],
        caller: Annotated[str, Depends(guard.caller)],
        limit: Annotated[int, Query(ge=1, le=MAX_EVENTS)] = 200,
        past: Annotated[str | None, Query(pattern=r"^[0-9]{1,15}-[0-9]{1,15}$")] = None,
    ) -> object:
        """Events that hold every word of `text`, in any case."""
        last = (int(past.split("-")[0]), int(past.split("-")[1])) if past else None
        rows = search.search(file(), query, limit + 1, newest_first=True, past=last)
        more = "{at_ms}-{id}".format_map(rows[-2]) if len(rows) > limit else None
        note = "" if rows else search.nothing_found(file(), query)
        return {"events": rows[:limit], "more": more, "kinds": _kinds(caller), "note": note}

    @router.get("/export")
    def export(
        query: Annotated[search.Query, Depends(sought)], format: Literal["csv", "json"] = "csv"
    ) -> Response:
        """Every event that the same search finds, oldest first."""
        rows, (lines, media_type) = search.every(file(), query), _EXPORTS[format]
        first = list(islice(rows, 1))  # an unreadable archive fails here, while it can be told
        name = {"Content-Disposition": f'attachment; filename="archive.{format}"'}
        return StreamingResponse(_joined(lines(chain(first, rows))), 200, name, media_type)

    return router


def _kinds(role: str) -> tuple[Kind, ...]:
    return tuple(kind for kind in KINDS if role == INSTRUCTOR or kind not in INSTRUCTORS_KINDS)


def _joined(lines: Iterable[str]) -> Iterator[str]:
    """Each piece costs a trip to a thread and back."""
    lines = iter(lines)
    while piece := "".join(islice(lines, _LINES_AT_ONCE)):
        yield piece
