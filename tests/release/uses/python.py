"""The Python API, as its pages show it."""

import inspect
import io
from contextlib import redirect_stdout
from importlib import import_module

import pytest

import simulator
from interlocking.analysis import ageing, crc, eta, figures, fmeca, fta, markov, sample, sil, stpa
from interlocking.analysis import structure as blocks
from simulator.engine.recording import archived
from simulator.supervision.archive.search import Query, every
from tests.release.common import GIVEN, STORED, shape
from tests.stations import plays, virtual


def signature(name):
    """`name` is a module and a name in it, parted by a colon. Gives each parameter's place."""
    module, _, path = name.partition(":")
    found = import_module(module)
    for part in path.split("."):
        found = getattr(found, part)
    if inspect.isclass(found) and issubclass(found, Exception):
        return {"bases": {base.__name__: True for base in found.__mro__}}
    if hasattr(found, "model_rebuild"):
        found.model_rebuild()  # a model that is built on first use has no signature until then
    parameters = inspect.signature(found).parameters.values()
    return {
        "needed": sum(p.default is p.empty and p.kind != p.VAR_KEYWORD for p in parameters),
        "places": {p.name: p.kind == p.KEYWORD_ONLY or at for at, p in enumerate(parameters)},
    }


def printed(example):
    with redirect_stdout(io.StringIO()) as out:
        exec(example, {})
    return bool(out.getvalue())


def simulation():
    station = simulator.Simulation(GIVEN / "halt.yaml", seed=1, standby=False, supervision=True)
    began_s = station.time_s
    station.run_file(GIVEN / "throw.scenario")
    station.run("vehicle wagon in 1SP length 14")
    with pytest.raises(simulator.StepFailed) as refusal:
        station.run("throw 1 normal")
    with pytest.raises(simulator.InputError):
        station.run("throw 7 normal")
    paired = simulator.Simulation.from_text((GIVEN / "fork.yaml").read_text(), standby=True)
    paired.run("fault core a halt\nexpect set 2 leading within 2")
    return {
        "times": [began_s, station.time_s],
        "rule": refusal.value.rule,
        "state": shape(station.state()),
        "sets": shape(paired.state()["sets"]),
        "bundled": simulator.Simulation("loop").state()["state"],
    }


def archive(folder):
    with archived(stage := virtual(), folder / "new.sqlite"):
        plays(stage, "throw 1 reverse")
    rows = every(folder / "new.sqlite", Query(kinds=("command",)))
    return [{**shape(row), "text": row["text"], "outcome": row["outcome"]} for row in rows]


def analysis(folder):
    """Reads, solves and draws a model of each method."""
    models = STORED / "models"
    tree = fta.with_events(fta.read_tree(models / "lamp.yaml"), {"X1": 0.1})
    chain = markov.with_parameters(markov.read_chain(models / "duplicated.yaml"), {"period_s": 60})
    rows, matrix = models / "station.csv", models / "en50126.yaml"
    ranking = fmeca.rank(fmeca.read_worksheet(rows), fmeca.read_matrix(matrix))
    study = stpa.study(stpa.read_structure(GIVEN / "models" / "keeper.yaml"))
    design = sil.Design(architecture="2oo2", components=[sil.Component(part="processor")])
    results = {
        ageing: ageing.forecast(ageing.read_system(models / "wear.yaml")),
        eta: eta.solve(eta.read_event_tree(models / "overrun.yaml")),
        fmeca: ranking,
        fta: fta.solve(tree, limits=fta.Limits()),
        markov: markov.solve(chain),
        sample: sample.estimate(sample.read_observations(models / "counts.csv")),
        sil: sil.assess(design),
        stpa: study,
        blocks: blocks.measure(blocks.read_graph(models / "one-set.yaml")),
    }
    figures.save(sample.draw(results[sample]), folder / "sample.svg")
    return {
        "fields": {
            method.__name__: {name: True for name in dir(result) if name[0] != "_"}
            for method, result in results.items()
        },
        "probability": fta.probability(tree),
        "tree": fta.to_yaml(tree),
        "distance": crc.Code(0x185, 24).distance,
        "figure": "<svg" in (folder / "sample.svg").read_text(encoding="utf-8"),
    }
