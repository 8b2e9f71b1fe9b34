"""Takes one of the rules out of channel A, which then runs the station alone."""

from contextlib import ExitStack, contextmanager
from typing import NamedTuple
from unittest.mock import patch

from interlocking.logic.channel_a import crossings, lines, release, route, row
from interlocking.station.loader import load_station
from interlocking.station.table import derive_table
from simulator.engine.architecture import Architecture, Channels
from simulator.engine.lean import Subject
from tests.support import ROOT


class Mend(NamedTuple):
    changes: tuple  # (owner, name, replacement)
    kinds: set  # of the hazards that the rule prevents
    stations: tuple  # that need the rule: bundled ones, and folders of tests/cases


def _always(box, *_):
    return box.always


MENDS = {
    "approach locking": Mend(
        ((row.Row, "seen_coming", property(lambda self: ~self.berth_clear)),),
        {"lock-given-up"},
        ("short-approach",),
    ),
    "true sequence": Mend(
        ((release.Release, "_passage_shown", lambda self: self.box.always),),
        {"lock-given-up"},
        ("flicker", "loop"),
    ),
    "running in": Mend(
        ((route, "unopposed", _always),), {"signalled-head-on"}, ("head-on", "loop")
    ),
    "single line": Mend(
        (
            (lines, "is_free", lambda box, run, _: lines.is_ours(box, run.end)),
            (lines, "meets_nothing", _always),
            (lines, "_can_be_given", _always),
        ),
        {"opposing-trains-on-line"},
        ("block-post", "two-loops"),
    ),
    "crossing approach": Mend(
        ((crossings, "near_ways", lambda *_: ()),),
        {"ran-onto-open-crossing"},
        ("crossing-on-line",),
    ),
}


def station_named(name):
    case = ROOT / "tests" / "cases" / name / "station.yaml"
    return load_station(str(case) if case.exists() else name)


def subject_of(station, **options):
    return Subject(station, derive_table(station), **options)


@contextmanager
def without(mend, station):
    """The changes hold only in this process, so the subject is for one job."""
    with ExitStack() as stack:
        for change in MENDS[mend].changes:
            stack.enter_context(patch.object(*change))
        yield subject_of(station_named(station), architecture=Architecture(Channels.SINGLE))
