import pytest

from interlocking.link.frame import Dropped, Framer, Stamp, require_newer
from interlocking.link.node import Node

FRAMER = Framer(0x1234)


def cause(call, *args):
    with pytest.raises(Dropped) as dropped:
        call(*args)
    return dropped.value.cause


def test_the_header_is_version_set_code_epoch_cycle():
    frame = FRAMER.frame(Stamp(2, 0x0304), b"sixsix")
    assert frame == bytes.fromhex("01 00 1234 00000002 00000304") + b"sixsix"
    assert FRAMER.unframe(frame) == ((2, 0x0304), b"sixsix")


def test_wrong_frames_are_dropped_by_cause():
    frame = FRAMER.frame(Stamp(1, 1), bytes(6))
    for wrong in (b"", frame[:12], frame[:-1], frame + bytes(6 * 512)):
        assert cause(FRAMER.unframe, wrong) == "length"
    assert cause(FRAMER.unframe, b"\2" + frame[1:]) == "version"
    assert cause(Framer(0x1235).unframe, frame) == "foreign"
    assert cause(Framer(0x1234, set_number=1).unframe, frame) == "foreign"


def test_a_seal_covers_every_byte_and_the_topic():
    topic, payload = FRAMER.seal("x/a", Stamp(1, 2), 3, b"body")
    assert FRAMER.unseal(topic, payload) == ((1, 2), 3, b"body")
    assert cause(FRAMER.unseal, "x/b", payload) == "crc"
    assert cause(FRAMER.unseal, topic, payload[:16]) == "length"
    for at in range(len(payload)):
        wrong = payload[:at] + bytes([payload[at] ^ 1]) + payload[at + 1 :]
        assert cause(FRAMER.unseal, topic, wrong) == "crc"


def test_only_a_newer_stamp_counts():
    require_newer(Stamp(3, 0), Stamp(2, 900))
    assert cause(require_newer, Stamp(2, 900), Stamp(2, 900)) == "repeated"
    assert cause(require_newer, Stamp(2, 836), Stamp(2, 900)) == "stale"
    assert cause(require_newer, Stamp(1, 999), Stamp(2, 900)) == "stale"


def test_a_sealed_message_of_another_station_or_set_is_foreign():
    message = FRAMER.seal("topic", Stamp(1, 1), 1, b"body")
    for other in (Framer(0x1235), Framer(0x1234, set_number=1)):
        assert cause(other.unseal, *message) == "foreign"


def test_a_node_that_is_driven_must_say_what_a_tick_does():
    with pytest.raises(NotImplementedError):
        Node().tick(0)
