"""A lesson: seats, their attempts at exercises, the clock that paces them, and saves."""

MAX_SEATS = 60
