"""The digest keeps its released value, and misses no field that is added to the plan."""

import hashlib
from dataclasses import MISSING, field, fields, is_dataclass, make_dataclass, replace

import pytest

from interlocking.station import digest, plan
from interlocking.station.digest import digest_of, full_digest_of
from interlocking.station.generator import generate
from interlocking.station.loader import load_station, parse_station
from interlocking.station.plan import Overlap, Position, Timings
from interlocking.station.ts2 import import_ts2
from tests.release.common import STORED, recorded
from tests.release.uses.files import station_files
from tests.support import outside

# The plan's classes as the first release had them.
RELEASED = {
    "Station": "name code tracks points diamonds signals ends listed_routes timings speed_kmh "
    "diagram labels platforms crossings areas single_lines",
    "Track": "section ends length_m speed_kmh bends",
    "Points": "name section toe normal reverse length_m paired speed_kmh reverse_speed_kmh ref "
    "fouling",
    "Diamond": "section ends length_m speed_kmh",
    "Crossing": "name sections at",
    "Signal": "name at into kind shunt call_on automatic ref overlap",
    "Overlap": "sections points",
    "ListedRoute": "entry exit kind points",
    "Timings": " ".join(digest._FIXED_TIMES),
}
OLD = {name: make_dataclass(name, names.split()) for name, names in RELEASED.items()}


def mapped(value, change):
    """The value with `change` applied to each dataclass in it, innermost first."""
    if is_dataclass(value):
        parts = {one.name: mapped(getattr(value, one.name), change) for one in fields(value)}
        return change(replace(value, **parts))
    if isinstance(value, dict):
        return {key: mapped(item, change) for key, item in value.items()}
    return tuple(mapped(item, change) for item in value) if type(value) is tuple else value


def without_later_keys(part):
    known = RELEASED.get(type(part).__name__)
    later = [one for one in fields(part) if known and one.name not in known.split()]
    return replace(part, **{one.name: default_of(one) for one in later})


def default_of(one):
    return one.default if one.default_factory is MISSING else one.default_factory()


def released_digest(station):
    """As the first release computed it, from the text that Python gives a dataclass."""

    def old(part):
        values = {name: getattr(part, name) for name in RELEASED[type(part).__name__].split()}
        if isinstance(part, Timings):
            values = {n: digest._FIXED_TIMES[n] if v is None else v for n, v in values.items()}
        return OLD[type(part).__name__](**values)

    def as_then(part):
        inner = {"overlap": old(part.overlap)} if getattr(part, "overlap", None) else {}
        return replace(old(part), **inner)

    vital = (
        station.code,
        [(piece.section, piece.joints) for piece in station.pieces],
        [(points.name, points.paired, points.fouling) for points in station.points.values()],
        list(map(as_then, station.signals.values())),
        list(station.ends.items()),
        station.listed_routes and tuple(map(old, station.listed_routes)),
        old(station.timings),
        [(crossing.name, crossing.sections) for crossing in station.crossings.values()],
        list(station.areas.items()),
        station.single_lines,
    )
    return hashlib.sha256(repr(vital).encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", ["junction", "imported"])
def test_the_reference_in_this_file_gives_the_released_values(name):
    then = recorded("files")["stations"][name]["digest"]
    assert released_digest(load_station(station_files()[name])) == then


@pytest.mark.parametrize("seed", range(4))
def test_a_generated_station_has_its_released_digest(seed):
    station = mapped(parse_station(generate(40 + 30 * seed, seed)), without_later_keys)
    assert station.digest == released_digest(station)


@pytest.mark.parametrize("name", ["drain", "gretz-armainvilliers", "liverpool-st"])
def test_an_imported_station_has_its_released_digest(name):
    station = mapped(import_ts2(outside(f"data/ts2/{name}.json")).station, without_later_keys)
    assert station.digest == released_digest(station)


@pytest.fixture(scope="module")
def station():
    """It has one of every class."""
    junction, listing = (
        load_station(STORED / f"stations/{n}.yaml") for n in ("junction", "imported")
    )
    return replace(junction, listed_routes=listing.listed_routes)


def changed(station, kind, change):
    return mapped(station, lambda part: change(part) if type(part).__name__ == kind else part)


def another(value):
    if is_dataclass(value):
        first = fields(value)[0].name
        return replace(value, **{first: another(getattr(value, first))})
    if isinstance(value, dict):
        return dict(list(value.items())[1:]) if value else {"other": "other"}
    if isinstance(value, tuple):
        return value[::-1] if value != value[::-1] else (*value, *(value or ["other"]))
    return f"{value}+" if isinstance(value, str) else (value or 0) + 1


def test_every_field_is_vital_or_a_measure_or_listed_as_drawing_only(station):
    classes, found = {}, {}
    mapped(
        replace(station, labels=(), platforms=()), lambda p: classes.setdefault(type(p), p) and p
    )
    assert {kind.__name__ for kind in classes} >= RELEASED.keys()
    before = (station.digest, full_digest_of(station))
    for kind in classes:
        for name in (one.name for one in fields(kind)):
            other = changed(
                station, kind.__name__, lambda p, n=name: replace(p, **{n: another(getattr(p, n))})
            )
            seen = (other.digest != before[0], full_digest_of(other) != before[1])
            found.setdefault(seen, set()).add((kind.__name__, name))

    def listed(table):
        return {(kind, name) for kind, names in table.items() for name in names.split()}

    assert found.keys() == {(True, True), (False, True), (False, False)}
    assert found[False, True] == listed(digest.MEASURES)
    assert found[False, False] == listed(digest.DRAWING_ONLY)


@pytest.mark.parametrize("kind", RELEASED)
def test_a_later_field_counts_only_where_it_is_stated(station, kind):
    more = [("key", object, None), ("table", dict, field(default_factory=dict))]
    inner = make_dataclass("Inner", [("metres", float), ("clear", bool, False)], frozen=True)

    new = make_dataclass(kind, more, bases=(getattr(plan, kind),), frozen=True, eq=False)

    def having(**values):
        def later(part):
            return new(**{one.name: getattr(part, one.name) for one in fields(part)}, **values)

        return digest_of(changed(station, kind, later))

    assert having() == having(table={}) == station.digest
    keys = (False, (), 2.5, Overlap(("A",)), inner(1.0), inner(1.0, clear=True), frozenset("ab"))
    stated = [*(having(key=key) for key in keys), having(table={"1": Position.REVERSE})]
    assert len({station.digest, *stated}) == len(stated) + 1


def test_a_time_that_is_no_longer_given_a_default_keeps_the_digest(station):
    stated, unstated = (
        replace(station, timings=replace(station.timings, overlap_s=time)) for time in (60.0, None)
    )
    assert stated.digest == unstated.digest
    assert full_digest_of(stated) != full_digest_of(unstated)


def test_a_value_with_no_stable_spelling_is_refused(station):
    with pytest.raises(TypeError, match="no spelling"):
        digest_of(replace(station, single_lines=(object(),)))
