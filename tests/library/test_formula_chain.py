"""The two misprints of the rainwater tank's paper, in the docs' snippets and in the library's own specs."""

import re
from pathlib import Path

import pytest

from calcspec.spec.library import library
from support.commands import calcspec

PAGE = (Path(__file__).parents[2] / "docs" / "formula-chain.md").read_text(encoding="utf-8")
SPECS, MESSAGES, MENDS = (
    re.findall(rf"```{kind}\n(.*?)```", PAGE, re.S) for kind in ("yaml", "text", "diff")
)


def check(folder, text):
    (folder / "spec.yaml").write_text(text, encoding="utf-8")
    return calcspec("check", folder / "spec.yaml")


def as_printed(method, mended, printed):
    text = library()[method].read_text(encoding="utf-8")
    assert text.count(mended) == 1
    return text.replace(mended, printed)


@pytest.mark.parametrize(("place", "status"), [(0, 2), (1, 1)])
def test_the_page_shows_what_check_says_and_its_mend_passes(tmp_path, place, status):
    printed = check(tmp_path, SPECS[place])
    assert printed.exit_code == status
    assert set(MESSAGES[place].splitlines()) <= set((printed.stdout + printed.stderr).splitlines())

    wrong, right = (line[1:] for line in MENDS[place].splitlines())
    mended = check(tmp_path, SPECS[place].replace(wrong, right))
    assert mended.exit_code == 0
    assert mended.stdout.count(": proved") == SPECS[place].count("that:")


def test_the_printed_acceleration_is_rejected_by_its_dimensions(tmp_path):
    outcome = check(tmp_path, as_printed("surface-layer-motion", "-2*Vs*Sv/Hs*cos", "-2*Hs/Vs*Sv*cos"))
    assert outcome.exit_code == 2
    assert "`a` must be m/s²" in outcome.stderr


def test_the_printed_displacement_is_refuted_by_its_boundary_condition(tmp_path):
    second = "sinh(lambda*z)/(lambda*cosh(lambda*h))"
    text = as_printed("rainwater-tank", f"gamma_G*(z - {second})", f"gamma_G*z - {second}")
    # Only the boundary conditions are kept, since the other identities and the examples take seconds.
    conditions = text[text.index("  fixed_base:") : text.index("  top_pressure:")]
    example = text[text.index("\nexamples:") : text.index("       Hs: 20 m")] + "       }"
    outcome = check(tmp_path, text[: text.index("\nidentities:")] + "\nidentities:\n" + conditions + example)
    assert outcome.exit_code == 1
    assert re.findall(r"identity (\w+): refuted", outcome.stdout) == ["free_top"]
