"""The JSON form of a control table."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

from interlocking.errors import Report, quoted
from interlocking.jsonfile import parse_json
from interlocking.station.plan import Station
from interlocking.station.schema import FORMAT, newer_format
from interlocking.station.table import ControlTable
from interlocking.station.yaml_tree import fold_key

_compact = partial(json.dumps, ensure_ascii=False)


def to_json(station: Station, table: ControlTable) -> str:
    """Laid out with one key of a route to a line, to be edited by hand."""
    rows = (
        ",".join(f'\n      "{key}": {_compact(value)}' for key, value in vars(route).items())
        for route in table.routes.values()
    )
    routes = ",".join(f"\n    {{{row}\n    }}" for row in rows)
    return (
        f'{{\n  "format": {FORMAT},\n  "station": {_compact(station.name)},\n'
        f'  "code": {station.code},\n  "routes": [{routes}\n  ]\n}}\n'
    )


def json_rows(text: str, report: Report) -> Iterator[tuple[int | None, Any]]:
    """Each route's line, where it can be told, and its value with numbers left as text."""
    document = _parse(text, report)
    if isinstance(document, dict):
        document = {fold_key(key): value for key, value in document.items()}
        if newer := newer_format(document.get("format")):
            raise report.fatal(None, *newer)
        document = document.get("routes")
    if not isinstance(document, list):
        mend = "Start from the output of 'interlocking table STATION --json'."
        raise report.fatal(None, "there is no list of 'routes'", mend)
    # The decoder keeps no positions, but each route has just one "entry".
    lines, line, at = [], 1, 0
    for match in re.finditer(r'"(?i:entry)"\s*:\s*[^\s\[]', text):
        line, at = line + text.count("\n", at, match.start()), match.start()
        lines.append(line)
    for index, row in enumerate(document):
        yield lines[index] if len(lines) == len(document) else None, row


def _parse(text: str, report: Report) -> Any:
    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            cause = f"the key {quoted(key)} is repeated in one object"
            report.add(None, cause, f"Keep one of them, in {quoted(_compact(found))}.")
        return found

    mend = "Look just before it for a missing quote, or a comma too few or too many."
    return parse_json(text, report, mend, once_each, number=str)
