"""Every format keeps the promises of docs/files.md."""

import re
import unicodedata

import pytest

from interlocking.analysis.fta import xml_tree
from interlocking.errors import InputError
from interlocking.station import yaml_syntax
from interlocking.station.loader import parse_station
from tests.files.formats import CYRILLIC, FORMATS, meaning
from tests.station.plans import problems_of
from tests.support import ROOT

SAVINGS = {
    "a byte-order mark": lambda form: form.text.encode("utf-8-sig"),
    "UTF-16": lambda form: form.text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda form: form.text.encode("utf-16-be"),
    "Windows-1251": lambda form: form.text.encode("cp1251"),
    "CRLF": lambda form: form.text.replace("\n", "\r\n").encode(),
    "trailing spaces": lambda form: form.text.replace("\n", "  \n").encode(),
    "no last line end": lambda form: form.text.rstrip().encode(),
    "accents apart": lambda form: unicodedata.normalize("NFD", form.text).encode(),
    "capitals": lambda form: form.shouted().encode(),
}
BOMB = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9))
TOO_DEEP = {
    "yaml": "format: 1\na: " + "[" * 20 + "]" * 20,
    "json": '{"routes": ' + "[" * 40 + "]" * 40 + "}",
    "xml": "<opsa-mef>" + "<or>" * 5000,
}


def each(*endings, looking_up=False):
    forms = [
        f for f in FORMATS if f.file.endswith(endings or "") and (f.looked_up or not looking_up)
    ]
    return pytest.mark.parametrize("form", forms, ids=lambda form: form.file)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("formats")


@pytest.fixture
def read(form, folder):
    def read(content):
        path = folder / form.file
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return meaning(form.read(path))

    return read


def texts_in(value):
    return (
        {t for item in value for t in texts_in(item)} if isinstance(value, list) else {str(value)}
    )


@each()
def test_a_file_means_the_same_however_it_was_saved(form, read):
    plain = read(form.text)
    assert form.shouted() != form.text
    for way, saved in SAVINGS.items():
        assert read(saved(form)) == plain, way


@each()
def test_names_stay_names(form, read):
    found = {text.removeprefix("Tree.") for text in texts_in(read(form.text))}
    assert found >= set(form.names)


@each(looking_up=True)
def test_a_latin_twin_gets_a_suggestion(form, read):
    before, _, after = form.text.rpartition(form.looked_up)
    problems = problems_of(read, before + form.looked_up.replace(CYRILLIC[0], "C") + after)
    assert any("Its С is Cyrillic; this C is Latin" in problem.mend for problem in problems)


@each()
def test_what_is_not_text_is_named(form, read, folder):
    for content, cause in (
        (f"{form.text}# Größe".encode("cp1252", errors="ignore"), "legacy code page"),
        (b"PK\x03\x04", "workbook|archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "binary"),
    ):
        [problem] = problems_of(read, content)
        assert re.search(cause, problem.cause)
        assert problem.file == str(folder / form.file) and problem.mend


@each()
def test_a_file_past_its_size_is_refused(form, folder):
    with (path := folder / form.file).open("wb") as file:
        file.write(b"#" * min(form.max_bytes + 1, 2_000_000))
        file.truncate(form.max_bytes + 1)
    [problem] = problems_of(form.read, path)
    assert f"limit of {form.max_bytes:,} bytes" in problem.cause


def test_the_manual_gives_the_sizes():
    told = re.findall(r"(?m)\| ([\d,]+) \|$", (ROOT / "docs/files.md").read_text(encoding="utf-8"))
    assert set(told) == {f"{form.max_bytes:,}" for form in FORMATS}


@each(*TOO_DEEP)
def test_deep_nesting_is_refused(form, read):
    [problem] = problems_of(read, TOO_DEEP[form.file.rpartition(".")[2]])
    assert re.search(r"limit (of|is) \d+ levels", problem.cause)


@each("json")
def test_json_may_have_a_last_comma_but_no_comment(form, read):
    assert read(re.sub(r"\s*}\s*$", ",}", form.text)) == read(form.text)
    assert "no comments" in problems_of(read, form.text.replace("{", "{ // mine", 1))[0].mend


@each("table.json")
def test_a_key_in_two_cases_is_a_repeated_key(form, read):
    text = form.text.replace('"points":', '"Sections": [], "points":', 1)
    assert "'sections' is repeated" in problems_of(read, text)[0].cause


@each("xml")
def test_a_long_file_is_measured_before_it_is_parsed(form, read, monkeypatch):
    remark = f"<!-- {'<or>' * 200} --><![CDATA[{' ' * 10}]]>"
    monkeypatch.setattr(xml_tree, "_SOON_PARSED", 0)
    assert read(form.text.replace("<opsa-mef>", f"<opsa-mef>{remark}")) == read(form.text)
    [problem] = problems_of(read, f"<a b=broken>{TOO_DEEP['xml']}")
    assert "limit of 100 levels" in problem.cause
    monkeypatch.setattr(xml_tree, "MAX_ELEMENTS", 9)
    assert "limit of 9 elements" in problems_of(read, f"<a b=broken>{'<a/>' * 9}")[0].cause


@each("yaml")
def test_aliases_cannot_multiply_a_file(form, read):
    many = f"format: 1\na0: &a0 [x]\n{BOMB}"
    long = f"format: 1\na: &a {'x' * 20_000}\nb: [{'*a, ' * 2000}]"
    for text in (many, long):
        [problem] = problems_of(read, text)
        assert "limit of 300,000 values" in problem.cause


def test_a_large_file_never_goes_to_the_slow_parser(monkeypatch):
    monkeypatch.setattr(yaml_syntax, "careful", None)
    with pytest.raises(InputError, match=r":2: .* Name the anchor in Latin letters"):
        parse_station(f"format: 1\nname: &ім x\ntracks: [{'a,' * 400_000}]")


@each("yaml")
def test_broken_syntax_is_told_with_the_other_errors(form, read):
    last = form.text.count("\n")
    problems = problems_of(read, f"{form.text}one: [a, b}}\nsurplus: 1\ntwo: a: b\n")
    assert [problem.line - last for problem in problems] == [1, 2, 3]
    assert ["not valid YAML" in problem.cause for problem in problems] == [True, False, True]


@each("yaml")
def test_no_broken_line_goes_unnoticed_or_brings_other_errors(form, read):
    lines = form.text.split("\n")
    for at in (at for at, line in enumerate(lines) if line.endswith(("}", "]"))):
        text = "\n".join([*lines[:at], f"{lines[at]}]", *lines[at + 1 :]])
        assert [problem.line for problem in problems_of(read, text)] == [at + 1]
