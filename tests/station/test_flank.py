from interlocking.station.plan import Position
from tests.station.plans import (
    BALLOON,
    CROSSOVER,
    DIAMOND,
    LOOP,
    SCISSORS,
    SIDING,
    edited,
    table_of,
)

N, R = Position.NORMAL, Position.REVERSE


def flank(text, name):
    """The held points with what they protect, and the open flanks."""
    table = table_of(text)
    route = table.routes[name]
    held = {points: (lie, *route.protects[points]) for points, lie in route.flank.items()}
    return held, set(table.open_flanks.get(name, ()))


def test_a_signal_that_faces_the_route_protects_it():
    assert flank(LOOP, "H-HM") == ({}, set())


def test_without_it_the_search_goes_on_past_signals_that_face_away():
    text = edited(LOOP, ("  - {name: GL, at: c, into: 1S}\n", ""))
    assert flank(text, "H-HM") == ({"2": (N, "1S")}, set())


def test_the_far_end_of_a_crossover_is_held():
    assert flank(CROSSOVER, "U-ue") == ({"2": (N, "1S")}, set())
    assert flank(CROSSOVER, "U-de") == ({}, {("1S", "ue"), ("2S", "dw")})


def test_points_can_be_held_reverse():
    held, _ = flank(
        edited(CROSSOVER, ("d1, reverse: x", "x, reverse: d1"), (", paired: 2", "")), "U-ue"
    )
    assert held == {"2": (R, "1S")}


def test_points_that_the_route_needs_the_other_way_are_passed():
    text = edited(
        CROSSOVER, ("d1, reverse: x", "x, reverse: d1"), ("at: d2, into: 2S", "at: d2, into: DE")
    )
    assert flank(text, "U-ue") == ({}, {("1S", "de")})


def test_scissors_straight_route_holds_the_points_across_the_diamond():
    assert flank(SCISSORS, "U-ue") == ({"4": (N, "1S"), "2": (N, "3S")}, set())


def test_scissors_points_wanted_both_ways_are_not_held():
    # Behind 2 stands signal D; behind 3 there is only the line.
    assert flank(SCISSORS, "U-de") == ({}, {("1S", "ue"), ("X", "ue")})


def test_both_ends_of_a_diamond_s_other_arm_are_searched():
    assert flank(DIAMOND, "U-ue") == ({}, {("X", "de")})


def test_points_met_at_the_toe_are_searched_along_both_legs():
    text = edited(SIDING, ("toe: t, normal: s, reverse: c", "toe: c, normal: s, reverse: t"))
    assert flank(text, "H-east") == ({}, {("1S", "sand")})
    no_signal = edited(text, ("  - {name: M3, at: t, into: 3S, kind: shunt}\n", ""))
    assert flank(no_signal, "H-east") == ({}, {("1S", "sand"), ("1S", "yard")})


def test_trap_points_protect_the_main_line():
    assert flank(SIDING, "H-east") == ({"3": (N, "1S")}, set())


def test_a_stub_in_the_route_s_own_section_is_no_open_flank():
    assert flank(SIDING, "H-yard") == ({}, {("1S", "east")})


def test_shunt_routes_have_no_flank_protection():
    assert flank(SIDING, "M3-H/shunt") == ({}, set())


def test_the_search_ends_on_a_looped_layout():
    assert flank(BALLOON + "  - {name: T, at: m, into: C}\n", "H-T") == ({}, set())
    beside = edited(
        BALLOON,
        ("points:\n", "points:\n  - {name: 2, section: 2S, toe: h, normal: yard, reverse: k}\n"),
        ("[west, a]", "[west, h]"),
        ("toe: a", "toe: k"),
        ("west: line", "west: line, yard: buffer"),
        ("at: a, into: 1S", "at: h, into: 2S"),
    )
    assert flank(beside, "H-yard") == ({}, set())
