"""The right procedure: what has to be made sure of before a step that goes round the logic."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from interlocking.station.plan import Aspect, Piece, Points, Station
from simulator.engine.desk import Desk
from simulator.engine.view import View
from simulator.scenario.steps import Step

# Nobody can vouch for the last three: they are needed only where the panel shows them untrue.
Assurance = Literal["clear", "lying", "guarded", "standing", "set", "locked", "in-use"]
Need = tuple[Assurance, str]

EVERYTHING = "*"

_PROCEED = {aspect.value for aspect in Aspect if aspect.is_main_proceed}
_NEEDS: dict[str, Assurance] = {
    "check.occupied": "clear",
    "check.no-status": "clear",
    "check.undetected": "lying",
    "check.against": "set",
    "check.unlocked": "locked",
    "check.crossing": "guarded",
}


class Ahead(NamedTuple):
    signal: str | None  # the first that applies to the train
    sections: list[str]  # up to it, from the one under the train's head


def driven(view: View) -> View:
    return {name: train for name, train in view["trains"].items() if train["driver"]}


def ahead_of(name: str, station: Station, view: View) -> Ahead:
    train = view["trains"][name]
    enter, joint = train["head"]["enter"], train["head"]["leave"]
    piece = next(one for one in station.joints[joint] if enter in one.joints)
    return _walk(piece, joint, train["mode"] in ("on-sight", "shunt"), station, view)


def _walk(piece: Piece, joint: str, shunts: bool, station: Station, view: View) -> Ahead:
    """Along the blades, leaving a piece by a joint."""
    sections = [piece.section]
    for _ in station.pieces:
        if (following := station.beyond(joint, piece)) is None:
            break
        signal = station.signal_into(joint, following)
        if signal and (signal.is_main or shunts):
            return Ahead(signal.name, sections)
        piece, joint = following, _through(following, joint, view)
        sections.append(piece.section)
    return Ahead(None, sections)


def _through(piece: Piece, joint: str, view: View) -> str:
    ways = piece.ways(joint)
    lie = view["points"][piece.name]["blades"] if isinstance(piece, Points) else None
    return next((way for way in ways if way.position == lie), ways[0]).joint


def _out_of_use(signal: str, station: Station, view: View) -> Iterator[Need]:
    start = station.signals[signal]
    piece = station.first_piece(start)
    for name in _walk(piece, _through(piece, start.at, view), False, station, view).sections:
        if view["sections"][name]["blocked"]:
            yield "in-use", name


def needs_of(step: Step, desk: Desk, view: View) -> list[Need]:
    return list(dict.fromkeys(_needs(step, desk, view)))


def overridden_by(step: Step, desk: Desk, view: View) -> list[str]:
    """The trains and elements that the dispatcher answers for after this step."""
    station = desk.station
    match step.verb, step.args:
        case "resume", _:
            return [EVERYTHING]
        case ("authorise", (train,)) | ("tell driver", (train, "go")):
            return [train]
        case "call-on", (signal,):
            facing = (name for name in driven(view) if ahead_of(name, station, view)[0] == signal)
            return [signal, *facing]
        case "force", (points, _):
            return [one.name for one in station.drives[station.drive_of[points]]]
        case "release" | "unblock section", sections:
            within = (one.name for one in station.points.values() if one.section in sections)
            return [*sections, *within]
        case "open-crossing", (crossing,):
            return [crossing]
    return []


def _needs(step: Step, desk: Desk, view: View) -> Iterator[Need]:
    station, trains = desk.station, driven(view)
    match step.verb, step.args:
        case "authorise", (train,) if train in trains:
            yield from _for_an_order(train, desk, view)
        case "call-on", (signal,):
            yield from _out_of_use(signal, station, view)
            # It locks its points, and its driver stops short of barriers that are not down.
            yield from (need for need in _shown(step, desk) if need[0] not in ("locked", "guarded"))
        case "force" | "open-crossing", _:
            yield from _shown(step, desk)
        case "release", _:
            for need in _shown(step, desk):
                on_it = [name for name, train in trains.items() if need[1] in train["sections"]]
                yield from (("standing", name) for name in on_it) if on_it else [need]
        case "resume", _:
            yield from (("standing", name) for name, train in trains.items() if train["sections"])
        case "cancel", (signal,) if view["signals"][signal]["aspect"] in _PROCEED:
            for name in trains:
                ahead = ahead_of(name, station, view)
                if ahead.signal == signal and len(set(ahead.sections)) == 1:
                    yield "standing", name
        case "unblock section", (section,):
            own = (one for one in view["conditions"] if one["kind"] == "section")
            if any(one["state"] == "hazardous" and section in one["names"] for one in own):
                yield "clear", section


def _shown(step: Step, desk: Desk) -> list[Need]:
    """From the very list that the panel shows before a confirmation."""
    # A train near a crossing may be leaving it. One that is not is judged as a hazard.
    risks = (risk for risk in desk.risks(step) if risk["code"] != "check.near")
    return [(_NEEDS[risk["code"]], risk["name"]) for risk in risks]


def _for_an_order(train: str, desk: Desk, view: View) -> Iterator[Need]:
    signal, sections = ahead_of(train, desk.station, view)
    crossings = [
        name
        for section in sections
        for name in desk.station.crossings_on.get(section, ())
        if section != sections[0] and view["crossings"][name]["barriers"] != "down"
    ]
    yield from (("guarded", name) for name in crossings)
    # Under a call-on, the order is for the crossing and not for the signal beyond it.
    if signal is None or (crossings and view["trains"][train]["mode"] == "call-on"):
        return
    yield from _out_of_use(signal, desk.station, view)
    for need, name in _shown(Step("call-on", (signal,), "dispatcher", ""), desk):
        if need != "locked" or not view["points"][name]["blocked"]:
            yield need, name
