"""What a core holds against its partner: the results of each cycle, and the rate of its clock."""

from __future__ import annotations

from interlocking.core.messages import Compare

# The two cores begin a cycle up to a second apart, in either order, so less proves nothing.
_CLOCKS_APART_MS = 2500
# Ten minutes. Sound crystals part by a tenth of a second in that time.
_CLOCK_WINDOW_CYCLES = 6000
_WRAP = 1 << 32


class Comparator:
    def difference(self, of_a: Compare, of_b: Compare, cycle: int) -> str | None:
        # Each signature is judged alone, so the same fault in both cores cannot cancel out.
        if of_a.signature != cycle:
            return "core A failed its self-test"
        if of_b.signature != cycle:
            return "core B failed its self-test"
        if of_a.orders != of_b.orders:
            return "the orders of cores A and B differ"
        if of_a.digest != of_b.digest:
            return "the states of cores A and B differ"
        return None

    def is_sound(self) -> bool:
        """One that always says "equal" would never show in service, so it is given differences."""
        right = Compare(0, 0, b"\0")
        wrong = (Compare(1, 0, b"\0"), Compare(0, 1, b"\0"), Compare(0, 0, b"\1"))
        return all(self.difference(right, w, 0) and self.difference(w, right, 0) for w in wrong)


class Clocks:
    """The slower clock sets the pace. A fast one is harmless alone, but must not lie in wait."""

    def __init__(self) -> None:
        self._offset_ms = 0

    def agree(self, cycle: int, ours_ms: int, theirs_ms: int) -> bool:
        offset_ms = ours_ms - theirs_ms
        if cycle % _CLOCK_WINDOW_CYCLES == 1:
            self._offset_ms = offset_ms
        return (offset_ms - self._offset_ms + _CLOCKS_APART_MS) % _WRAP <= 2 * _CLOCKS_APART_MS
