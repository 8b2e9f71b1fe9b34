"""The bodies of requests and answers. The OpenAPI document is made from these."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from interlocking.station.plan import Aspect, RouteKind


class CommandBody(BaseModel):
    model_config = ConfigDict(strict=True)

    line: str = Field(description="One step of the step language", examples=["set N N3"])


class Accepted(BaseModel):
    accepted: Literal[True] = True


class Failure(BaseModel):
    accepted: Literal[False] = False
    reason: str


class Refusal(Failure):
    rule: str = Field(description="The signalling rule that refused, if a rule did")
    element: str = Field(description="The element that stands in the way, if one does")


class SignalView(BaseModel):
    aspect: Aspect | Literal["unknown"]
    known: bool
    failed_lamps: list[str]


class PointsView(BaseModel):
    position: Literal["normal", "reverse", "moving", "unknown"]
    locked: bool
    guarding: bool
    failed: bool
    known: bool


class SectionView(BaseModel):
    occupied: bool
    locked: bool
    kind: RouteKind | None
    releasing: bool
    known: bool


class RouteView(BaseModel):
    whole: bool
    called: bool
    open: bool
    cancelling: bool
    auto: bool


class CoreView(BaseModel):
    state: Literal["starting", "working", "protective", "silent"]
    cause: str | None
    cycle: int
    epoch: int
    differing: list[str]
    critical_commands: int
    dropped: dict[str, int]


class ProcessView(BaseModel):
    pid: int | None


class TimingView(BaseModel):
    cycles: int
    overruns: int
    p50_ms: float
    p99_ms: float


class StateView(BaseModel):
    """The instructor also gets trains, hazards, hazard_count, faults, test_shunts and traffic."""

    model_config = ConfigDict(extra="allow")

    cycle: int
    state: Literal["starting", "working", "protective"]
    cause: str | None
    valid: bool = Field(description="Both cores report the same, fresh picture")
    restart_hold: bool
    resume_asked: bool
    signals: dict[str, SignalView]
    points: dict[str, PointsView]
    sections: dict[str, SectionView]
    routes: dict[str, RouteView] = Field(description="The active routes")
    cores: dict[str, CoreView]
    processes: dict[str, ProcessView]
    timing: TimingView
    dropped: dict[str, dict[str, int]] = Field(description="Messages, by process and cause")


class StepUsage(BaseModel):
    usage: str
    role: str
    help: str


class StationView(BaseModel):
    name: str
    code: int
    role: str = Field(description="The role of the token that asked")
    steps: list[StepUsage] = Field(description="The steps that this role may take")
    sections: list[dict[str, Any]]
    pieces: list[dict[str, Any]] = Field(description="Tracks, points and diamonds, as drawn")
    joints: list[dict[str, Any]]
    signals: list[dict[str, Any]]
    ends: list[dict[str, str]]
    labels: list[dict[str, Any]]
    platforms: list[list[tuple[float, float]]]
    routes: list[dict[str, Any]] = Field(description="A default route precedes its variants")
