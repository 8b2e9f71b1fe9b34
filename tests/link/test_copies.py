import pickle
from collections import Counter
from random import Random

import numpy as np
import pytest

from interlocking.link import telegram
from interlocking.link.copies import MAX_HELD, PROBATION_MS, WAIT_MS, Copies
from interlocking.link.frame import Framer, Stamp

FRAMER = Framer(7)
EXCHANGE, ORDER = "mpc/7/core/a/exchange", "mpc/7/line/0/order/a"


def exchange(cycle, body=b"align", kind=2):
    return FRAMER.seal(EXCHANGE, Stamp(5, cycle), kind, body)


def order(cycle, data=0, epoch=5, set_number=0):
    telegrams = telegram.pack(range(3), np.full(3, data, np.uint16), telegram.ORDER, cycle, "a")
    return ORDER, Framer(7, set_number).frame(Stamp(epoch, cycle), telegrams)


def flipped(message, bit):
    topic, payload = message
    return topic, (int.from_bytes(payload) ^ 1 << bit % (8 * len(payload))).to_bytes(len(payload))


class Receiver:
    """Drives the machine as a link does, and notes when each message went on."""

    def __init__(self):
        self.dropped = Counter()
        self.copies = Copies(self.dropped)
        self.got, self.times = [], []

    def wait(self, now_ms):
        while (due := self.copies.deadline_ms()) is not None and due <= now_ms:
            self._take(self.copies.expire(due), due)

    def bring(self, broker, message, now_ms):
        self.wait(now_ms)
        self._take(self.copies.receive(broker, *message, now_ms), now_ms)

    def both(self, message, now_ms):
        self.bring(0, message, now_ms)
        self.bring(1, message, now_ms + 1)

    def play(self, arrivals):
        for now_ms, broker, message in sorted(arrivals, key=lambda arrival: arrival[0]):
            self.bring(broker, message, now_ms)
        self.wait(now_ms + WAIT_MS)

    def _take(self, messages, now_ms):
        self.got += messages
        self.times += [now_ms] * len(messages)


@pytest.fixture
def receiver():
    return Receiver()


def traffic(cycles):
    """A core's messages with their times. It repeats some, as when it is kept waiting."""
    for cycle in range(1, cycles + 1):
        yield 100 * cycle, exchange(cycle)
        if cycle % 7 == 0:
            yield 100 * cycle + 1, exchange(cycle)
        yield 100 * cycle + 5, exchange(cycle, b"compare", 3)
        yield 100 * cycle + 9, order(cycle)


def test_a_message_goes_on_once_and_only_when_both_copies_have_come(receiver):
    receiver.bring(1, order(1), 0)
    assert receiver.got == []
    receiver.bring(0, order(1), 3)
    assert (receiver.got, receiver.copies.deadline_ms()) == ([order(1)], None)


def test_a_message_that_is_sent_twice_goes_on_twice(receiver):
    for broker in (0, 0, 1, 1):
        receiver.bring(broker, exchange(1), 0)
    assert receiver.got == [exchange(1)] * 2


def test_two_messages_with_one_header_are_no_rivals_when_a_broker_loses_the_first(receiver):
    first, second = exchange(1, b"one reply"), exchange(1, b"another")
    receiver.play([(0, 0, first), (1, 1, second), (2, 0, second)])
    assert (receiver.got, receiver.dropped) == ([first, second], {})


def test_a_senders_order_is_kept_across_topics_when_the_quicker_broker_loses_one(receiver):
    receiver.play([(0, 0, order(1)), (1, 1, exchange(1)), (2, 1, order(1))])
    assert receiver.got == [exchange(1), order(1)]


@pytest.mark.parametrize(
    ("true", "false"), [(order(2), order(2, data=4)), (exchange(2), exchange(2, b"other"))]
)
def test_copies_that_differ_are_both_dropped(receiver, true, false):
    receiver.both(order(1), 0)
    receiver.play([(100, 1, false), (101, 0, true)])
    assert (receiver.got, receiver.dropped) == ([order(1)], {"differing": 1})
    assert receiver.copies.states(200) == ("corrupt", "corrupt")
    assert receiver.copies.states(3000) == ("up", "up")


def test_a_broker_that_forges_is_not_left_to_speak_alone_because_the_other_was_once_late(receiver):
    receiver.play([(0, 0, order(1)), (60, 1, order(1))])
    receiver.play(
        (100 * cycle + broker, broker, order(cycle, data=4 * (broker == 0)))
        for cycle in range(2, 10)
        for broker in (0, 1)
    )
    assert receiver.got == [order(1), order(2, data=4)]
    assert receiver.dropped == {"differing": 8}


@pytest.mark.parametrize("make", [order, exchange])
@pytest.mark.parametrize("first", [0, 1])
def test_no_flipped_bit_makes_a_rival_even_in_a_frames_bare_header(make, first):
    for bit in range(8 * len(make(2)[1])):
        receiver = Receiver()
        receiver.both(make(1), 0)
        receiver.play([(100 + first, 0, make(2)), (101 - first, 1, flipped(make(2), bit))])
        assert (receiver.got, receiver.dropped) == ([make(1), make(2)], {"damaged": 1}), bit
        assert receiver.copies.states(200) == ("up", "corrupt")


