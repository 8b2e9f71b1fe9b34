"""From an agreed state and the same inputs, both channels leave the same state and outputs."""

from __future__ import annotations

from interlocking.logic.variables import Var
from interlocking.proof.graph import FALSE, Graph
from interlocking.proof.model import Channel, Model
from interlocking.proof.survey import Survey
from interlocking.proof.words import Claim, Claims

# What a channel that holds the variable true is saying. {0} is its element, and {1} its detail.
_MEANINGS = {
    "holds": "locks section {1} for route {0}",
    "entered": "takes section {1} of route {0} as entered",
    "left": "takes section {1} of route {0} as left",
    "passage": "takes a train as having passed into route {0}",
    "approached": "takes route {0} as approached",
    "served": "takes an onward route as the overlap of route {0}",
    "running-in": "takes a train as running in towards signal {0}",
    "heading": "gives line {0} the direction towards {1}",
    "receding": "takes the train in section {1} as leaving crossing {0}",
    "lent": "keeps the flank points of route {0} for section {1}",
    "call-holds": "locks section {1} for the call-on of {0}",
    "called": "waits to clear the signal of route {0}",
    "open": "clears the signal of route {0}",
    "cancelling": "is cancelling route {0}",
    "overlap": "locks the overlap of route {0}",
    "moving": "throws points {0} {1}",
    "locked": "locks points {0}",
    "light": "lights the {1} lamp of signal {0}",
    "flash": "flashes signal {0}",
    "raise": "opens crossing {0}",
    "routed": "holds points {0} for a route over them",
    "guarding": "holds points {0} for flank protection",
    "overlapping": "holds points {0} for an overlap",
    "overlap-locked": "locks section {0} as an overlap",
}
_OF_POINTS = (
    *("moving", "locked", "failed", "throw-time", "drive", "routed", "guarding", "overlapping"),
    *("throw", "force", "force-asked", "hand", "return-time"),
)
_ACCEPTED = Var("accepted")


def bits(model: Model, survey: Survey, a: Channel, b: Channel) -> Claims:
    """The stored bits, the timers' run conditions and all outputs but `accepted`."""
    graph = model.graph
    pairs: dict[Var, tuple[int, int]] = {}
    new, outputs = _reading_from_a(graph, a, b)
    for of_a, of_b in ((a.new, new), (a.runs, b.runs), (a.outputs, outputs)):
        pairs |= {var: (of_a.get(var, FALSE), of_b.get(var, FALSE)) for var in of_a | of_b}
    for var, (in_a, in_b) in pairs.items():
        if in_a != in_b and var != _ACCEPTED:
            topic, meaning = _topic(survey, var), _MEANINGS.get(var.family)
            says = meaning.format(*var[1:]) if meaning else f"has {var} true"
            yield Claim(graph.implies(in_a, in_b), topic, f"channel A {says}, and B does not")
            yield Claim(graph.implies(in_b, in_a), topic, f"channel B {says}, and A does not")


def _reading_from_a(graph: Graph, a: Channel, b: Channel) -> tuple[dict[Var, int], dict[Var, int]]:
    """B's new bits and outputs, with A's new bits wherever they read B's own.

    Those are claimed equal too, and the solver is spared showing it again for each reader. A bit's
    own gate stays, so the argument is never circular.
    """
    gates = {var: it for var, it in b.new.items() if graph.operands[abs(it)]}
    equal = {it: a.new.get(var, FALSE) for var, it in gates.items()}
    read = [*b.outputs.values(), *(op for it in gates.values() for op in graph.operands[abs(it)])]
    copies = dict(zip(read, graph.substitute(read, equal), strict=True))
    new = dict(b.new)
    for var, literal in gates.items():
        gate = graph.all_of(copies[each] for each in graph.operands[abs(literal)])
        new[var] = gate if literal > 0 else -gate
    return new, {var: copies[literal] for var, literal in b.outputs.items()}


def verdicts(model: Model, survey: Survey, a: Channel, b: Channel) -> Claims:
    """The output `accepted`, command by command."""
    graph = model.graph
    for one, other in ((a, b), (b, a)):
        for var, accepts in one.accepts.items():
            if accepts != other.accepts[var]:
                words = "release" if var.family == "release" else " ".join(filter(None, var))
                breach = f"channel {one.name} accepts '{words}', and {other.name} refuses it"
                taken = graph.all(model.inputs[var], accepts)
                yield Claim(graph.implies(taken, other.accepts[var]), _topic(survey, var), breach)
        breach = f"channel {one.name} reports a command as accepted, and {other.name} does not"
        yield Claim(
            graph.implies(one.accepts_otherwise, other.outputs[_ACCEPTED]), "station", breach
        )


def lemma(model: Model, a: Channel, b: Channel) -> Claim:
    """Nearly every bit depends on this, so it is worth proving once and first."""
    return Claim(model.graph.same(a.accepts[Var("confirm")], b.accepts[Var("confirm")]), "", "")


def hypotheses(a: Channel, b: Channel) -> Claims:
    """In an agreed state, a bit that one channel lacks is false in the other."""
    for own, other in ((a, b), (b, a)):
        for var in own.new:
            if var not in other.new:
                yield Claim(-own.now[var], f"route {var.element}", "")


def _topic(survey: Survey, var: Var) -> str:
    station, name = survey.station, var.element
    if var.family in _OF_POINTS:
        return f"points {station.drive_of[name]}"
    if var.family in ("release", "release-asked"):
        return "station"  # one verdict covers all the sections named
    if name in survey.courses:
        return f"route {name}"
    if name in station.signals:
        return f"signal {name}"
    return f"section {name}" if name in station.sections else "station"
