"""Keeps trains out of deadlock, in the manner of the banker's algorithm.

Sections, drives and lines are bits of an integer. A move is allowed only if it leaves a way for
every train to finish, with the trains moving one at a time.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

_SEARCH_LIMIT = 400  # states


class Course(NamedTuple):
    needs: tuple[int, ...]  # what each move must have to itself
    stands: tuple[int, ...]  # what the train keeps from others while it waits for that move
    made: int  # moves that it is already sure of


def stuck(courses: Mapping[str, Course], *, thorough: bool = False) -> set[str]:
    """The trains for which no way to finish is found.

    Trains that reverse and come back may all need each other's places, and yet get by. To be
    `thorough` is to search for an order of moves in which they do.
    """
    places = _left(courses, {name: course.made for name, course in courses.items()})
    if places and thorough:
        core = _entangled(courses, places)
        if not core or _can_finish(tuple(courses[n]._replace(made=at) for n, at in core.items())):
            return set()
    return set(places)


@lru_cache(maxsize=256)
def _can_finish(each: tuple[Course, ...]) -> bool:
    courses = {str(number): course for number, course in enumerate(each)}
    todo = [{name: course.made for name, course in courses.items()}]
    seen: set[tuple[object, ...]] = set()
    while todo and len(seen) < _SEARCH_LIMIT:
        places = todo.pop()
        for name, place in places.items():
            if any(
                courses[name].needs[place] & courses[other].stands[at]
                for other, at in places.items()
                if other != name
            ):
                continue
            if not (after := _entangled(courses, {**places, name: place + 1})):
                return True
            if (state := tuple(after.items())) not in seen:
                seen.add(state)
                todo.append(after)
    return False


def _entangled(courses: Mapping[str, Course], places: dict[str, int]) -> dict[str, int]:
    """What `_left` leaves, without the trains that can wait where they are until all have gone.

    At a terminus most trains only queue to come in, and a search need not try their moves.
    """
    while True:
        places = _left(courses, places)
        ahead = {name: _union(courses[name].needs[place:]) for name, place in places.items()}
        count = len(places)
        for name in tuple(places):
            stand = courses[name].stands[places[name]]
            if not any(stand & ahead[other] for other in places if other != name):
                del places[name]
        if len(places) == count:
            return places


def _left(courses: Mapping[str, Course], places: dict[str, int]) -> dict[str, int]:
    """Where the trains stand that remain after all harmless moves.

    A train runs to its end and is gone, or else draws into a refuge: a place that no other train
    still needs. Neither can hinder anyone, so the order of trying does not matter.
    """
    places = {name: place for name, place in places.items() if place < len(courses[name].needs)}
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
    return places


def _union(masks: tuple[int, ...]) -> int:
    union = 0
    for mask in masks:
        union |= mask
    return union
