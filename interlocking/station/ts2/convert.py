"""The steps of an import, from a TS2 file to a checked station file."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from interlocking.errors import InputError
from interlocking.station.loader import parse_station
from interlocking.station.plan import Station, code_for
from interlocking.station.ts2.crossings import insert_diamonds
from interlocking.station.ts2.journeys import follow_routes, pair_points
from interlocking.station.ts2.network import build_network, listing
from interlocking.station.ts2.pieces import Layer
from interlocking.station.ts2.route_list import with_routes
from interlocking.station.ts2.scenery import MAX_LABEL, fit_canvas, labels, platforms
from interlocking.station.ts2.services import TrainReader, Trains, longest_trains
from interlocking.station.ts2.signals import assign_roles
from interlocking.station.ts2.source import Simulation, read_simulation
from interlocking.station.writer import station_text

_HEADING = "Imported from a TS2 simulation. Each 'ref' is an item's id there."


@dataclass(frozen=True)
class Imported:
    text: str  # the station file
    station: Station  # as read back from the text
    notes: tuple[str, ...]  # what was left out, changed or assumed
    trains: Trains  # for a timetable


def import_ts2(path: Path, code: int | None = None) -> Imported:
    """Without a `code`, the station gets one made from its title."""
    notes: list[str] = []
    try:
        station, trains = _convert(read_simulation(path), code, notes)
        text = station_text(station, _HEADING, notes)
    except InputError as error:
        raise InputError(*(replace(p, file=str(path)) for p in error.problems)) from error
    return Imported(text, parse_station(text, f"{path} (as a station file)"), tuple(notes), trains)


def _convert(simulation: Simulation, code: int | None, notes: list[str]) -> tuple[Station, Trains]:
    network = build_network(simulation, notes)
    canvas = fit_canvas(simulation, network)
    if hidden := [i.id for i in network.of_kind("line") if i.source.type == "InvisibleLinkItem"]:
        notes.append(f"Invisible links are drawn as ordinary track: {listing(hidden)}.")
    journeys = follow_routes(simulation, network, notes)
    pairs = pair_points(network, journeys, notes)
    roles = assign_roles(simulation, network, journeys, notes)
    diamonds = insert_diamonds(network, journeys, notes)
    exits = {roles.buffers[j.exit] for j in journeys if j.exit in roles.buffers}
    layer = Layer(network, roles, diamonds, exits, longest_trains(simulation))
    title = simulation.options.title[:MAX_LABEL].strip() or "Imported layout"
    if code is None:
        code = code_for(title)
    station = layer.station(title, code, pairs, canvas, notes)
    station = with_routes(station, journeys, layer.names, roles, notes)
    station = replace(
        station, labels=labels(simulation, canvas), platforms=platforms(simulation, canvas)
    )
    return station, TrainReader(simulation, network, layer).read()
