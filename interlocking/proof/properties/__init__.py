"""The safety properties. Each is a list of claims about one cycle, written from the track plan."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from interlocking.proof.invariants import exclusions
from interlocking.proof.properties import (
    approach,
    call_on,
    crossings,
    lines,
    points,
    release,
    running_in,
    signals,
    station,
)
from interlocking.proof.words import Claims, Cycle


class Property(NamedTuple):
    name: str
    statement: str
    claims: Callable[[Cycle], Claims]


SAFETY = (
    Property(
        "exclusive-locks",
        "No section is locked twice, no points are held both ways, and no route leads foul of "
        "another (R2, R15, R17, R18).",
        lambda cycle: exclusions(cycle.new),
    ),
    Property(
        "no-conflicting-proceeds",
        "No two signals invite movements onto one section.",
        signals.conflicts,
    ),
    Property(
        "main-proceed",
        "Under a main proceed aspect the path as detected is locked, clear and flank-protected "
        "(R4, R17, R18, R19, R23).",
        signals.main_proceed,
    ),
    Property(
        "shunt-proceed",
        "Under a white the path as detected is locked, and clear but for the movement (R4, R6).",
        signals.shunt_proceed,
    ),
    Property(
        "points-movement",
        "No throw starts on occupied, locked, held or blocked points (R3, R14, R16, R20, R24).",
        points.movement,
    ),
    Property(
        "lock-release",
        "A lock ends only as R3, R7, R8, R10, R13, R15, R18 and R22 allow.",
        release.release,
    ),
    Property("aspects", "No aspect is more permissive than R9 and R12 give.", signals.aspects),
    Property(
        "route-setting",
        "A route locks only when it is asked for, all at once, and on settled track (R2).",
        station.setting,
    ),
    Property(
        "no-self-recovery",
        "A signal clears once for each call, and goes to stop when told to (R5, R8, R12, R13).",
        signals.recovery,
    ),
    Property(
        "call-on",
        "A call-on lights only when confirmed, for its time, over track that it locks, and until "
        "its movement has passed (R6, R15).",
        call_on.lamp,
    ),
    Property(
        "restart-hold",
        "After a restart nothing sets, clears or moves until the hold ends (R10).",
        station.restart_hold,
    ),
    Property(
        "critical-commands",
        "A critical command waits for one confirmation, and only for its time (R11).",
        station.critical_commands,
    ),
    Property(
        "blocking",
        "A block lasts until it is lifted, and bars routes and signals (R16).",
        station.blocking,
    ),
    Property(
        "level-crossings",
        "A crossing closes for a lock, an overlap and a train within its warning time, and opens "
        "behind the train or by command (R19).",
        crossings.crossings,
    ),
    Property(
        "local-control",
        "Points under local control serve no route, and come back detected (R20).",
        points.local_control,
    ),
    Property(
        "single-line",
        "A single line has one direction over all its sections, and a departure and the "
        "neighbour's train exclude each other (R21).",
        lines.single_line,
    ),
    Property(
        "approach-locking",
        "A route remembers any train that may be unable to stop at its signal, and its long delay "
        "lets that train stop (R8).",
        approach.locking,
    ),
    Property(
        "running-in",
        "A received train bars opposing movements, and keeps its overlap, until it must have "
        "stopped (R18, R25).",
        running_in.running_in,
    ),
    Property(
        "trap-points",
        "Trap points with 'returns' go back to normal once they have been free for their time "
        "(R24).",
        points.trap_points,
    ),
)
