"""The cables between a controller and its device: words in one direction, devices in the other."""

from __future__ import annotations

from interlocking.link import wiring
from interlocking.link.wiring import Element
from interlocking.station.plan import Aspect
from simulator.field.world import World

_BARRIERS: dict[str | None, int] = {"down": wiring.BARRIERS_DOWN, "up": wiring.BARRIERS_UP}
_THROWS = {bit: position for position, bit in wiring.LIE.items()}
# The stop lamp burns unless a proceed aspect does, so a call-on needs no output for its red.
_ASPECTS = {
    bits & ~wiring.ASPECT_BITS[Aspect.STOP]: aspect
    for aspect, bits in wiring.ASPECT_BITS.items()
    if aspect is not Aspect.DARK
}


def energise(world: World, element: Element, outputs: int) -> None:
    """Lamps that spell no aspect mean stop, and a motor that is fed both ways stands still."""
    kind, name = element
    if kind == "signal":
        world.light(name, _ASPECTS.get(outputs, Aspect.STOP))
    elif kind == "points":
        world.drive(name, _THROWS.get(outputs))
    elif kind == "crossing":
        world.work_crossing(name, raised=outputs == wiring.RAISE)
    elif kind == "end" and name in world.line_given:
        world.give_line(name, outputs == wiring.GIVE_LINE)


def contacts(world: World, kind: str, name: str) -> int:
    """What a device offers to its controller's inputs, as the bits of a status."""
    if kind == "section":
        return wiring.CLEAR * world.detects_clear(name)
    if kind == "end":
        offer = wiring.OFFER if world.offering.get(name) else wiring.NO_OFFER
        return wiring.NEIGHBOUR_OPEN * world.neighbour_open[name] | offer
    if kind == "crossing":
        return _BARRIERS.get(world.crossings[name].reported, 0)
    if kind == "points":
        points = world.points[name]
        detection = wiring.LIE[points.detected] if points.detected else 0
        return detection | wiring.MOTOR_RUNNING * (points.motor is not None)
    signal = world.signals[name]
    sound = sum(wiring.SOUND[lamp] for lamp in signal.plan.lamps if lamp not in signal.failed)
    return wiring.ASPECT_BITS[signal.aspect] | sound
