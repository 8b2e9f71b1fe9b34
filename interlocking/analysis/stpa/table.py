"""The table of unsafe control actions. What the model leaves unsaid is drafted from its loops."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, fields
from itertools import count
from typing import Literal

from interlocking.analysis import rows
from interlocking.analysis.reader import FORMAT
from interlocking.analysis.stpa.model import KINDS, Action, Case, ControlStructure
from interlocking.errors import some

Verdict = Literal["unsafe", "safe", "open"]

# For each kind: what the controller must do, and how the way to the process can fail it.
_DRAFTS = dict(
    zip(
        KINDS,
        (
            ("must give {action}", "is lost"),
            ("must not give {action}", "arises by itself"),
            ("must give {action} neither too early nor too late", "is delayed or out of order"),
            ("must keep up {action} for just as long as it is needed", "is cut short or sticks"),
        ),
        strict=True,
    )
)


@dataclass(frozen=True)
class Row:
    """An open row is a kind that the model has not judged. A safe one has its reason as context."""

    id: str  # empty in a safe row
    controller: str
    action: str
    kind: str
    verdict: Verdict
    context: str
    hazards: tuple[str, ...] = ()
    cause: str = ""
    constraint: str = ""
    drafted: tuple[str, ...] = ()  # 'cause' and 'constraint', if the model does not give them


def table(model: ControlStructure) -> Iterator[Row]:
    taken = {case.id for case in model.cases()}
    free = (name for at in count(1) if (name := f"U{at}") not in taken)
    for action in model.actions:
        for kind in KINDS:
            for case in action.cases(kind) or (None,):
                if case and case.safe:
                    yield Row("", action.source, action.name, kind, "safe", case.safe)
                else:
                    yield _row(model, action, kind, case, (case and case.id) or next(free))


def to_csv(table: Iterable[Row]) -> str:
    cells = (
        [*(", ".join(cell) if isinstance(cell, tuple) else cell for cell in astuple(row)), FORMAT]
        for row in table
    )
    return rows.to_csv([*(field.name for field in fields(Row)), "format"], cells)


def _row(model: ControlStructure, action: Action, kind: str, case: Case | None, name: str) -> Row:
    given = {"cause": case.cause, "constraint": case.constraint} if case else {}
    context = re.sub(r"(?i)^when ", "", case.when) if case else ""
    duty, mishap = _DRAFTS[kind]
    when = f"when {context.rstrip('.')}" if context else "where a hazard could follow"
    heard = [each.name for each in model.feedback if each.target == action.source]
    misled = f"is misled by wrong or late feedback ({some(heard)})" if heard else "has no feedback"
    drafts = {
        "cause": (
            f"{action.source} decides wrongly or {misled}, "
            f"or the action {mishap} on its way to {action.target}"
        ),
        "constraint": f"{action.source} {duty.format(action=repr(action.name))} {when}",
    }
    return Row(
        id=name,
        controller=action.source,
        action=action.name,
        kind=kind,
        verdict="unsafe" if case else "open",
        context=context,
        hazards=(case.hazards if case else ()) or action.hazards,
        cause=given.get("cause") or drafts["cause"],
        constraint=given.get("constraint") or drafts["constraint"],
        drafted=tuple(key for key in drafts if not given.get(key)),
    )
