"""The rules of working that the adversary keeps to. No interlocking could make up for them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

from interlocking.station.plan import Signal
from simulator.engine.lean import LeanStation
from simulator.field import placing
from simulator.field.network import Leg
from simulator.field.refusal import Refused
from simulator.field.trains import Train
from simulator.hunt.outlook import outlook_of, plain_way_to_signal
from simulator.hunt.survey import Survey
from simulator.scenario.faults import WRONG_SIDE
from simulator.scenario.grammar import CRITICAL
from simulator.scenario.steps import Step

# The two sections of a failing joint drop within this many cycles of each other.
JOINT_CYCLES = 5
# Points that have been ordered to move have started within this many cycles.
_ORDER_CYCLES = 5
_THROWING = ("set", "shunt", "throw", "hand")
_NEVER = (*CRITICAL, "confirm", "authorise", "remove train", "occupy")
_ORDERS = ("stop train", "start train", "reverse train", "attach", "detach")


class Given(NamedTuple):
    cycle: int  # in which the step began
    step: Step


def failures(trail: Iterable[Given]) -> list[Given]:
    return [given for given in trail if given.step.verb.startswith("fault")]


def is_fair(survey: Survey, stage: LeanStation, trail: Sequence[Given], step: Step) -> bool:
    """`trail` is all that was done before."""
    verb, args = step.verb, step.args
    if verb.startswith("fault"):
        return _may_fail(survey, stage, failures(trail), step)
    if verb in _ORDERS:
        train = stage.world.trains.get(args[0])
        return train is not None and _may_order(stage, train, verb)
    if verb == "vehicle":
        return _is_free(survey, stage, trail, [args[1]])
    if verb == "train":
        if len(args) == 5:
            return _may_stand(survey, stage, trail, args[2], float(args[3]))
        return args[1] in survey.entrances and _may_send(survey, stage, args[1])
    return verb not in _NEVER


def _may_fail(survey: Survey, stage: LeanStation, before: list[Given], step: Step) -> bool:
    """One right-side failure. Only a failing joint takes two steps."""
    if step.args[1] in (*WRONG_SIDE, "trailed") or len(before) > 1:
        return False
    if not before:
        return True
    cycle, first = before[0]
    return (
        first.verb == step.verb == "fault section"
        and step.args[0] in survey.adjacent[first.args[0]]
        and stage.cycles - cycle <= JOINT_CYCLES
    )


def _may_order(stage: LeanStation, train: Train, verb: str) -> bool:
    """A driver moves without a signal only over plain track, and only up to the next signal."""
    if verb == "start train":
        return -inf < train.hold_m < inf
    if verb in ("stop train", "detach"):
        return True
    way = plain_way_to_signal(stage, train.head if verb == "attach" else train.legs[-1][0].back)
    if way is None or train.speed_mps:
        return False
    on_piece = stage.world.railway.on_piece
    others = [other for leg in way for other in on_piece[leg.piece] if other is not train]
    if verb == "attach":
        pieces = {leg.piece for leg in way}
        return all(leg.piece in pieces for other in others for leg, _ in other.legs)
    # Only a train that has come to a buffer has no choice but to go back past a signal.
    if train.head.onward and any(leg.opposing for leg in way[:-1]):
        return False
    ahead = {leg.piece for leg in way}
    return not any(
        leg.piece in ahead
        for other in stage.world.trains.values()
        if other is not train
        for leg in _coming_to(stage, other)
    )


def fits_behind(stage: LeanStation, signal: Signal, length_m: float) -> list[Leg]:
    """The legs that a train would cover, or none if there is no room for it."""
    try:
        place = placing.behind_signal(stage.world.railway, signal, length_m)
    except Refused:
        return []
    return [leg for leg, _ in place.under(length_m)]


def _may_stand(
    survey: Survey, stage: LeanStation, trail: Sequence[Given], signal: str, length_m: float
) -> bool:
    if survey.berths[signal] in stage.locked:
        return False
    if not (legs := fits_behind(stage, stage.station.signals[signal], length_m)):
        return False
    # Outside the plan it is the neighbour's train.
    if not all(_may_send(survey, stage, leg.leave) for leg in legs if leg.section is None):
        return False
    sections = [leg.section for leg in legs if leg.section is not None]
    return _is_free(survey, stage, trail, sections)


def _is_free(
    survey: Survey, stage: LeanStation, trail: Sequence[Given], sections: list[str]
) -> bool:
    """Nothing is locked or coming there, or on the same plain track, or foul of it."""
    world = stage.world
    if any(section in stage.station.crossings_on for section in sections):
        return False
    near = {
        other for name in sections for other in (*survey.line_of[name], *survey.foul_with[name])
    }
    if not stage.locked.isdisjoint(near):
        return False
    if any(world.points[p.name].motor for p in stage.station.points.values() if p.section in near):
        return False
    # No detector could see in time a vehicle that appears while an order is on its way.
    recent = (given.step for given in trail if stage.cycles - given.cycle <= _ORDER_CYCLES)
    ordered = any(step.verb in _THROWING for step in recent)
    if ordered and not all(map(stage.station.is_plain, sections)):
        return False
    for end, given in world.line_given.items():
        if given and any(leg.section in near for leg in survey.unsignalled[end]):
            return False
    foul = {other for name in sections for other in survey.foul_with[name]}
    return not any(
        foul.intersection(train.sections)
        or any(leg.section in near for leg in _coming_to(stage, train))
        for train in world.trains.values()
    )


def _may_send(survey: Survey, stage: LeanStation, end: str) -> bool:
    """The neighbour sees that the line is clear, and knows of any train that is meant for it."""
    world, legs = stage.world, survey.unsignalled[end]
    if end in world.line_given and not (world.line_given[end] and world.offering[end]):
        return False
    outside = legs[0]
    first = outside.onward[0].section or ""
    if world.railway.on_piece[outside.piece] or not world.detects_clear(first):
        return False
    # Up to the home signal, a lock can only be for a movement towards the neighbour.
    if any(leg.section in stage.locked for leg in legs):
        return False
    towards = {leg.back for leg in (*legs, *outside.onward)}
    if end not in world.line_given:
        # Nothing but the neighbour's word keeps two trains apart on such a line.
        line = survey.plain_from[end]
        if any(leg.back.signal and _is_open(stage, leg.back) for leg in line[1:]):
            return False
        towards.update(leg.back for leg in line)
    if outside.signal and first in stage.locked and not _is_open(stage, outside):
        return False
    return all(towards.isdisjoint(_coming_to(stage, train)) for train in world.trains.values())


def _coming_to(stage: LeanStation, train: Train) -> list[Leg]:
    """The track that a train may run over with no further signal being cleared."""
    if not train.driver:
        return []
    outlook = outlook_of(stage, train)
    waits = train.asleep and not train.under_orders and outlook.held_at is train.head.signal
    return [] if waits and outlook.held_at else outlook.way


def _is_open(stage: LeanStation, leg: Leg) -> bool:
    return leg.signal is not None and stage.world.signals[leg.signal.name].aspect.is_main_proceed
