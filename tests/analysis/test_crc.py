"""Undetected errors of a CRC: reference values, brute force and the Monte Carlo check."""

import json
import math
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.analysis import figures
from interlocking.analysis.crc import Code, draw, monte_carlo, parse_polynomial
from interlocking.errors import InputError
from tests.cli.in_process import cli_fixture  # noqa: F401

TELEGRAM = Code(0x185, 48)


def near(value, digits):
    return pytest.approx(value, rel=10.0**-digits, abs=0)


def by_brute_force(code):
    """An error passes if it is a multiple of the polynomial."""
    words = [0]
    for shift in range(code.bits - code.degree):
        words += [word ^ code.poly << shift for word in words]
    return Counter(word.bit_count() for word in words[1:])


@st.composite
def codes(draw):
    degree = draw(st.integers(3, 16))
    poly = 1 << degree | draw(st.integers(0, (1 << degree) - 1))
    return Code(poly, degree + draw(st.integers(1, 11)))


def test_the_telegrams_crc_has_its_reference_counts():
    counts = TELEGRAM.undetected
    assert TELEGRAM.distance == 4
    assert [counts[weight] for weight in (4, 6, 8, 44, 46)] == [1534, 96026, 2947009, 1516, 10]
    assert list(counts) == list(range(4, 47, 2))
    assert [TELEGRAM.share(w) for w in range(4, 45, 2)] == [pytest.approx(0.0078, abs=1e-4)] * 21


def test_the_telegrams_crc_has_its_reference_residuals(cli):
    noise = json.loads(cli("analyse crc --poly 0x185 --bits 48 --json")[1])
    assert (noise["distance"], noise["undetected"]["4"]) == (4, 1534)
    assert (noise["residual"], noise["residual_pair"]) == (near(3.90625e-3, 9), near(1.526e-5, 3))
    poor = json.loads(cli("analyse crc --poly 0x185 --bits 48 --ber 0,001 --json")[1])
    bundled = json.loads(cli("analyse crc telegram --json")[1])
    assert poor["residual"] == bundled["residual"] == near(1.46803e-9, 5)
    assert bundled["undetected_per_h"] == near(36_000 * 1.46803e-9, 5)


@settings(max_examples=60)
@given(codes(), st.sampled_from([0, 1e-12, 1e-4, 0.3, 0.5, 1]))
def test_counts_and_residual_are_those_of_brute_force(code, ber):
    counts, p = by_brute_force(code), Fraction(ber)
    assert code.undetected == counts
    assert code.distance == min(counts)
    exact = sum(count * p**w * (1 - p) ** (code.bits - w) for w, count in counts.items())
    assert code.residual(ber) == near(float(exact), 13)


def test_the_longest_telegram_is_counted_exactly():
    code = Code(0x11021, 1024)
    assert sum(code.undetected.values()) == 2 ** (1024 - 16) - 1
    assert code.distance == 4
    # x^3 + x + 1 has period 7, so two errors pass when they are a multiple of 7 apart.
    assert Code(0b1011, 1024).undetected[2] == sum(1024 - gap for gap in range(7, 1024, 7))


def test_the_worst_bit_error_rate_need_not_be_a_half():
    code = Code(0x1021, 64)
    ber, residual = code.worst()
    assert ber < 0.4 and residual > 2**-12
    assert residual >= max(code.residual(step / 500) for step in range(251)) * (1 - 1e-9)


def test_the_monte_carlo_bounds_hold_the_right_residual_and_not_a_wrong_one():
    estimate = monte_carlo(TELEGRAM, 0.05, 100_000, seed=1)
    assert estimate == monte_carlo(TELEGRAM, 0.05, 100_000, seed=1)
    assert estimate.low < TELEGRAM.residual(0.05) < estimate.high
    assert estimate.high < Code(0x101, 48).residual(0.05)
    assert monte_carlo(TELEGRAM, 0, 100) == (100, 0, 0, near(1 - 0.025 ** (1 / 100), 9))
    assert "Monte Carlo" in figures.svg_text(draw(TELEGRAM, 0.05, estimate))


@pytest.mark.parametrize(
    "text", ["0x185", "0X185", "389", "0b110000101", "x^8 + x^7 + x^2 + 1", "1+x²+x⁷+x⁸"]
)
def test_a_polynomial_is_read_in_every_usual_form(text):
    assert parse_polynomial(text) == 0x185


def test_a_missing_top_term_is_pointed_out_and_can_be_supplied(cli):
    assert "add --degree 8" in cli("analyse crc --poly 0x85 --bits 48")[1]
    status, out, _ = cli("analyse crc --poly 0x85 --degree 8 --bits 48")
    assert status == 0 and "0x185" in out and "--degree" not in out
    assert f"{math.comb(48, 4) * TELEGRAM.share(4):,.0f}" in out


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ("--poly 0x185", "--bits is missing"),
        ("--poly 0x7 --bits 48", "degree from 3 to 16"),
        ("--poly 0x104C11DB7 --bits 48", "degree from 3 to 16"),
        ("--poly x^8+x^8+1 --bits 48", "not a polynomial"),
        ("--poly 0x185 --bits 8", "9 to 1,024 bits"),
        ("--poly 0x185 --bits 1025", "9 to 1,024 bits"),
        ("--poly 0x185 --degree 7 --bits 48", "cannot have degree 7"),
        ("telegram --ber 1.5", "not a probability"),
        ("telegram --ber nan", "--ber: 'nan' is not a number"),
        ("telegram --trials 1000000000000", "from 1 to 104,166,666"),
    ],
)
def test_bad_options_are_refused(cli, options, told):
    status, out, error = cli(f"analyse crc {options}")
    assert (status, out) == (2, "") and told in error


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("bits: 48\npoly: 0x185\nber: 2", "link.yaml:3: under 'ber', 2 is above 1"),
        ("bits: 48\npoly: x^8+y", "link.yaml:2: 'x^8+y' is not a polynomial"),
        ("poly: 0x185\nbits: 6", "link.yaml:2: a telegram with this CRC must have 9 to"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(cli, tmp_path, text, told):
    (tmp_path / "link.yaml").write_text(text)
    status, _, error = cli("analyse crc link.yaml")
    assert status == 2 and told in error


def test_the_functions_refuse_what_the_command_does():
    with pytest.raises(InputError, match="not a probability"):
        TELEGRAM.residual(math.nan)
    with pytest.raises(InputError, match="seed"):
        monte_carlo(TELEGRAM, 0.5, 10, seed=-1)
