"""The chapter on the threats of EN 50159, and the defences that met them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from html import escape

from simulator.campaign.report.parts import count, row, table
from simulator.campaign.trial import Outcome, Result, Verdict

# Each threat, with the further modes that are forms of it.
THREATS = {
    "repetition": ("replay-64",),
    "deletion": ("line cut", "broker lost"),
    "insertion": (),
    "re-sequencing": (),
    "corruption": ("burst", "valid-crc"),
    "delay": (),
    "masquerade": (),
}
_VARIANTS = {
    "replay-64": "replay after 64 cycles",
    "burst": "burst of errors",
    "valid-crc": "with a valid CRC",
}
_DEFENCES = (
    *("sequence number", "time stamp", "time-out", "source and destination identifiers"),
    *("safety code", "format check", "twin channel", "comparison"),
)


def threats(results: Sequence[Result]) -> str:
    modes: dict[str, list[Verdict]] = defaultdict(list)
    for _, trial, verdict in results:
        if trial.family == "link":
            modes[trial.mode].append(verdict)
    if not modes:
        return "<p>No link fault was injected.</p>\n"
    used = {name for verdicts in modes.values() for one in verdicts for name in one.defences}
    defences = (*_DEFENCES, *sorted(used - {*_DEFENCES}))
    rows = []
    for threat, variants in THREATS.items():
        rows.append(_row(threat.capitalize(), modes.pop(threat, []), defences, "threat"))
        for mode in filter(modes.__contains__, variants):
            rows.append(_row(_VARIANTS.get(mode, mode), modes.pop(mode), defences, "part"))
    rows += [_row(mode, verdicts, defences, "threat") for mode, verdicts in sorted(modes.items())]
    heads = ("Faults", "Never activated", "Unnoticed", "Dangerous", *map(_title, defences))
    return (
        "<p>A bold figure counts the faults that this defence caught first. One in brackets counts "
        "those on which it also acted, after another. A fault is unnoticed if it touched a message "
        "and no defence acted. An indented row is a special form of the threat above, and is "
        "counted apart. The defences assume a closed network: a forged pair of twin telegrams is "
        "kept out only by the broker's credentials.</p>\n"
        + table(("Threat", *(f">{head}" for head in heads)), rows, "threats")
    )


def _title(defence: str) -> str:
    return escape(defence[0].upper() + defence[1:])


def _row(name: str, verdicts: Sequence[Verdict], defences: Sequence[str], style: str) -> str:
    if not verdicts:
        blank = f'<td class="zero" colspan="{len(defences) + 4}">not injected</td>'
        return row(escape(name), blank, style=style)
    active = [verdict for verdict in verdicts if verdict.activated]
    first = Counter(verdict.defences[0] for verdict in active if verdict.defences)
    later = Counter(defence for verdict in active for defence in verdict.defences[1:])
    return row(
        escape(name),
        *map(count, (len(verdicts), len(verdicts) - len(active), len(active) - first.total())),
        count(sum(verdict.outcome is Outcome.DANGEROUS for verdict in verdicts), "dangerous"),
        *(_cell(first[defence], later[defence]) for defence in defences),
        style=style,
    )


def _cell(first: int, later: int) -> str:
    said = (f"<b>{first:,}</b>" * bool(first), f"({later:,})" * bool(later))
    return f'<td class="n defence{" caught" * bool(first)}">{" ".join(said).strip()}</td>'
