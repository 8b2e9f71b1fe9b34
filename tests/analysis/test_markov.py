"""Markov chains against closed forms and exact fractions, however small the probability."""

import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis import bundled, figures
from interlocking.analysis.markov import (
    Chain,
    Sweep,
    Transition,
    draw,
    read_chain,
    solve,
    with_parameters,
)
from interlocking.errors import InputError
from tests.cli.in_process import cli_fixture  # noqa: F401

MODELS = {name: read_chain(path) for name, path in bundled.examples("markov").items()}
RATES = st.floats(-12, 3).map(lambda power: 10.0**power)
TIMES = st.floats(-3, 9).map(lambda power: 10.0**power)
FEW = settings(max_examples=30)


def near(value, digits=11):
    """Relative alone: pytest's usual absolute margin would pass any tiny probability."""
    return pytest.approx(value, rel=10.0**-digits, abs=0)


def solved(name, **parameters):
    return solve(with_parameters(replace(MODELS[name], sweep=None, times=()), parameters))


def chain_of(rates, **more):
    states = sorted({state for pair in rates for state in pair})
    steps = [Transition(str(a), str(b), rate) for (a, b), rate in rates.items()]
    return Chain(list(map(str, states)), steps, **more)


def exactly(rows):
    """Solves linear equations in fractions. Each row ends with its right-hand side."""
    rows = [list(map(Fraction, row)) for row in rows]
    for at in range(len(rows)):
        rows[at:] = sorted(rows[at:], key=lambda row: not row[at])
        pivot = [value / rows[at][at] for value in rows[at]]
        rows = [[a - row[at] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[at] = pivot
    return [float(row[-1]) for row in rows]


def test_the_duplicated_system_has_its_reference_value(cli):
    found = json.loads(cli("analyse markov duplicated --json")[1])
    assert found["steady"]["dangerous"] == near(2.222133e-12, 6)
    assert found["groups"]["safe availability"]["steady"] == near(1 - 2.222133e-12, 15)
    assert [point["value"] for point in found["sweep"]["points"]] == [1, 20, 60, 600, 3600, 86400]
    assert "2.222133e-12" in cli("analyse markov duplicated")[1]


@FEW
@given(RATES, RATES, RATES)
def test_the_bundled_chains_follow_their_closed_forms(λ, μ, u):
    danger = 2 * λ**2 / (2 * λ**2 + 3 * λ * μ + 2 * λ * u + μ * u)
    found = solved("duplicated", λ=λ, μ=μ, u=u).groups["danger"]
    assert (found.steady, found.frequency) == (near(danger), near(danger * μ))

    unrepaired = solved("duplicated-no-repair", λ=λ, u=u)
    assert unrepaired.steady["dangerous"] == near(λ / (λ + u))
    assert unrepaired.groups["danger"].ever == near(λ / (λ + u))
    assert unrepaired.groups["danger"].mean_time == math.inf
    assert unrepaired.mean_time_to_absorption == near(1 / (2 * λ) + 1 / (λ + u))

    one, two = (solved("repairable-pair", λ=λ, μ=μ, crews=crews).groups for crews in (1, 2))
    up = μ**2 + 2 * λ * μ
    assert one["available"].steady == near(up / (up + 2 * λ**2))
    assert two["available"].steady == near(up / (λ + μ) ** 2)
    assert two["outage"].steady == near(λ**2 / (λ + μ) ** 2)
    assert one["outage"].mean_time == near((3 * λ + μ) / (2 * λ**2))


@FEW
@given(st.lists(RATES, min_size=7, max_size=7))
def test_the_time_to_an_accident_is_that_of_the_exact_equations(rates):
    λ1, λ2, λ3, λ4, λ5, μ1, μ2 = map(Fraction, rates)
    mean, *_ = exactly(
        [
            [λ1 + λ2, -λ1, -λ2, 0, 1],
            [-μ1, μ1 + λ3, -λ3, 0, 1],
            [0, -μ2, μ2 + λ4, -λ4, 1],
            [0, 0, 0, λ5, 1],
        ]
    )
    names = ("λ1", "λ2", "λ3", "λ4", "λ5", "μ1", "μ2")
    found = solved("operating-states", **dict(zip(names, rates, strict=True)))
    assert (found.absorbing, found.mean_time_to_absorption) == (["accident"], near(mean))


@pytest.mark.parametrize(
    ("sudden", "shares"), [(0.01, [0.85179, 0.12947, 0.01874]), (0, [0.85470, 0.13675, 0.00855])]
)
def test_the_discrete_chain_has_its_reference_values(sudden, shares):
    found = solved("three-states", sudden=sudden)
    assert [round(share, 5) for share in found.steady.values()] == shares


@FEW
@given(st.dictionaries(st.sampled_from(list(permutations(range(5), 2))), RATES), RATES)
def test_the_long_run_of_any_chain_is_that_of_exact_fractions(rates, ring):
    rates = {(state, (state + 1) % 5): ring for state in range(5)} | rates
    balance = [[Fraction(rates.get((a, b), 0)) for a in range(5)] + [0] for b in range(5)]
    for state in range(5):
        balance[state][state] = -sum(row[state] for row in balance)
    assert list(solve(chain_of(rates)).steady.values()) == near(exactly([*balance[1:], [1] * 6]))


@FEW
@given(RATES, RATES, TIMES)
def test_a_repaired_unit_follows_its_closed_form_in_time(λ, μ, time):
    found = solve(chain_of({(0, 1): λ, (1, 0): μ}, times=[0, time], groups={"down": ["1"]}))
    assert found.transient["1"] == [0, near(-λ / (λ + μ) * math.expm1(-(λ + μ) * time))]
    assert found.groups["down"].reached == [0, near(-math.expm1(-λ * time))]


@FEW
@given(st.floats(-12, 1).map(lambda power: 10.0**power), RATES)
def test_a_row_of_failures_follows_poisson_down_to_the_least_term(mean, λ):
    found = solve(chain_of({(n, n + 1): λ for n in range(9)}, times=[mean / λ]))
    poisson = [math.exp(-mean) * mean**n / math.factorial(n) for n in range(9)]
    assert [found.transient[str(n)][0] for n in range(9)] == near(poisson)


@FEW
@given(st.floats(-12, -1).map(lambda power: 10.0**power), st.integers(1, 10**9))
def test_a_discrete_failure_follows_the_geometric_law(chance, steps):
    found = solve(chain_of({(0, 1): chance}, times=[steps], discrete=True))
    assert found.transient["1"] == [near(-math.expm1(steps * math.log1p(-chance)))]
    assert found.mean_time_to_absorption == near(1 / chance)


def test_a_long_chain_keeps_a_probability_of_1e_minus_240():
    rates = {(n, n + 1): 1e-6 for n in range(40)} | {(n + 1, n): 1 for n in range(40)}
    weights = list(accumulate([1e-6] * 40, lambda a, b: a * b, initial=1))
    assert solve(chain_of(rates)).steady["40"] == near(weights[-1] / sum(weights))


def test_with_two_ways_to_end_the_long_run_depends_on_the_start():
    rates = {(0, 1): 1, (0, 2): 3, (2, 3): 1, (3, 2): 2}
    found = solve(chain_of(rates, start={"0": "80 %", "1": 0.2}))
    assert found.classes == [["1"], ["2", "3"]]
    assert list(found.steady.values()) == near([0, 0.4, 0.4, 0.2])
    assert found.mean_time_to_absorption == math.inf


@pytest.mark.parametrize(
    ("rate", "value"),
    [("2λ", 2e-20), ("1 - exp(-λ * t)", 3e-20), ("t² / (2 * t)", 1.5), ("0,5·t", 1.5), ("µ", 7)],
)
def test_a_rate_is_any_arithmetic_on_the_parameters(rate, value):
    chain = chain_of({(0, 1): rate}, parameters={"λ": "1e-20", "μ": "2t + 1", "t": 3})
    assert solve(chain).mean_time_to_absorption == near(1 / value)


def test_options_change_parameters_times_and_the_sweep(cli):
    options = "--set crews=2 --time 0,5 --sweep λ=1e-6..1e-2 --json"
    found = json.loads(cli(f"analyse markov repairable-pair {options}")[1])
    assert found["times"] == [0.5] and len(found["sweep"]["points"]) == 9
    for point in found["sweep"]["points"]:
        λ = point["value"]
        assert point["steady"]["both down"] == near((λ / (λ + 0.125)) ** 2)


PAIR = """\
parameters:
  λ: 1e-3
states: [up, down]
transitions:
  - {from: up, to: down, rate: λ}
"""
ROWS = "time: discrete\nrows:\n  up: [0.9, 0.1]\n  down: [0.5, 0.5]\n"


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (PAIR.replace("1e-3", "-1e-3"), ":5: the rate 'λ' is -0.001, which is negative"),
        (PAIR.replace("rate: λ", "rate: 2 * mu"), ":5: 'mu' is not a parameter"),
        (PAIR.replace("to: down", "to: dwon"), ":5: 'dwon' is not a state. Did you mean 'down'?"),
        (PAIR.replace("to: down", "to: up"), ":5: a rate leads from 'up' to itself"),
        (PAIR.replace("1e-3", "2λ"), ":2: parameters are defined by each other"),
        (PAIR.replace("1e-3", '"1 / 8,760"'), ":2: '8,760' can be read in two ways"),
        (PAIR.replace("1e-3", "1 / 0"), ":2: '1 / 0' divides by zero"),
        (PAIR.replace("1e-3", "9^9^9^9"), ":2: '9^9^9^9' has no finite value"),
        (PAIR.replace("1e-3", "print('x')"), 'has "\'" out of place'),
        (PAIR.replace("1e-3", "(" * 30 + "1" + ")" * 30), ":2: the expression is nested over"),
        (PAIR.replace("rate: λ", "rate: 1 / 2λ"), ":5: '1 / 2λ' can be read in two ways"),
        (PAIR + "start: {up: 0.5}", ":6: the probabilities at the start add up to 0.5"),
        (PAIR + "groups:\n  bad: [out]", ":7: 'out' is not a state"),
        (PAIR + "times: [-1]", ":6: the time -1 is out of range"),
        (PAIR + "sweep: {parameter: μ, values: [1]}", ":6: 'μ' is not a parameter"),
        (PAIR + "sweep: {parameter: λ, values: [-1]}", ":5: where the sweep has λ = -1, the rate"),
        (ROWS.replace("0.9", "1.2"), ":3: the probability '1.2' is 1.2, which is above 1"),
        (ROWS.replace("0.5]", "0.4]"), ":4: the probabilities from 'down' add up to 0.9"),
        (ROWS.replace(", 0.1", ""), ":3: row 'up' has 1 entries, for 2 states"),
        (ROWS + "times: [1.5]", ":5: 1.5 is no number of steps"),
    ],
    ids=lambda value: value if value.startswith(":") else "",
)
def test_a_bad_chain_is_refused_with_its_line(tmp_path, text, told):
    (path := tmp_path / "chain.yaml").write_text(text, "utf-8")
    with pytest.raises(InputError) as refusal:
        solve(read_chain(path))
    assert told in str(refusal.value) and str(path) in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "told"),
    [("--set period=1", "Did you mean 'period_s'?"), ("--sweep λ=1", "NAME=FROM..TO")],
)
def test_bad_options_are_refused(cli, options, told):
    status, out, error = cli(f"analyse markov duplicated {options}")
    assert (status, out) == (2, "") and told in error


def test_a_chain_past_the_limits_is_refused_before_any_work():
    with pytest.raises(InputError, match="states: 301 is over the limit of 300"):
        solve(chain_of({(n, n + 1): 1 for n in range(300)}))
    long = chain_of({(n, n + 1): "λ" for n in range(299)}, parameters={"λ": 1}, times=[1])
    with pytest.raises(InputError, match="would take over a minute"):
        solve(replace(long, sweep=Sweep("λ", range(1, 200))))


def test_the_figure_of_an_absorbed_chain_gives_the_last_time_asked_for():
    chain = MODELS["operating-states"]
    solution = solve(chain)
    text = figures.svg_text(draw(chain, solution))
    assert "after 175,200 hours" in text and "Mean time to absorption" in text
    assert figures.power_of_ten(solution.transient["accident"][-1]) in text
