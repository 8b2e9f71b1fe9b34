"""What the adversary may not do, each beside the same step at a time when it may."""

from functools import cache

import pytest

from interlocking.station.loader import parse_station
from interlocking.station.plan import cycles
from simulator.hunt.fairness import Given, is_fair
from simulator.hunt.survey import Survey
from simulator.scenario.steps import parse_step
from tests.hunt.mends import station_named, subject_of
from tests.hunt.plans import FORK

WEST = "train N at west length 20 speed 80"
EAST = "train N at east length 20 speed 80"
TOWN = "train N at town length 20 speed 80"
ARRIVES = "set H east; train T at west length 20 speed 80"
FLICKER = "fault section 1SP false-occupied"
LEAVES = "train T behind X length 10 speed 20; set X east"
AT_S = "train T behind S length 20 speed 80"

CASES = [
    ("fork", "", "cancel H", True),
    ("fork", "", "release 1SP", False),
    ("fork", AT_S, "authorise T", False),
    # The neighbours
    ("fork", "set H east", WEST, True),
    ("fork", "set W west", WEST, False),
    ("fork", "train T at west length 20 speed 80", WEST, False),
    ("fork", "fault section FAR false-occupied", WEST, False),
    ("block-post", "", TOWN, False),
    ("block-post", "neighbour town offer; wait 1", TOWN, True),
    ("crossing-on-line", "", EAST, False),
    ("head-on", "", EAST, True),
    ("head-on", "set H X; wait 1", EAST, False),
    # The instructor
    ("fork", "", "vehicle V in MAIN length 10", True),
    ("fork", "set H east", "vehicle V in MAIN length 10", False),
    ("fork", "set H east", "train N behind W length 10 speed 40", False),
    ("fork", "", "train N behind H length 10 speed 40", True),
    ("fork", "train T at west length 20 speed 80", "train N behind H length 10 speed 40", False),
    ("fork", "throw 1 reverse", "vehicle V in 1SP length 10", False),
    ("fork", "throw 1 normal", "vehicle V in 1SP length 10", False),
    ("fork", "throw 1 normal; wait 1", "vehicle V in 1SP length 10", True),
    ("crossing-on-line", "", "vehicle V in LC length 10", False),
    # Drivers
    ("fork", AT_S, "start train T", False),
    ("fork", f"{ARRIVES}; stop train T", "start train T", True),
    ("fork", "set H stop; train T at west length 20 speed 80; wait 200", "reverse train T", True),
    ("fork", "train T behind H length 20 speed 80", "reverse train T", False),
    ("head-on", f"{LEAVES}; wait 12; stop train T; wait 30", "reverse train T", False),
    ("head-on", "train T behind X length 10 speed 20", "reverse train T", True),
    # Failures
    ("fork", "", FLICKER, True),
    ("fork", "", "fault section 1SP false-clear", False),
    ("fork", "", "fault points 1 trailed", False),
    ("fork", FLICKER, "fault section MAIN false-occupied", True),
    ("fork", f"{FLICKER}; wait 1", "fault section MAIN false-occupied", False),
    ("fork", FLICKER, "fault section FAR false-occupied", False),
    ("fork", f"{FLICKER}; repair section 1SP", "fault points 1 jammed", False),
]


@cache
def _prepared(name):
    subject = subject_of(parse_station(FORK) if name == "fork" else station_named(name))
    return subject, Survey(subject.start())


@pytest.mark.parametrize(("name", "before", "step", "fair"), CASES)
def test_fair_play(name, before, step, fair):
    subject, survey = _prepared(name)
    stage, trail = subject.start(), []
    for one in (parse_step(text, subject.station) for text in before.split(";") if text):
        if one.verb == "wait":
            stage.run(stage.cycles + cycles(float(one.args[0])))
        else:
            trail.append(Given(stage.cycles, one))
            assert stage.perform(one), one.text
    assert is_fair(survey, stage, trail, parse_step(step, subject.station)) is fair
