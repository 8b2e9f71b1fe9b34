import pytest

from interlocking.textfile import read_text, write_text
from tests.station.plans import problems_of

TEXT = "name: Роз'їзд Вербівка\nsignals: [Ч, 1СП, IIП]\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_reads_text_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "saved"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_text(path, max_bytes=1000) == TEXT


@pytest.mark.parametrize(
    ("data", "cause", "line"),
    [
        ("a: 1\nname: Gare de l'Étoile, Größe".encode("cp1252"), "legacy code page", 2),
        ("name: Пример".encode("koi8-r"), "legacy code page", 1),
        ("name: Пример".encode("cp866"), "legacy code page", 1),
        (TEXT.encode() + b"\xeb", "0xEB is not UTF-8", 3),
        (TEXT.encode("utf-16")[:-1], "not UTF-16", 2),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "binary", None),
        (b"PK\x03\x04", "workbook", None),
        (b"\xef\xbb\xbf \n", "empty", None),
        (b"x" * 1001, "limit of 1,000 bytes", None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_names_why_bytes_cannot_be_read(tmp_path, data, cause, line):
    path = tmp_path / "saved"
    path.write_bytes(data)
    [problem] = problems_of(read_text, path, max_bytes=1000)
    assert cause in problem.cause
    assert (problem.file, problem.line) == (str(path), line)


def test_short_names_show_windows_1251_but_western_signs_do_not(tmp_path):
    (path := tmp_path / "saved").write_bytes("set Н Н1".encode("cp1251"))
    assert read_text(path, max_bytes=99) == "set Н Н1"
    path.write_bytes("2×3 m, Ø50".encode("cp1252"))
    assert "legacy code page" in problems_of(read_text, path, max_bytes=99)[0].cause


def test_missing_file_and_folder(tmp_path):
    (tmp_path / "halt.yaml").touch()
    [missing] = problems_of(read_text, tmp_path / "halt.yml", max_bytes=9)
    assert "no such file" in missing.cause
    assert "halt.yaml" in missing.mend
    assert "folder" in problems_of(read_text, tmp_path, max_bytes=9)[0].cause


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "table.csv"
    write_text(path, TEXT)
    monkeypatch.setattr("pathlib.Path.replace", full)
    assert "No space" in problems_of(write_text, path, "new")[0].cause
    assert path.read_text(encoding="utf-8") == TEXT
    assert list(tmp_path.iterdir()) == [path]
