"""What was planned for each train, and what it did."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from simulator.scenario.timetable.model import Service
from simulator.scenario.timetable.times import clock

_FOR_SCORING = (
    *("planned_entry_s", "due_s", "entered_s", "planned_exit_s", "left_s", "left_by"),
    *("delay_s", "lost_s"),
)


@dataclass
class Visit:
    track: str
    stops: bool
    arrival_s: int | None
    departure_s: int | None
    place: str = ""
    used_track: str | None = None
    arrived_s: float | None = None
    departed_s: float | None = None


@dataclass(eq=False)
class Run:
    number: str
    kind: str
    length_m: float
    entry: str | None
    exit: str | None
    becomes: str | None
    planned_entry_s: int
    planned_exit_s: int
    calls: list[Visit]
    planned: list[tuple[float, str]]  # times and sections, for a train graph
    passage: list[tuple[float, str]] = field(default_factory=list)  # the same, as it ran
    state: str = "expected"
    delay_s: int = 0  # that it brings with it
    due_s: int = 0  # at its entry, with that delay
    entered_s: float | None = None
    left_s: float | None = None
    left_by: str | None = None
    late_s: int = 0
    lost_s: int = 0  # how much later than it came
    signal: str | None = None  # the one that it faces
    ready: bool = False  # it stands at a stop, and its time has come

    @classmethod
    def of(cls, service: Service, from_section: str | None, to_section: str | None) -> Run:
        enters_s, leaves_s = service.enters_s or 0, service.leaves_s or 0
        timed = [(time_s, call.track) for call in service.calls for time_s in call.times_s]
        planned = [(enters_s, from_section), *timed, (leaves_s, to_section)]
        return cls(
            service.number,
            service.kind,
            service.length_m,
            service.entry,
            service.exit,
            service.becomes,
            enters_s,
            leaves_s,
            [Visit(c.track, c.stops, c.arrival_s, c.departure_s, c.place) for c in service.calls],
            list(dict.fromkeys((time_s, name) for time_s, name in planned if name)),
            due_s=enters_s,
        )

    @property
    def is_over(self) -> bool:
        return self.state in ("finished", "cancelled")

    def put_back(self, seconds: int) -> None:
        self.delay_s += seconds
        self.due_s += seconds
        self.set_late(self.delay_s)

    def set_late(self, seconds: float) -> None:
        self.late_s = max(round(seconds), 0)
        self.lost_s = max(self.late_s - max(self.delay_s, 0), 0)

    def view(self) -> dict[str, Any]:
        """With the call that it is at, or makes next, or made last."""
        made = [at for at, visit in enumerate(self.calls) if visit.departed_s is not None]
        ahead = self.calls[made[-1] + 1 if made else 0 :]
        telling = (visit for visit in ahead if visit.stops or visit.departure_s is not None)
        visit = next(telling, ahead[0] if ahead else self.calls[-1] if self.calls else None)
        return {
            "number": self.number,
            "class": self.kind,
            "length_m": self.length_m,
            "entry": self.entry,
            "exit": self.exit,
            "becomes": self.becomes,
            "state": self.state,
            "enters": clock(self.planned_entry_s),
            "track": visit and visit.track,
            "place": visit.place if visit else "",
            "stops": bool(visit and visit.stops),
            "arrival": _clock(visit.arrival_s if visit else None),
            "departure": _clock(visit.departure_s if visit else None),
            "used_track": visit and visit.used_track,
            "late_s": self.late_s,
            "signal": self.signal,
            "ready": self.ready,
            **{key: getattr(self, key) for key in _FOR_SCORING},
            "calls": [dict(vars(visit)) for visit in self.calls],
        }


def _clock(time_s: int | None) -> str | None:
    return None if time_s is None else clock(time_s)
