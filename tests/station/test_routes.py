import pytest

from interlocking.station import routes
from interlocking.station.plan import Position
from tests.station.plans import (
    BALLOON,
    CROSSOVER,
    DIAMOND,
    LOOP,
    SCISSORS,
    SIDING,
    TWO_CROSSOVERS,
    chain_of_loops,
    edited,
    problems_of,
    table_of,
)

N, R = Position.NORMAL, Position.REVERSE


def paths(text):
    return {name: (" ".join(r.sections), r.points) for name, r in table_of(text).routes.items()}


def test_train_routes_run_to_the_next_main_signal_or_an_end():
    assert paths(LOOP) == {
        "H-HM": ("1S M", {"1": N}),
        "H-HL": ("1S L", {"1": R}),
        "G-GM": ("2S M", {"2": N}),
        "G-GL": ("2S L", {"2": R}),
        "HM-east": ("2S E", {"2": N}),
        "HL-east": ("2S E", {"2": R}),
        "GM-west": ("1S W", {"1": N}),
        "GL-west": ("1S W", {"1": R}),
    }


def test_trains_pass_shunt_signals_and_shunts_keep_off_the_line():
    assert paths(SIDING) == {
        "H-east": ("P 1S E", {"1": N}),
        "H-yard": ("P 1S 3S Y", {"1": R, "3": R}),
        "M1-yard/shunt": ("1S 3S Y", {"1": R, "3": R}),
        "M3-sand/shunt": ("3S", {"3": N}),
        "M3-H/shunt": ("3S 1S P", {"3": R, "1": R}),
    }
    assert [key.name for key in table_of(SIDING).keys if key.at_limit] == ["M3-H/shunt"]


def test_the_limit_of_shunt_is_the_last_opposing_main_signal():
    found = paths(SIDING + "  - {name: OUTER, at: west, into: W}\n")
    assert found["M3-OUTER/shunt"][0] == "3S 1S P W"
    assert "M3-H/shunt" not in found


def test_a_shunt_from_a_main_signal_ends_at_a_signal_of_any_kind():
    found = paths(edited(SIDING, ("into: P", "into: P, shunt: true")))
    assert [name for name in found if name.startswith("H-")] == ["H-east", "H-yard", "H-M1/shunt"]


def test_each_path_is_a_route_and_the_default_has_fewest_points_reverse():
    assert paths(TWO_CROSSOVERS) == {
        "U-ue": ("1S 3S UE", {"1": N, "3": N}),
        "U-ue/2": ("1S 2S 4S 3S UE", {"1": R, "2": R, "4": R, "3": R}),
        "U-de": ("1S 2S 4S DE", {"1": R, "2": R, "4": N}),
    }
    choices = {key.name: key.choices for key in table_of(TWO_CROSSOVERS).keys}
    assert choices == {"U-ue": (("1", N),), "U-ue/2": (("1", R),), "U-de": ()}


@pytest.mark.parametrize(
    ("kind", "exit", "via", "found"),
    [
        ("train", "ue", [], "U-ue"),
        ("train", "ue", ["2"], "U-ue/2"),
        ("train", "ue", ["1", "3"], "U-ue/2"),
        ("train", "de", ["3"], None),
        ("train", "uw", [], None),
        ("shunt", "ue", [], None),
    ],
)
def test_find(kind, exit, via, found):
    assert table_of(TWO_CROSSOVERS).find(kind, "U", exit, via) == found


def test_a_path_that_splits_a_pair_is_no_route():
    assert list(paths(edited(TWO_CROSSOVERS, ("name: 1,", "name: 1, paired: 4,")))) == [
        "U-ue",
        "U-ue/2",
    ]


def test_a_path_that_returns_to_a_section_is_no_route():
    assert list(paths(TWO_CROSSOVERS.replace("3S", "1S"))) == ["U-de", "U-ue"]


def test_a_path_uses_no_piece_twice():
    assert paths(BALLOON) == {}
    assert paths(BALLOON + "  - {name: T, at: m, into: C}\n") == {
        "H-T": ("1S B", {"1": N}),
        "T-west": ("C 1S W", {"1": R}),
    }


def test_a_ring_needs_two_signals():
    ring = (
        "name: Ring\ncode: 1\ntracks:\n  - {section: A, ends: [a, b], length: 9}\n"
        "  - {section: B, ends: [a, b], length: 9}\nsignals:\n  - {name: S, at: a, into: A}\n"
    )
    assert paths(ring) == {}
    assert list(paths(ring + "  - {name: T, at: b, into: B}\n")) == ["S-T", "T-S"]


@pytest.mark.parametrize(
    ("points", "sections"), [("{}", "1S 3S UE"), ("{4: reverse}", "1S 2S 4S 3S UE")]
)
def test_only_listed_routes_exist(points, sections):
    found = paths(f"{TWO_CROSSOVERS}routes: [{{entry: U, exit: ue, points: {points}}}]")
    assert {name: path[0] for name, path in found.items()} == {"U-ue": sections}


@pytest.mark.parametrize(
    ("text", "route", "rivals"),
    [
        (LOOP, "H-HM", {"H-HL", "G-GM", "GM-west", "GL-west"}),
        (CROSSOVER, "U-ue", {"U-de", "D-uw"}),
        (DIAMOND, "U-ue", {"D-de"}),
        (SCISSORS, "U-ue", {"U-de", "D-ue"}),
        # M3-sand lies as H-east's flank needs it, and shares no section with it.
        (SIDING, "H-east", {"H-yard", "M1-yard/shunt", "M3-H/shunt"}),
        # With 1 and 2 as one drive, routes that share no section can still conflict.
        (
            edited(LOOP, ("name: 1,", "name: 1, paired: 2,")),
            "GM-west",
            {"H-HM", "H-HL", "GL-west", "G-GL", "HL-east"},
        ),
    ],
    ids=["loop", "crossover", "diamond", "scissors", "siding", "pair"],
)
def test_conflicts(text, route, rivals):
    rows = table_of(text).routes
    assert set(rows[route].conflicts) == rivals
    assert all(name in rows[rival].conflicts for name in rows for rival in rows[name].conflicts)


@pytest.mark.parametrize(
    ("limit", "cause"), [("MAX_ROUTES", "over 50 routes"), ("MAX_SEARCH_STEPS", "too many paths")]
)
def test_a_plan_with_too_many_paths_is_refused(monkeypatch, limit, cause):
    monkeypatch.setattr(routes, limit, 50)
    assert len(table_of(chain_of_loops(3)).routes) == 8
    assert cause in problems_of(table_of, chain_of_loops(40))[0].cause
