"""Faults that leave one more event between the station and a hazard.

A fault that the cores see is no threat: they refuse what it endangers, and the critical commands
exist to work round it. These are the faults that the cores cannot act on.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from interlocking.core.picture import Picture
from interlocking.link.wiring import Element
from interlocking.station.plan import Aspect, Station
from interlocking.station.table import ControlTable
from simulator.supervision.describer import Movement
from simulator.supervision.elements import blocks_for, drives_in
from simulator.supervision.holds import Hold
from simulator.supervision.maintenance.states import State
from simulator.supervision.notes import Note, note


class Threat(NamedTuple):
    element: Element
    event: Note
    blocks: tuple[Element, ...]
    lift: Note
    liftable: bool = True

    def holds(self) -> Iterator[Hold]:
        for block in self.blocks:
            yield Hold(block, self.element, self.event, self.lift, self.liftable)

    def view(self) -> dict[str, Any]:
        blocks = [block._asdict() for block in self.blocks]
        return self.element._asdict() | self.event.view() | {"blocks": blocks}


def of_lost_train(station: Station, lost: Movement) -> Threat:
    train = lost.number or lost.trains[0]
    event = note("threat.lost-train", train=train, sections=", ".join(lost.sections))
    element = Element("section", lost.sections[0])
    return Threat(element, event, _with_points(station, lost.sections), note("lift.found"))


def of_failure(station: Station, element: Element, state: State) -> Threat:
    """An element is hazardous, or has had an accident."""
    blocks = blocks_for(station, element)
    if element.kind == "section":
        blocks = _with_points(station, [element.name])
    liftable = state is not State.ACCIDENT
    lift = note("lift.check" if liftable else "lift.work", **element._asdict())
    return Threat(
        element, note(f"threat.{element.kind}", name=element.name), blocks, lift, liftable
    )


def of_dark_signal(
    station: Station, table: ControlTable, name: str, picture: Picture
) -> Threat | None:
    """No train is sent towards it while running past it would foul another movement."""
    if picture.signals[name].aspect is not Aspect.DARK:
        return None
    signal = station.signals[name]
    beyond, approach = picture.sections[signal.into], station.approach(signal)
    own = any(table.routes[route].entry == name for route in picture.routes)
    blocks: tuple[Element, ...] = ()
    if approach and (beyond.locked or beyond.occupied) and not own:
        # For a train that is already there, or on its way, a block would come too late.
        state = picture.sections[approach]
        if not (state.locked or state.occupied):
            blocks = (Element("section", approach),)
    event = note("threat.dark-signal", name=name, section=signal.into)
    return Threat(Element("signal", name), event, blocks, note("lift.lamp", section=signal.into))


def _with_points(station: Station, sections: Iterable[str]) -> tuple[Element, ...]:
    each = ((Element("section", name), *drives_in(station, name)) for name in sections)
    return tuple(dict.fromkeys(element for elements in each for element in elements))
