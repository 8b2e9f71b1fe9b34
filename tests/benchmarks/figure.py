from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None

    @property
    def missed(self):
        too_high = self.at_most is not None and self.value > self.at_most
        return too_high or (self.at_least is not None and self.value < self.at_least)

    def __str__(self):
        verdict = "MISSED" if self.missed else "met"
        limits = {"at most": self.at_most, "at least": self.at_least}
        target = "".join(f"{w} {n:g}: {verdict}" for w, n in limits.items() if n is not None)
        return f"{self.what:58} {self.value:9.5g} {self.unit:4} {target}".rstrip()
