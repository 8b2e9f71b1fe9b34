"""The forms that a TS2 file comes in, and the refusal of what is not one."""

import json
import zipfile

import pytest

from interlocking.errors import InputError
from interlocking.station.ts2 import import_ts2, source
from tests.station.ts2_builder import Layout, save


@pytest.fixture
def data():
    """Items: end 1, line 2, signal 3, line 4, signal 5, line 6."""
    layout = Layout()
    row = layout.row()
    row.line()
    entry = row.signal(name="Ч")
    row.line()
    layout.route(entry, row.signal())
    row.line()
    return layout.data()


def refusal(path):
    with pytest.raises(InputError) as caught:
        import_ts2(path)
    assert {problem.file for problem in caught.value.problems} == {str(path)}
    return str(caught.value)


def zipped(folder, name, text):
    path = folder / "layout.ts2"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr(name, text)
    return path


def test_a_zipped_file_gives_the_same_station(data, tmp_path):
    archive = zipped(tmp_path, "simulation.json", json.dumps(data))
    assert import_ts2(archive).text == import_ts2(save(data, tmp_path)).text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_are_read(data, tmp_path, encoding):
    path = tmp_path / "windows.json"
    path.write_text(json.dumps(data, ensure_ascii=False, indent=1), encoding, newline="\r\n")
    assert "Ч" in import_ts2(path).station.signals


def test_accents_are_composed_as_a_keyboard_types_them(data, tmp_path):
    data["trackItems"]["3"]["name"] = "e\u0301"
    assert "\u00e9" in import_ts2(save(data, tmp_path)).station.signals


def test_a_file_of_megabytes_is_read(data, tmp_path):
    data["services"] = {str(number): {"description": "x" * 400} for number in range(10_000)}
    assert len(import_ts2(save(data, tmp_path)).station.signals) == 2


def test_a_small_archive_of_a_huge_file_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 10_000)
    assert "over 10000 bytes" in refusal(zipped(tmp_path, "simulation.json", " " * 100_000))


def test_a_wrong_or_broken_archive_is_refused(data, tmp_path):
    assert "no 'simulation.json'" in refusal(zipped(tmp_path, "readme.txt", "hello"))
    archive = zipped(tmp_path, "simulation.json", json.dumps(data))
    archive.write_bytes(archive.read_bytes()[:200])
    assert "cannot unpack" in refusal(archive)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<html>", "not valid JSON"),
        ('{\n"trackItems": {', ":2: this is not valid JSON"),
        ("[1]", "not a TS2 simulation"),
        ("[" * 100_000, "nested too deeply"),
        ('{"trackItems": {"1": 1, "1": 2}}', "'1' is given twice"),
        ('{"trackItems": 3}', "'trackItems' should be a JSON object"),
        ('{"trackItems": {}}', "no track with a signal"),
        (json.dumps({"trackItems": dict.fromkeys(range(10_001))}), "over 10000 entries"),
    ],
    ids=range(8),
)
def test_what_is_no_simulation_is_refused(tmp_path, text, cause):
    path = tmp_path / "other.json"
    path.write_text(text)
    assert cause in refusal(path)


@pytest.mark.parametrize(
    ("group", "entry", "key", "value", "cause"),
    [
        ("trackItems", "4", "x", None, "item 4: 'x' is missing"),
        ("trackItems", "4", "realLength", "long", "item 4: 'realLength' should be a valid number"),
        ("trackItems", "4", "realLength", -1, "item 4: 'realLength' should be greater"),
        ("trackItems", "4", "yf", float("nan"), "item 4: 'yf' should be"),
        ("trackItems", "4", "nextTiId", "77", "line 4: 'nextTiId' is 77, which does not exist"),
        ("trackItems", "4", "nextTiId", "2", "line 4: 'nextTiId' is 2, which does not link back"),
        ("trackItems", "4", "__type__", "FerryItem", "'nextTiId' is 4, which is a FerryItem"),
        ("routes", "1", "endSignal", "4", "route 1: 'endSignal' is 4, which is not a signal"),
        ("routes", "1", "directions", {"9": 2}, "route 1: 'directions.9' should be 0 or 1"),
    ],
)
def test_a_fault_is_told_with_its_item(data, tmp_path, group, entry, key, value, cause):
    data[group][entry][key] = value
    assert cause in refusal(save(data, tmp_path))


def test_a_ring_with_one_signal_is_refused(tmp_path):
    layout = Layout()
    row = layout.row()
    line, signal = row.line(), row.signal()
    layout.link(signal, "nextTiId", line, "previousTiId")
    assert "signal 3 is on a loop" in refusal(layout.save(tmp_path))
