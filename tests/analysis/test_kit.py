"""What the methods share: numbers, YAML models, CSV rows, bundled models and figures."""

from typing import Annotated, Literal
from xml.etree import ElementTree

import pytest

from interlocking.analysis import bundled, figures, rows
from interlocking.analysis.bands import sil_of
from interlocking.analysis.reader import Entry, parse_model, read_model
from interlocking.analysis.values import (
    AnyCase,
    Flaw,
    Hours,
    Name,
    Names,
    Probability,
    Rate,
    number,
    whole,
)
from tests.analysis.refusals import refusal, saved


class Part(Entry):
    name: Name
    rate: Rate = 0.0
    safe_share: Probability = 0.0
    time: Hours = 1.0
    count: Annotated[int, whole(1, 10**6)] = 1


class Model(Entry):
    kind: Annotated[Literal["series", "parallel"], AnyCase] = "series"
    names: Names = ()
    parts: tuple[Part, ...] = ()


def table(folder, text, encoding="utf-8"):
    return rows.read_rows(saved(folder, text, "parts.csv", encoding), Part, {"λ": "rate"})


@pytest.mark.parametrize(
    ("value", "texts"),
    [
        (0.125, ["0.125", "0,125", "12,5 %", ".125", "1.25E-1", "1,25е−1", "０.125"]),
        (5e-7, ["5·10^-7", "5×10⁻⁷", "5,000e-7"]),
        (8760.5, ["8 760,5", "8\xa0760.5", "8,760.5", "8.760,5", "8'760.5"]),
    ],
)
def test_numbers_are_read_as_people_write_them(value, texts):
    assert [number(text) for text in texts] == [value] * len(texts)


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1e-999", "1,2,3", "8,760", True])
def test_what_is_not_one_clear_number_is_refused(text):
    with pytest.raises(Flaw):
        number(text)


def test_names_stay_as_written_and_keys_are_read_in_any_case():
    text = "FORMAT: 1\nKind: PARALLEL\nnames: [N, NO, 01, 1e3, null, 1.10]\n"
    model = parse_model(text + "Parts: [{Name: off, Safe Share: 0,5, rate: }]", Model)
    assert model.names == ("N", "NO", "01", "1e3", "null", "1.10")
    assert (model.kind, model.parts) == ("parallel", (Part(name="off", safe_share=0.5),))


@pytest.mark.parametrize(
    ("last", "words"),
    [
        ("safe_share: 1.2", "under 'safe_share', 1.2 is above 1"),
        ("rate: -1e-6", "-1e-06 is negative"),
        ("time: 8,760", "Write 8760 for the large number, or 8,7600 for the small one"),
        ("count: 2.5", "a whole number"),
        ("rat: 1", "Did you mean 'rate'?"),
        ("name: b", "is repeated"),
        ("NAME: b", "is repeated"),
        ("rate: [1]", "is not a number"),
    ],
)
def test_a_flaw_in_yaml_is_told_with_its_line(last, words):
    line, message = refusal(parse_model, f"parts:\n  - name: a\n    {last}\n", Model)
    assert line == 3
    assert words in message


def test_a_newer_or_an_oversize_model_is_refused(tmp_path):
    assert "Upgrade" in refusal(parse_model, "format: 2", Model)[1]
    assert "limit" in refusal(read_model, saved(tmp_path, "#" * 1_000_001), Model)[1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("delimiter", ";\t")
def test_csv_is_read_as_spreadsheets_save_it(tmp_path, encoding, delimiter):
    text = "Відомість;;\r\n;;\r\nNAME;Rate;Safe share, %;Notes\r\nРеле;2,5E-07;12,5;x\r\n01;0;0\r\n"
    found = table(tmp_path, (text + "Total;2,5E-07\r\n").replace(";", delimiter), encoding)
    assert found == [Part(name="Реле", rate=2.5e-7, safe_share=0.125), Part(name="01")]


@pytest.mark.parametrize(
    ("row", "time"),
    [
        ("0.5;8,760", 8760),
        ("0,5;8.760", 8760),
        ("0,5;8,760", 8.76),
        ("0.5;8.760", 8.76),
    ],
)
def test_the_other_numbers_tell_thousands_from_decimals(tmp_path, row, time):
    (part,) = table(tmp_path, f"name;rate;time\n1.000;{row}")
    assert (part.name, part.time) == ("1.000", time)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("name;time\na;8,760", 2, "two ways"),
        ("name;time\na;8.760", 2, "two ways"),
        ("name,rate\na,1\nb,0,5", 3, "more cells than the header"),
        ("name,rate,safe_shar\na,1,1", 1, "Did you mean 'safe_share'?"),
        ("name,rate,λ\na,1,1", 1, "two columns"),
        ("time,rate\n1,1", 1, "no column 'name'"),
        ("name,rate", 1, "no rows"),
        ("name,rate,format\na,1,2", 2, "Upgrade"),
        ("a,1\nb,2", None, "no header"),
        pytest.param("name,rate\n" + "a,1\n" * 10_001, 10_002, "over 10,000 rows", id="long"),
    ],
)
def test_a_flaw_in_csv_is_told_with_its_line(tmp_path, text, line, words):
    found, message = refusal(table, tmp_path, text)
    assert found == line
    assert words in message


def test_written_names_are_no_formulas_and_read_back(tmp_path):
    names = ["=1+1", "01", "1e3", "a,b"]
    text = rows.to_csv(["name", "rate"], [(name, 1e-7) for name in names])
    assert "\n'=1+1," in text
    assert [part.name for part in table(tmp_path, text)] == names


def test_a_users_file_comes_before_a_bundled_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert bundled.locate("sample", "Counts") == bundled.examples("sample")["counts"]
    assert "Did you mean 'counts'?" in refusal(bundled.locate, "sample", "count")[1]
    assert bundled.locate("sample", saved(tmp_path, "", "counts").name).parent.samefile(tmp_path)


def test_a_copy_replaces_nothing(tmp_path):
    mine = saved(tmp_path, "mine", "counts.csv")
    assert "already there" in refusal(bundled.copy, "sample", "counts", tmp_path)[1]
    assert mine.read_text() == "mine"


def test_a_level_is_met_only_below_its_limit():
    assert [sil_of(rate) for rate in (0, 9.9e-9, 1e-8, 1e-6, 1e-5)] == [4, 4, 3, 1, 0]


def test_a_name_stays_text_in_a_figure(tmp_path):
    name = "<script>$x^$ & Ч"
    with figures.drawing(3, 1, name) as figure:
        pass
    svg = figures.svg_text(figure)
    assert name in ElementTree.fromstring(svg).itertext()
    assert svg == figures.svg_text(figure)
    assert ".svg" in refusal(figures.save, figure, tmp_path / "figure.doc")[1]
