"""What every equation of channel A can read, and how it stores a bit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from interlocking.logic.equations import Circuit, Logic, Term
from interlocking.logic.variables import Var, Variables
from interlocking.station.lines import lines_by_section
from interlocking.station.plan import Points, Position, Station


class Claim(NamedTuple):
    """A route's or a call-on's hold on one section."""

    holder: str
    signal: str
    holds: Term
    signal_open: Term
    is_call_on: bool = False


class Want(NamedTuple):
    """A route's claim on a drive in one position."""

    route: str
    term: Term
    # For overlap points: the exit signal, whose routes may turn them while `can_swing` is true.
    exit: str = ""
    can_swing: Term | None = None


class Box:
    def __init__(self, station: Station, variables: Variables) -> None:
        self.station = station
        self.circuit = circuit = Circuit(variables, inverted=False)
        self.read, self.all_of, self.any_of = circuit.read, circuit.all_of, circuit.any_of
        self.never, self.always = circuit.zero, circuit.one
        self.lines = lines_by_section(station)
        # Routes and call-ons enter their claims in these before any equation is written.
        self.on_section: dict[str, list[Claim]] = defaultdict(list)
        self.on_drive: dict[tuple[str, Position], list[Want]] = defaultdict(list)
        self.in_overlap: dict[str, list[tuple[str, Term]]] = defaultdict(list)  # by exit signal
        self.on_line: dict[tuple[str, str], list[Term]] = defaultdict(list)  # by section and end
        self.guards: dict[str, list[tuple[str, str, Term]]] = defaultdict(list)  # route, signal
        self.received: dict[str, list[Term]] = defaultdict(list)  # by the signal ahead
        self.in_use: dict[str, list[Term]] = defaultdict(list)
        self.due: dict[str, Term] = {}  # a train has passed the signal in rear of this one
        self.confirmed: dict[Var, Term] = {}  # for each critical command
        self.taken: list[Term] = []  # the ways in which this cycle's command is accepted
        self._free: dict[tuple[str, str, str], Term] = {}
        self._outputs: dict[Var, list[Term]] = defaultdict(list)

    def store(self, var: Var, sets: Term, resets: Term) -> Term:
        """Defines a stored bit, reset beating set, and returns its new value."""
        new = (self.read(*var) | sets) & ~resets
        self.circuit.define(var, new)
        return new

    def accept(self, command: Var, permitted: Term) -> Term:
        """Declares when a command is permitted, and returns "it is given and permitted"."""
        self.circuit.verdict(command, permitted)
        self.taken.append(self.read(*command) & permitted)
        return self.taken[-1]

    def output(self, var: Var, term: Term) -> None:
        """Adds one more case in which an output, or a value for `new`, is true."""
        self._outputs[var].append(term)

    def new(self, var: Var) -> Term:
        return self.any_of(self._outputs[var])

    def compile(self) -> Logic:
        self.output(Var("accepted"), self.any_of(self.taken))
        # What no row gives a term for stays false: it is never permitted.
        for var in self.circuit.undefined():
            self.circuit.define(var, self.new(var))
        return self.circuit.compile()

    def points_in(self, section: str) -> list[Points]:
        return [piece for piece in self.station.sections[section] if isinstance(piece, Points)]

    def settled(self, section: str) -> Term:
        return self.read("clear", section) & self.read("settle-time", section)

    def trodden(self, section: str) -> Term:
        """R1 makes a silent detector read occupied, but that is no sign of a movement."""
        return ~self.read("clear", section) & self.read("known", section)

    def newly_occupied(self, section: str) -> Term:
        return ~self.read("clear", section) & self.read("settle-time", section)

    def any_occupied(self, sections: Iterable[str]) -> Term:
        return ~self.all_of(self.read("clear", name) for name in sections)

    def just_cleared(self, section: str) -> Term:
        return self.read("clear", section) & ~self.read("settle-time", section)

    def may_lie(self, points: str, lie: Position) -> Term:
        """The points are not known to lie the other way."""
        return self.read("detected", points, lie) | ~self.read("detected", points, lie.other)

    def claimed(self, section: str, end: str) -> Term:
        """R21: a movement towards that end of a line holds the section."""
        return self.any_of(self.on_line[section, end])

    def unguarded(self, section: str, but: str = "") -> Term:
        """R17: the section fouls no locked route, unless that comes from the signal `but`."""
        return self.all_of(
            (~guards).because("R17", f"section {section} fouls route {route}", section)
            for route, signal, guards in self.guards[section]
            if signal != but
        )

    def is_clear(self, section: str, rule: str) -> Term:
        return self.read("clear", section).because(rule, f"section {section} is occupied", section)

    def all_settled(self, sections: Iterable[str], rule: str) -> Term:
        return self.all_of(
            self.is_clear(name, rule)
            & self.read("settle-time", name).because(
                rule, f"section {name} has only just cleared", name
            )
            for name in sections
        )

    def free(self, section: str, rule: str, but: str = "") -> Term:
        """Nothing holds the section, unless it comes from the signal `but`."""
        if (section, rule, but) not in self._free:
            self._free[section, rule, but] = self.all_of(
                (~holds).because(rule, f"section {section} is locked by {holder}", section)
                for holder, signal, holds, *_ in self.on_section[section]
                if signal != but
            )
        return self._free[section, rule, but]

    def held(self, section: str) -> Term:
        return ~self.free(section, "R2")

    def call_held(self, section: str) -> Term:
        return self.any_of(claim.holds for claim in self.on_section[section] if claim.is_call_on)

    def outside_overlaps(self, section: str, rule: str, but: str) -> Term:
        return self.all_of(
            (~locked).because(rule, f"section {section} is in the overlap of {signal}", section)
            for signal, locked in self.in_overlap[section]
            if signal != but
        )

    def not_freeing(self, section: str) -> Term:
        text = f"section {section} is being released artificially"
        return (~self.read("freeing", section)).because("R13", text, section)

    def freed(self, section: str) -> Term:
        return self.read("freeing", section) & self.read("release-time", section)

    def unblocked(self, kind: str, name: str) -> Term:
        text = f"{kind} {name} {'are' if kind == 'points' else 'is'} blocked"
        return (~self.read(f"{kind}-blocked", name)).because("R16", text, name)

    def stopped(self, signal: str) -> Term:
        """R5, R16: the dispatcher puts the signal to stop in this cycle."""
        return self.read("close", signal) | self.read("block-signal", signal)

    @cached_property
    def released(self) -> Term:
        """R10: the restart hold is over."""
        text = "the restart hold is in force: wait, or give 'resume' and 'confirm'"
        return (~self.read("restart-hold")).because("R10", text)

    @cached_property
    def no_command(self) -> Term:
        return ~self.any_of(self.read(*var) for var in self.circuit.variables.commands)
