from types import SimpleNamespace

import pytest

from interlocking.errors import InputError
from simulator.engine.live import supervisor
from simulator.engine.live.logins import Wishes
from tests.stations import compiled, plays, virtual


def test_the_only_brokers_loss_stops_the_signals_and_its_return_clears_none():
    stage = plays(virtual(), "set A A1; set A1 east; expect signal A green within 2")
    stage.site.act("fault broker", ("0", "lost"))
    stage.run(12)
    assert set(stage.site.truth()["signals"].values()) == {"stop"}
    plays(stage, "repair broker 0; expect state protective within 1; expect signal A stop for 5")
    plays(stage, "reset the broker is back; expect state working within 3; resume; confirm")
    plays(stage, "expect signal A stop for 5; expect signal A1 stop")


def test_the_loss_of_one_of_two_brokers_is_an_alarm_without_standby_too():
    stage = virtual(duty=True)
    assert "brokers" not in stage.view()
    for node in (*stage.cores.values(), stage.site.faults.port):
        node.real_brokers = lambda: ("up", "lost")
    stage.run(20)
    view = stage.view()
    assert [one["state"] for one in view["brokers"]] == ["up", "lost"]
    assert (view["state"], "broker-lost" in str(view["alarms"])) == ("working", True)


@pytest.mark.parametrize("standby", [False, True])
def test_a_broker_that_keeps_ending_ends_the_run_unless_there_is_another(
    tmp_path, monkeypatch, standby
):
    def start(child, *_):
        starts.append(child.name)
        status = 1 if child.name == "broker-0" else None
        child.process = SimpleNamespace(poll=lambda: status, stdin=None, pid=0)

    def sleep(seconds):
        clock.now += seconds

    def watch_a_minute():
        while clock.now < 60:
            station.watch()

    starts, clock = [], SimpleNamespace(now=0.0, sleep=sleep, monotonic=lambda: clock.now)
    monkeypatch.setattr(supervisor._Child, "start", start)
    monkeypatch.setattr(supervisor, "time", clock)
    launch = supervisor.Launch(compiled()[0], "halt", tmp_path, wishes=Wishes(standby=standby))
    station = supervisor.Supervisor(launch)
    station.start()
    if standby:
        watch_a_minute()
    else:
        with pytest.raises(InputError, match="broker-0 process keeps ending"):
            watch_a_minute()
    assert starts.count("broker-0") == 6
