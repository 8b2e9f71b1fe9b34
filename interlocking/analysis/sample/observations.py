"""What each station found, and the CSV file that lists it."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Self

from pydantic import model_validator

from interlocking.analysis.reader import Entry
from interlocking.analysis.rows import read_rows
from interlocking.analysis.values import Flaw, Text, in_units, whole, within

_HEADINGS = {
    **dict.fromkeys(("name", "site", "sample", "станція"), "station"),
    **dict.fromkeys(("m", "вага"), "weight"),
    **dict.fromkeys(("ω", "omega", "rate", "defect rate", "частка браку"), "percent"),
    **dict.fromkeys(("n", "units", "inspected", "sample size", "перевірено"), "tested"),
    **dict.fromkeys(("defects", "failed", "faulty", "браковано"), "defective"),
}
_ROUNDING = 0.5  # of a percentage that is given beside its counts

_Percent = Annotated[float, within(0, 100, "a percentage from 0 to 100"), in_units({"%": 1})]


class Observation(Entry):
    """Give `percent`, or `tested` and `defective`."""

    station: Text = ""
    weight: Annotated[float, within(1e-9, 1e12, "a weight above 0")] | None = None
    percent: _Percent | None = None
    tested: Annotated[int, whole(1, 10**12)] | None = None
    defective: Annotated[int, whole(0, 10**12)] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.tested is None or self.defective is None:
            if self.percent is None or self.defective is not None:
                mend = "Give 'percent', or both 'tested' and 'defective'."
                raise Flaw("the defect rate cannot be told", mend)
        elif self.defective > self.tested:
            cause = f"{self.defective:,} are defective, but only {self.tested:,} were tested"
            raise Flaw(cause, "Check that the columns are not swapped.")
        elif self.percent is not None and abs(self.percent - self.defect_percent) > _ROUNDING:
            cause = f"the counts give {self.defect_percent:.3g} %, not {self.percent:g} %"
            raise Flaw(cause, "Mend one, or leave the percentage out.")
        return self

    @property
    def defect_percent(self) -> float:
        if self.tested is None or self.defective is None:
            return self.percent or 0.0
        return 100 * self.defective / self.tested


def read_observations(path: Path) -> list[Observation]:
    return read_rows(path, Observation, _HEADINGS)
