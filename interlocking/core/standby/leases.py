"""Which lines obey this set, as far as one core can tell from their answers.

Times are those at which the orders left, since a line's lease began no sooner than that.
"""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.core.standby.peer import NEVER_MS
from interlocking.link.frame import LEASE_MS

# Our lease must lapse before the other set's can begin, and that one must lapse before a line
# answers us again. So an answer within two leases proves that nobody has commanded in between.
TENURE_MS = 2 * LEASE_MS
_CYCLES_KEPT = 32


def most(values: list[int]) -> int:
    """The highest value that most lines have reached. Line 0 breaks a tie."""
    votes = values if len(values) % 2 else [values[0], *values]
    return sorted(votes)[len(votes) // 2]


class Leases:
    def __init__(self, lines: int) -> None:
        self.until_ms = NEVER_MS  # a set leads no longer than this
        self.answered = [0] * lines  # the last cycle that each line has answered in our name
        self.overheard = [0] * lines  # in either set's name
        self._followed = 0
        self._answered_ms = [NEVER_MS] * lines
        self._sent_ms: dict[int, int] = {}

    @property
    def irrevocable(self) -> int:
        """The last cycle that the other set can no longer take over without."""
        return max(most(self.answered), self._followed)

    def note_sent(self, cycle: int, now_ms: int) -> None:
        self._sent_ms.setdefault(cycle, now_ms)
        if len(self._sent_ms) > _CYCLES_KEPT:
            del self._sent_ms[next(iter(self._sent_ms))]

    def note_answer(self, line: int, cycle: int, now_ms: int) -> None:
        if cycle in self._sent_ms:
            self.answered[line], self._answered_ms[line] = cycle, self._sent_ms[cycle]
            self._renew(most(self._answered_ms), now_ms)

    def note_followed(self, cycle: int, now_ms: int) -> None:
        """The other set has run this cycle after us, so it waits a lease before it claims."""
        self._followed = cycle
        self._renew(self._sent_ms.get(cycle, NEVER_MS), now_ms)

    def hold(self, now_ms: int, needed: Iterable[int] = ()) -> bool:
        """Whether most lines obey us, and among them all that are needed."""
        times = [most(self._answered_ms), *(self._answered_ms[line] for line in needed)]
        return now_ms < min(times) + TENURE_MS

    def begin_tenure(self) -> None:
        self.until_ms = most(self._answered_ms) + TENURE_MS

    def _renew(self, from_ms: int, now_ms: int) -> None:
        if now_ms < self.until_ms:
            self.until_ms = max(self.until_ms, from_ms + TENURE_MS)
