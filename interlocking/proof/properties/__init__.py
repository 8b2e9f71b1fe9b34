"""The safety properties. Each is a list of claims about one cycle, written from the track plan."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from interlocking.proof.invariants import exclusions
from interlocking.proof.properties import call_on, points, release, signals, station
from interlocking.proof.words import Claims, Cycle


class Property(NamedTuple):
    name: str
    statement: str
    claims: Callable[[Cycle], Claims]


SAFETY = (
    Property(
        "exclusive-locks",
        "No section is locked twice, and no points are held both ways (R2, R15, R18).",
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
        "(R4, R17, R18, R19).",
        signals.main_proceed,
    ),
    Property(
        "shunt-proceed",
        "Under a white the path as detected is locked, and clear but for the movement (R4, R6).",
        signals.shunt_proceed,
    ),
    Property(
        "points-movement",
        "No throw starts on occupied, locked, held or blocked points (R3, R14, R16, R20).",
        points.movement,
    ),
    Property(
        "lock-release",
        "A lock ends only as R3, R7, R8, R10, R13, R15, R18 and R22 allow.",
        release.release,
    ),
    Property("aspects", "No aspect is more permissive than R9 gives.", signals.aspects),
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
        "A call-on lights only when confirmed, for its time, over track that it locks (R15).",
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
        "A crossing opens only with no lock, and over settled track or by command (R19).",
        station.crossings,
    ),
    Property(
        "local-control",
        "Points under local control serve no route, and come back detected (R20).",
        points.local_control,
    ),
    Property(
        "single-line",
        "A departure and the neighbour's train exclude each other (R21).",
        station.single_line,
    ),
)
