"""Keeps what the cores' traces tell, and lends out telegram monitors while someone looks."""

from __future__ import annotations

from base64 import b64encode
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, ExitStack
from typing import Any

import numpy as np

from interlocking.core.console import Console
from interlocking.core.memory import COUNT
from interlocking.core.reports import Heard
from interlocking.core.trace import Insight
from interlocking.link import wiring
from interlocking.link.node import Node
from interlocking.link.topics import SETS, Role, core_name, cores
from interlocking.station.plan import Station
from simulator.supervision.archive.wording import Wording
from simulator.supervision.technician.monitor import Monitor

TIMES_KEPT = 600  # a minute
# A monitor leaves its line when nobody has asked for this long.
MONITOR_IDLE_MS = 3000
_INSIGHT_MS = 2000

Json = dict[str, Any]


class Diagnostics:
    """A console's witness."""

    def __init__(
        self,
        station: Station,
        console: Console,
        truth: Callable[[], Mapping[str, Any] | None],
        connected: Callable[[Node], AbstractContextManager[object]],
        clock_ms: Callable[[], int],
    ) -> None:
        """`connected` keeps a node on the network for as long as its context lasts."""
        self.lines, self.sets = wiring.Wiring(station).lines, len(console.sets)
        self._station, self._console, self._truth = station, console, truth
        self._connected, self._clock_ms = connected, clock_ms
        self._wording = Wording(station)
        self._cores = cores(console.standby)
        self._times = {name: deque[float](maxlen=TIMES_KEPT) for name in self._cores}
        # For each set.
        self._latest: list[dict[Role, tuple[Insight, int]]] = [{} for _ in console.sets]
        self._shown = [dict(latest) for latest in self._latest]
        self._picture = b""
        self._statuses = np.zeros(len(self._wording.elements), np.uint32)
        self._dropouts, self._falls = np.zeros((2, len(self._statuses)), np.int64)
        self._monitors: dict[int, tuple[Monitor, ExitStack]] = {}
        self._asked_ms: dict[int, int] = {}

    def heard(self, role: Role, heard: Heard) -> None:
        number, latest = heard.set_number, self._latest[heard.set_number]
        if trace := heard.trace:
            self._times[core_name(role, number)] += trace.times_ms
            if trace.insight:
                # A set that only followed has traced no cycle, but its latch names the last.
                trace.insight.cycle = heard.report.cycle
                latest[role] = (trace.insight, self._clock_ms())
                # While both cores work, their values are shown for one and the same cycle.
                cycles = {insight.cycle for insight, _ in latest.values()}
                if len(cycles) == 1 or not heard.report.picture:
                    self._shown[number] = dict(latest)
        if number != self._console.in_charge.number:
            return
        if role == "a" and heard.report.picture not in (b"", self._picture):
            self._picture, before = heard.report.picture, self._statuses
            self._statuses = now = np.frombuffer(self._picture, "<u4", len(before))
            self._dropouts += (before != 0) & (now == 0)
            self._falls += (before & ~now & wiring.HEALTHY != 0) & (now != 0)

    def tick(self) -> None:
        for line in list(self._monitors):
            if not 0 <= self._clock_ms() - self._asked_ms[line] < MONITOR_IDLE_MS:
                self._monitors.pop(line)[1].close()

    def monitor(self, line: int) -> Monitor:
        if line not in self._monitors:
            monitor = Monitor(self._station, line, self._clock_ms, self._console.standby)
            stack = ExitStack()
            stack.enter_context(self._connected(monitor))
            self._monitors[line] = (monitor, stack)
        self._asked_ms[line] = self._clock_ms()
        return self._monitors[line][0]

    def cores(self) -> Json:
        return {name: self._core(name) for name in self._cores}

    def counters(self) -> Json:
        """As the set in charge has counted, since only that one takes statuses."""
        in_charge = self._console.in_charge.number
        latest = self._latest[in_charge].items()
        insights = {core_name(role, in_charge): insight for role, (insight, _) in latest}
        orders = (self._truth() or {}).get("line_dropped", [])
        valid = self._console.has_picture

        def line(number: int, addresses: range) -> Json:
            by = {f"core-{name}": insight.lines for name, insight in insights.items()}
            by["field"] = orders
            dropped = {who: lines[number] for who, lines in by.items() if number < len(lines)}
            return {"number": number, "controllers": len(addresses), "dropped": dropped}

        def controller(address: int, word: int) -> Json:
            element = self._wording.elements[address]
            status = self._wording.status(element, word) if word else "no data"
            return element._asdict() | {
                "address": address,
                "line": address // wiring.MAX_PER_LINE,
                "status": status if valid else None,
                "missed": {name: one.missed.get(address, 0) for name, one in insights.items()},
                "dropouts": int(self._dropouts[address]),
                "falls": int(self._falls[address]),
            }

        return {
            "cores": list(SETS[in_charge]),
            "lines": [line(*numbered) for numbered in enumerate(self.lines)],
            "controllers": [controller(*one) for one in enumerate(self._statuses.tolist())],
        }

    def values(self, set_number: int | None = None) -> Json:
        """Each channel's own memory, in its own sense; nothing for a core that has sent none.

        By default, of the set in charge.
        """
        in_charge = self._console.in_charge.number
        number = in_charge if set_number is None else set_number
        return {
            role: {
                "cycle": insight.cycle,
                "core": core_name(role, number),
                "live": self._console.has_picture and number == in_charge,
                "checksum": insight.checksum.hex(),
                "nodes": b64encode(insight.nodes).decode(),
                "stored": b64encode(insight.after.stored).decode(),
                "counts": np.frombuffer(insight.after.counts, COUNT).tolist(),
            }
            for role, (insight, at_ms) in self._shown[number].items()
            if self._clock_ms() - at_ms < _INSIGHT_MS
        }

    def _core(self, core_called: str) -> Json:
        role, number = self._cores[core_called]
        heard = self._console.sets[number].cores.get(role)
        core: Json = {"latch": None, "times_ms": list(self._times[core_called])}
        if heard and heard.health.state == "protective":
            pairs = zip(heard.health.differing, heard.health.values, strict=False)
            core["latch"] = {
                "cause": heard.health.cause,
                "cycle": heard.report.cycle,
                "differing": [{"name": name, "a": a, "b": b} for name, (a, b) in pairs],
            }
        return core
