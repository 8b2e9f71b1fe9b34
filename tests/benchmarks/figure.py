from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    value: float
    unit: str = ""
    at_most: float | None = None

    @property
    def missed(self):
        return self.at_most is not None and self.value > self.at_most

    def __str__(self):
        verdict = "MISSED" if self.missed else "met"
        target = "" if self.at_most is None else f"at most {self.at_most:g}: {verdict}"
        return f"{self.what:58} {self.value:9.5g} {self.unit:4} {target}".rstrip()
