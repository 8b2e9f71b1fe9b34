"""What a station with two sets and two brokers has lost of its reserve."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from simulator.supervision.alarms import Cause
from simulator.supervision.notes import note

# A set that was relieved is back on standby in about 3 s.
_REJOIN_MS = 10_000
_START_MS = 60_000  # one set may be still compiling its logic when the other leads
_READY = ("leading", "standby")
_NOT_YET = {
    "joining": "it is still catching up with the other set",
    "offering": "it is offering to lead",
}
_OF_BROKER = {"lost": "broker-lost", "corrupt": "broker-corrupt"}


class StandbyWatch:
    def __init__(self) -> None:
        self.causes: list[Cause] = []
        self._late_from_ms: dict[int, int | None] = {}  # by set; None while it is ready

    def observe(self, view: Mapping[str, Any], now_ms: int) -> bool:
        """Takes the `sets` and `brokers` of the panel's state. True if the causes have changed."""
        before = self.causes
        self.causes = list(self._of_sets(view["sets"], now_ms))
        self.causes += (
            Cause(note(_OF_BROKER[one["state"]], broker=one["number"]), place=str(one["number"]))
            for one in view["brokers"]
            if one["state"] in _OF_BROKER and one["found_by"]
        )
        return self.causes != before

    def _of_sets(self, sets: list[dict[str, Any]], now_ms: int) -> Iterator[Cause]:
        is_led = any(one["duty"] == "leading" for one in sets)
        for one in sets:
            number, duty = one["number"], one["duty"]
            late_from_ms = self._late_from_ms.get(number, now_ms + _START_MS)
            if duty in _READY:
                late_from_ms = None
            elif duty == "protective":
                late_from_ms = now_ms
            elif not is_led:
                # The station itself is down, which has its own alarm. The grace begins after that.
                late_from_ms = max(late_from_ms or 0, now_ms + _REJOIN_MS)
            elif late_from_ms is None:
                late_from_ms = now_ms + _REJOIN_MS
            self._late_from_ms[number] = late_from_ms
            if late_from_ms is not None and now_ms >= late_from_ms and not one["in_charge"]:
                why = one["cause"] or _NOT_YET.get(duty, "waiting for the cores")
                yield Cause(note("standby-lost", set=number, cause=why), place=str(number))
