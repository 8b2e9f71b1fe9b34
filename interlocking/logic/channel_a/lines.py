"""R21: single lines, inside the plan and towards a neighbour."""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.logic.channel_a.box import Box
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.lines import Line, Run


def is_ours(box: Box, end: str) -> Term:
    """The neighbour neither offers a train nor has been given the line."""
    if end not in box.station.single_lines:
        return box.always
    no_offer = box.read("no-offer", end).because("R21", f"a train may be offered at {end}", end)
    kept = ~box.read("line-given", end)
    return no_offer & kept.because("R21", f"the line at {end} is given to the neighbour", end)


def meets_nothing(box: Box, run: Run, own: Iterable[str]) -> Term:
    """No movement the other way holds a section that lies ahead of this one on the line."""
    against = run.line.other(run.end)
    return box.all_of(
        (~box.claimed(name, against)).because(
            "R21", f"section {name} of the single line is locked for the other direction", name
        )
        for name in run.line.beyond(run.end, run.sections, own)
    )


def is_free(box: Box, run: Run, own: Iterable[str]) -> Term:
    """Against the line's direction, a movement needs all of the line ahead of it to be clear."""
    line, sections = run.line, tuple(own)
    undirected = ~box.read("heading", line.name, line.other(run.end))
    empty = box.all_of(
        (undirected | box.settled(name)).because(
            "R21", f"a train may be coming the other way in section {name}", name
        )
        for name in line.beyond(run.end, run.sections, sections)
    )
    return is_ours(box, run.end) & meets_nothing(box, run, sections) & empty


def define_line(box: Box, line: Line) -> None:
    for end in line.ends:
        other = line.other(end)
        given = box.read("line-given", other) if other in box.station.single_lines else box.never
        in_use = _claimed(box, line, end) | given
        if other in line.open_ends:
            in_use |= _comes_in(box, line, other)
        empty = box.all_of(map(box.settled, line.watched(box.station, end)))
        box.store(Var("heading", line.name, end), in_use, empty & ~in_use)


def define_neighbour(box: Box, end: str, departure: Term) -> None:
    section = box.station.joints[end][0].section
    settled, no_offer = box.settled(section), box.read("no-offer", end)
    unused = ~departure & ~box.call_held(section) & settled & box.released
    if line := box.lines.get(section):
        unused &= _can_be_given(box, line, end)
    given = box.store(
        Var("line-given", end),
        sets=box.read("offer", end) & ~no_offer & unused,
        resets=no_offer & settled,
    )
    box.output(Var("give-line", end), given)


def _claimed(box: Box, line: Line, end: str) -> Term:
    return box.any_of(box.claimed(name, end) for name in line.sections)


def _comes_in(box: Box, line: Line, end: str) -> Term:
    """The train on the section at an open end is not known to be leaving."""
    outer, inner, *_ = line.towards(line.other(end))
    leaving = box.read("heading", line.name, end) | _claimed(box, line, end)
    from_outside = ~box.read("occupied-time", outer) & box.settled(inner)
    return ~box.read("clear", outer) & (~leaving | from_outside)


def _can_be_given(box: Box, line: Line, end: str) -> Term:
    other, neighbours = line.other(end), box.station.single_lines
    leaving = _claimed(box, line, end) | box.read("heading", line.name, end)
    # Whatever is on the line must be known to be coming in, ahead of the train that is offered.
    may_follow = box.all_of(map(box.settled, line.sections)) | box.read("heading", line.name, other)
    rival = box.never
    if other in neighbours:
        rival = box.read("line-given", other)
        if neighbours.index(other) < neighbours.index(end):
            rival |= box.read("offer", other)  # two offers in one cycle must not both be taken
    return ~leaving & may_follow & ~rival
