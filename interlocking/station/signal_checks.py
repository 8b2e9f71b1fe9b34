"""Checks what lies beyond the signals of a sound plan: overlaps, and the reach of a call-on."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from interlocking.errors import InputError, Report, quoted, some
from interlocking.station import plan
from interlocking.station.overlaps import lies_as, overlap_of, ways_through
from interlocking.station.plan import Overlap, Piece, Station
from interlocking.station.routes import Path
from interlocking.station.schema import Draft, Signal
from interlocking.station.table import ControlTable


def with_overlaps(draft: Draft, station: Station, report: Report) -> Station:
    """The station with each overlap that is a way from its signal. The others are reported."""
    signals = dict(station.signals)
    for entry in draft.signals:
        if _is_readable(entry, station) and (way := _way(entry, station, report)):
            overlap = Overlap(way.sections, tuple(way.points.items()))
            signals[entry.name] = replace(signals[entry.name], overlap=overlap)
    return replace(station, signals=signals)


def _is_readable(entry: Signal, station: Station) -> bool:
    """It has an overlap, in which the checks of names have found no fault."""
    return (
        entry.kind == "main"
        and 0 < len(entry.overlap) == len(station.sections.keys() & entry.overlap)
        and entry.overlap_points.keys() <= station.points.keys()
        and "overlap_points" not in entry.place.flawed
    )


def _way(entry: Signal, station: Station, report: Report) -> Path | None:
    signal, line = station.signals[entry.name], entry.place.of("overlap")
    whose = f"the overlap of signal {entry.name}"
    try:
        ways = ways_through(station, signal, entry.overlap)
        if not ways:
            cause, mend = _gap(station, signal, entry.overlap)
            report.add(line, f"{whose} {cause}", mend)
            return None
    except InputError as error:
        report.add(line, error.problems[0].cause, error.problems[0].mend)
        return None
    way = next((way for way in ways if lies_as(station, way, entry.overlap_points)), None)
    if way is None:
        lies = ", ".join(f"{name}: {position}" for name, position in ways[0].points.items())
        mend = f"Its default has {{{lies}}}." if lies else "It has no points; remove the key."
        cause = f"no way through {whose} has these 'overlap_points'"
        report.add(entry.place.of("overlap_points"), cause, mend)
        return None
    for passage in way.passages[1:]:
        if passed := station.signal_into(passage.enter, passage.piece):
            cause = f"{whose} passes signal {passed.name}, which faces the same way"
            report.add(line, cause, f"End it before section {passed.into}.")
            return None
    return way


def _gap(station: Station, signal: plan.Signal, sections: tuple[str, ...]) -> tuple[str, str]:
    """Where a list of sections stops being a way, and how it could go on."""
    if sections[0] != signal.into:
        mend = f"Begin with {signal.into}, which the signal leads into."
        return f"cannot begin with {quoted(sections[0])}", mend
    count, ways = 0, list[Path]()
    while longer := ways_through(station, signal, sections[: count + 1]):
        count, ways = count + 1, longer
    if not ways:
        return f"has no way out of {quoted(signal.into)}", "Check the pairs and joints in it."
    beyond = (station.beyond(way.exit, way.passages[-1].piece) for way in ways)
    onward = dict.fromkeys(p.section for p in beyond if p and p.section != sections[count])
    mend = f"From there it can go into {' or '.join(onward)}." if onward else "End it there."
    return f"cannot go from {quoted(sections[count - 1])} through {quoted(sections[count])}", mend


def check_overlap_routes(
    draft: Draft, station: Station, table: ControlTable, report: Report
) -> None:
    """A route must be able to hold its path and its overlap at once."""
    clashes = defaultdict(list)
    for name, path in table.paths.items():
        overlap = overlap_of(station, path)
        lie = {station.drive_of[points]: position for points, position in path.points.items()}
        for section in overlap.sections:
            if section in path.sections:
                clashes[path.exit, f"shares section {section} with"].append(name)
        for points, position in overlap.points:
            if lie.get(station.drive_of[points], position) is not position:
                what = f"needs points {points} {position}, and they lie {position.other} for"
                clashes[path.exit, what].append(name)
    lines = {entry.name: entry.place.of("overlap") for entry in draft.signals}
    for (signal, what), routes in clashes.items():
        cause = f"the overlap of signal {signal} {what} its own route {some(routes)}"
        mend = "Shorten the overlap, turn it with 'overlap_points', or do without that route."
        report.add(lines[signal], cause, mend)


def check_call_ons(draft: Draft, station: Station, report: Report) -> None:
    """A call-on releases section after section, so what it can reach must have an order."""
    for entry in draft.signals:
        if entry.call_on and (loop := _loop_beyond(station, station.signals[entry.name])):
            cause = (
                f"signal {entry.name} cannot have a call-on: the ways from it come back to "
                f"section {loop} before they meet another main signal"
            )
            mend = "Add a main signal on the way, split the section, or remove 'call_on'."
            report.add(entry.place.of("call_on"), cause, mend)


def _loop_beyond(station: Station, signal: plan.Signal) -> str | None:
    pieces: TopologicalSorter[Piece] = TopologicalSorter()
    sections: TopologicalSorter[str] = TopologicalSorter()
    stack = [(station.first_piece(signal), signal.at)]
    seen = set(stack)
    while stack:
        piece, joint = stack.pop()
        for way in piece.ways(joint):
            ahead = station.beyond(way.joint, piece)
            met = station.signal_into(way.joint, ahead) if ahead else None
            if ahead is None or (met and met.is_main and met is not signal):
                continue
            pieces.add(ahead, piece)
            if ahead.section != piece.section:
                sections.add(ahead.section, piece.section)
            if (ahead, way.joint) not in seen:
                seen.add((ahead, way.joint))
                stack.append((ahead, way.joint))
    try:
        sections.prepare()
        pieces.prepare()
    except CycleError as error:
        first = error.args[1][0]
        return first if isinstance(first, str) else str(first.section)
    return None
