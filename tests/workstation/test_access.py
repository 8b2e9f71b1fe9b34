import pytest

from simulator.workstation.access import (
    Allowance,
    bearer,
    is_own_origin,
    role_of,
)


@pytest.mark.parametrize(
    ("header", "role"),
    [
        ("Bearer one", "dispatcher"),
        ("bearer  one ", "dispatcher"),
        ("Bearer ключ".encode().decode("latin-1"), "instructor"),
        ("Bearer on", None),
        ("Bearer one1", None),
        ("Basic one", None),
        ("one", None),
        ("Bearer ", None),
        ("", None),
    ],
)
def test_a_header_gives_a_role_only_with_the_whole_token(header, role):
    tokens = {"dispatcher": "one", "technician": "", "instructor": "ключ"}
    assert role_of(bearer(header), tokens) == role


@pytest.mark.parametrize(
    ("origin", "own"),
    [
        ("http://127.0.0.1:80", True),
        ("http://127.0.0.1:8000", False),
        ("null", False),
        ("http://[", False),
    ],
)
def test_only_the_panels_origin_is_its_own(origin, own):
    assert is_own_origin({"host": "127.0.0.1:80", "origin": origin}) is own


def test_the_allowance_runs_out_and_refills_up_to_its_burst():
    now_s = 0
    allowance = Allowance(300, 100, lambda: now_s)

    def granted():
        return sum(allowance.spend() for _ in range(1000))

    assert granted() == 300
    now_s += 1
    assert granted() == 100
    now_s += 3600
    assert granted() == 300
