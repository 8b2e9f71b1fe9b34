"""Keeps trains out of deadlock, in the manner of the banker's algorithm.

Sections, drives and lines are bits of an integer. A move is allowed only if it leaves a way for
every train to finish, with the trains moving one at a time.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class Course(NamedTuple):
    needs: tuple[int, ...]  # what each move must have to itself
    stands: tuple[int, ...]  # what the train keeps from others while it waits for that move
    made: int  # moves that it is already sure of


def stuck(courses: Mapping[str, Course]) -> set[str]:
    """The trains for which no way to finish is found.

    A train runs to its end and is gone, or else draws into a refuge: a place that no other train
    still needs. Neither can hinder anyone, so the order of trying does not matter.
    """
    places = {name: c.made for name, c in courses.items() if c.made < len(c.needs)}
    ahead = {name: _union(courses[name].needs[place:]) for name, place in places.items()}
    moved = True
    while moved:
        moved = False
        for name, place in tuple(places.items()):
            taken = wanted = 0
            for other, other_place in places.items():
                if other != name:
                    taken |= courses[other].stands[other_place]
                    wanted |= ahead[other]
            if not ahead[name] & taken:
                del places[name]
                moved = True
                continue
            needs, stands, _ = courses[name]
            while not needs[place] & taken:
                place += 1
                if not stands[place] & wanted:
                    places[name], ahead[name] = place, _union(needs[place:])
                    moved = True
    return set(places)


def _union(masks: tuple[int, ...]) -> int:
    union = 0
    for mask in masks:
        union |= mask
    return union
