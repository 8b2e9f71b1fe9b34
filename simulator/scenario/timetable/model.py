"""A timetable as plain data. Times are seconds since the midnight before its first train."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from simulator.scenario.timetable.times import DAY_S

FORMAT = 1


class Band(NamedTuple):
    """A delay lies in one of its bands, chosen by weight."""

    least_s: int
    most_s: int
    weight: float = 1.0


@dataclass(frozen=True)
class Call:
    track: str
    stops: bool
    arrival_s: int | None = None
    departure_s: int | None = None
    place: str = ""  # for the dispatcher to read
    line: int = field(default=0, compare=False)

    @property
    def times_s(self) -> list[int]:
        return [time_s for time_s in (self.arrival_s, self.departure_s) if time_s is not None]


@dataclass(frozen=True)
class Service:
    """One train number."""

    number: str
    kind: str
    length_m: float
    speed_kmh: float
    dwell_s: int  # the shortest stop, when it is late
    turnround_s: int  # the same, where it reverses or takes this number
    delay: tuple[Band, ...]
    entry: str | None  # an end or a signal; None if it is formed from another train
    exit: str | None  # a line end; None if it ends at its last stop
    becomes: str | None
    calls: tuple[Call, ...]
    # Once the timetable is checked, both are known, from running times if not from the file.
    enters_s: int | None = None
    leaves_s: int | None = None
    line: int = field(default=0, compare=False)

    @property
    def times_s(self) -> list[int]:
        first = [] if self.enters_s is None else [self.enters_s]
        return first + [time_s for call in self.calls for time_s in call.times_s]

    def listed(self) -> dict[str, Any]:
        """As it was understood, for a program to read."""
        listed = asdict(self)
        for each in (listed, *listed["calls"]):
            del each["line"]
        return listed

    def drawn_delay_s(self, seed: int) -> int:
        """It rests on the number alone, so that editing one train leaves the others' delays."""
        if not self.delay:
            return 0
        rng = Random(f"{seed} {self.number}")
        band = rng.choices(self.delay, [band.weight for band in self.delay])[0]
        return rng.randint(band.least_s, band.most_s)


@dataclass(frozen=True)
class Timetable:
    name: str
    start_s: int
    services: Mapping[str, Service]  # by number, in order of time
    warnings: tuple[str, ...] = field(default=(), compare=False)

    @property
    def end_s(self) -> int:
        return max(service.leaves_s or 0 for service in self.services.values())

    def firsts_from(self, start_s: int) -> Iterator[Service]:
        """The trains that have an entry, but for those that are under way by then."""
        for service in self.services.values():
            times_s = (time_s for call in service.calls for time_s in call.times_s)
            if service.entry and next(times_s, service.enters_s or 0) >= start_s:
                yield service

    def on_its_day(self, time_s: int) -> int:
        """A time of day, on the day that puts it in the timetable or nearest to it."""
        first_s = min(service.enters_s or 0 for service in self.services.values())
        days = (time_s % DAY_S + day * DAY_S for day in (0, 1, -1))
        return min(days, key=lambda each: max(first_s - each, each - self.end_s, 0))


@dataclass(frozen=True)
class Shift:
    """A timetable, and how its working begins."""

    file: Path
    timetable: Timetable
    start_s: int
    ars: bool = False


def diagram_of(first: Service, services: Mapping[str, Service]) -> Iterator[Service]:
    """All the numbers that one set of vehicles runs under, from this one on."""
    service: Service | None = first
    for _ in services:
        if service is None:
            return
        yield service
        service = services.get(service.becomes or "")
