"""What is wired to each object controller, the groups that share output power, and their faults.

A terminal is known by its name, and stands for bits of the order word or of the status word.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from interlocking.errors import quoted
from interlocking.link import wiring
from interlocking.link.wiring import MAX_CONTROLLERS, Element, Wiring
from interlocking.station.plan import Station
from simulator.field.refusal import Refused, named

HALVES = ("a", "b")
GROUP_SIZE = 8

_FORMS = {
    "switch": "switch OUTPUT open|shorted",
    "input": "input INPUT stuck-0|stuck-1",
    "dead": "dead",
    "address": "address NUMBER",
}
_LIES = {position.value: bit for position, bit in wiring.LIE.items()}


@dataclass
class Half:
    """One half of a controller, with whatever is wrong with it. Terminals are masks of bits."""

    address: int
    alive: bool = True
    open: int = 0
    shorted: int = 0
    stuck_0: int = 0
    stuck_1: int = 0


def outputs_of(station: Station, element: Element) -> tuple[str, ...]:
    return tuple(output_bits(station, element))


def inputs_of(station: Station, element: Element) -> tuple[str, ...]:
    return tuple(input_bits(station, element))


def output_bits(station: Station, element: Element) -> dict[str, int]:
    """The stop lamp and falling barriers are no outputs: they need no switch to close."""
    kind, name = element
    if kind == "signal":
        signal = station.signals[name]
        lamps = {lamp.value: wiring.LIT[lamp] for lamp in signal.lamps if lamp != signal.stop_lamp}
        return lamps | ({"flash": wiring.FLASHING} if signal.is_main else {})
    if kind == "points":
        return dict(_LIES)
    if kind == "crossing":
        return {"raise": wiring.RAISE}
    return {"give": wiring.GIVE_LINE} if kind == "end" and name in station.single_lines else {}


def input_bits(station: Station, element: Element) -> dict[str, int]:
    """A lamp has one input, which proves it both sound and burning."""
    kind, name = element
    if kind == "signal":
        lamps = station.signals[name].lamps
        return {lamp.value: wiring.LIT[lamp] | wiring.SOUND[lamp] for lamp in lamps}
    if kind == "points":
        return dict(_LIES)
    if kind == "crossing":
        return {"down": wiring.BARRIERS_DOWN, "up": wiring.BARRIERS_UP}
    if kind == "section":
        return {"clear": wiring.CLEAR}
    offers = {"offer": wiring.OFFER, "no-offer": wiring.NO_OFFER}
    return {"open": wiring.NEIGHBOUR_OPEN} | (offers if name in station.single_lines else {})


def power_groups(layout: Wiring) -> list[range]:
    """The addresses that share output power: each kind, eight at a time."""
    groups, start = [], 0
    for _, elements in groupby(layout.elements, key=lambda element: element.kind):
        stop = start + len(list(elements))
        groups += [range(at, min(at + GROUP_SIZE, stop)) for at in range(start, stop, GROUP_SIZE)]
        start = stop
    return groups


def address_of(layout: Wiring, element: Element) -> int:
    if element in layout.address:
        return layout.address[element]
    kind, name = element
    named("kind of controller", kind, {each.kind: None for each in layout.elements})
    return named(kind, name, {e.name: at for e, at in layout.address.items() if e.kind == kind})


def halves_with(
    station: Station,
    element: Element,
    address: int,
    faults: Sequence[tuple[str, ...]],
    count: int = len(HALVES),
) -> list[Half]:
    """The halves of a controller that has just these faults. Refuses one that it cannot have."""
    halves = {name: Half(address) for name in HALVES[:count]}
    of = f"of {element[0]} {element[1]} called"
    for fault in faults:
        if len(fault) < 2:
            raise Refused(f"a controller's fault is a or b, then {', or '.join(_FORMS.values())}")
        half, form = named("half", fault[0], halves), named("controller fault", fault[1], _FORMS)
        match fault[1:]:
            case ("switch", output, how):
                bits = named(f"output {of}", output, output_bits(station, element))
                if named("switch fault", how, {"open": False, "shorted": True}):
                    half.shorted |= bits
                else:
                    half.open |= bits
            case ("input", name, how):
                bits = named(f"input {of}", name, input_bits(station, element))
                if named("input fault", how, {"stuck-0": False, "stuck-1": True}):
                    half.stuck_1 |= bits
                else:
                    half.stuck_0 |= bits
            case ("dead",):
                half.alive = False
            case ("address", number):
                half.address = _wrong_address(number, address)
            case _:
                raise Refused(f"that fault is written '{fault[0]} {form}'")
    return list(halves.values())


def _wrong_address(text: str, right: int) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text) < MAX_CONTROLLERS):
        raise Refused(f"an address is 0 to {MAX_CONTROLLERS - 1}, not {quoted(text)}")
    if int(text) == right:
        raise Refused(f"{right} is that controller's own address; give any other")
    return int(text)
