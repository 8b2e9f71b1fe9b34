"""What makes a control structure meaningless: a name that is undefined, or given twice."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from interlocking.analysis.reader import Entry
from interlocking.analysis.stpa.model import KINDS, MAX_MODES, ControlStructure
from interlocking.errors import Problem, quoted, shape, suggest

_Path = tuple[str | int, ...]


def problems(model: ControlStructure) -> Iterator[Problem]:
    if len(model.modes) > MAX_MODES:
        cause = f"there are over {MAX_MODES} failure modes"
        yield model.problem(cause, "Give like modes of different devices one name.", "failures")
        return
    yield from chain(_repeats(model), _arrows(model), _references(model))


def _repeats(model: ControlStructure) -> Iterator[Problem]:
    roles = (("controllers", model.controllers), ("processes", model.processes))
    yield from _twice((n, model, (key, at)) for key, names in roles for at, n in enumerate(names))
    yield from _twice((case.id, case, ("id",)) for case in model.cases() if case.id)
    yield from _twice((each.name, each, ("name",)) for each in model.scenarios)
    for block in model.blocks:
        yield from _twice((a.name, a, ("name",)) for a in model.actions if a.source == block)
    # Two spellings of a mode would make two columns.
    first: dict[str, str] = {}
    for device, modes in model.failures.items():
        for mode in modes:
            if (twin := first.setdefault(shape(mode), mode)) != mode:
                cause = f"{quoted(mode)} looks like {quoted(twin)}"
                yield model.problem(cause, suggest(mode, [twin]), "failures", device, mode)


def _twice(named: Iterable[tuple[str, Entry, _Path]]) -> Iterator[Problem]:
    seen = set()
    for name, entry, at in named:
        if name in seen:
            yield entry.problem(f"{quoted(name)} is repeated", "Rename one.", *at)
        seen.add(name)


def _arrows(model: ControlStructure) -> Iterator[Problem]:
    for action in model.actions:
        yield from _unknown(action, [action.source], model.controllers, "a controller", "from")
    for each in model.feedback:
        yield from _unknown(each, [each.source], model.blocks, "a controller or a process", "from")
    for each in (*model.actions, *model.feedback):
        yield from _unknown(each, [each.target], model.blocks, "a controller or a process", "to")
        if each.source == each.target:
            cause = f"{quoted(each.name)} goes from {quoted(each.source)} to itself"
            yield each.problem(cause, "Name two blocks.", "to")


def _references(model: ControlStructure) -> Iterator[Problem]:
    for hazard in model.hazards.values():
        yield from _unknown(hazard, hazard.losses, model.losses, "a loss", "losses")
    for action in model.actions:
        yield from _unknown(action, action.hazards, model.hazards, "a hazard", "hazards")
        for case in (case for kind in KINDS for case in action.cases(kind)):
            yield from _unknown(case, case.hazards, model.hazards, "a hazard", "hazards")
            if not (case.safe or case.hazards or action.hazards):
                mend = "Give 'hazards' here, or for the whole action."
                yield case.problem("the unsafe action leads to no hazard", mend)
    ids = dict.fromkeys(case.id for case in model.cases() if case.id)
    what = "the id of an unsafe action"
    for device, modes in model.failures.items():
        for mode, unsafe in modes.items():
            yield from _unknown(model, unsafe, ids, what, "failures", device, mode)
    known = model.modes
    for each in model.scenarios:
        yield from _unknown(each, each.unsafe, ids, what, "unsafe")
        yield from _unknown(each, each.modes, known, "a mode under 'failures'", "modes")


def _unknown(
    entry: Entry, names: Iterable[str], known: Collection[str], what: str, *at: str
) -> Iterator[Problem]:
    for place, name in enumerate(names):
        if name not in known:
            yield entry.problem(f"{quoted(name)} is not {what}", suggest(name, known), *at, place)
