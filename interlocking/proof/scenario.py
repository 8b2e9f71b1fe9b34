"""Writes a script in the step language."""

from __future__ import annotations

import re
from collections.abc import Collection

from interlocking.proof.rehearsal import Act, Performance, Script
from interlocking.proof.scripts import OPENING_CYCLES
from interlocking.proof.trace import seconds
from interlocking.proof.words import Claim
from interlocking.station.plan import Position
from interlocking.station.table import ControlTable

# The step that begins a disturbance, and the one that ends it.
_DISTURBANCES = {
    "clear": ("occupy {0}", "vacate {0}"),
    "detected": ("fault points {0} no-detection", "repair points {0}"),
    "sound": ("fault signal {0} lamp-out {1}", "repair signal {0}"),
    "alight": ("fault signal {0} lamp-out red", "repair signal {0}"),
    "barriers-down": ("fault crossing {0} no-detection", "repair crossing {0}"),
    "neighbour-open": ("neighbour {0} closed", "neighbour {0} open"),
    "offer": ("neighbour {0} offer", "neighbour {0} withdraw"),
}
# Commands whose step is not their own words.
_COMMANDS = {
    "reopen": "open {0}",
    **{f"{verb}-{to}": f"{verb} {{0}} {to}" for verb in ("auto", "local") for to in ("on", "off")},
    **{
        f"{verb}-{kind}": f"{verb} {kind} {{0}}"
        for verb in ("block", "unblock")
        for kind in ("signal", "points", "section")
    },
}
# The full simulator takes a few cycles longer to notice things.
_MARGIN_CYCLES = 10


def write_scenario(
    table: ControlTable,
    script: Script,
    played: Performance,
    claim: Claim,
    agreement: Collection[int],
    verdicts: Collection[int],
) -> str | None:
    """A scenario that passes if the breach is there. `played` has the script in lane 0.

    Cores that disagree stop, so the scenario ends at the first breach of `agreement`, if there is
    one. `verdicts` are those of its claims that are about accepting a command.
    """
    if not script.clean:
        return None
    trip, split = played.first(agreement, lanes=1), played.first(verdicts, lanes=1)
    last = trip.cycle if trip else script.cycles - 1
    lines, unplayed, at = [f"# {claim.breach[0].upper()}{claim.breach[1:]}."], [], OPENING_CYCLES
    for act in script.acts:
        step = step_for(table, act)
        if step is None:
            return None
        if act.cycle > last:
            unplayed.append(f"#   {step}")
            continue
        if act.cycle > at:
            lines.append(f"wait {seconds(act.cycle - at):g}")
        is_command = act.var.family not in _DISTURBANCES
        # A command counts as refused if either core refuses it.
        accepted = played.accepted[act.cycle] & 1 and not (split and split.cycle == act.cycle)
        lines.append(f"expect refused {step}" if is_command and not accepted else step)
        at = act.cycle + (1 if is_command else 2)
    patience_s = seconds(max(last - at, 0) + _MARGIN_CYCLES)
    if trip:
        lines.append("# The channels disagree here, so the cores stop.")
        lines.append(f"expect state protective within {patience_s:g}")
        if unplayed:
            lines += ["# With one channel alone, the breach would come after:", *unplayed]
    elif claim.sight:
        # Barriers that stay up differ from those that fall only after a moment.
        late = _MARGIN_CYCLES if claim.sight[0] == "crossing" else 0
        if late or last - at > _MARGIN_CYCLES:
            lines.append(f"wait {seconds(max(last - at, 0) + late):g}")
        lines.append(
            f"expect {' '.join(map(_spelt, claim.sight))} within {seconds(_MARGIN_CYCLES):g}"
        )
    else:
        return None  # no condition of the step language could tell that it has happened
    return "\n".join(lines) + "\n"


def step_for(table: ControlTable, act: Act) -> str | None:
    family, element, detail = act.var
    if family == "set":
        return _request(table, element)
    if family in _DISTURBANCES:
        return _DISTURBANCES[family][not act.begins].format(_spelt(element), detail)
    if family in _COMMANDS:
        return _COMMANDS[family].format(_spelt(element))
    return " ".join(_spelt(word) for word in act.var if word)


def _request(table: ControlTable, route: str) -> str | None:
    path = table.paths[route]
    reverse = [name for name, lie in path.points.items() if lie is Position.REVERSE]
    for via in ([], *([name] for name in reverse), reverse, list(path.points)):
        if table.find(path.kind, path.entry, path.exit, via) == route:
            words = ["set" if path.kind == "train" else "shunt", path.entry, path.exit]
            return " ".join(map(_spelt, words + ["via", *via] * bool(via)))
    return None


def _spelt(name: str) -> str:
    if re.fullmatch(r"[\w./+-]+", name):
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
