"""The instructor's link between processes, on the in-memory network."""

from simulator.engine.live.remote import CoreFaultListener, RemoteSite, SiteServer
from tests.stations import virtual


def linked():
    stage, faults = virtual(), []
    server, remote = SiteServer(7, stage.site, epoch=5), RemoteSite(7)
    for node in (server, remote, CoreFaultListener(7, faults.append)):
        stage.network.connect(node)
    server.tick(0)
    stage.network.settle(0)
    return stage, server, remote, faults


def test_acts_reach_the_site_and_core_faults_their_core():
    stage, _, remote, faults = linked()
    tickets = [remote.act("fault core", ("b", "flip")), remote.act("remove train", ("none",))]
    stage.network.settle(0)
    assert [ticket.outcome.accepted for ticket in tickets] == [True, False]
    assert list(map(str, faults[-1])) == ["fault core b flip"]
    assert remote.truth()["faults"] == [
        {"kind": "core", "name": "b", "fault": "flip", "repair": "repair core b"}
    ]


def test_a_replayed_act_is_dropped():
    stage, server, remote, _ = linked()
    remote.act("occupy", ("W",))
    (message,) = remote.outbox
    remote.act("vacate", ("W",))
    stage.network.settle(0)
    stage.network.deliver(*message, 0)
    assert stage.world.detects_clear("W")
    assert server.dropped == {"stale": 1}


def test_a_silent_field_has_no_truth_and_takes_no_acts():
    _, _, remote, _ = linked()
    ticket = remote.act("occupy", ("W",))
    remote.tick(2000)
    assert remote.truth() is None
    assert "did not answer" in ticket.outcome.reason
    assert "silent" in remote.act("occupy", ("W",)).outcome.reason
