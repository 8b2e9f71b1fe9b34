"""What the manual says outside its commands: the options that it names, and a frame's bytes."""

import re

import numpy as np
import typer

from interlocking.link import telegram
from interlocking.link.frame import Framer, Stamp
from simulator.cli.main import app
from tests.docs.pages import PAGES, blocks, name_of, spans
from tests.support import ROOT


def options(command):
    found = {name for one in command.params for name in (*one.opts, *one.secondary_opts)}
    if hasattr(command, "resolve_command"):
        context = command.context_class(command)
        for name in command.list_commands(context):
            found |= options(command.resolve_command(context, [name])[1])
    return found | {"--help"}


def unknown_options(page, known):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", " ".join(spans(page)))) - known)


def test_every_option_that_is_named_exists(tmp_path):
    known = options(typer.main.get_command(app))
    assert {name_of(page): lost for page in PAGES if (lost := unknown_options(page, known))} == {}
    (planted := tmp_path / "planted.md").write_text("Give `--given X1`, or `run --trafic auto`.")
    assert unknown_options(planted, known) == ["--trafic"]


def test_the_frames_of_the_wire_protocol_are_those_that_are_sent():
    def frame(word, kind, channels):
        body = telegram.pack(range(1), np.array([word], np.uint16), kind, 70, channels)
        return Framer(2101).frame(Stamp(5, 70), body)

    example = blocks(ROOT / "docs" / "wire-protocol.md")[0].text
    rows = [row.split(maxsplit=1) for row in example.splitlines()]
    assert {name: bytes.fromhex(digits) for name, digits in rows} == {
        "order/a": frame(0x0001, telegram.ORDER, "a"),
        "order/b": frame(0x0001, telegram.ORDER, "b"),
        "status": frame(0x9501, telegram.STATUS, "ab"),
    }
