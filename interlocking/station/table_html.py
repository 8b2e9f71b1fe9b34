"""A control table as one self-contained page, made for printing."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from html import escape

from interlocking.markup import page
from interlocking.station.plan import Position, Station
from interlocking.station.schema import FORMAT
from interlocking.station.table import ControlTable, Route

_STYLE = """
h1 { font-size: 20px; margin: 0; }
p { margin: 4px 0 12px; color: #444; }
table { border-collapse: collapse; width: 100%; }
th, td { border: 1px solid #aaa; padding: 3px 7px; text-align: left; vertical-align: top; }
thead th { background: #e6e9ed; position: sticky; top: 0; }
tbody { border-top: 2px solid #333; }
tr { break-inside: avoid; }
span, tbody th { white-space: pre; unicode-bidi: isolate; }
td:last-child { font-size: 11px; color: #444; width: 34%; }
@media print { body { margin: 0; font-size: 9pt; } thead th { position: static; } }
"""

_Cell = Callable[[Route], Iterable[str]]


def to_html(station: Station, table: ControlTable) -> str:
    columns = _columns(table)
    by_entry: dict[str, list[str]] = {}
    for route in table.routes.values():
        by_entry.setdefault(route.entry, []).append(_row(route, columns.values()))
    headings = "".join(f'<th scope="col">{text}</th>' for text in ("Route", *columns))
    bodies = "".join(f"<tbody>\n{''.join(rows)}</tbody>\n" for rows in by_entry.values())
    title = f"{station.name}: control table"
    body = f"""<h1>{escape(title)}</h1>
<p>Station {station.code}, plan {station.digest}. Routes: {len(table.routes)}.
Sections are in running order, and the approach begins at the signal.
After flank points, in brackets, are the sections that they protect.
For simulation, not for a real railway.</p>
<table>
<thead><tr>{headings}</tr></thead>
{bodies}</table>
"""
    return page(title, _STYLE, body, f'<meta name="format" content="{FORMAT}">\n')


def _columns(table: ControlTable) -> dict[str, _Cell]:
    """Columns for rules that the station does not use are left out, to save the page's width."""
    optional: dict[str, _Cell] = {
        "Flank space": lambda route: route.flank_space,
        "Fouling": lambda route: route.fouling,
        "Overlap": lambda route: route.overlap,
        "Overlap normal": lambda route: _lying(route.overlap_points, Position.NORMAL),
        "Overlap reverse": lambda route: _lying(route.overlap_points, Position.REVERSE),
        "Crossings": lambda route: route.crossings,
    }
    return {
        "Kind": lambda route: [route.kind],
        "Entry": lambda route: [route.entry],
        "Exit": lambda route: [route.exit],
        "Approach": lambda route: route.approach,
        "Sections": lambda route: route.sections,
        "Points normal": lambda route: _lying(route.points, Position.NORMAL),
        "Points reverse": lambda route: _lying(route.points, Position.REVERSE),
        "Flank normal": lambda route: _protecting(route, Position.NORMAL),
        "Flank reverse": lambda route: _protecting(route, Position.REVERSE),
        **{
            title: cell for title, cell in optional.items() if any(map(cell, table.routes.values()))
        },
        "Conflicts": lambda route: route.conflicts,
    }


def _lying(points: Mapping[str, Position], position: Position) -> list[str]:
    return [name for name, lie in points.items() if lie is position]


def _protecting(route: Route, position: Position) -> list[str]:
    return [f"{name} ({', '.join(route.protects[name])})" for name in _lying(route.flank, position)]


def _row(route: Route, cells: Iterable[_Cell]) -> str:
    texts = (", ".join(f"<span>{escape(name)}</span>" for name in cell(route)) for cell in cells)
    data = "".join(f"<td>{text}</td>" for text in texts)
    return f'<tr><th scope="row">{escape(route.name)}</th>{data}</tr>\n'
