import re

import pytest

from interlocking.station.loader import parse_station
from tests.station.plans import (
    CROSSOVER,
    DIAMOND,
    LOOP,
    SIDING,
    TWO_CROSSOVERS,
    chain_of_loops,
    edited,
    problems_of,
)

SPUR = "  - {section: Z, ends: [d, z], length: 9}\npoints:"
TRACK_M = "  - {section: M, ends: [b, d], length: 600}\n"
POINTS_1 = "  - {name: 1, section: 1S, toe: a, normal: b, reverse: c}\n"
END = "east: line}\n"


def after(text):
    return END, END + text


# Each slip in LOOP gives one error, on that line and with those words, and no other.
SLIPS = [
    ("length: 600", "lenght: 600", 6, "unknown key 'lenght'. Did you mean 'length'"),
    ("section: M", "secton: M", 6, "Did you mean 'section'"),
    ("signals:", "signls:", 12, "Did you mean 'signals'"),
    ("points:", "switches:", 9, "unknown key 'switches'.*points"),
    ("toe: a", "heel: a", 10, "'toe', which is missing"),
    ("toe: a", "toe:a", 10, "Put a space after 'toe:'"),
    ("length: 900", "length: 1,200", 5, "A comma ends a value"),
    ("code: 7", "code: 7\nCode: 8", 4, "'Code' is repeated; it is first on line 3"),
    ("  - {name: GL", "signals:\n  - {name: GL", 18, "'signals' is repeated"),
    ("east: line", "east: line, east: buffer", 19, "'east' is repeated"),
    ("code: 7", "code: 65536", 3, "1 to 65535"),
    ("format: 1", "format: one", 1, "Write 1"),
    ("length: 600", "length: 600 m", 6, "cannot be '600 m'.*metres"),
    ("length: 600", "length: 0", 6, "above 0"),
    ("length: 600", "length: nan", 6, "cannot be 'nan'"),
    (", length: 600", "", 6, "section M: 'length' is missing"),
    (" toe: a,", "", 10, "points 1: 'toe' is missing"),
    ("section: 1S, ", "", 10, "'section' is missing"),
    ("[b, d]", "[b, d, x]", 6, "two joints"),
    (TRACK_M, "  - M\n", 6, "cannot be 'M'"),
    ("{west: line, east: line}", "[west, east]", 19, "wrong form.*mapping"),
    ("name: H,", "name: H, kind: shunting,", 13, "Did you mean 'shunt'"),
    ("name: H,", "name: H, call_on: perhaps,", 13, "true or false"),
    ("name: H,", 'name: "H\\e[2J",', 13, r"control or invisible character \(U\+001B"),
    ("name: H,", "name: H\u202e,", 13, r"U\+202E"),
    ("name: H,", f"name: {'H' * 65},", 13, "limit of 64"),
    ("west: line", "west: lnie", 19, "Did you mean 'line'"),
    ("points:", SPUR, 9, "'d' has 3 pieces.*line 6.*line 9.*line 12"),
    ("[c, e]", "[b, e]", 7, "'b' has 3 pieces.*'c' \\(line 10"),
    ("[b, d]", "[b, dd]", 6, "'dd' has only one piece.*Did you mean 'd'"),
    ("toe: a", "toe: а", 10, "Did you mean 'a'.*Its a is Latin; this а is Cyrillic"),
    ("[b, d]", "[b, b]", 6, "joins itself"),
    (TRACK_M, TRACK_M * 2, 7, "repeats the piece on line 6"),
    (POINTS_1, POINTS_1 * 2, 11, "repeats the piece on line 10"),
    (", east: line", "", 8, "'east' has only one piece.*'ends'"),
    ("west: line", "wets: line", 19, "'wets' is not a joint.*Did you mean 'west'"),
    ("west: line", "a: line", 19, "'a' is under 'ends' but joins"),
    ("section: E", "section: W", 8, "'W' is in 2 separate parts: lines 5, 8"),
    ("section: 1S", "section: 1SS", 13, "unknown section '1S' .*line 17, 18.*'1SS'"),
    ("d, into: 2S", "d, into: Q", 15, "unknown section 'Q'.*M or 2S"),
    ("d, into: 2S", "d, into: W", 15, "does not touch 'd'.*M or 2S"),
    ("d, into: 2S", "d, into: М", 15, "Its M is Latin; this М is Cyrillic"),
    ("at: d", "at: dd", 15, "unknown joint 'dd'. Did you mean 'd'"),
    ("section: W", "section: 1S", 13, "inside section '1S'"),
    ("name: HL", "name: HM", 16, "'HM' is repeated from line 15"),
    ("name: 2", "name: 1", 11, "points name '1' is repeated"),
    ("at: e", "at: d", 16, "HL and signal HM .line 15. both stand"),
    ("name: G,", "name: east,", 14, "a signal and an end"),
    ("name: 1,", "name: 1, paired: 1,", 10, "with themselves"),
    ("name: 1,", "name: 1, paired: 22,", 10, "unknown paired points '22'. Did you mean '2'"),
    ("name: H,", "name: H, kind: shunt, call_on: true,", 13, "'call_on' is for main signals"),
    ("name: H,", "name: H, kind: shunt, automatic: true,", 13, "'automatic' is for main"),
    ("name: H,", "name: H, automatic: true,", 13, "has 2 train routes: H-HL, H-HM"),
    (*after("diagram: {wst: [0, 0]}"), 20, "Did you mean 'west'"),
    (*after("diagram: {a: [0]}"), 20, "two numbers"),
    (*after("timings: {settle: 0}"), 20, "from 0.1 to 120"),
    (*after("timings: {throw: 12}"), 20, "'throw_limit' .12 s. is too short"),
    (*after("timings: {cancel_shunt: 5}"), 20, "too short for 'cancel_short'"),
    (*after("routes: [{entry: HH, exit: HM}]"), 20, "unknown entry signal 'HH'"),
    (*after("routes: [{entry: HM, exit: eats}]"), 20, "Did you mean 'east'"),
    (*after("routes: [{entry: H, exit: HM, points: {9: normal}}]"), 20, "unknown points '9'"),
    (*after("routes: [{entry: H, exit: HM, points: {1: revers}}]"), 20, "mean 'reverse'"),
    (*after("routes: [{entry: H, exit: east}]"), 20, "no route leads.*can end at: HL, HM"),
    (*after("routes: [{entry: H, exit: HM, kind: shunt}]"), 20, "There is a train route"),
    (*after("routes: [{entry: H, exit: HM, points: {1: reverse}}]"), 20, "has {1: normal}"),
]


