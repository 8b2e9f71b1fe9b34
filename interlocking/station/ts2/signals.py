"""Tells main signals from shunt signals and buffers, and line ends from dead ends."""

from __future__ import annotations

import re
from colorsys import rgb_to_hsv
from dataclasses import dataclass, field

from interlocking.station.ts2.journeys import Journey
from interlocking.station.ts2.network import NEXT, PREVIOUS, Item, Network, Port, listing
from interlocking.station.ts2.source import Aspect, Simulation

# Unsignalled track shorter than this is a stub or a siding, not the open line.
OPEN_LINE_M = 400.0
_SHUNT_WORDS = {"SHUNT", "SHUNTING", "DWARF", "GROUND", "GPL", "DISC"}
_STOP_ONLY_LINE_STYLE = 1


@dataclass
class Roles:
    shunt_signals: set[Item] = field(default_factory=set)
    # Buffers with live track beyond them, which become main signals that never clear.
    stop_boards: set[Item] = field(default_factory=set)
    line_ends: set[Item] = field(default_factory=set)
    buffers: dict[Item, Item] = field(default_factory=dict)  # buffer signal -> the end it became


def assign_roles(
    simulation: Simulation, network: Network, journeys: list[Journey], notes: list[str]
) -> Roles:
    """Also replaces each buffer signal at the end of its track by an end."""
    roles = Roles()
    entries = {journey.entry for journey in journeys}
    passed = {signal for journey in journeys for signal in journey.passed}
    starts = {train.train_head.track_item for train in simulation.trains}
    unknown = set()
    for signal in network.of_kind("signal"):
        signal_type = signal.source.signal_type
        aspects = simulation.signal_library.aspects(signal_type)
        if signal_type == "BUFFER" or _is_buffer(aspects):
            if signal in entries:
                notes.append(f"Buffer {signal} starts a route, so it is a main signal.")
            elif not _end_track(network, signal, starts, roles, notes):
                roles.stop_boards.add(signal)
                notes.append(
                    f"Buffer {signal} has track in use beyond it, so it is a main signal that"
                    " clears only for a listed route that passes it."
                )
        elif lamps := {lamp for aspect in aspects for lamp in _lamps(aspect)} - {"red"}:
            if lamps == {"shunt"}:
                roles.shunt_signals.add(signal)
        else:
            unknown.add(signal_type or "(none)")
            if _named_shunt(signal_type) or (signal in entries and signal in passed):
                roles.shunt_signals.add(signal)
    if unknown:
        notes.append(
            "The signal library gives no proceed lamps for these types, so their names and routes"
            f" decide between main and shunt: {listing(sorted(unknown))}."
        )
    dead = set(roles.buffers.values())
    roles.line_ends = {
        end
        for end in network.of_kind("end")
        if end not in dead and _is_line_end(network, end, roles)
    }
    return roles


def _is_buffer(aspects: list[Aspect]) -> bool:
    return bool(aspects) and all(a.line_style == _STOP_ONLY_LINE_STYLE for a in aspects)


def _lamps(aspect: Aspect) -> set[str]:
    """What an aspect's colours stand for: yellow and green are main; white, blue, violet shunt."""
    lamps = set()
    for shape, colour in zip(aspect.shapes, aspect.shapes_colors, strict=False):
        if shape and re.fullmatch("#[0-9a-fA-F]{6}", colour):
            hue, saturation, value = rgb_to_hsv(*(part / 255 for part in bytes.fromhex(colour[1:])))
            if value < 0.25:
                continue
            if saturation < 0.25 or 190 < hue * 360 < 330:
                lamps.add("shunt")
            else:
                lamps.add("main" if 20 < hue * 360 <= 190 else "red")
    return lamps


def _named_shunt(signal_type: str) -> bool:
    words = set(re.split("[^A-Z]+", signal_type.upper()))
    return bool(words & _SHUNT_WORDS) or ("CV" in words and not words & {"A", "VL"})


def _end_track(
    network: Network, signal: Item, starts: set[str], roles: Roles, notes: list[str]
) -> bool:
    """Ends the track at a buffer signal, if nothing but unused line lies on one side of it."""
    for slot in (NEXT, PREVIOUS):
        outward = Port(signal, slot)
        lines, (last, _) = network.stretch(outward)
        used = any(line.id in starts for line, _ in lines)
        if last.kind != "end" or last in roles.buffers.values() or used:
            continue
        if (tail_m := sum(line.length_m for line, _ in lines)) > 5:
            notes.append(f"The {tail_m:.0f} m of line beyond buffer {signal} are left out.")
        inside = network.across[outward.opposite]
        for item in (signal, last, *(line for line, _ in lines)):
            network.remove(item)
        end = network.add(Item(signal.id, "end", signal.source, (outward.at,), outward.at, 0))
        network.link(inside, Port(end, PREVIOUS))
        roles.buffers[signal] = end
        return True
    return False


def _is_line_end(network: Network, end: Item, roles: Roles) -> bool:
    inward = [item for item, _ in network.plain_line(Port(end, PREVIOUS))]
    if signals := [item for item in inward if item.kind == "signal"]:
        return any(signal not in roles.shunt_signals for signal in signals)
    # With no signal of its own, a line still runs on from the straight side of its points.
    *_, last = network.plain_line(Port(end, PREVIOUS))
    return last.slot in (PREVIOUS, NEXT) and sum(item.length_m for item in inward) >= OPEN_LINE_M
