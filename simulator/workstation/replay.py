"""The workstation over an archive: the same panel, fed from a player, and no commands."""

from collections.abc import Mapping
from typing import Annotated

from fastapi import Depends, FastAPI, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict, Field

from interlocking.errors import InputError
from interlocking.station.layout import draw
from simulator.engine.view import View, shown
from simulator.supervision.archive.search import LAST_MS
from simulator.supervision.replay.player import MAX_SPEED, MIN_SPEED, Moment, Player
from simulator.workstation.access import INSTRUCTOR, Guard
from simulator.workstation.app import bare_app
from simulator.workstation.archive import archive_router
from simulator.workstation.bodies import Refusal
from simulator.workstation.description import describe
from simulator.workstation.feed import answer
from simulator.workstation.live import live_router


class Transport(BaseModel):
    """What is left out stays as it is."""

    model_config = ConfigDict(strict=True, extra="forbid")

    at_ms: int | None = Field(None, ge=0, le=LAST_MS, description="Milliseconds since 1970, UTC")
    playing: bool | None = None
    speed: float | None = Field(None, ge=MIN_SPEED, le=MAX_SPEED)


class _Screen:
    """The player's moment as the panel's state."""

    def __init__(self, player: Player) -> None:
        self._player = player
        self._drawn: tuple[object, object, View] | None = None
        self._last: dict[bool, View] = {}

    def position(self) -> View:
        keys = ("at_ms", "from_ms", "to_ms", "playing", "speed")
        return {key: getattr(self._player, key) for key in keys} | {"plan": self._player.scene.plan}

    def view(self, instructor: bool) -> View:
        player = self._player
        try:
            player.advance()
            picture, rest, missing = player.moment(instructor)
        except InputError as error:  # the file has gone, or cannot be read any more
            picture, rest, missing = Moment(None, {}, error.problems[0].cause)
        # A page needs every key, even where the record has none.
        rest = self._last[instructor] = rest or self._last.get(instructor, {})
        if self._drawn is None or self._drawn[0] is not picture or self._drawn[1] != player.scene:
            self._drawn = (picture, player.scene, shown(player.scene.station, picture))
        return {
            **rest,
            **({"state": "working", "cause": missing} if missing else {}),
            **self._drawn[2],
            "valid": picture is not None,
            "time": player.at_ms / 1000,
            "replay": self.position() | {"missing": missing},
        }


def create_replay_app(player: Player, tokens: Mapping[str, str]) -> FastAPI:
    guard, screen = Guard(tokens), _Screen(player)
    router = guard.router("/api")
    plans: dict[int, View] = {}
    for instructor in (False, True):
        screen.view(instructor)

    @router.get("/state")
    async def state(role: Annotated[str, Depends(guard.caller)]) -> Response:
        """The station as it was at the replay's position."""
        return answer(screen.view(role == INSTRUCTOR))

    @router.get("/station")
    async def station(role: Annotated[str, Depends(guard.caller)]) -> Response:
        """The station that was running at the replay's position."""
        number, station, table, _ = player.scene
        if number not in plans:
            plans[number] = describe(station, table, draw(station))
        replay = {"plan": number, "file": player.path.name}
        return answer(plans[number] | {"role": role, "steps": [], "replay": replay})

    @router.post("/replay")
    async def move(wanted: Transport) -> Response:
        """Seeks, plays, pauses or sets the speed, for everyone who watches."""
        playing = player.playing if wanted.playing is None else wanted.playing
        player.play(playing, wanted.speed or player.speed)
        if wanted.at_ms is not None:
            player.seek(wanted.at_ms)
        return answer(screen.position())

    @router.post("/commands", status_code=409)
    async def command() -> Response:
        """A replay refuses every command."""
        refusal = Refusal(
            rule="replay", reason="this is a replay; it takes no commands", element=""
        )
        return JSONResponse(refusal.model_dump(), 409)

    return bare_app(router, live_router(screen.view, guard), archive_router(player.path, guard))
