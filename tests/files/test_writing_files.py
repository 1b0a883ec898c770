import os
from pathlib import Path

import pytest

from calcspec.diagnostics import CalcError
from calcspec.files.writing import atomic_output, refuse_overwrite, write_atomically


def test_folders_are_made_and_permissions_are_ordinary(tmp_path):
    path, plain = tmp_path / "new" / "計算書.md", tmp_path / "plain"
    write_atomically(path, b"report")
    plain.touch()
    assert path.read_bytes() == b"report"
    assert path.stat().st_mode == plain.stat().st_mode
    assert list(path.parent.iterdir()) == [path]


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_output(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert {entry: entry.read_bytes() for entry in tmp_path.iterdir()} == {path: b"old"}


def test_a_file_that_excel_has_open(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(CalcError, match="open in Excel"):
        write_atomically(tmp_path / "out.xlsx", b"")
    assert not list(tmp_path.iterdir())


def test_impossible_targets(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(CalcError, match="it is a folder"):
        write_atomically(tmp_path, b"")
    with pytest.raises(CalcError, match="is a file, not a folder"):
        write_atomically(tmp_path / "file" / "out.md", b"")


def test_an_input_is_recognised_by_any_spelling(tmp_path):
    case = tmp_path / "case.yaml"
    case.touch()
    os.link(case, tmp_path / "linked")
    refuse_overwrite([tmp_path / "out.md"], [case])
    for output in (case, tmp_path / "missing" / ".." / "case.yaml", tmp_path / "linked"):
        with pytest.raises(CalcError, match="would overwrite the input"):
            refuse_overwrite([output], [case])


@pytest.mark.skipif(os.name == "nt", reason="symbolic links need a privilege")
def test_a_symbolic_link_is_followed(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch()
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert real.read_bytes() == b"new"
    with pytest.raises(CalcError, match="would overwrite"):
        refuse_overwrite([link], [real])
