"""A control table as one self-contained page, made for printing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from html import escape

from interlocking.station.plan import Position, Station
from interlocking.station.schema import FORMAT
from interlocking.station.table import ControlTable, Route

_STYLE = """
@page { size: A4 landscape; margin: 12mm; }
body { font: 13px/1.4 system-ui, sans-serif; color: #111; background: #fff; margin: 24px; }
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
_HEADINGS = (
    ("Route", "Kind", "Entry", "Exit", "Sections"),
    ("Points normal", "Points reverse", "Flank normal", "Flank reverse", "Conflicts"),
)


def to_html(station: Station, table: ControlTable) -> str:
    by_entry: dict[str, list[str]] = {}
    for route in table.routes.values():
        by_entry.setdefault(route.entry, []).append(_row(route))
    headings = "".join(f'<th scope="col">{text}</th>' for group in _HEADINGS for text in group)
    bodies = "".join(f"<tbody>\n{''.join(rows)}</tbody>\n" for rows in by_entry.values())
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format" content="{FORMAT}">
<title>{escape(station.name)}: control table</title>
<style>{_STYLE}</style>
<h1>{escape(station.name)}: control table</h1>
<p>Station {station.code}, plan {station.digest}. Routes: {len(table.routes)}.
Sections are in running order. After flank points, in brackets, are the sections that they protect.
For simulation, not for a real railway.</p>
<table>
<thead><tr>{headings}</tr></thead>
{bodies}</table>
</html>
"""


def _row(route: Route) -> str:
    def lying(points: Mapping[str, Position], position: Position) -> list[str]:
        return [name for name, lie in points.items() if lie is position]

    def protecting(names: list[str]) -> list[str]:
        return [f"{name} ({', '.join(route.protects[name])})" for name in names]

    cells: tuple[Iterable[str], ...] = (
        [route.kind],
        [route.entry],
        [route.exit],
        route.sections,
        *(lying(route.points, position) for position in Position),
        *(protecting(lying(route.flank, position)) for position in Position),
        route.conflicts,
    )
    texts = (", ".join(f"<span>{escape(name)}</span>" for name in cell) for cell in cells)
    data = "".join(f"<td>{text}</td>" for text in texts)
    return f'<tr><th scope="row">{escape(route.name)}</th>{data}</tr>\n'
