"""What a set does with messages of the other that are wrong."""

import pytest

from interlocking.core.commands import Command
from interlocking.core.messages import Align, Kind
from interlocking.core.standby.leases import TENURE_MS, Leases, most
from interlocking.core.standby.messages import Bulletin
from interlocking.link.frame import Framer, set_of
from interlocking.link.node import decoded, encoded
from interlocking.link.topics import ROLES
from simulator.scenario.faults import Fault
from tests.standby.drill import STANDBY
from tests.stations import plays, virtual


@pytest.fixture
def stage():
    return plays(virtual(architecture=STANDBY), "set A A1; expect signal A proceed within 2")


def rewrite(stage, endings, change):
    """Seals the messages on these topics afresh, with the kind and body that `change` gives."""

    def tap(topic, payload):
        if not topic.endswith(endings):
            return [(topic, payload)]
        framer = Framer(stage.station.code, set_of(payload))
        stamp, kind, body = framer.unseal(topic, payload)
        return [framer.seal(topic, stamp, *change(kind, body))]

    stage.network.tap = tap


def rewrite_entries(stage, senders, **changes):
    def change(kind, body):
        bulletin = decoded(Bulletin, body)
        bulletin.entry = bulletin.entry and bulletin.entry.model_copy(update=changes)
        return kind, encoded(bulletin)

    rewrite(stage, tuple(f"/{sender}/bulletin" for sender in senders), change)


def second_set(stage):
    return stage.view()["sets"][1]


def test_a_cycle_that_only_one_leading_core_vouches_for_is_not_followed(stage):
    rewrite_entries(stage, "a", command=Command("cancel", "A"))
    plays(stage, "wait 3; expect set 2 seeking; expect set 1 leading; expect signal A proceed")
    assert stage.cores["a2"].dropped["twin"]


@pytest.mark.parametrize("changes", [{"statuses": bytes(4)}, {"command": Command("cancel", "Z")}])
def test_a_cycle_that_does_not_fit_the_station_latches_the_standby(stage, changes):
    rewrite_entries(stage, ROLES, **changes)
    plays(stage, "expect set 2 protective within 1; wait 1; expect signal A proceed")
    assert "does not fit the station" in second_set(stage)["cause"]


def test_no_cycle_is_followed_after_one_whose_digest_differs(stage):
    stage.cores["a2"].set_faults([Fault("core", ("a2",), ("stall",))])
    rewrite_entries(stage, ROLES, digest=1)
    first_wrong = stage.cores["a"].core.cycle.number + 1
    stage.run(3)
    stage.cores["a2"].set_faults([])
    plays(stage, "expect set 2 protective within 1")
    assert stage.cores["a2"].core.record.latch.cycle == first_wrong
    assert second_set(stage)["cause"] == "the states of the two sets differ"


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"station": "other"}, "the other set has loaded a different station"),
        ({"basis": "other"}, "the other set has other lengths, speeds or rules"),
        ({"basis": ""}, "the other set has other lengths, speeds or rules"),
    ],
)
def test_a_set_with_another_station_or_other_rules_is_never_followed(stage, other, cause):
    def change(kind, body):
        return kind, encoded(decoded(Bulletin, body).model_copy(update=other))

    rewrite(stage, ("/a/bulletin", "/b/bulletin"), change)
    plays(stage, "wait 5; expect set 2 seeking; expect signal A proceed")
    assert second_set(stage)["cause"] == cause


def test_a_message_of_another_kind_is_no_bulletin(stage):
    rewrite(stage, "/a/bulletin", lambda _, body: (Kind.NOTICE, body))
    stage.run(2)
    assert stage.cores["b2"].dropped["type"] == 2


def test_a_partner_whose_stance_cannot_be_read_latches_the_set(stage):
    def change(kind, body):
        count = len(stage.cores["a"].core.cycle.statuses.held)
        if kind != Kind.ALIGN:
            return kind, body
        return kind, Align.unpack(body, count)._replace(stance=b"?").pack()

    rewrite(stage, "/b2/exchange", change)
    plays(stage, "expect set 2 protective within 1; expect signal A proceed")
    assert second_set(stage)["cause"] == "the partner's stance cannot be read"


def test_orders_do_not_leave_if_the_tenure_ran_out_during_the_round(stage):
    sent = []

    def tap(topic, payload):
        sent.extend([topic] * ("/order/" in topic))
        return [(topic, payload)]

    stage.network.tap = tap
    for role in ROLES:
        stage.cores[role].tick(stage.now_ms() + 100)
    stage.network.settle(stage.now_ms() + 100 + TENURE_MS)
    assert sent == []


def test_an_answer_to_orders_that_were_never_sent_gives_no_lease():
    leases = Leases(1)
    leases.note_sent(1, 0)
    leases.note_answer(0, 2, 10)
    assert not leases.hold(10)
    leases.note_answer(0, 1, 10)
    assert leases.hold(TENURE_MS - 1) and not leases.hold(TENURE_MS)


@pytest.mark.parametrize(
    ("values", "reached"), [([5], 5), ([5, 1], 5), ([1, 5], 1), ([1, 5, 5], 5), ([5, 1, 5, 1], 5)]
)
def test_most_lines_decide_and_line_0_breaks_a_tie(values, reached):
    assert most(values) == reached
