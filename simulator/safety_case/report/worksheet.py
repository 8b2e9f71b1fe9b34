"""The chapter on failure modes, their effects and their criticality."""

from __future__ import annotations

from interlocking.analysis.fmeca import Ranked, Ranking
from simulator.campaign.report.parts import badge, row, table
from simulator.campaign.trial import Outcome
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.marks import assumed, measured
from simulator.safety_case.report.parts import amount, cells, formula, name, seen, share, small


def chapter(case: SafetyCase) -> str:
    ranking, trials = case.worksheet
    if ranking is None:
        return "<p>No fault of the equipment had an effect, so the worksheet has no rows.</p>\n"
    heads = (
        *("Element", "Failure mode", "Effect", "Detected first by", ">Trials"),
        *(f">{formula('λ')}", f">Mode, {formula('α')}", f">Effect, {formula('β')}"),
        *(">Rate", ">Criticality", "Risk"),
    )
    in_order = sorted(ranking.rows, key=lambda each: not each.dangerous)
    rows = (_row(each, trials[each.row]) for each in in_order)
    time_h = amount(assumed(ranking.rows[0].row.time), "h")
    return f"""<p>A row is one outcome that the campaign saw of one mode. {formula("λ")} is the
rate of all such elements in the station, {formula("α")} the mode's share of their trials with an
effect, and {formula("β")}, in this chapter alone, the outcome's share of that mode. Criticality is
{formula("β·α·λ·t·10⁶")} over {time_h}. The shares are as observed, with no bounds: an outcome that
has no row was not seen, and is not thereby impossible. Errors of data and of operators have no
rate, and no rows.</p>
{_matrix(ranking)}
<p>Dangerous rows come first, and then the most critical.</p>
{table(heads, rows, "worksheet")}"""


def _row(ranked: Ranked, trials: int) -> str:
    mode = ranked.row
    return row(
        name(mode.element),
        f"<td>{name(mode.mode)}</td><td>{badge(Outcome(mode.effect))}</td>",
        f"<td>{name(mode.detection or '-')}</td>",
        cells(seen(trials), small(assumed(mode.rate))),
        cells(share(measured(mode.alpha)), share(measured(mode.beta))),
        cells(small(assumed(ranked.effect_rate)), small(assumed(ranked.criticality))),
        f"<td>{ranked.risk}</td>",
        style="fails" * ranked.dangerous,
    )


def _matrix(ranking: Ranking) -> str:
    matrix, rows = ranking.matrix, []
    for frequency in matrix.frequencies:
        places = []
        for severity in matrix.severities:
            risk = matrix.risk_of(frequency, severity)
            here = len(ranking.ranks_in(frequency.name, severity.name))
            number = f": <b>{amount(assumed(here), '')}</b>" * bool(here)
            places.append(f'<td class="risk-{matrix.risks.index(risk)}">{risk}{number}</td>')
        rows.append(row(frequency.name, cells(small(assumed(frequency.least))), *places))
    heads = ("Rows by frequency", ">From", *(severity.name for severity in matrix.severities))
    return table(heads, rows, "matrix") + (
        '<p class="note">The matrix is in the manner of EN 50126, with assumed limits. A dangerous '
        "outcome is taken as catastrophic, a latch or a latent fault as marginal, and any other as "
        "insignificant. It ranks the rows, and does not decide the verdict.</p>"
    )
