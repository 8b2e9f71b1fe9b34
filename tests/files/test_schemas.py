"""The JSON Schemas say what the readers do."""

import json
from functools import cache
from pathlib import Path

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML

from interlocking.errors import Report
from interlocking.station import entries, schema
from simulator.campaign import plan
from simulator.campaign.trial import EVERY_FAMILY
from simulator.cli.schema import SCHEMAS, schema_text
from simulator.engine.architecture import Channels
from simulator.scenario.timetable import words
from simulator.training import loader, plot_reader
from simulator.training.text import Text
from tests.files.formats import FORMATS, STATION
from tests.station.plans import edited, problems_of
from tests.support import ROOT

CONFIGS = ROOT / "station_configs"
FOLDERS = {"station": "", "exercise": "exercises", "timetable": "timetables", "plan": "plans"}
SAMPLES = {form.file.removesuffix(".yaml"): form for form in FORMATS}
ENTRIES = {
    "tracks": schema.Track,
    "points": schema.Points,
    "diamonds": schema.Diamond,
    "signals": schema.Signal,
    "crossings": schema.Crossing,
    "areas": schema.Area,
    "routes": schema.Route,
    "flanks": schema.Flank,
    "labels": schema.Label,
    "platforms": schema.Platform,
    "timings": schema.Timings,
}


@cache
def schema_of(kind):
    return json.loads(schema_text(kind))


def complaints(kind, text):
    """Of the text as an editor reads it, in which 01 is a number."""
    data = json.loads(json.dumps(YAML(typ="safe").load(text)))
    return [error.message for error in Draft7Validator(schema_of(kind)).iter_errors(data)]


def objects(node, name=""):
    """Each part of a schema that lists keys, under the name of what holds it."""
    if isinstance(node, dict):
        if "properties" in node:
            yield name, node
        for group in ("properties", "definitions"):
            for key, value in node.get(group, {}).items():
                yield from objects(value, key)
        for inner in (node.get("items"), *node.get("anyOf", ())):
            yield from objects(inner, name)


def readers_keys(kind):
    timetable = {
        "classes": ("name", *words.STOCK_KEYS),
        "trains": (*words.TRAIN_KEYS, *words.CALL_KEYS, "stops"),
        "stops": words.CALL_KEYS,
    }
    plans = plan._Reader(Path(), STATION, None, Report(""))
    return {
        "station": {key: entries._keys_of(model) for key, model in ENTRIES.items()}
        | {"": (*entries._keys_of(schema.Heading), *entries._PARTS)}
        | {"fouling": ("normal", "reverse")},
        "timetable": {"": words.FILE_KEYS, **timetable},
        "exercise": {"": loader._KEYS, "timetable": words.FILE_KEYS, **timetable}
        | {"event": plot_reader._EVENT, "objective": plot_reader._OBJECTIVE}
        | {"hint": plot_reader._HINT, "text": Text._fields},
        "plan": {"": (*plans._singles, *plans._lists)},
    }[kind]


@pytest.mark.parametrize("kind", SCHEMAS)
def test_a_schema_describes_each_key_of_its_reader_and_allows_no_other(kind):
    Draft7Validator.check_schema(schema_of(kind))
    found = dict(objects(schema_of(kind)))
    keys = {name: set(each["properties"]) for name, each in found.items()}
    assert keys == {name: set(known) for name, known in readers_keys(kind).items()}
    for each in found.values():
        assert each["additionalProperties"] is False
        assert all(value["description"] for value in each["properties"].values())


def test_a_station_s_needs_ranges_and_defaults_are_the_reader_s():
    found = dict(objects(schema_of("station")))
    for name, model in {**ENTRIES, "": schema.Heading}.items():
        assert set(found[name].get("required", ())) == set(model.needs)
        for key, field in model.model_fields.items():
            told = found[name]["properties"].get(key, {})
            assert told.get("default", field.default) == field.default, key
            for bound, word in (("ge", "minimum"), ("gt", "exclusiveMinimum"), ("le", "maximum")):
                limits = [getattr(one, bound) for one in field.metadata if hasattr(one, bound)]
                assert told.get(word, told.get("const")) == next(iter(limits), told.get("const"))


def test_a_plan_s_keywords_and_defaults_are_the_reader_s():
    keys = schema_of("plan")["properties"]
    assert schema_of("plan")["definitions"]["family"]["enum"] == [*EVERY_FAMILY, "all"]
    assert set(keys["architecture"]["enum"]) == set(Channels)
    for key in ("seed", "timed", "double", "latent_second", "common_cause", "live"):
        assert keys[key]["default"] == getattr(plan.Plan(), key)


@pytest.mark.parametrize("kind", SCHEMAS)
def test_every_bundled_file_is_valid(kind):
    bundled = list((CONFIGS / FOLDERS[kind]).glob("*.yaml"))
    assert bundled
    for path in (*bundled, CONFIGS / "templates" / f"{kind}.yaml"):
        assert complaints(kind, path.read_text(encoding="utf-8")) == [], path.name
    assert complaints(kind, SAMPLES[kind].text) == []


@pytest.mark.parametrize(
    ("kind", "right", "wrong"),
    [
        ("station", "length: 900", "lenght: 900"),
        ("station", "length: 900", "length: -1"),
        ("station", "[B, D]", "[B]"),
        ("station", "D: buffer", "D: wall"),
        ("station", "code: 7\n", ""),
        ("exercise", "format: 1", "format: 2"),
        ("exercise", "10 min", "a while"),
        ("exercise", "uk:", "de:"),
        ("exercise", "step:", "do:"),
        ("timetable", "stop: yes", "stop: maybe"),
        ("timetable", "number: 01, ", ""),
        ("plan", "logic", "magic"),
        ("plan", "sample: all", "sample: 0"),
        ("plan", "- fault section", "- block section"),
    ],
)
def test_schema_and_reader_both_refuse_a_planted_fault(kind, right, wrong, tmp_path):
    text = edited(SAMPLES[kind].text, (right, wrong))
    (path := tmp_path / "planted.yaml").write_text(text, encoding="utf-8")
    assert complaints(kind, text)
    assert problems_of(SAMPLES[kind].read, path)
