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
    "unheard": "the leading set does not hear it",
}


class StandbyWatch:
    def __init__(self) -> None:
        self.causes: list[Cause] = []
        self._late_from_ms: dict[int, int | None] = {}  # by set; None while it is ready

    def observe(self, view: Mapping[str, Any], now_ms: int) -> bool:
        """Takes the `sets` and `brokers` of the panel's state. True if the causes have changed."""
        before = self.causes
        self.causes = [*self._of_sets(view.get("sets", []), now_ms), *_of_brokers(view["brokers"])]
        return self.causes != before

    def _of_sets(self, sets: list[dict[str, Any]], now_ms: int) -> Iterator[Cause]:
        leader = next((one for one in sets if one["duty"] == "leading"), None)
        for one in sets:
            number, duty = one["number"], one["duty"]
            late_from_ms = self._late_from_ms.get(number, now_ms + _START_MS)
            # A leader that does not hear its standby would not leave the station to it.
            if duty == "standby" and leader and leader["cause"]:
                duty = "unheard"
            if duty in _READY:
                late_from_ms = None
            elif duty == "protective":
                late_from_ms = now_ms
            elif not leader:
                # The station itself is down, which has its own alarm. The grace begins after that.
                late_from_ms = max(late_from_ms or 0, now_ms + _REJOIN_MS)
            elif late_from_ms is None:
                late_from_ms = now_ms + _REJOIN_MS
            self._late_from_ms[number] = late_from_ms
            if late_from_ms is not None and now_ms >= late_from_ms and not one["in_charge"]:
                why = one["cause"] or _NOT_YET.get(duty, "waiting for the cores")
                yield Cause(note("standby-lost", set=number, cause=why), place=str(number))


def _of_brokers(brokers: list[dict[str, Any]]) -> Iterator[Cause]:
    blamers = [
        {by for by, state in one["found_by"].items() if state == "corrupt"} for one in brokers
    ]
    # Whoever gets two sound copies that differ blames both brokers. Others may know better.
    unsure = set.intersection(*blamers)
    if set.union(*blamers) != unsure:
        blamers = [some - unsure for some in blamers]
    for one, blamed in zip(brokers, blamers, strict=True):
        if blamed or "lost" in one["found_by"].values():
            code = "broker-corrupt" if blamed else "broker-lost"
            yield Cause(note(code, broker=one["number"]), place=str(one["number"]))
