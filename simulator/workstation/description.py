"""The part of a station that never changes, as the panel needs it: plan, drawing and routes."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from interlocking.station.approaches import approach_of
from interlocking.station.delays import cancel_s
from interlocking.station.drawing import Drawing
from interlocking.station.lines import lines_of
from interlocking.station.plan import Diamond, Piece, Points, Signal, Station
from interlocking.station.table import ControlTable
from simulator.scenario.route_steps import via_of
from simulator.supervision.long_routes import LongRoutes

Json = dict[str, Any]


def describe(station: Station, table: ControlTable, drawing: Drawing) -> Json:
    """Elements come as lists, since a browser reorders an object's keys if they are numbers."""
    index = {piece: number for number, piece in enumerate(station.pieces)}
    return {
        "name": station.name,
        "code": station.code,
        "sections": [
            {"name": name, "length_m": sum(piece.length_m for piece in pieces)}
            for name, pieces in station.sections.items()
        ],
        "pieces": [_piece(piece, number, drawing) for piece, number in index.items()],
        "joints": [
            {"name": name, "at": drawing.joints[name], "pieces": [index[p] for p in pieces]}
            for name, pieces in station.joints.items()
        ],
        "signals": [
            {
                "name": signal.name,
                "kind": signal.kind,
                "at": signal.at,
                "into": signal.into,
                "piece": index[station.first_piece(signal)],
                "lamps": signal.lamps,
                "automatic": signal.automatic,
                "call_on": signal.call_on,
                "overlap": signal.overlap.sections if signal.overlap else (),
            }
            | _approach_locking(station, signal)
            for signal in station.signals.values()
        ],
        "ends": [
            {"name": name, "kind": kind, "single": name in station.single_lines}
            for name, kind in station.ends.items()
        ],
        "crossings": [asdict(crossing) for crossing in station.crossings.values()],
        "lines": [
            {
                "name": line.name,
                "sections": line.sections,
                "joints": line.joints,
                "pieces": [index[track] for track in line.tracks],
            }
            for line in lines_of(station)
        ],
        "areas": [{"name": name, "points": points} for name, points in station.areas.items()],
        "timings": asdict(station.timings),
        "labels": [{"text": label.text, "at": label.at} for label in station.labels],
        "platforms": [platform.corners for platform in station.platforms],
        "routes": [
            {
                "name": name,
                "kind": path.kind,
                "entry": path.entry,
                "exit": path.exit,
                "points": path.points,
                "via": via_of(table, name),
                "passages": [(index[p.piece], p.enter, p.leave) for p in path.passages],
            }
            for name, path in table.paths.items()
        ],
        "long_routes": [
            {"kind": kind, "entry": entry, "exit": exit, "routes": chain}
            for kind, entry, exit, chain in LongRoutes(station, table).listing()
        ],
    }


def _approach_locking(station: Station, signal: Signal) -> Json:
    """R8: for a main signal's train routes, or a shunt signal's shunt routes."""
    if signal.is_main:
        return {"approach": approach_of(station, signal), "cancel_s": cancel_s(station, signal)}
    approach = approach_of(station, signal, "shunt")
    return {"approach": approach, "cancel_s": station.timings.cancel_shunt_s}


def _piece(piece: Piece, number: int, drawing: Drawing) -> Json:
    common = {"section": piece.section, "joints": piece.joints, "length_m": piece.length_m}
    if isinstance(piece, Points):
        centre = drawing.points[piece.name]
        return {"kind": "points", "name": piece.name, "paired": piece.paired, "at": centre} | common
    if isinstance(piece, Diamond):
        return {"kind": "diamond"} | common
    # Tracks come first among the pieces, so the numbers agree.
    return {"kind": "track", "line": drawing.tracks[number]} | common
