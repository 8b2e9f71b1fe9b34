"""An event tree's YAML file, which may hold fault trees or transfer from them."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from interlocking.analysis.eta.checks import checked_order
from interlocking.analysis.eta.tree import Barrier, EventTree, Outcome, Split
from interlocking.analysis.fta.reading import gather, with_roots
from interlocking.analysis.fta.yaml_form import AnyRate, Target, TreeKeys
from interlocking.analysis.reader import Entry, read_model
from interlocking.analysis.values import Flaw, Name, Probability, number, within


class _Fork(Entry):
    failure: Name | None = None
    works: Name | None = None
    fails: Name | None = None
    shares: dict[Name, Probability] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if [self.failure, self.works, self.fails].count(None) != (3 if self.shares else 0):
            mend = "Give 'failure', 'works' and 'fails', or else 'shares' alone."
            raise Flaw("the fork's branches are unclear", mend)
        return self

    def fork(self, faults: set[str], line: int | None) -> Barrier | Split:
        if not (self.failure and self.works and self.fails):
            return Split(self.shares, line)
        try:
            failure = self.failure if self.failure in faults else number(self.failure)
        except Flaw:
            failure = self.failure  # the check says that it is not defined
        return Barrier(failure, self.works, self.fails, line)


class _Outcome(Entry):
    consequence: Annotated[float, within(0, 1e100, "a number, 0 or more")] | None = None
    target: Target | None = None


def _bare_names(written: Any) -> Any:
    if isinstance(written, list) and all(isinstance(name, str) for name in written):
        return dict.fromkeys(written, "")
    return written


_Outcomes = dict[Name, Annotated[_Outcome, BeforeValidator(lambda written: written or {})]]


class _File(TreeKeys):
    initiator: Name
    frequency: AnyRate | None = None
    forks: dict[Name, _Fork]
    outcomes: Annotated[_Outcomes, BeforeValidator(_bare_names)]


def read_event_tree(path: Path) -> EventTree:
    """Raises InputError, with the file and the line of each problem."""
    file = read_model(path, _File)
    draft = gather(path, file)
    faults = {*draft.gates, *draft.events}
    used = [file.initiator, *(fork.failure for fork in file.forks.values())]
    tree = EventTree(
        file.initiator,
        file.frequency,
        {n: fork.fork(faults, file.mention(n, "forks", n).line) for n, fork in file.forks.items()},
        {
            name: Outcome(one.consequence, one.target, file.mention(name, "outcomes", name).line)
            for name, one in file.outcomes.items()
        },
        with_roots(draft, [file.mention(name) for name in used if name and name in faults]),
        file.name or path.stem,
        str(path),
        file.mention("", "initiator").line,
    )
    checked_order(tree)
    return tree
