import inspect
import json
import pickle
from pathlib import Path

import pytest

import simulator
from simulator import InputError, Simulation, StepFailed
from tests.stations import HALT, plays, virtual

OPTIONS = "*, seed: int = 0, standby: bool = False, supervision: bool = True"
# A change here breaks users' tests. Only add.
PROMISED = {
    "__init__": f"(self, station: str | os.PathLike[str] = central, {OPTIONS}) -> None",
    "from_text": f"(text: str, {OPTIONS}) -> Self",
    "run": "(self, steps: str) -> None",
    "run_file": "(self, path: str | os.PathLike[str]) -> None",
    "state": "(self) -> dict[str, Any]",
    "time_s": "(self) -> float",
}
LIE = "fault section WP false-clear\nvehicle wagon in WP length 14\nthrow 1 reverse"


@pytest.fixture
def halt():
    return Simulation.from_text(HALT)


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_names_and_signatures_are_as_promised(halt):
    assert simulator.__all__ == dir(simulator) == ["InputError", "Simulation", "StepFailed"]
    assert public(halt) | {"__init__"} == set(PROMISED)
    assert public(StepFailed) - public(AssertionError) == {"rule"}
    for name, signature in PROMISED.items():
        member = getattr(Simulation, name)
        assert str(inspect.signature(getattr(member, "fget", member))).replace("'", "") == signature
    assert not hasattr(simulator, "VirtualStation")


def test_the_state_is_plain_data_of_ones_own(halt):
    state = halt.state()
    assert repr(state) == repr(json.loads(json.dumps(state)))
    state["signals"]["A"]["aspect"] = "green"
    assert halt.state()["signals"]["A"]["aspect"] == "stop"


def test_steps_one_by_one_do_what_a_scenario_does():
    steps = ["throw 1 reverse", "expect points 1 reverse within 5", "throw 1 normal", "wait 1"]
    station = Simulation.from_text(HALT, supervision=False)
    for step in steps:
        station.run(step)
    whole = plays(virtual(), "\n".join(steps)).view()
    assert station.state()["cycle"] == whole["cycle"]
    assert station.state()["points"] == whole["points"]


def test_the_seed_decides_the_run():
    def after_traffic(seed):
        station = Simulation.from_text(HALT, seed=seed)
        station.run("traffic auto\nwait 20")
        assert station.time_s == 20.2
        return station.state()

    assert after_traffic(1) == after_traffic(1) != after_traffic(2)


def test_a_fault_stays_in_its_own_simulation(halt):
    halt.run("fault core a corrupt-configuration 9\nexpect state protective within 60")
    Simulation.from_text(HALT).run("set A A1\nexpect signal A proceed within 1")


def test_supervision_can_be_left_out(halt):
    halt.run("fault core a flip\nexpect alarm any raised within 2")
    with pytest.raises(StepFailed, match="runs without alarms"):
        Simulation.from_text(HALT, supervision=False).run("expect alarm any absent")


def test_a_refusal_names_line_step_rule_and_time_and_the_run_goes_on(halt):
    with pytest.raises(StepFailed, match=r"^<steps>:2: set A A2: refused \(R2\).*0.2 s\)$") as no:
        halt.run("set A A1\nset A A2\ncancel A")
    assert no.value.rule == pickle.loads(pickle.dumps(no.value)).rule == "R2"
    halt.run("expect signal A proceed within 1")


def test_a_hazard_fails_only_the_call_that_did_not_expect_it(halt):
    with pytest.raises(StepFailed, match=r"hazard: .*wagon") as failure:
        halt.run(f"{LIE}\nwait 2")
    assert failure.value.rule == ""
    halt.run("wait 5")
    with pytest.raises(StepFailed, match="there is no hazard"):
        halt.run("expect hazard")
    halt.run("throw 1 normal\nexpect hazard within 2\nwait 5")
    with pytest.raises(StepFailed, match=r"hazard: signal A "):
        halt.run("set A A1\nwait 5")


def test_no_step_is_taken_if_one_cannot_be_read(halt):
    with pytest.raises(InputError, match="<steps>:2: 'A3' is not a signal"):
        halt.run("set A A1\nset A A3")
    assert halt.time_s == 0


def test_files_are_read_as_people_save_them_and_read_again(tmp_path):
    file, steps = tmp_path / "halt.yaml", tmp_path / "steps.txt"
    file.write_text(HALT, encoding="utf-16")
    steps.write_text("# one\r\nexpect signal A proceed\r\n", encoding="utf-8-sig", newline="")
    with pytest.raises(StepFailed, match=r"steps.txt:2: .* signal A shows stop"):
        Simulation(file).run_file(steps)
    file.write_text(HALT.replace("Halt", "Stop"))
    assert repr(Simulation(str(file))) == "<Simulation of 'Stop' at 0 s: working>"


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda _: Simulation("centrl"), InputError, "Did you mean 'central'"),
        (lambda _: Simulation(HALT), InputError, "use Simulation.from_text"),
        (lambda _: Simulation.from_text("format: 1\nnme: x"), InputError, "<station>:2: unknown"),
        (lambda _: Simulation.from_text(Path("a.yaml")), TypeError, "give the station as text"),
        (lambda _: Simulation("loop", seed=None), InputError, "the seed cannot be None"),
        (lambda halt: halt.run("# nothing"), InputError, "has no steps"),
        (lambda halt: halt.run(["set A A1"]), TypeError, "one a line"),
        (lambda halt: halt.run_file("none.scenario"), InputError, "no such file"),
        (lambda halt: halt.run("changeover"), StepFailed, "standby"),
    ],
)
def test_pytest_shows_a_mistake_at_the_users_line(halt, call, error, message):
    with pytest.raises(error, match=message) as raised:
        call(halt)
    shown = raised.traceback.filter(raised)
    assert {entry.path for entry in shown} == {Path(__file__)}
    assert raised.value.__cause__ is None