@pytest.mark.parametrize(("old", "new", "line", "words"), SLIPS, ids=[slip[3] for slip in SLIPS])
def test_one_slip_gives_one_error(old, new, line, words):
    problems = problems_of(parse_station, edited(LOOP, (old, new)))
    assert [problem.line for problem in problems] == [line], problems
    assert re.search(words, str(problems[0]))
    assert problems[0].mend


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (edited(LOOP, ("name: 1,", "name: a,"), after("diagram: {a: [0, 0]}")), "joint or the"),
        (edited(LOOP, ("name: 2", "name: 1"), after("diagram: {2: [0, 0]}")), "is repeated"),
        (
            edited(TWO_CROSSOVERS, ("name: 1,", "name: 1, paired: 2,"), ("3,", "3, paired: 2,")),
            "2 is already paired with 1",
        ),
        (
            CROSSOVER + "routes: [{entry: U, exit: ue, points: {1: normal, 2: reverse}}]",
            "are a pair",
        ),
        (SIDING + "routes: [{entry: M1, exit: east, kind: train}]", "starts no train route"),
        (DIAMOND.replace("into: X", "into: X, automatic: true"), "D-de conflicts with .* U-ue"),
        (edited(DIAMOND, ("into: X", "into: X, automatic: true")) + "routes: []", "no train route"),
        (edited(DIAMOND, ("[d1, d2]]", "[d1, u1]]")), "joins itself"),
    ],
    ids=lambda value: value[-25:],
)
def test_one_error_in_other_plans(text, words):
    [problem] = problems_of(parse_station, text)
    assert re.search(words, str(problem))


def test_every_error_comes_at_once_in_the_order_of_the_file():
    text = edited(
        LOOP,
        ("length: 600", "lenght: 600"),
        ("points:", SPUR),
        ("f, into: 2S", "f, into: 9S"),
        ("name: GL", "name: GM"),
        after("routes: [{entry: GL, exit: west}]\ndiagram: {z: [0, 0]}"),
    )
    problems = problems_of(parse_station, text)
    assert [problem.line for problem in problems] == [6, 9, 15, 19]
    assert all(problem.mend for problem in problems)


def test_routes_are_checked_in_spite_of_errors_that_do_not_touch_them():
    routes = "routes:\n  - {entry: H, exit: G}\n  - {entry: Q, exit: G}\n  - {entry: G, exit: H}"
    text = edited(LOOP, ("length: 600", "length: far"), after(routes))
    assert [problem.line for problem in problems_of(parse_station, text)] == [6, 21, 22, 23]


def test_a_block_style_error_has_the_line_of_its_key():
    block = "name: H\n    at: a\n    into: Q"
    [problem] = problems_of(parse_station, edited(LOOP, ("{name: H, at: a, into: 1S}", block)))
    assert problem.line == 15


def test_a_signal_may_stand_at_an_end_of_the_plan():
    assert parse_station(chain_of_loops(1)).signals["H"].at == "j0"
