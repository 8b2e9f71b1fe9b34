"""Works the panel for automatic traffic, as a careful signaller would.

It asks only for what the picture says will be granted, waits longer after each refusal, and cancels
only routes that it has set itself or that its trains have used.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from typing import Protocol

from interlocking.core.commands import Command, Ticket
from interlocking.core.picture import Picture, RouteState
from interlocking.station.plan import Aspect, Lamp, cycles
from simulator.field.devices import CLOSED
from simulator.field.trains import Train
from simulator.field.world import World
from simulator.scenario.foresight import Cause
from simulator.scenario.traffic.obstacles import barred_steps
from simulator.scenario.traffic.routemap import RouteMap, Step

_PICTURE_LAG = cycles(0.5)  # from the field, or from an outcome, to the picture
_PICTURE_LIFE = cycles(4)  # a picture is dear; an old one will do unless a command rests on it
_OUTCOME_LIMIT = cycles(10)
_FIRST_RETRY = cycles(10)
_LAST_RETRY = cycles(120)
_REOPEN_AFTER = cycles(20)  # someone may have closed the signal on purpose
_CANCEL_USED_AFTER = cycles(15)  # beyond the settling time: by then it would have released
_CANCEL_UNUSED_AFTER = cycles(45)
_AWAITED: dict[Cause, str] = {
    "occupied": "section {name} to clear",
    "locked": "section {name} to be released",
    "blocked": "{kind} {name} to be unblocked",
    "points": "points {name} to be free to move",
    "line": "the neighbour to give up the line at {name}",
    "direction": "the single line to clear, since {name} is taken the other way",
    "running-in": "the train on {name} to stop",
}


class Dispatcher(Protocol):
    @property
    def picture(self) -> Picture | None:
        """None while the cores give no valid picture."""

    def send(self, command: Command) -> Ticket: ...


@dataclass
class _Charge:
    """A route that has to be seen released."""

    wanted_tick: int
    used: bool = False


@dataclass
class _Settling:
    """The sections that have not been clear for long enough."""

    world: World
    ticks: int

    def __contains__(self, section: object) -> bool:
        return not self.world.clear_for(str(section), self.ticks)


class Signaller:
    def __init__(self, world: World, routes: RouteMap, dispatcher: Dispatcher) -> None:
        self.commands = self.refusals = 0
        self._world = world
        self._routes = routes
        self._dispatcher = dispatcher
        self._settle = cycles(world.station.timings.settle_s) + _PICTURE_LAG
        self._picture: Picture | None = None
        self._picture_tick: int | None = None
        self._barred: frozenset[Step] | None = None
        self._settling = _Settling(world, self._settle)
        self._asked: tuple[Ticket, Step, int] | None = None
        self._quiet_until = 0
        self._charges: dict[Step, _Charge] = {}
        self._retries: dict[Step, tuple[int, int]] = {}  # when, and after how long a wait
        self._closed_since: dict[Step, int] = {}

    def ready(self) -> bool:
        """The last command has its outcome, and the picture has had time to show it."""
        now = self._world.ticks
        if self._asked:
            ticket, step, sent = self._asked
            if ticket.outcome is None and now - sent < _OUTCOME_LIMIT:
                return False
            if ticket.outcome is None or not ticket.outcome.accepted:
                self.refusals += 1
                self.back_off(step)
            self._asked, self._picture_tick, self._quiet_until = None, None, now + _PICTURE_LAG
        return now >= self._quiet_until

    @property
    def picture(self) -> Picture | None:
        """None also during the restart hold."""
        if self._picture_tick is None or self._world.ticks - self._picture_tick >= _PICTURE_LIFE:
            self._look()
        return self._picture

    @property
    def barred(self) -> frozenset[Step]:
        """The routes to plan round."""
        if not (picture := self.picture):
            return frozenset()
        if self._barred is None:
            self._barred = barred_steps(self._world, self._routes, picture)
        return self._barred

    @property
    def busy(self) -> bool:
        return self._asked is not None

    @property
    def has_charges(self) -> bool:
        return bool(self._charges)

    def route_from(
        self, signal: str, planned: Step | None, *, look: Callable[[], bool]
    ) -> Step | None:
        """The route that stands ready at a signal. The lamps often tell without the picture."""
        aspect = self._world.signals[signal].aspect
        steps = self._routes.steps_from[signal]
        if aspect not in CLOSED:
            kind = "shunt" if aspect is Aspect.WHITE else "train"
            for step in (planned, *steps) if planned else steps:
                if step.kind == kind and self._lies_for(step):
                    self._closed_since.pop(step, None)
                    return None if self._has_vehicles(step) else step
        if planned and self._has_vehicles(planned):
            return None
        if planned in self._charges or look():
            for step in steps:
                state = self._state(step)
                if state and state.whole and not state.cancelling:
                    return None if self._has_vehicles(step) else step
        return None

    def is_spent(self, step: Step) -> bool:
        """A train has only just left it. A short route is then whole, but about to release."""
        if self._world.signals[step.entry].aspect not in CLOSED:
            return False
        state, ticks = self._state(step), self._settle + _PICTURE_LIFE
        used = not all(self._world.clear_for(name, ticks) for name in step.sections)
        return used and not (state and (state.called or state.auto))

    def confirms(self, holds: Callable[[], bool]) -> bool:
        """Something is true, and still is in a picture of this very cycle."""
        if not holds():
            return False
        if self._picture_tick == self._world.ticks:
            return True
        self._look()
        return holds()

    def can_set(self, step: Step) -> bool:
        return self._is_quiet(step) and not any(self._obstacles(step))

    def waits_for(self, step: Step) -> str:
        """What keeps the route from being set, or its signal from clearing. Empty if not known."""
        if not (picture := self.picture):
            return "the cores to work"
        state = picture.routes.get(step.name)
        if failed := [name for name, _ in step.lies if picture.points[name].failed]:
            return f"points {failed[0]} to be repaired"
        if busy := [section for section in step.watched if section in self._settling]:
            return f"section {busy[0]} to clear"
        if state and state.whole and not state.cancelling:
            return next(self._faults(step, picture), f"signal {step.entry} to clear")
        refused = "" if self._may_try(step) else "the cores to accept it"
        return next(self._obstacles(step), refused)

    def _obstacles(self, step: Step) -> Iterator[str]:
        """What a route whose sections are clear has yet to wait for."""
        if not (picture := self.picture):
            yield "the cores to work"
            return
        if step.name in picture.routes:
            yield "its last use to be released"
        foresight = self._routes.foresight
        if route := foresight.table.routes.get(step.name):  # an edited table may lack it
            for obstacle in foresight.obstacles(route, picture, self._settling):
                yield _AWAITED[obstacle.cause].format(**obstacle._asdict())
        for name, _ in step.lies:
            if not picture.points[name].known:
                yield f"points {name} to be repaired"
        yield from self._faults(step, picture)

    def comes_free(self, step: Step, train: Train) -> bool:
        """What is in its way only waits for its time to run out, or to release behind a train."""
        if not (picture := self.picture):
            return False
        world, steps = self._world, self._routes.steps
        ending = {one.name for one in picture.countdowns if one.kind in ("cancel", "overlap")}
        active = (steps[name] for name in (*picture.routes, *ending) if name in steps)
        rivals = [other for other in active if step.excludes(other)]
        if any(other.name in ending for other in rivals):
            return True
        own = set(train.sections)
        passing = [s for other in rivals if own.isdisjoint(other.sections) for s in other.sections]
        return any(world.railway.circuits[name].vehicles for name in passing) or any(
            world.detects_clear(name) and not world.clear_for(name, self._settle + _PICTURE_LIFE)
            for name in (*step.watched, *passing)
        )

    def can_receive(self, sections: tuple[str, ...]) -> bool:
        """A train may run onto these with no route."""
        picture = self.picture
        return (
            picture is not None
            and self.are_free(sections)
            and not any(
                picture.sections[s].blocked or picture.sections[s].overlap for s in sections
            )
        )

    def are_free(self, sections: tuple[str, ...]) -> bool:
        picture = self.picture
        return picture is not None and not any(
            picture.sections[name].locked or picture.sections[name].occupied for name in sections
        )

    def set(self, step: Step) -> None:
        self._charges[step] = _Charge(self._world.ticks)
        self._send(Command("set", step.name), step)

    def keep_open(self, step: Step) -> None:
        """A train is counting on this route. Open its signal again once the cause has gone (R5)."""
        now = self._world.ticks
        if self._world.signals[step.entry].aspect not in CLOSED or self.busy:
            return
        if not self._can_reopen(step):
            return
        waited = now - self._closed_since.setdefault(step, now) >= _REOPEN_AFTER
        if waited and self.confirms(lambda: self._can_reopen(step)):
            del self._closed_since[step]
            self._send(Command("reopen", step.entry), step)

    def back_off(self, step: Step) -> None:
        wait = min(2 * self._retries[step][1], _LAST_RETRY) if step in self._retries else 0
        wait = wait or _FIRST_RETRY
        self._retries[step] = self._world.ticks + wait, wait

    def is_charge(self, step: Step) -> bool:
        return step in self._charges

    def still_wanted(self, step: Step) -> None:
        if step in self._charges:
            self._charges[step] = _Charge(self._world.ticks)

    def used(self, step: Step) -> None:
        self._retries.pop(step, None)
        if not step.automatic:
            self._charges[step] = _Charge(self._world.ticks, used=True)

    def hand_over(self, but: Container[str] = ()) -> None:
        """The routes are now the dispatcher's, but for those from some signals."""
        self._charges = {step: one for step, one in self._charges.items() if step.entry in but}

    def clear_up(self) -> None:
        """Cancel one route that no train wants and that has not released by itself."""
        now = self._world.ticks
        for step, charge in tuple(self._charges.items()):
            wait = _CANCEL_USED_AFTER + self._settle if charge.used else _CANCEL_UNUSED_AFTER
            if now - charge.wanted_tick < wait:
                continue
            if self.busy or not self.picture:
                return
            # An old picture is enough to show that it has gone.
            if self._state(step) and not self.confirms(lambda: self.picture is not None):
                return
            state = self._state(step)
            # A white stays on for as long as its own movement stands across the signal (R6).
            again = state and (state.open or state.called) and not self._has_vehicles(step)
            if not state or state.auto or (charge.used and again):
                del self._charges[step]  # released, or set again by someone else
                continue
            charge.wanted_tick = now
            if not state.cancelling and self._can_cancel(step):
                self._send(Command("cancel", step.entry), step)

    def _look(self) -> None:
        picture, self._picture_tick = self._dispatcher.picture, self._world.ticks
        self._picture = None if picture is None or picture.restart_hold else picture
        self._barred = None

    def _can_reopen(self, step: Step) -> bool:
        state, picture = self._state(step), self.picture
        if not picture or not state or not state.whole or state.cancelling:
            return False
        needed = self._routes.without_overlap(step) if step.name in picture.served else step
        return (
            not (state.called or state.open)
            and self._may_try(step)
            and not any(section in self._settling for section in needed.watched)
            and all(s not in self._settling or picture.sections[s].locked for s in step.space)
            and all(picture.points[p].position is x for p, x in needed.lies)
            and all(picture.crossings[name].barriers == "down" for name in needed.crossings)
            and not any(picture.sections[name].freeing for name in step.sections)
            and not any(self._faults(step, picture))
        )

    def _can_cancel(self, step: Step) -> bool:
        # A cancel names only the signal, and would hit a later route or a call-on from it.
        rivals = (other for other in self._routes.steps_from[step.entry] if other is not step)
        if any(self._state(other) for other in rivals):
            return False
        if self.picture and self.picture.signals[step.entry].call_on_locked:
            return False
        return self._may_try(step) and all(
            self._world.clear_for(name, self._settle + _PICTURE_LAG) for name in step.sections
        )

    def _faults(self, step: Step, picture: Picture) -> Iterator[str]:
        lamps = [Lamp.WHITE] if step.kind == "shunt" else [Lamp.YELLOW]
        if step.kind == "train" and step.reversed_points:
            lamps.append(Lamp.SECOND_YELLOW)
        signal = picture.signals[step.entry]
        if not signal.known or any(lamp in signal.failed_lamps for lamp in lamps):
            yield f"signal {step.entry} to be repaired"
        if step in self.barred:
            yield "a block, a call-on, local control or standing vehicles to be taken away"

    def _is_quiet(self, step: Step) -> bool:
        clear_for = self._world.clear_for
        return self._may_try(step) and all(clear_for(s, self._settle) for s in step.watched)

    def _may_try(self, step: Step) -> bool:
        return step not in self._retries or self._world.ticks >= self._retries[step][0]

    def _lies_for(self, step: Step) -> bool:
        return all(self._world.points[name].position is lie for name, lie in step.points)

    def _has_vehicles(self, step: Step) -> bool:
        circuits = self._world.railway.circuits
        return any(circuits[name].vehicles for name in step.sections)

    def _state(self, step: Step) -> RouteState | None:
        picture = self.picture
        return picture.routes.get(step.name) if picture else None

    def _send(self, command: Command, step: Step) -> None:
        self.commands += 1
        self._asked = self._dispatcher.send(command), step, self._world.ticks
