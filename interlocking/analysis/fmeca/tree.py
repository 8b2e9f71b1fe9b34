"""The fault tree of a worksheet's dangerous rows."""

from __future__ import annotations

from collections import Counter, defaultdict

from interlocking.analysis.fmeca.ranking import Ranking
from interlocking.analysis.fta import Event, FaultTree, Gate
from interlocking.errors import InputError

_TOP = "Dangerous failure"
_MAX_NAME = 100


def fault_tree(ranking: Ranking) -> FaultTree:
    """Any one row is enough, so every gate is an OR: of effects, and then of their modes."""
    dangerous = [each for each in ranking.rows if each.dangerous]
    if not dangerous:
        mend = "Give a row a dangerous severity, or 'yes' in a column 'dangerous'."
        raise InputError(
            ranking.rows[0].row.problem("no row is dangerous, so there is no tree", mend)
        )
    used = Counter([_TOP])

    def unique(text: str) -> str:
        name = stem = text[:_MAX_NAME].strip()
        while used[name]:
            used[stem] += 1
            name = f"{stem} ({used[stem]})"
        used[name] += 1
        return name

    longest_h = max(each.row.time for each in dangerous)
    events, by_effect = {}, defaultdict[str, list[str]](list)
    for each in dangerous:
        name = unique(f"{each.row.element}: {each.row.mode}")
        time_h = None if each.row.time == longest_h else each.row.time
        events[name] = Event(rate_per_h=each.effect_rate, time_h=time_h)
        by_effect[each.row.effect or "Effect not stated"].append(name)
    gates = {unique(effect): Gate("or", names) for effect, names in by_effect.items()}
    gates = {_TOP: Gate("or", list(gates)), **gates}
    return FaultTree(_TOP, gates, events, mission_time_h=longest_h, name="Dangerous failure modes")
