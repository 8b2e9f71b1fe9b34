"""Results that no campaign gave, for tests of what is made of them."""

from simulator.campaign.store import Heading
from simulator.campaign.summary import summarise
from simulator.campaign.trial import Action, Engine, Group, Outcome, Result, Trial, Verdict

HEADING = Heading(
    *("Halt", "halt.yaml", "0123456789abcdef", "2oo2d", True, 0, ["logic"], "fedcba", "0.1.0"),
    *("2030-01-02T03:04:05+00:00", None, 4, 300.0, 8, 8, 12.5, True),
)
_TRIAL = Trial(
    *("logic", "gate stuck-0", "permanent", ("", ""), "a gate is stuck", "route A-A1"),
    *((Action(10, "fault logic a gate 1 stuck-0"),), 100),
)


def fault(outcome, times=1, group="single", **fields):
    """`fields` are those of a trial or of a verdict."""
    trial = {name: fields.pop(name) for name in Trial._fields if name in fields}
    verdict = Verdict(Outcome(outcome), fields.pop("engine", Engine.CLOSED_LOOP), **fields)
    return [(_TRIAL._replace(group=Group(group), **trial), verdict)] * times


def campaign(*faults, live=(), **heading):
    """Its summary and its results, which are numbered from 1."""
    pairs = [pair for some in faults for pair in some]
    results = [Result(number, *pair) for number, pair in enumerate(pairs, start=1)]
    return summarise(HEADING._replace(**heading), results, live, "d1e5"), results