@pytest.mark.parametrize("stamps", [(2, 2), (3, 2)])
def test_the_two_sets_are_two_senders_on_one_topic(receiver, stamps):
    """The brokers interleave them differently, and a claim repeats the other set's telegrams."""
    receiver.both(order(1), 0)
    receiver.both(order(1, set_number=1), 50)
    one, two = order(stamps[0]), order(stamps[1], set_number=1)
    receiver.play([(100, 0, one), (101, 1, two), (102, 0, two), (103, 1, one)])
    assert (receiver.got[2:], receiver.times[2:], receiver.dropped) == ([two, one], [102, 103], {})


def test_a_frame_that_was_damaged_before_the_brokers_goes_on_for_its_other_telegrams(receiver):
    receiver.both(flipped(order(1), 0), 0)
    assert receiver.got == [flipped(order(1), 0)]


def test_a_hung_broker_is_waited_for_once_and_its_backlog_is_ignored(receiver):
    sent = list(traffic(80))
    arrivals = [(at, 0, message) for at, message in sent]
    arrivals += [(max(at, 4000), 1, message) for at, message in sent if not 2000 < at < 4000]
    receiver.play(arrival for arrival in arrivals if arrival[0] < 4000)
    assert receiver.copies.states(4000) == ("up", "lost")
    receiver.play(arrival for arrival in arrivals if arrival[0] >= 4000)
    assert (receiver.got, receiver.dropped) == ([message for _, message in sent], {})
    delays = [got - at for got, (at, _) in zip(receiver.times, sent, strict=True)]
    assert (max(delays), set(delays[3:])) == (WAIT_MS, {0})
    assert receiver.copies.states(8100) == ("up", "up")
    # It has been taken back, so a copy waits for its twin again.
    assert receiver.copies.receive(0, *order(81), 8100) == []


def test_a_broker_that_is_known_to_be_gone_is_not_waited_for(receiver):
    copies = receiver.copies
    copies.receive(0, *order(1), 0)
    assert copies.set_connected(1, False, 1) == [order(1)]
    assert copies.receive(0, *exchange(2), 100) == [exchange(2)]
    assert copies.states(100) == ("up", "lost")
    copies.set_connected(0, False, 200)
    copies.set_connected(1, True, 300)
    assert copies.receive(1, *order(3), 300) == [order(3)]
    assert copies.states(300) == ("lost", "up")


def test_a_broker_on_probation_takes_over_when_the_other_hangs(receiver):
    sent = list(traffic(20))
    back_ms, hang_ms = 1000, 1000 + PROBATION_MS // 2 + 3
    receiver.play(
        [(at, 0, message) for at, message in sent if at < hang_ms]
        + [(at + 1, 1, message) for at, message in sent if at > back_ms]
    )
    assert receiver.got == [message for _, message in sent]


@pytest.mark.parametrize("fault", ["hangs", "corrupts", "loses", "lags", "garbles"])
def test_whatever_one_broker_does_the_senders_stream_comes_through(fault):
    sent = list(traffic(50))
    for seed in range(12):
        random, receiver = Random(seed), Receiver()
        bad, begins = seed % 2, random.randrange(300, 2000)
        arrivals, last_ms = [], [0, 0]
        for at, message in sent:
            for broker in (0, 1):
                copy, delay = message, random.randrange(8)
                if broker == bad and begins < at < begins + 1500:
                    if fault == "hangs" or (fault == "loses" and random.random() < 0.3):
                        continue
                    if fault == "corrupts":
                        copy = flipped(message, random.randrange(10**6))
                    elif fault == "garbles":
                        copy = (message[0], random.randbytes(random.randrange(40)))
                    delay += 400 * (fault == "lags")
                last_ms[broker] = max(last_ms[broker], at + delay)
                arrivals.append((last_ms[broker], broker, copy))
        receiver.play(arrivals)
        assert receiver.got == [message for _, message in sent], seed
        delays = (got - at for got, (at, _) in zip(receiver.times, sent, strict=True))
        assert max(delays) < WAIT_MS + 8, seed


def test_memory_is_bounded_and_can_be_copied(receiver):
    sizes = []
    for cycle in range(1, 8 * MAX_HELD + 1):
        receiver.bring(0, order(cycle, epoch=cycle), 0)
        if cycle % (4 * MAX_HELD) == 0:
            sizes.append(len(pickle.dumps(receiver.copies)))
    assert len(receiver.got) == 8 * MAX_HELD
    assert sizes[1] < sizes[0] * 1.05


def test_a_lone_copy_on_another_topic_is_no_rival(receiver):
    receiver.play([(0, 0, exchange(1)), (1, 1, order(1))])
    assert (receiver.got[0], receiver.dropped) == (exchange(1), {})
