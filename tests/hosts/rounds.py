"""Rounds of `kill -9` and repair on a live station with standby, for a test and a benchmark."""

import os
import signal
import time

from tests.live import until


class Rounds:
    """Every look at the station compares its lamps and locks with those before the first kill."""

    def __init__(self, run, entry, middle, exit, first_section):
        """A train then stands just past `entry`, and `middle` is clear for it."""
        self._run, self._before = run, None
        self.dropped, self.unlocked = set(), set()
        run.take(f"set {entry} {middle}", f"set {middle} {exit}")
        until(lambda: "stop" not in (run.aspect(entry), run.aspect(middle)))
        run.take(f"train T behind {entry} length 100 speed 60")
        until(lambda: self.look()["sections"][first_section]["occupied"])
        run.take("stop train T")
        until(lambda: run.aspect(entry) == "stop" and not self.look()["trains"]["T"]["speed_kmh"])
        self._before = _permissions(self.look())
        assert middle in self._before[0] and first_section in self._before[1]

    def look(self):
        view = self._run.api.state()
        if self._before:
            signals, locks = _permissions(view)
            self.dropped |= self._before[0] - signals
            self.unlocked |= self._before[1] - locks if view["valid"] else set()
        return view

    def core_of(self, duty, role):
        (cores,) = (one["cores"] for one in self.look()["sets"] if one["duty"] == duty)
        return f"core-{cores['ab'.index(role)]}"

    def play(self, name, patience_s=60):
        """Kills a core or a broker. Gives the seconds until the station has its spare again."""

        def wait(condition):
            try:
                until(lambda: condition(self.look()), patience_s)
            except AssertionError:
                view = self.look()
                raise AssertionError(f"{name}: {view['sets']} {view['brokers']}") from None

        pid, began = self.look()["processes"][name]["pid"], time.monotonic()
        os.kill(pid, signal.SIGKILL)
        kind, _, which = name.partition("-")
        if kind == "broker":
            wait(lambda view: view["brokers"][int(which)]["state"] == "lost")
        else:
            wait(lambda view: "protective" in _duties(view))
        wait(lambda view: view["processes"].get(name, {"pid": pid})["pid"] != pid)
        if kind == "core":
            wait(lambda _: self._run.api.command("reset the core was restarted").accepted)
        wait(_is_whole)
        return time.monotonic() - began


def _permissions(view):
    signals = {name for name, one in view["signals"].items() if one["aspect"] != "stop"}
    locks = {
        name for kind in ("sections", "points") for name, one in view[kind].items() if one["locked"]
    }
    return signals, locks


def _duties(view):
    return sorted(one["duty"] for one in view["sets"])


def _is_whole(view):
    brokers = {one["state"] for one in view["brokers"]}
    return view["valid"] and (_duties(view), brokers) == (["leading", "standby"], {"up"})
