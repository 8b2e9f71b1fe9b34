"""Yes-or-no questions that are tied to each other: a union-find with a sign on each link."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

# A question, and the answer that makes the claim true.
Claim = tuple[Hashable, bool]
TRUE: Claim = (None, True)


class Parity:
    def __init__(self) -> None:
        self._parent: dict[Hashable, Claim] = {}

    def root(self, claim: Claim) -> Claim:
        """The one claim that stands for all that are tied to this one."""
        question, answer = claim
        parent = self._parent
        while (up := parent.get(question)) is not None:
            if (top := parent.get(up[0])) is not None:
                up = parent[question] = (top[0], top[1] == up[1])
            question, answer = up[0], answer == up[1]
        return question, answer

    def value(self, claim: Claim) -> bool | None:
        question, answer = self.root(claim)
        return answer if question is None else None

    def tie(self, first: Claim, second: Claim) -> bool:
        """Makes two claims both true or both false, unless they are already opposed."""
        first, second = self.root(first), self.root(second)
        if first[0] == second[0]:
            return first[1] == second[1]
        if first[0] is None:
            first, second = second, first
        self._parent[first[0]] = (second[0], first[1] == second[1])
        return True

    def can_hold(self, claims: Iterable[Claim]) -> bool:
        """The claims can all be true at once."""
        answers: dict[Hashable, bool] = {None: True}
        for claim in claims:
            question, answer = self.root(claim)
            if answers.setdefault(question, answer) != answer:
                return False
        return True
