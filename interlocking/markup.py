"""What the self-contained pages and the CSV files share. Users' text stays text in both."""

from __future__ import annotations

import re
from collections.abc import Mapping
from html import escape

_STYLE = """
@page { size: A4 landscape; margin: 12mm; }
body { font: 13px/1.4 system-ui, sans-serif; color: #111; background: #fff; margin: 24px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 16px; margin: 8px 0; }
dt { color: #555; }
dd { margin: 0; overflow-wrap: anywhere; }
"""
# A spreadsheet would run these as formulas, or rewrite them as numbers, dates or times.
_FORMULA_STARTS = tuple("=+-@＝＋－＠'")
_NUMERIC = re.compile(r"(?![1-9][0-9]{0,8}$)[.,(]?\d[\d\s.,:/eE%)+-]*")


def page(title: str, style: str, body: str, head: str = "") -> str:
    """The title is text; the rest is markup."""
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{head}<title>{escape(title)}</title>
<style>{_STYLE}{style}</style>
{body}</html>
"""


def facts(named: Mapping[str, str]) -> str:
    items = "".join(f"<dt>{name}</dt><dd>{escape(text)}</dd>" for name, text in named.items())
    return f"<dl>{items}</dl>"


def guarded(cell: str) -> str:
    """A CSV cell that a spreadsheet takes as text."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) or _NUMERIC.fullmatch(cell) else cell
