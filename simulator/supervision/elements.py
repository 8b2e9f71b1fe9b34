"""The elements that are maintained, and what a picture says of them.

Paired points are one element, under the name of their drive.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import cast

from interlocking.core.picture import Picture
from interlocking.link.wiring import Element, ElementKind
from interlocking.station.plan import Station


def elements_of(station: Station) -> Iterator[Element]:
    yield from (Element("points", name) for name in station.drives)
    yield from (Element("signal", name) for name in station.signals)
    yield from (Element("section", name) for name in station.sections)
    yield from (Element("crossing", name) for name in station.crossings)


def element_named(station: Station, kind: str, name: str) -> Element:
    return Element(cast(ElementKind, kind), station.drive_of[name] if kind == "points" else name)


def names_of(station: Station, element: Element) -> list[str]:
    """Those of both points of a pair; otherwise just its own."""
    kind, name = element
    return [points.name for points in station.drives[name]] if kind == "points" else [name]


def sections_under(station: Station, element: Element) -> tuple[str, ...]:
    kind, name = element
    if kind == "points":
        return tuple(dict.fromkeys(points.section for points in station.drives[name]))
    if kind == "crossing":
        return station.crossings[name].sections
    return (name,) if kind == "section" else ()


def drives_in(station: Station, section: str) -> Iterator[Element]:
    for name, points in station.points.items():
        if points.section == section:
            yield element_named(station, "points", name)


def blocks_for(station: Station, element: Element) -> tuple[Element, ...]:
    """The blocks that take an element out of use. A crossing has none of its own."""
    own = (element,) if element.kind in ("points", "signal") else ()
    return (*own, *(Element("section", name) for name in sections_under(station, element)))


def is_blocked(picture: Picture, element: Element) -> bool:
    kind, name = element
    if kind == "points":
        return picture.points[name].blocked
    return (picture.signals[name] if kind == "signal" else picture.sections[name]).blocked


def changed(before: Mapping[str, object] | None, after: Mapping[str, object]) -> list[str]:
    """The names in one part of a picture whose state differs; all, if there was no picture."""
    if before is None:
        return list(after)
    if before == after:
        return []
    # Equal states are as a rule the same object, which is quicker to find out.
    others = (name for name, state in after.items() if state is not before[name])
    return [name for name in others if after[name] != before[name]]
