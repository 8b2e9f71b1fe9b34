import pytest
from hypothesis import given
from hypothesis import strategies as st

from interlocking.errors import InputError
from interlocking.station.loader import load_station
from simulator.scenario.grammar import TALK
from simulator.scenario.script import load_scenario, parse_scenario
from simulator.scenario.steps import GRAMMAR, parse_step, spelt, words_of
from tests.stations import compiled
from tests.support import ROOT

HALT = compiled()[0]


@pytest.mark.parametrize(
    ("line", "verb", "args"),
    [
        ("SET A east VIA 1 2  # far", "set", ("A", "east", "1", "2")),
        ("\tThrow '1' REVERSE", "throw", ("1", "reverse")),
        ('reset "core B # 2" swapped', "reset", ("core B # 2 swapped",)),
        ("reset it's “all well”", "reset", ("it's all well",)),
        (
            'train "T \\"1" at west length 300 speed 42,5',
            "train",
            ('T "1', "west", "300.0", "42.5"),
        ),
        ("fault signal A lamp-out Green", "fault signal", ("A", "lamp-out", "green")),
        (
            "fault line 0 cut FOR .5 every 2",
            "fault line",
            ("0", "cut", "for", "0.5", "every", "2.0"),
        ),
        ("fault core B flip", "fault core", ("b", "flip")),
        ("repair line 0", "repair line", ("0",)),
    ],
)
def test_steps_are_read(line, verb, args):
    step = parse_step(line, HALT)
    assert (step.verb, step.args) == (verb, args)


def test_conditions_take_a_time_and_refusals_a_command():
    assert parse_step("expect signal A stop WITHIN .5", HALT).timing == ("within", 0.5)
    assert parse_step("expect hazard for 3", HALT).timing == ("for", 3)
    inner = parse_step("Expect  Refused set A A1", HALT).refused
    assert (inner.verb, inner.role, inner.text) == ("set", "dispatcher", "set A A1")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("sett A A1", "'sett' is not a step. Did you mean 'set'?"),
        ("set A a1", "Did you mean 'A1'?"),
        ("set A", "Write 'set ENTRY EXIT [via POINTS...]'"),
        ("set A A1 via", "not complete"),
        ("cancel A B", "'B' is one word too many"),
        ("throw 1 revers", "Did you mean 'reverse'?"),
        ("fault sectoin W false-clear", "Did you mean 'section'?"),
        ("fault line 1 cut", "Use one of: 0."),
        ("fault line 0 cut for 2 every 1", "times do not fit"),
        ("fault line 0 cut every 1", "times do not fit"),
        ("fault line 0 cut for 0", "times do not fit"),
        ("fault controller points W a dead", "not the name of points"),
        ("fault logic a gate 1.5 stuck-0", "whole number"),
        ("wait -1", "not a number"),
        ("wait nan", "not a number"),
        ("wait 1,000", "not a number"),
        ("wait 999999999", "not a number"),
        ("expect state working within soon", "not a number"),
        ("expect refused wait 1", "not a step"),
        ("expect refused", "not complete"),
        ('reset ""', "not complete"),
        ('close "A', "not closed"),
        ("close A\nclose B", "one step at a time"),
        ("reset " + "x" * 1000, "over 1000"),
        ("reset \ud800", "Unicode"),
        ("# only this", "no step"),
    ],
)
def test_a_wrong_step_says_what_is_wrong(line, words):
    with pytest.raises(InputError) as error:
        parse_step(line, HALT)
    assert words in str(error.value)


def test_a_latin_twin_of_a_cyrillic_name_is_pointed_out():
    with pytest.raises(InputError, match="Cyrillic"):
        parse_step("close H", load_station("loop"))


VOCABULARY = sorted(
    {word for form in (*GRAMMAR, *TALK) for t in form.tokens for word in t.split("|")}
)


# The usual alphabet. Hypothesis would find it by trying to encode every character.
ANY_WORD = st.text(st.characters(exclude_categories=["Cs"]), max_size=4)


@given(st.lists(st.sampled_from([*VOCABULARY, "A", "1", "W", "within", '"']) | ANY_WORD))
def test_any_words_give_a_step_or_an_error_with_a_mend(words):
    try:
        step = parse_step(" ".join(words), HALT)
    except InputError as error:
        assert error.problems[0].mend
    else:
        assert step.verb.split()[0] == words_of(" ".join(words))[0].casefold()


def test_a_scenario_gets_every_error_with_its_line():
    with pytest.raises(InputError) as error:
        parse_scenario("set A A1\n\n# fine\nwiat 3\nclose Z\n", HALT, "x.scenario")
    assert [(p.file, p.line) for p in error.value.problems] == [
        ("x.scenario", 4),
        ("x.scenario", 5),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# nothing", "no steps"),
        ("train T1 at west length 9 speed 9\nexpect train T2 stopped", "2: no step brings train"),
    ],
)
def test_a_scenario_that_cannot_mean_anything_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_scenario(text, HALT)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_scenario_from_notepad_reads_the_same(tmp_path, encoding):
    path = tmp_path / "x.scenario"
    path.write_bytes("close A \r\nwait 1\r\n".encode(encoding))
    assert [step.text for _, step in load_scenario(path, HALT).steps] == ["close A", "wait 1"]


@given(st.text(st.characters(exclude_categories=("C", "Zl", "Zp")), min_size=1, max_size=40))
def test_any_name_can_be_spelt_in_a_step(name):
    assert words_of(f"close {spelt(name)} # note") == ["close", name]


def test_the_manual_lists_every_form():
    page = (ROOT / "docs" / "steps.md").read_text(encoding="utf-8").replace("\\|", "|")
    assert [form.usage for form in (*GRAMMAR, *TALK) if f"`{form.usage}`" not in page] == []
