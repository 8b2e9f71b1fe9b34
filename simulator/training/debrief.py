"""What the debrief page tells of a finished attempt. It is kept with the result."""

from __future__ import annotations

from collections.abc import Iterable
from statistics import fmean
from typing import Any

from interlocking.station.drawing import Drawing
from interlocking.station.plan import Station
from simulator.engine.view import View
from simulator.training.director import Director

Debrief = dict[str, Any]


def debrief_of(director: Director, drawing: Drawing, epoch_ms: int) -> Debrief:
    """Its times are seconds since `epoch_ms`, which is on the archive's clock."""
    exercise, result = director.exercise, director.result().as_json()
    trains = result.pop("trains")
    _add_last_places(trains, director.truth()["trains"], result["at_s"])
    graph = _train_graph(trains, exercise.station, drawing)
    return result | {
        "title": exercise.title.view(),
        "station": exercise.station.name,
        "objectives": director.view()["objectives"],
        "epoch_ms": epoch_ms,
        "graph": graph,
    }


def for_trainee(debrief: Debrief) -> Debrief:
    """The next attempt meets the same faults, so when and what they were stays hidden."""
    return debrief | {"timeline": [one for one in debrief["timeline"] if one["kind"] != "fault"]}


def _add_last_places(trains: list[dict[str, Any]], present: View, end_s: float) -> None:
    """Or a train that the exercise ends on before its stop would have no line at all."""
    for train in trains:
        calls, sections = train["calls"], present.get(train["name"], {}).get("sections")
        if sections and calls and calls[-1]["actual_s"] is None:
            calls.append({"place": sections[0], "planned_s": None, "actual_s": end_s})


def _train_graph(trains: Iterable[dict[str, Any]], station: Station, drawing: Drawing) -> Debrief:
    """Each train's times and places. The places run as the panel does, from left to right."""

    def across(place: str) -> tuple[float, str]:
        if place in station.ends or place not in (*station.sections, *station.signals):
            joints = [place]
        elif place in station.sections:
            joints = [joint for piece in station.sections[place] for joint in piece.joints]
        else:
            joints = [station.signals[place].at]
        return fmean(drawing.joints.get(joint, (0, 0))[0] for joint in joints), place

    def line(calls: list[dict[str, Any]], time: str) -> list[tuple[float, str]]:
        where = "used" if time == "actual_s" else "place"
        return [
            (one[time], one.get(where) or one["place"]) for one in calls if one[time] is not None
        ]

    lines = [
        {
            "name": train["name"],
            "planned": line(train["calls"], "planned_s"),
            "actual": line(train["calls"], "actual_s"),
        }
        for train in trains
        if train["calls"]
    ]
    places = {place for train in lines for _, place in train["planned"] + train["actual"]}
    return {"places": sorted(places, key=across), "trains": lines}
