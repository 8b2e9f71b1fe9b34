"""Reads a station file."""

from __future__ import annotations

from importlib import resources
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from interlocking.station import plan
from interlocking.station.plan import Station
from interlocking.textfile import read_text

DEFAULT_STATION = "central"
MAX_BYTES = 2_000_000


def bundled_stations() -> list[str]:
    files = resources.files("station_configs").iterdir()
    return sorted(file.name.removesuffix(".yaml") for file in files if file.name.endswith(".yaml"))


def load_station(name_or_path: str | Path) -> Station:
    path = Path(name_or_path)
    if not path.is_file() and str(name_or_path) in bundled_stations():
        file = resources.files("station_configs") / f"{name_or_path}.yaml"
        return parse_station(file.read_text(encoding="utf-8"), file.name)
    return parse_station(read_text(path, max_bytes=MAX_BYTES), str(path))


def _xy(at: Any) -> plan.XY:
    return float(at[0]), float(at[1])


def parse_station(text: str, file: str = "station.yaml") -> Station:
    d = YAML(typ="base").load(text)

    def speed(e: Any) -> float | None:
        return float(e["speed"]) if "speed" in e else None

    pairs = {p["name"]: p["paired"] for p in d.get("points", []) if "paired" in p}
    pairs |= {b: a for a, b in pairs.items()}
    return Station(
        d["name"],
        int(d["code"]),
        tuple(
            plan.Track(
                t["section"],
                tuple(t["ends"]),
                float(t["length"]),
                speed(t),
                tuple(map(_xy, t.get("bends", []))),
            )
            for t in d.get("tracks", [])
        ),
        {
            p["name"]: plan.Points(
                p["name"],
                p["section"],
                p["toe"],
                p["normal"],
                p["reverse"],
                float(p.get("length", 50)),
                pairs.get(p["name"]),
                speed(p),
                float(p.get("reverse_speed", 40)),
                p.get("ref"),
            )
            for p in d.get("points", [])
        },
        tuple(
            plan.Diamond(
                x["section"],
                (tuple(x["ends"][0]), tuple(x["ends"][1])),
                float(x.get("length", 50)),
                speed(x),
            )
            for x in d.get("diamonds", [])
        ),
        {
            s["name"]: plan.Signal(
                s["name"],
                s["at"],
                s["into"],
                s.get("kind", "main"),
                s.get("shunt") == "true",
                s.get("call_on") == "true",
                s.get("automatic") == "true",
                s.get("ref"),
            )
            for s in d.get("signals", [])
        },
        dict(d.get("ends", {})),
        tuple(
            plan.ListedRoute(
                r["entry"],
                r["exit"],
                r.get("kind"),
                {k: plan.Position(v) for k, v in r.get("points", {}).items()},
            )
            for r in d["routes"]
        )
        if "routes" in d
        else None,
        plan.Timings(**{f"{k}_s": float(v) for k, v in d.get("timings", {}).items()}),
        float(d.get("speed", 100)),
        {k: _xy(v) for k, v in d.get("diagram", {}).items()},
        tuple(plan.Label(x["text"], _xy(x["at"])) for x in d.get("labels", [])),
        tuple(
            plan.Platform((_xy(x["corners"][0]), _xy(x["corners"][1])))
            for x in d.get("platforms", [])
        ),
    )
