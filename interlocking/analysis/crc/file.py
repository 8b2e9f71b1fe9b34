"""A link's YAML file. It holds what the command's options do."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import model_validator

from interlocking.analysis.crc.code import MAX_BITS, MAX_DEGREE, MIN_DEGREE, Code, parse_polynomial
from interlocking.analysis.reader import Entry
from interlocking.analysis.values import Flaw, Probability, Rate, Text, whole
from interlocking.errors import InputError

NOISE = 0.5  # the bit error rate of a line that carries nothing else


class Link(Entry):
    name: Text = ""
    poly: str
    degree: Annotated[int, whole(MIN_DEGREE, MAX_DEGREE)] | None = None
    bits: Annotated[int, whole(MIN_DEGREE + 1, MAX_BITS)]
    ber: Probability = NOISE
    telegrams_per_h: Rate | None = None

    @model_validator(mode="after")
    def _has_code(self) -> Self:
        key = "poly"
        try:
            poly = Code(parse_polynomial(self.poly, self.degree), MAX_BITS).poly
            key = "bits"
            Code(poly, self.bits)
        except InputError as error:
            raise Flaw(error.problems[0].cause, error.problems[0].mend, key) from None
        return self
