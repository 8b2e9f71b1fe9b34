import subprocess
import sys

import pytest

from interlocking.errors import InputError, Problem
from interlocking.station.loader import load_station, parse_station
from simulator.campaign.plan import MAX_BYTES, MAX_EXTRA, Plan, load_plan, parse_families
from simulator.campaign.trial import FAMILIES
from simulator.engine.architecture import Architecture, Channels
from tests.stations import HALT
from tests.support import ROOT

STATION = parse_station(HALT)


@pytest.fixture
def load(tmp_path):
    def load(text, vet=None, encoding="utf-8", **scenarios):
        for name, steps in scenarios.items():
            (tmp_path / f"{name}.scenario").write_text(steps)
        (tmp_path / "plan.yaml").write_bytes(text.encode(encoding))
        return load_plan(tmp_path / "plan.yaml", STATION, vet)

    return load


@pytest.fixture
def errors(load, tmp_path):
    def errors(text, **more):
        with pytest.raises(InputError) as caught:
            load(text, **more)
        return [str(p).removeprefix(str(tmp_path))[1:] for p in caught.value.problems]

    return errors


def test_every_key_is_read(load):
    plan = load(
        """
format: 1
faults: [double, logic]
architecture: 1oo1
self_test: false
seed: 9
timed: 0.5
double: 1
latent_second: 2
common_cause: 0
live: 4
sample: 5
workload: [through.scenario]
extra: ['fault  section "MAIN" false-clear for 1  # a leaf']
""",
        through="set A A1\nwait 5",
    )
    (scenario,) = plan.workload
    assert [step.verb for _, step in scenario.steps] == ["set", "wait"]
    assert plan == Plan(
        *(("logic", "double"), Architecture(Channels.SINGLE, False), 9, 0.5, 1, 2, 0, 4, 5),
        *((scenario,), ("fault section MAIN false-clear for 1",)),
    )


@pytest.mark.parametrize("text", ["format: 1", "faults: all\nsample: all\nworkload:\nextra: []"])
def test_what_is_left_out_has_its_default(load, text):
    assert load(text) == Plan()


def test_a_plan_may_be_typed_and_saved_as_people_do(load):
    text = (
        "Faults: Link, Common Cause\r\nArchitecture: 2OO2_Identical\r\nSelf-Test: Off\r\n"
        "timed: 12,5 %\r\nlatent second: 7.0\r\nextra: FAULT core a halt\r\n"
    )
    assert load(text, encoding="utf-16") == Plan(
        families=("link", "common-cause"),
        architecture=Architecture(Channels.IDENTICAL, False),
        timed=0.125,
        latent_second=7,
        extra=("FAULT core a halt",),
    )


def test_all_errors_come_at_once_with_their_lines_and_mends(errors):
    found = errors(
        """faults:
  - logic
  - controler
sampel: 4
architecture: 2oo2-identicle
double: -1
live:
seed: 1
seed: 2
workload: [bad.scenario, meddles.scenario, midles.scenario]
extra:
  - set A A1
  - fault section MAINE false-clear
""",
        bad="wait 1\nset A A9",
        meddles="fault core a halt\nwait 1\nrepair core a\nreset why",
    )
    expected = [
        ("plan.yaml:3:", "Did you mean 'controller'?"),
        ("plan.yaml:4:", "Did you mean 'sample'?"),
        ("plan.yaml:5:", "Did you mean '2oo2-identical'?"),
        ("plan.yaml:6:", "from 0 to 100000"),
        ("plan.yaml:7:", "missing"),
        ("plan.yaml:9:", "first on line 8"),
        ("plan.yaml:10:", "meddles.scenario'?"),
        ("plan.yaml:12:", "is not a fault step"),
        ("plan.yaml:13:", "Did you mean 'MAIN'?"),
        ("bad.scenario:2:", "'A9'"),
        ("meddles.scenario:1:", "a 'fault' step"),
        ("meddles.scenario:3:", "a 'repair' step"),
        ("meddles.scenario:4:", "a 'reset' step"),
    ]
    for error, (place, said) in zip(found, expected, strict=True):
        assert error.startswith(place) and said in error


def test_a_wrong_scenario_alone_refuses_the_plan(errors):
    (error,) = errors("workload: a.scenario", a="reset-controller signal A")
    assert "cannot hold a 'reset-controller' step" in error


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("format: 2\nnovelty: 1", "Upgrade"),
        ("format: 0", "Write 1."),
        ("timed: 10", "from 0 to 1"),
        ("timed: nan", "from 0 to 1"),
        ("sample: 0", "from 1 to"),
        ("double: 1.000", "digits alone"),
        ("live: 101", "from 0 to 100,"),
        ("self_test: maybe", "true or false"),
        ("seed: [1, 2]", "one value"),
        ("faults: []", "is empty"),
        ("families: logic", "Did you mean 'faults'?"),
        ("- logic", "not a campaign plan"),
        ("# nothing yet", "holds nothing"),
        pytest.param(HALT, "station file", id="station"),
        pytest.param("extra: [" + "x," * (MAX_EXTRA + 1) + "]", "limit of 1,000", id="long"),
        pytest.param("#" * (MAX_BYTES + 1), "limit of 200,000", id="large"),
    ],
)
def test_a_wrong_plan_is_refused(errors, text, said):
    (error,) = errors(text)
    assert said in error


def test_the_caller_can_refuse_an_extra_step_at_its_line(errors):
    def vet(step):
        if "999" in step.args:
            raise InputError(Problem("there is no such gate", "Count again."))

    text = "extra:\n- fault logic a gate 1 stuck-0\n- fault logic a gate 999 stuck-0"
    assert errors(text, vet=vet) == ["plan.yaml:3: extra: there is no such gate. Count again."]


def test_families_come_in_their_own_order_whatever_the_spelling():
    assert parse_families("latent_second;Link, logic link,") == ("logic", "link", "latent-second")
    assert parse_families("ALL") == FAMILIES
    with pytest.raises(InputError, match=r"(?s)mean 'logic'.*mean 'core'"):
        parse_families("logik, link, cores")
    with pytest.raises(InputError, match="no fault family"):
        parse_families(" , ")


def test_the_bundled_example_is_a_valid_plan():
    plan = load_plan(ROOT / "station_configs/plans/central-quick.yaml", load_station("central"))
    assert plan.sample and plan.workload and plan.extra


def test_a_plan_is_checked_before_the_slow_libraries_load():
    code = (
        "import sys, simulator.campaign.plan; sys.exit(bool({'numba', 'scipy'} & {*sys.modules}))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
