from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from interlocking.link import telegram
from interlocking.link.telegram import ORDER, STATUS, VALID, crc8

LINE = range(256, 259)


def spelt(address, tag, data):
    head = address.to_bytes(2) + bytes([tag]) + data.to_bytes(2)
    return head + bytes([crc8(head)])


def pair(address=256, data=0x0102, tag=STATUS | 5):
    return spelt(address, tag, data) + spelt(address, tag | 0x80, data ^ 0xFFFF)


def read(body, kind=STATUS, **options):
    dropped = Counter()
    received = telegram.unpack(LINE, body, kind, 69, dropped, **options)
    return None if received is None else received.tolist(), dict(dropped)


def test_the_crc_has_the_published_check_value():
    assert crc8(b"123456789") == 0xD6


def test_the_layout_is_address_tag_data_crc():
    data = np.zeros(300, np.uint16)
    data[258] = 0x1234
    of_a = telegram.pack(range(258, 259), data, ORDER, 65, "a")
    of_b = telegram.pack(range(258, 259), data, STATUS, 63, "b")
    assert of_a == bytes.fromhex("0102 01 1234") + bytes([crc8(of_a[:5])])
    assert of_b == bytes.fromhex("0102 ff edcb") + bytes([crc8(of_b[:5])])


@given(st.lists(st.integers(0, 0xFFFF), min_size=3, max_size=3), st.randoms())
def test_telegrams_count_in_any_order(words, random):
    body = telegram.pack(LINE, np.array([0] * 256 + words, np.uint16), STATUS, 69, "ab")
    each = [body[at : at + 6] for at in range(0, len(body), 6)]
    random.shuffle(each)
    assert read(b"".join(each)) == ([VALID | word for word in words], {})


@pytest.mark.parametrize(
    ("body", "dropped"),
    [
        (pair()[:-1] + b"\0", {"crc": 1, "unpaired": 1}),
        (pair(tag=ORDER | 5), {"type": 2}),
        (pair(tag=STATUS | 4), {"counter": 2}),
        (pair(address=255), {"address": 2}),
        (pair(address=259), {"address": 2}),
        (pair()[:6], {"unpaired": 1}),
        (pair()[:6] + pair(data=1)[6:], {"twin": 1}),
        (pair() + pair(data=1)[:6], {"repeated": 1, "twin": 1}),
    ],
)
def test_a_wrong_telegram_is_counted_by_cause_and_spares_its_neighbours(body, dropped):
    assert read(body) == (None, dropped)
    assert read(body + pair(257, 9)) == ([0, VALID | 9, 0], dropped)


def test_a_repeated_telegram_counts_once():
    assert read(pair() + pair()) == ([VALID | 0x0102, 0, 0], {"repeated": 2})


def test_one_core_cannot_send_both_twins():
    body = pair(tag=ORDER | 5)
    assert read(body, ORDER, b_from=6)[0] == [VALID | 0x0102, 0, 0]
    assert read(body, ORDER, b_from=12) == (None, {"type": 1, "unpaired": 1})


def test_no_error_of_up_to_three_bits_in_a_telegram_passes():
    good = int.from_bytes(pair()[:6])
    for weight in (1, 2, 3):
        for bits in combinations(range(48), weight):
            wrong = (good ^ sum(1 << bit for bit in bits)).to_bytes(6)
            assert crc8(wrong[:5]) != wrong[5]


@given(st.binary(max_size=60))
def test_noise_gives_no_valid_pair(body):
    assert read(body)[0] is None


def test_the_other_channel_is_the_inverse_and_keeps_a_wrong_crc_wrong():
    of_a, of_b = pair()[:6], pair()[6:]
    damaged = of_a[:4] + b"\xff" + of_a[5:]
    assert telegram.other_channel(of_a + of_b) == of_b + of_a
    assert read(telegram.other_channel(damaged)) == (None, {"crc": 1})
