"""What alarms, maintenance and route risk add to the API's bodies. Times are Unix milliseconds."""

from __future__ import annotations

from pydantic import BaseModel, Field

from interlocking.core.picture import CountdownKind
from simulator.supervision.alarms import Priority
from simulator.supervision.maintenance.records import Critical, Stage
from simulator.supervision.maintenance.states import State

Params = dict[str, str | int | float]


class NoteView(BaseModel):
    code: str = Field(description="Stays the same when the text changes")
    params: Params
    text: str


class ElementView(BaseModel):
    kind: str
    name: str


class AlarmView(NoteView, ElementView):
    number: int
    priority: Priority
    raised_ms: int
    active: bool = Field(description="Its cause is still there")
    acknowledged: bool
    escalated: bool


class TrainNumberView(BaseModel):
    number: str
    section: str = Field(description="The one that it entered last")
    sections: list[str]
    lost: bool = Field(description="It has vanished, and may be on any of its sections")


class OrderView(ElementView):
    number: int
    person: str
    task: str
    minutes: float
    stage: Stage
    requested_ms: int
    consented_ms: int | None
    due_ms: int | None
    ended_ms: int | None
    overdue: bool
    answer: str = Field(description="Why it was declined")
    checks: dict[str, bool] = Field(description="Whether each part of the test has been seen")
    rigged: bool = Field(description="A test shunt is on, or a lamp is out for the test")
    warnings: list[NoteView] = Field(description="What speaks against consent now")


class ConditionView(ElementView):
    names: list[str] = Field(description="Both, for paired points")
    state: State
    cause: NoteView | None


class HoldView(ElementView):
    why: NoteView
    lift: NoteView
    liftable: bool = Field(description="By the dispatcher's `unblock`")


class ThreatView(NoteView, ElementView):
    blocks: list[ElementView]


class CriticalView(BaseModel):
    counts: dict[str, int]
    recent: list[Critical]


class CountdownView(BaseModel):
    kind: CountdownKind
    name: str
    left_s: int
    total_s: int


class ControllerView(ElementView):
    faulty: bool
    power_cut: bool


class DutyView(BaseModel):
    countdowns: list[CountdownView]
    controllers: list[ControllerView] = Field(description="Only those in trouble")
    alarms: list[AlarmView] = Field([], description="The most urgent first")
    train_numbers: list[TrainNumberView] = []
    work_orders: list[OrderView] = Field([], description="The open ones")
    conditions: list[ConditionView] = Field([], description="The elements that are not normal")
    holds: list[HoldView] = Field([], description="The blocks of work orders and threats")
    threats: list[ThreatView] = Field([], description="Where one more event would be a hazard")
    critical: CriticalView | None = None


class AssetView(ConditionView):
    symptom: NoteView | None = Field(description="What the picture shows to be wrong now")
    checked_ms: int
    inspection_ms: int
    throws_s: list[float]
    factors: dict[str, float] = Field(description="What has multiplied the rate")
    rate: float = Field(description="Failures an hour")


class MaintenanceView(BaseModel):
    now_ms: int
    elements: list[AssetView]
    orders: list[OrderView]


class ChanceView(ElementView):
    q: float


class AlternativeView(BaseModel):
    name: str
    risk: float
    step: str


class RouteRiskView(BaseModel):
    name: str
    probability: float
    loss: float
    risk: float
    over: bool = Field(description="The risk is above the limit")
    worst: list[ChanceView]
    alternative: AlternativeView | None
    advice: list[NoteView]


class RouteRisks(BaseModel):
    limit: float
    unit: str
    routes: list[RouteRiskView]
