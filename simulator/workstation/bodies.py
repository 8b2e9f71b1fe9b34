"""The bodies of requests and answers. The OpenAPI document is made from these."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from interlocking.link.copies import BrokerState
from interlocking.station.plan import Aspect, RouteKind
from simulator.workstation.duty_bodies import DutyView, NoteView, Params

MAX_REASON_CHARS = 500


class CommandBody(BaseModel):
    model_config = ConfigDict(strict=True)

    line: str = Field(description="One step of the step language", examples=["set N N3"])
    reason: str = Field(default="", max_length=MAX_REASON_CHARS, description="Why, for the archive")


class Risk(NoteView):
    kind: Literal["section", "points", "crossing"]
    name: str


class Accepted(BaseModel):
    accepted: Literal[True] = True
    confirm: bool = Field(description="The step is critical, and acts only on `confirm`")
    risks: list[Risk] = Field(description="What to check before confirming")
    advice: list[NoteView] = Field([], description="Warnings, such as of a route's risk")


class Failure(BaseModel):
    accepted: Literal[False] = False
    reason: str


class Refusal(Failure):
    rule: str = Field(description="The signalling rule that refused, if a rule did")
    element: str = Field(description="The element that stands in the way, if one does")
    code: str = Field(default="", description="The reason's code, unless it comes from the cores")
    params: Params = {}
    advice: list[NoteView] = Field(
        default=[], description="Why an element is blocked, or another way"
    )


class SignalView(BaseModel):
    aspect: Aspect | Literal["unknown"]
    known: bool
    failed_lamps: list[str]
    blocked: bool
    call_on_locked: bool = Field(description="A call-on from it still holds sections")


class PointsView(BaseModel):
    position: Literal["normal", "reverse", "moving", "unknown"]
    locked: bool
    guarding: bool
    failed: bool
    blocked: bool
    local: bool
    known: bool


class SectionView(BaseModel):
    occupied: bool
    locked: bool
    kind: RouteKind | None
    releasing: bool
    freeing: bool = Field(description="An artificial release is running")
    overlap: bool
    blocked: bool
    known: bool


class CrossingView(BaseModel):
    known: bool
    barriers: Literal["down", "up", "moving"]
    shut: bool = Field(description="Closed by command")
    forced_open: bool
    ordered: Literal["down", "up"] = Field(description="Where the cores want the barriers")


class LineView(BaseModel):
    known: bool
    offered: bool
    given: bool


class DirectionView(BaseModel):
    towards: list[str] = Field(description="The joints that a train on it may be running towards")


class AreaView(BaseModel):
    local: bool


class AskedView(BaseModel):
    step: str
    risks: list[Risk]


class RouteView(BaseModel):
    whole: bool
    called: bool
    open: bool
    cancelling: bool
    auto: bool
    awaiting: bool = Field(description="The signal stays at stop until a train strikes in")


class CoreView(BaseModel):
    state: Literal["starting", "working", "protective", "silent"]
    cause: str | None
    cycle: int
    epoch: int
    differing: list[str]
    critical_commands: int
    dropped: dict[str, int]
    brokers: list[BrokerState] = Field([], description="With two brokers: as this core finds each")


class SetView(BaseModel):
    number: int = Field(description="1 or 2")
    cores: list[str]
    duty: Literal["leading", "standby", "joining", "seeking", "offering", "out", "protective"]
    cause: str | None
    in_charge: bool = Field(description="The last picture came from this set")
    lines: list[int] | None = Field(description="Those that obey it; null if the field is silent")


class BrokerView(BaseModel):
    number: int = Field(description="0 or 1")
    state: BrokerState = Field(description="The worst that any process finds")
    found_by: dict[str, BrokerState]


class ProcessView(BaseModel):
    pid: int | None


class TimingView(BaseModel):
    cycles: int
    overruns: int
    p50_ms: float
    p99_ms: float


class StateView(DutyView):
    """The instructor also gets the field as it really is: trains, hazards, faults and traffic."""

    model_config = ConfigDict(extra="allow")

    cycle: int
    state: Literal["starting", "working", "protective"]
    cause: str | None
    valid: bool = Field(description="Both cores report the same, fresh picture")
    restart_hold: bool
    asked: AskedView | None = Field(description="The critical command that waits for `confirm`")
    signals: dict[str, SignalView]
    points: dict[str, PointsView]
    sections: dict[str, SectionView]
    crossings: dict[str, CrossingView]
    lines: dict[str, LineView] = Field(description="The single lines, by their ends")
    directions: dict[str, DirectionView] = Field(description="The lines that have a direction")
    served: list[str] = Field(description="The routes whose overlap is an onward route")
    areas: dict[str, AreaView]
    routes: dict[str, RouteView] = Field(description="The active routes")
    cores: dict[str, CoreView]
    sets: list[SetView] = Field([], description="Only with standby")
    brokers: list[BrokerView] = Field([], description="Only with standby or two brokers")
    processes: dict[str, ProcessView]
    timing: TimingView
    dropped: dict[str, dict[str, int]] = Field(description="Messages, by process and cause")


class StepUsage(BaseModel):
    usage: str
    role: str
    help: str
    tokens: list[str] = Field(description="The words of `usage`, with every choice spelt out")


class StationView(BaseModel):
    name: str
    code: int
    role: str = Field(description="The role of the token that asked")
    steps: list[StepUsage] = Field(description="The steps that this role may take")
    sections: list[dict[str, Any]]
    pieces: list[dict[str, Any]] = Field(description="Tracks, points and diamonds, as drawn")
    joints: list[dict[str, Any]]
    signals: list[dict[str, Any]]
    ends: list[dict[str, Any]]
    crossings: list[dict[str, Any]]
    lines: list[dict[str, Any]] = Field(description="The lines that have a direction")
    areas: list[dict[str, Any]]
    timings: dict[str, float]
    labels: list[dict[str, Any]]
    platforms: list[list[tuple[float, float]]]
    routes: list[dict[str, Any]] = Field(description="A default route precedes its variants")
    long_routes: list[dict[str, Any]] = Field(
        description="The exits that a chain of routes reaches"
    )
