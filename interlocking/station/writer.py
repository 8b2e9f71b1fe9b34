"""Writes a station as a file with one entry a line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from textwrap import wrap

from interlocking.station.plan import Overlap, Position, Station

# Any YAML reader takes these as text. Everything else is quoted.
_PLAIN = re.compile(r"[^\W\d][\w.-]*( [\w.-]+)*")
_KEYWORDS = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}
# For these keys, false or an empty list means something other than the default.
_STATED_IF_FALSE = ("single_line", "trap", "approach")
_ORDER = (
    "tracks",
    "points",
    "diamonds",
    "signals",
    "crossings",
    "areas",
    "ends",
    "single_lines",
    "routes",
    "flanks",
    "diagram",
    "labels",
    "platforms",
)


def station_text(station: Station, heading: str, notes: Iterable[str] = ()) -> str:
    """The heading and notes become comments. Timings are left at their defaults."""

    def own(speed_kmh: float | None) -> float | None:
        return None if speed_kmh == station.speed_kmh else speed_kmh

    lists: dict[str, list[dict[str, object]]] = {
        "tracks": [
            {
                "section": track.section,
                "ends": track.ends,
                "length": track.length_m,
                "speed": own(track.speed_kmh),
                "bends": track.bends,
                "single_line": track.single_line,
            }
            for track in station.tracks
        ],
        "points": [
            {
                "name": points.name,
                "section": points.section,
                "toe": points.toe,
                "normal": points.normal,
                "reverse": points.reverse,
                "length": points.length_m,
                "paired": points.paired,
                "speed": own(points.speed_kmh),
                "reverse_speed": points.reverse_speed_kmh,
                "fouling": points.fouling,
                "trap": points.trap,
                "returns": points.returns,
                "ref": points.ref,
            }
            for points in station.points.values()
        ],
        "diamonds": [
            {
                "section": diamond.section,
                "ends": diamond.ends,
                "length": diamond.length_m,
                "speed": own(diamond.speed_kmh),
                "fouling": tuple(dict.fromkeys((*diamond.fouling[0], *diamond.fouling[1]))),
            }
            for diamond in station.diamonds
        ],
        "signals": [
            {
                "name": signal.name,
                "at": signal.at,
                "into": signal.into,
                "kind": None if signal.is_main else signal.kind,
                "shunt": signal.shunt,
                "call_on": signal.call_on,
                "automatic": signal.automatic,
                **_overlap(signal.overlap or Overlap(())),
                "approach": signal.approach,
                "ref": signal.ref,
            }
            for signal in station.signals.values()
        ],
        "crossings": [
            {
                "name": crossing.name,
                "sections": crossing.sections,
                "at": crossing.at,
                "warning": crossing.warning_s,
                "strike_in": crossing.strike_in,
            }
            for crossing in station.crossings.values()
        ],
        "flanks": [dict(vars(flank)) for flank in station.flanks],
        "areas": [{"name": name, "points": points} for name, points in station.areas.items()],
        "routes": [
            {"entry": route.entry, "exit": route.exit, "kind": route.kind, "points": route.points}
            for route in station.listed_routes or ()
        ],
        "labels": [{"text": label.text, "at": label.at} for label in station.labels],
        "platforms": [{"corners": platform.corners} for platform in station.platforms],
    }
    blocks = {
        key: [f"  - {_flow(_stated(entry))}" for entry in entries] for key, entries in lists.items()
    }
    for key, mapping in (("ends", station.ends), ("diagram", station.diagram)):
        blocks[key] = [f"  {_flow(name)}: {_flow(value)}" for name, value in mapping.items()]
    blocks["single_lines"] = [f"  - {_flow(end)}" for end in station.single_lines]
    lines = [f"# {heading}"]
    for note in notes:
        lines += wrap(note, 100, initial_indent="# - ", subsequent_indent="#   ")
    lines += ["format: 1", f"name: {_flow(station.name)}", f"code: {station.code}"]
    lines.append(f"speed: {_flow(station.speed_kmh)}")
    if station.sighting_m != Station.sighting_m:
        lines.append(f"sighting: {_flow(station.sighting_m)}")
    if station.flank_clear:
        lines.append("flank_clear: true")
    for key in _ORDER:
        if blocks[key]:
            lines += ["", f"{key}:", *blocks[key]]
    return "\n".join(lines) + "\n"


def _stated(entry: Mapping[str, object]) -> dict[str, object]:
    return {k: v for k, v in entry.items() if v or (k in _STATED_IF_FALSE and v is not None)}


def _overlap(overlap: Overlap) -> dict[str, object]:
    turned = {name: lie for name, lie in overlap.points if lie is Position.REVERSE}
    return {"overlap": overlap.sections, "overlap_points": turned}


def _flow(value: object) -> str:
    if isinstance(value, str):
        plain = _PLAIN.fullmatch(value) and value.casefold() not in _KEYWORDS
        return str(value) if plain else json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(k)}: {_flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    return json.dumps(value).removesuffix(".0")
