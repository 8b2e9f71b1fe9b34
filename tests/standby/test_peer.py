"""The log of the leading set's cycles, and what counts as a sign of a rival."""

from collections import Counter

from interlocking.core.messages import Duty
from interlocking.core.standby.messages import Bulletin, Entry
from interlocking.core.standby.peer import Peer
from interlocking.link.frame import Stamp
from tests.standby.drill import STANDBY
from tests.stations import virtual


def hear(peer, roles, cycles):
    for cycle in cycles:
        term = Stamp(2, cycle)
        entry = Entry(reign=(2, 0), term=term, statuses=b"", digest=0, adrift=False)
        bulletin = Bulletin(
            station="ours", duty=Duty.LEADING, highest_epoch=2, critical_commands=0, entry=entry
        )
        for role in roles:
            peer.hear(role, term, bulletin, 0)
    return [one.entry.term.cycle for one in peer.log]


def test_the_log_holds_only_cycles_in_a_row():
    assert hear(Peer("a", "ours"), "ab", [1, 2, 4, 5]) == [4, 5]


def test_only_so_many_cycles_wait_for_the_other_cores_word():
    peer = Peer("a", "ours")
    assert hear(peer, "a", range(1, 41)) == []
    assert hear(peer, "b", [1]) == []
    assert hear(peer, "b", [39, 40]) == [39, 40]


def test_a_late_answer_to_its_own_orders_is_no_rival_for_a_set_that_seeks():
    stage = virtual(architecture=STANDBY)
    for name in stage.cores:
        stage.cores[name].core.stop()
    for name in "ab":
        stage.start_core(name)
    stage.run(3)
    cycle = stage.cores["a"].core.cycle
    cycle.lookout.saw_rival = False
    for ours in (True, False):
        cycle.take_statuses(0, ours, Stamp(2, 1), b"", Counter(), stage.now_ms())
        assert (cycle.duty, cycle.lookout.saw_rival) == (Duty.SEEKING, not ours)
