import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

from interlocking.analysis.fta import (
    Event,
    FaultTree,
    Gate,
    probability,
    read_tree,
    solve,
    to_svg,
    to_yaml,
    with_events,
)
from interlocking.analysis.fta.layout import HEIGHT, MAX_BOXES, WIDTH, lay_out
from interlocking.errors import InputError
from tests.analysis.brute_force import TREES
from tests.analysis.generated_trees import plant
from tests.cli.in_process import cli_fixture  # noqa: F401

A, B, C = (f'<basic-event name="{name}"/>' for name in "abc")
HALF = '<float value="0.5"/>'


def mef(formula=f"<or>{A}{B}</or>", value=HALF, more="", before=""):
    """The formula is on line 3, the value of a on line 4, and `more` on line 7."""
    return f"""{before}<opsa-mef>
<define-fault-tree name="t"><define-gate name="top">
{formula}</define-gate></define-fault-tree>
<model-data><define-basic-event name="a">{value}</define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="0.1"/></define-basic-event></model-data>
{more}</opsa-mef>"""


def yaml(gate="{or: [a, b]}", event="0.5", more=""):
    """The gate is on line 2, the event on line 4, and `more` on line 6."""
    return f"gates:\n  top: {gate}\nevents:\n  a: {event}\n  b: 0.2\n{more}"


@pytest.fixture(name="read")
def read_fixture(tmp_path):
    def read(text, **options):
        (tmp_path / "tree").write_text(text, encoding="utf-8")
        return read_tree(tmp_path / "tree", **options)

    return read


LAW = '<exponential><float value="1e-4"/><system-mission-time/></exponential>'
TWICE = f'<define-parameter name="p"><mul>{HALF}{HALF}</mul></define-parameter>'
PRIVATE = f"""<define-fault-tree name="u"><define-component name="v" role="private">
<define-gate name="g">{A}</define-gate>
<define-basic-event name="a"><float value="0.7"/></define-basic-event>
</define-component></define-fault-tree>"""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (mef(f"<and>{A}<not><or>{B}{C}</or></not></and>"), 0.5 * 0.8 * 0.9),
        (mef(f"<iff>{B}{C}</iff>"), 0.02 + 0.72),
        (mef(f"<imply>{B}{C}</imply>"), 1 - 0.2 * 0.9),
        (mef(f'<cardinality min="1" max="1">{A}{B}{C}</cardinality>'), 0.36 + 0.09 + 0.04),
        (mef(f'<atleast min="2">{B}{C}<constant value="true"/></atleast>'), 0.28),
        (mef('<event name="h"/>', more='<define-house-event name="h"/>'), 0),
        (mef(A, LAW), 0.583555),
        (mef(A, '<parameter name="p"/>', TWICE), 0.25),
        (mef(f'<and>{A}<gate name="u.v.g"/></and>', more=PRIVATE), 0.35),
        (mef(before='\n<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE opsa-mef>'), 0.6),
        (yaml("{Inhibit: [a, b]}", "50 %"), 0.1),
        (yaml("{not: a}", "{rate: 2 per year, time: 365 days}"), 0.135335),
        (yaml("{and: a}", "{rate: 1000 FIT}", "mission time: 60 min"), 1e-6),
        (yaml(event="true"), 1),
        (yaml("{atleast: 2, of: [3 × b]}"), 3 * 0.04 * 0.8 + 0.008),
    ],
    ids=lambda value: "",
)
def test_constructs(read, text, expected):
    assert probability(read(text)) == pytest.approx(expected, rel=1e-5)


