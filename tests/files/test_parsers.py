"""Seeded noise for the parsers: each gives a result or its own kind of refusal, and no other."""

from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interlocking.errors import InputError
from interlocking.link import telegram
from interlocking.link.frame import Dropped, Framer, Stamp, sealed
from interlocking.station import yaml_syntax
from simulator.scenario.grammar import GRAMMAR, TALK
from simulator.scenario.steps import parse_step
from tests.files.formats import AWKWARD, CYRILLIC, FORMATS, STATION, meaning

FRAMER, LINE = Framer(7), range(256, 259)
HEADER = FRAMER.frame(Stamp(1, 2), b"")
SLIPS = (
    *"[]{}:,-?#&*!|>'\"%@`<=/\\\t\n\r\0\x85\xa0\ufeff\u2028 0Ї²",
    *(": ", "- ", "\n  ", "---\n", "<<: ", "&a ", "*a", "nan", "1e999", "-1", "9" * 5000, ""),
)
_WORDS = (*AWKWARD, CYRILLIC, "0", "2", "0,5", "²", "-1", "inf", "9" * 400, '""', "for", "within")


def spoilt(text, dice):
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(text))
        text = text[:at] + dice.choice(SLIPS) + text[at + dice.choice((0, 0, 1, 3, 20)) :]
    return text


@pytest.mark.parametrize("form", FORMATS, ids=lambda form: form.file)
def test_a_spoilt_file_is_read_or_refused_with_its_name(form, tmp_path):
    path, dice, refused = tmp_path / form.file, Random(1), 0
    for _ in range(100 if form.file == "station.yaml" else 12):
        path.write_bytes(spoilt(form.text, dice).encode())
        try:
            form.read(path)
        except InputError as error:
            refused += 1
            assert error.problems[0].cause and str(path) in str(error)
    assert refused


@pytest.mark.parametrize(
    "form", [f for f in FORMATS if f.file.endswith("yaml")][:3], ids=lambda form: form.file
)
def test_yaml_means_the_same_without_libyaml(form, tmp_path, monkeypatch):
    (path := tmp_path / form.file).write_text(form.text, encoding="utf-8")
    quick = meaning(form.read(path))
    monkeypatch.setattr(yaml_syntax.yaml, "__with_libyaml__", False)
    assert meaning(form.read(path)) == quick


def test_a_form_with_any_words_in_its_slots_gives_a_step_or_a_mend():
    dice, forms, steps = Random(1), (*GRAMMAR, *TALK), 0
    for form in dice.choices(forms, k=300):
        tokens = (token.strip("[].") for token in form.tokens)
        words = (dice.choice(_WORDS if each.isupper() else each.split("|")) for each in tokens)
        line = " ".join(words)
        try:
            step = parse_step(line if dice.random() < 0.8 else spoilt(line, dice), STATION)
        except InputError as error:
            assert error.problems[0].mend
        else:
            steps += 1
            assert parse_step(step.text, STATION) == step
    assert steps > 30


@settings(max_examples=60)
@given(st.integers(0, len(HEADER)), st.binary(max_size=30), st.integers(0, 3))
def test_any_bytes_are_a_frame_or_are_dropped(kept, noise, telegrams):
    payload = (HEADER[:kept] + noise).ljust(len(HEADER) + 6 * telegrams, b"\0")
    try:
        assert FRAMER.frame(*FRAMER.unframe(payload)) == payload
    except Dropped as dropped:
        assert dropped.cause in ("length", "version", "foreign")
    for message in (payload, sealed("topic", payload)):
        try:
            assert FRAMER.seal("topic", *FRAMER.unseal("topic", message))[1] == message
        except Dropped as dropped:
            assert dropped.cause in ("length", "crc", "version", "foreign")


@st.composite
def telegrams(draw):
    """With a right CRC, so that the checks behind it are reached."""
    address = draw(st.sampled_from((0, 255, *LINE, 259, 0xFFFF)))
    tag = draw(st.sampled_from((telegram.STATUS, telegram.ORDER))) | draw(st.integers(5, 6))
    data, of_b = draw(st.integers(0, 1)), draw(st.booleans())
    halves = [(tag, data), (tag | telegram.CHANNEL_B, data ^ 0xFFFF)]
    halves = halves if draw(st.booleans()) else [halves[of_b]]
    heads = (address.to_bytes(2) + bytes([each]) + word.to_bytes(2) for each, word in halves)
    return b"".join(head + bytes([telegram.crc8(head)]) for head in heads)


@settings(max_examples=60)
@given(st.lists(telegrams() | st.binary(min_size=6, max_size=6), max_size=8))
def test_of_any_telegrams_only_those_with_their_twin_count(parts):
    body, dropped = b"".join(parts), Counter()
    received = telegram.unpack(LINE, body, telegram.STATUS, 5, dropped)
    words = [] if received is None else received.tolist()
    valid = {
        address: word for address, word in enumerate(words, LINE.start) if word & telegram.VALID
    }
    for address, word in valid.items():
        own = address.to_bytes(2) + bytes([telegram.STATUS | 5]) + (word & 0xFFFF).to_bytes(2)
        own += bytes([telegram.crc8(own)])
        assert own in body and telegram.other_channel(own) in body
    assert bool(dropped) == (len(body) != 12 * len(valid))
