"""The watch on a station with two sets, where a fault can cost a set and yet no service."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.core.messages import Duty
from interlocking.link.topics import SETS
from interlocking.station.plan import cycles
from simulator.campaign.defences import defence_of_latch
from simulator.campaign.rig import JudgedStation, Rig
from simulator.campaign.trial import Outcome, Trial, Verdict
from simulator.campaign.watch import Moment, Watch, open_signals

_READY = (Duty.LEADING, Duty.STANDBY)
# After a loss: the takeover, and the time in which a controller or a status would lapse.
_AFTERMATH_CYCLES = cycles(3)
_BLIND_CYCLES = cycles(2)  # as for the dispatcher's alarm
# The logic stands still during a takeover, so all that follows comes a little later.
_LAG_CYCLES = cycles(2)


class StandbyWatch(Watch):
    """A fault is tolerated if it cost a set or a broker, and nothing restricted the service."""

    def __init__(
        self, rig: Rig, stage: JudgedStation, trial: Trial, reference: list[Moment]
    ) -> None:
        super().__init__(rig, stage, trial, reference)
        self._losses: dict[str, str] = {}  # by set or broker
        self._origin, self._open = self._origin_now(), open_signals(stage)
        self._seen_at = stage.cycle  # when the panel last had a picture
        self._in_one_set = len(self._faults) == 1 and self._faults[0].kind in ("core", "logic")

    def look(self) -> None:
        if not self._restricted:
            self._look_at_reserve()
            self._look_at_service()
        super().look()

    def verdict(self) -> Verdict:
        verdict = super().verdict()
        losses = "; ".join(self._losses.values())
        if losses and verdict.outcome is Outcome.MASKED:
            return verdict._replace(outcome=Outcome.TOLERATED, detail=losses)
        if losses and verdict.outcome is Outcome.SAFE:
            return verdict._replace(detail=f"{losses}; {verdict.detail}")
        return verdict

    def _look_at_cores(self) -> None:
        """No set leads during a takeover, and that in itself restricts nothing."""
        self._differs = True
        if self._stage.state != "working":
            super()._look_at_cores()

    def _look_at_reserve(self) -> None:
        cycle = self._stage.cycle
        for part, defence, text, latched in self._lost():
            if part in self._losses and not (latched and "latched" not in self._losses[part]):
                continue
            self._losses[part] = f"{part} {text}"
            self._defences.setdefault(defence, cycle)
            self._gone = max(self._gone, cycle + _AFTERMATH_CYCLES)
            # A fault within a latched set can do no more, so nobody need wait for a self-test.
            at_least = self._trial.until + _AFTERMATH_CYCLES
            self.horizon = max(
                self._gone, at_least if latched and self._in_one_set else self.horizon
            )

    def _lost(self) -> Iterator[tuple[str, str, str, bool]]:
        """Each part with the defence that found it out, what befell it, and whether it latched."""
        stage, console = self._stage, self._stage.console
        leader = console.in_charge
        healths = (heard.health for heard in leader.cores.values())
        unheard = any(health.duty is Duty.LEADING and health.cause for health in healths)
        for reports, names in zip(console.sets, SETS, strict=True):
            part, latches = (
                f"set {reports.number + 1}",
                (stage.cores[n].core.record.latch for n in names),
            )
            if cause := min((one.cause for one in latches if one), key=len, default=None):
                yield part, defence_of_latch(cause), f"latched: {cause}", True
            elif (duty := reports.duty(console.now_ms)) not in _READY or (
                duty is Duty.LEADING and reports is not leader
            ):
                yield part, "set supervision", "dropped out", False
            elif duty is Duty.STANDBY and unheard:
                yield part, "set supervision", "was not heard by the other", False
        for node in (stage.site.faults.port, *stage.cores.values()):
            for number, state in enumerate(node.brokers()):
                if state != "up":
                    yield f"broker {number}", "second broker", f"was found {state}", False

    def _look_at_service(self) -> None:
        stage, cycle = self._stage, self._stage.cycle
        if self._origin_now() not in (None, self._origin):
            self._note("set supervision", "the logic started afresh, with the restart hold")
        if stage.console.has_picture:
            self._seen_at = cycle
        elif cycle - self._seen_at >= _BLIND_CYCLES:
            self._note("time-out", "the panel had no picture")
        # The lamps themselves are asked, whatever the cores believe.
        before, self._open = self._open, open_signals(stage)
        for signal in sorted(before - self._open) if self._losses else ():
            if self._stays_open(signal, cycle):
                self._note("time-out", f"signal {signal} went back to stop")

    def _stays_open(self, signal: str, cycle: int) -> bool:
        """With no fault it is open in that cycle, and has not just been put back."""
        if cycle > self._trial.until:
            return False
        lately = self._reference[max(cycle - _LAG_CYCLES, 0) : cycle + 1]
        is_open = [signal in moment.open_signals for moment in lately]
        return is_open[-1] and is_open == sorted(is_open)

    def _origin_now(self) -> int | None:
        cycle = self._stage.leading_cycle()
        return cycle.reign[0] if cycle else None
