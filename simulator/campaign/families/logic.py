"""Every fault of every gate, stored bit and timer, each in an episode that uses its variable."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from interlocking.link.topics import SETS, Role, core_name
from interlocking.logic.variables import Var
from simulator.campaign.families.drafting import NOWHERE, Drafting, Window
from simulator.campaign.parallel import Activity, Timing
from simulator.campaign.trial import Trial
from simulator.campaign.workload import WATCH_CYCLES
from simulator.engine.faults.logic import LogicFault, all_faults, describe, name_of, variable_of
from simulator.scenario.faults import Fault

# Cycles on, and the period. The period is prime, so as not to keep step with the self-test.
_ONCE, _AGAIN = (1, 0), (2, 13)
_SECTION_WORDS = ("section", "clear", "known", "settle", "release", "freeing", "locked")


class Located(NamedTuple):
    """A trial as the parallel engine takes it."""

    role: Role
    fault: LogicFault
    timing: Timing
    # The standby set runs each cycle a round later, so its fault's step comes that much later too.
    lag: int = 0


def logic_trials(
    draft: Drafting, activities: Mapping[str, Mapping[Role, Activity]]
) -> Iterator[tuple[Trial, Located]]:
    standby = draft.rig.architecture.standby
    for role in draft.roles:
        netlist = draft.rig.programs[role].netlist
        homes = _Homes(draft, role, activities)
        for fault in all_faults(netlist):
            var = variable_of(netlist, fault)
            what = (fault.part, name_of(netlist, fault), fault.mode)
            # The sets run the same equations, so each fault is tried in one of them.
            set_number = draft.random.randrange(len(SETS)) if standby else 0
            core = core_name(role, set_number)
            description = f"in channel {core.upper()}, {describe(netlist, fault)}"
            spells = [_ONCE if fault.mode == "flip" else (0, 0)]
            if draft.random.random() < draft.plan.timed:
                spells += [spell for spell in (_ONCE, _AGAIN) if spell not in spells]
            for spell in spells:
                named = Fault("logic", (core,), what, *spell)
                window = homes.window(var, named.lasts)
                mode = f"{fault.part} {fault.mode}"
                at = window._replace(cycle=window.cycle + 1) if set_number else window
                trial = draft.trial(named, mode, homes.element(var), description, at)
                yield trial, Located(role, fault, Timing(window.cycle, *spell), set_number)


class _Homes:
    def __init__(
        self, draft: Drafting, role: Role, activities: Mapping[str, Mapping[Role, Activity]]
    ) -> None:
        self._draft = draft
        netlist = draft.rig.programs[role].netlist
        variables = (*netlist.stored, *netlist.variables.timers)
        self._used_in: dict[Var, str] = {}
        self._windows: dict[tuple[str, bool], Sequence[Window]] = {}
        self._elements: dict[tuple[str, str], tuple[str, str]] = {}
        for name, of_role in activities.items():
            changes = (*of_role[role].bits.tolist(), *of_role[role].timers.tolist())
            for var, cycle in zip(variables, changes, strict=True):
                if cycle >= 0:
                    self._used_in.setdefault(var, name)
            episode = draft.episodes[name]
            windows = [Window(name, cycle, episode.cycles) for cycle in episode.marks.values()]
            self._windows[name, False] = windows[:-1] or windows
            # A lasting fault must have time to meet the whole self-test.
            self._windows[name, True] = [w for w in windows if w.until - w.cycle >= WATCH_CYCLES]
        self._all = {
            lasts: [w for name in activities for w in self._windows[name, lasts]]
            for lasts in (False, True)
        }

    def window(self, var: Var, lasts: bool) -> Window:
        episode = self._used_in.get(var) or f"passage {var.element}"
        return self._draft.random.choice(self._windows.get((episode, lasts)) or self._all[lasts])

    def element(self, var: Var) -> tuple[str, str]:
        if var[:2] not in self._elements:
            self._elements[var[:2]] = self._find(var)
        return self._elements[var[:2]]

    def _find(self, var: Var) -> tuple[str, str]:
        """A name can belong to several kinds of element, so the variable's family has a say."""
        station = self._draft.station
        kinds = {
            "route": self._draft.routes,
            "signal": station.signals,
            "points": station.points,
            "section": station.sections,
            "crossing": station.crossings,
            "end": station.ends,
        }
        found = [kind for kind, names in kinds.items() if var.element in names]
        if "section" in found and var.family != "locked":
            found.sort(
                key=lambda k: k != "section" or not any(w in var.family for w in _SECTION_WORDS)
            )
        return (found[0], var.element) if found else NOWHERE
