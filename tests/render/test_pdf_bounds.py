import pytest

import calcspec
from calcspec.render.formats.pdf import filters


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_pdf_is_the_same_when_everything_is_measured(lang, monkeypatch, tmp_path):
    calculation = calcspec.load("reservoir-3d-spring").run(example="paper")
    calculation.save(tmp_path / "bounded.pdf", lang=lang)
    monkeypatch.setattr(filters, "equation_fits", lambda *_: False)
    monkeypatch.setattr(filters, "least_table_width", lambda *_: 0.0)
    monkeypatch.setattr(filters, "table_height", lambda *_: 999.0)
    calcspec.load("reservoir-3d-spring").run(example="paper").save(tmp_path / "measured.pdf", lang=lang)
    assert (tmp_path / "bounded.pdf").read_bytes() == (tmp_path / "measured.pdf").read_bytes()