LOOP = '<define-gate name="g"><gate name="top"/></define-gate>'
SELF = '<define-parameter name="p"><parameter name="p"/></define-parameter>'
OUTSIDE = '<!DOCTYPE opsa-mef SYSTEM "none.dtd">'


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (mef('<gate name="g"/>', more=LOOP), 7, "cycle: top -> g -> top"),
        (mef(value='<float value="1.5"/>'), 4, "'a' has the probability 1.5"),
        (mef(value=LAW.replace("1e", "-1e")), 4, "'a' has the rate -0.0001"),
        (mef(value=LAW.replace("1e-4", "8,760")), 4, "can be read in two ways"),
        (mef(value='<float value="nan"/>'), 4, "not a number"),
        (mef(value=""), 4, "Give it one probability"),
        (mef('<event name="aa"/>'), 3, "'aa', which is not defined. Did you mean 'a'?"),
        (mef('<gate name="a"/>'), 3, "is a basic-event, not a gate"),
        (mef(f'<atleast min="3">{A}{B}</atleast>'), 2, "needs 3 of 2"),
        (mef(f"<priority-and>{A}{B}</priority-and>"), 3, "<priority-and> is not supported"),
        (mef(value="<Weibull/>"), 4, "<Weibull> is not supported"),
        (mef(more="<define-CCF-group/>"), 7, "<define-CCF-group> is not supported"),
        (mef(value='<parameter name="p"/>', more=SELF), 7, "depends on itself"),
        (mef(value=f'<div>{HALF}<int value="0"/></div>'), 4, "has no value"),
        (mef(more='<define-house-event name="b"/>'), 7, "defined twice; it is first on line 5"),
        (mef(before='<!DOCTYPE x [\n<!ENTITY e "0.5">]>'), 2, "XML entity 'e' is refused"),
        (mef(before='<!DOCTYPE x [<!ENTITY e SYSTEM "tree">]>'), 1, "XML entity 'e' is refused"),
        (mef(value='<float value="0.&e;1"/>', before=OUTSIDE), 4, "undefined entity"),
        (mef(f"<or>{A}"), 3, "Close the <or> of line 3"),
        (mef("<not>" * 200 + A + "</not>" * 200), 3, "limit of 100 levels"),
        ("<html/>", 1, "not an Open-PSA model"),
        (yaml("{or: [a, 2 × top]}"), 2, "cycle: top -> top"),
        (yaml(event="1.5"), 4, "1.5 is above 1"),
        (yaml(event="{rate: -1e-6}"), 4, "is negative"),
        (yaml(event="{rate: 1e-6}"), 4, "a rate but no time"),
        (yaml("{or: [a, c]}"), 2, "'c', which is not defined"),
        (yaml("{pand: [a, b]}"), 2, "unknown key 'pand'"),
        (yaml("{or: a, and: b}"), 2, "the gate is 'and' and 'or'"),
        (yaml("{or: [999999 × a]}"), 2, "over the limit of 200,000"),
        (yaml("{or: [2 × a]}", more="shared: a"), 2, "has no copies"),
        (yaml("{or: a}\n  other: {or: b}"), 3, "2 top gates"),
        (yaml(more="top: tpo"), 6, "Did you mean 'top'?"),
        (yaml(more="transfers: gone.yaml"), 6, "no file 'gone.yaml'"),
        (yaml(more="format: 2"), 6, "Upgrade"),
    ],
    ids=lambda value: "",
)
def test_an_error_names_its_place(read, text, line, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    problem = refusal.value.problems[0]
    assert (Path(problem.file).name, problem.line) == ("tree", line)
    assert words in str(problem)


def test_xml_is_read_in_the_code_page_that_it_declares(tmp_path):
    text = mef(before='<?xml version="1.0" encoding="ISO-8859-1"?>').replace("top", "défaut")
    (tmp_path / "tree.xml").write_bytes(text.encode("latin-1"))
    assert read_tree(tmp_path / "tree.xml").top == "défaut"


def test_copies_are_independent_but_for_what_is_shared(read):
    text = yaml("{and: [2 × side]}\n  side: {or: [a, b]}")
    assert probability(read(text)) == pytest.approx(0.6**2)
    assert probability(read(text + "shared: b")) == pytest.approx(0.2 + 0.8 * 0.25)


def test_copies_share_a_box_only_while_they_are_alike(read):
    tree = read(yaml("{and: [3 × side]}\n  side: {or: [a, b]}"))
    for name, boxes in (("a", [3]), ("a.1", [1, 2])):
        assert [box.copies for box in lay_out(with_events(tree, {name: 0.1}))[0].below] == boxes


def test_transfers_join_files_of_both_forms(read, tmp_path):
    (part := tmp_path / "part.xml").write_text(mef(more='<include file="tree"/>'))
    text = "transfers: part.xml\ngates: {whole: {and: [top, c]}}"
    assert probability(read(text)) == pytest.approx(0.06)
    assert probability(read(text, top="top")) == pytest.approx(0.6)
    part.write_text(mef(value='<float value="2"/>'))
    with pytest.raises(InputError, match=r"part\.xml:4: "):
        read(text)


def test_files_must_agree_on_the_mission_time(read, tmp_path):
    (tmp_path / "part.yaml").write_text("mission_time: 2")
    with pytest.raises(InputError, match=r"part\.yaml:1: the mission time is 2 h"):
        read(yaml(more="mission_time: 1\ntransfers: part.yaml"))


@settings(max_examples=15)
@given(TREES)
def test_a_written_tree_reads_back(tmp_path_factory, tree):
    names = ["null", "a: b", "2 × e0", "[x]", "#1", "Стрілка 1, 3", "'\"\\", "1e3"]
    events = dict.fromkeys(names, Event(rate_per_h=1.125, time_h=2.5e-3, label="a, b: {c}"))
    gates = {**tree.gates, "odd": Gate("or", (*names, tree.top))}
    tree = FaultTree("odd", gates, tree.events | events, 8.125, "No: 1", 1e-9)
    path = tmp_path_factory.getbasetemp() / "written.yaml"
    path.write_text(to_yaml(tree), encoding="utf-8")
    assert read_tree(path) == tree


def test_the_drawing_keeps_text_as_text():
    name = "<b>$x$ &"
    tree = FaultTree("top", {"top": Gate("xor", [name, "b"])}, {name: Event(0.5), "b": Event(0.2)})
    texts = [each.text for each in ElementTree.fromstring(to_svg(tree)).iter()]
    assert {name, "XOR", "0.5", "0.2"} <= set(texts)


def test_no_box_of_a_large_drawing_covers_another():
    for top in ("g20", "g60", plant(1, 300).top):
        boxes = list(lay_out(replace(plant(1, 300), top=top))[0].walk())
        assert len(boxes) <= MAX_BOXES
        for n, one in enumerate(boxes):
            assert all(abs(one.x - b.x) > WIDTH or abs(one.y - b.y) > HEIGHT for b in boxes[:n])


def test_the_command(cli):
    status, out, _ = cli("analyse fta accident --given x1 --given x2=false --json --yaml a.yaml")
    answer = json.loads(out)
    assert (status, answer["cut_sets"]) == (0, 6)
    assert answer["probability"] == solve(read_tree(Path("a.yaml"))).probability
    assert answer["given"]["probability"] == pytest.approx(1 - 0.97 * 0.96)
    assert "would replace an input" in cli("analyse fta a.yaml --yaml a.yaml")[2]
    assert "Did you mean 'x1'?" in cli("analyse fta a.yaml --given X1")[2]
    assert "in 20 s" in cli("analyse fta lamp --mission-time 20s")[1]
    status, out, _ = cli("analyse fta route --set Input=1e-7")
    assert status == 1
    assert "MISSED" in out
    assert "Input (each of 512)" in out
