"""Small pieces that the chapters of the page share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from interlocking.station.svg import Mark, symbol
from simulator.campaign.summary import Tally
from simulator.campaign.trial import Group, Outcome

MARKS = {
    Outcome.MASKED: Mark("dash", "#b4bac3"),
    Outcome.TOLERATED: Mark("plus", "#8fd0e8"),
    Outcome.SAFE: Mark("circle", "#4fae8b"),
    Outcome.PROTECTIVE: Mark("square", "#3b6fb6"),
    Outcome.LATENT: Mark("diamond", "#f0b030"),
    Outcome.DANGEROUS: Mark("triangle", "#c0281e"),
}
GROUP_TITLES = {
    Group.SINGLE: "Single faults",
    Group.WRONG_SIDE: "Wrong-side failures and misuse",
    Group.MULTIPLE: "Multiple faults",
}


def badge(outcome: Outcome) -> str:
    """Its symbol and its name."""
    icon = (
        f'<svg class="icon" viewBox="-7 -7 14 14" aria-hidden="true">{symbol(MARKS[outcome])}</svg>'
    )
    return f'<span class="badge">{icon}{outcome.capitalize()}</span>'


def seconds(value: float | None) -> str:
    return "-" if value is None else f"{value:,.1f} s"


def count(number: int, style: str = "") -> str:
    """A cell. Zeros are faint, so that the eye finds the rest."""
    return f'<td class="n {style if number else "zero"}">{number:,}</td>'


def figure(text: object) -> str:
    return f'<td class="n">{text}</td>'


def outcome_cells(tally: Tally, shown: Sequence[Outcome]) -> str:
    outcomes = (count(tally.outcomes[outcome], outcome) for outcome in shown)
    return count(tally.injected) + "".join(outcomes)


def outcome_heads(shown: Sequence[Outcome]) -> tuple[str, ...]:
    return (">Faults", *(f">{badge(outcome)}" for outcome in shown))


def table(heads: Sequence[str], rows: Iterable[str], style: str = "") -> str:
    """A head that starts with `>` stands over figures, on the right."""
    head = "".join(
        f'<th class="n">{text[1:]}</th>' if text.startswith(">") else f"<th>{text}</th>"
        for text in heads
    )
    return (
        f'<div class="wide"><table class="{style}"><thead><tr>{head}</tr></thead>\n'
        f"<tbody>\n{''.join(rows)}</tbody></table></div>\n"
    )


def row(name: str, *cells: str, style: str = "") -> str:
    """The name is markup."""
    opening = f'<tr class="{style}">' if style else "<tr>"
    return f"{opening}<th>{name}</th>{''.join(cells)}</tr>\n"


def folded(title: str, content: str, *, is_open: bool = False) -> str:
    return f"<details{' open' * is_open}><summary>{title}</summary>\n{content}</details>\n"
