"""Whole calculations in the layouts of offices. Each figure must be taken for the value that it was written from."""

import json
from functools import cache

import openpyxl
import pytest

from calcspec.review.audit import audit
from calcspec.review.claimed import match_figures
from calcspec.review.claimed.match_file import Corrections
from calcspec.review.claimed.reading import read_their_file
from support import office_books as books
from support.checking import STOREYS, spec_file
from support.commands import calcspec
from support.office_books import Heading, Of, write_book
from support.planting import Trial

WALL, SECTION = ("retaining-wall", "level"), ("rc-section", "bending")
GROUND, PILES = ("liquefaction", "edition-2012"), ("pile-group", "pier")
TWO_CASES = {
    "断面": [
        ["項目", "記号", "単位", "中央", "端部"],
        ["有効高さ", "d", "mm", 200, Of("d", 0)],
        ["曲げモーメント", "M", "kN・m", 18.4, Of("M", 1)],
        ["せん断力", "S", "kN", 12.5, Of("V", 1)],
        ["圧縮応力度", "σc", "N/mm2", 2.92, Of("sigma_c")],
        ["引張応力度", "σs", "N/mm2", 78.9, Of("sigma_s", 1)],
    ]
}
FROM_THE_TOP = {
    "Storeys": [
        ["Level", "W (kN)", "P (kN)"],
        *(
            [name, Of(f"floors.W[{i}]", 0), Of(f"P[{i}]", 1)]
            for name, i in (("Roof", 3), ("Upper", 2), ("Lower", 1))
        ),
    ]
}


@pytest.fixture(scope="module")
def trial_of(tmp_path_factory):
    @cache
    def made(target, example=None):
        folder = tmp_path_factory.mktemp("office")
        return Trial(target if example else spec_file(folder, target), example, folder)

    return made


@pytest.mark.parametrize(
    ("case", "sheets", "width", "slips"),
    [
        (WALL, books.WALL, 3, ["W_0", "Pa_E", "Fs_E", "M_stem"]),
        (WALL, {"計算": [[Heading("地震時の安定")], *books.stability("_E")]}, 1, ["W_E"]),
        (SECTION, books.SECTION, 1, ["k", "tau"]),
        (SECTION, TWO_CASES, 1, ["sigma_s"]),
        (GROUND, books.LIQUEFACTION, 1, ["N1"]),
        (GROUND, books.LIQUEFACTION_BY_ROWS, 1, ["L"]),
        (PILES, books.PILES, 2, ["Axx"]),
        ((books.SHEAR_FRAME,), books.MATRICES, 1, ["P"]),
        ((STOREYS,), FROM_THE_TOP, 1, ["P"]),
    ],
    ids=[
        "wall",
        "seismic only",
        "section",
        "two cases",
        "by columns",
        "by rows",
        "piles",
        "matrices",
        "from the top",
    ],
)
def test_each_figure_is_matched_and_only_the_slip_is_blamed(tmp_path, trial_of, case, sheets, width, slips):
    trial = trial_of(*case)
    for slip in ["", *slips]:
        worked = trial.worked(trial.with_slip(trial.trace.entries[slip], 1.25)) if slip else trial.trace
        written = write_book(tmp_path / "theirs.xlsx", worked, sheets, width, merges=slip != "M_stem")
        theirs = match_figures(read_their_file(tmp_path / "theirs.xlsx"), trial.trace, Corrections())
        findings = audit(theirs)
        matched = {
            cell.place: each.address for each in theirs.figures for cell in (each.written, *each.copies)
        }
        # Both of the two cases have the same depth.
        assert {place: each for place, each in matched.items() if place != "断面!D2"} == written
        assert {each.figure.address.path for each in findings if each.status == "origin"} == {slip} - {""}


def audited(*arguments):
    result = calcspec("audit", *arguments, "--format", "json")
    assert result.exit_code < 2, result.stderr
    return json.loads(result.stdout)


def test_a_letter_that_means_another_thing_is_not_blamed(tmp_path, trial_of):
    write_book(tmp_path / "theirs.xlsx", trial_of(*SECTION).trace, books.SECTION)
    data = audited("rc-section", tmp_path / "theirs.xlsx", "--their-inputs")
    assert (data["ok"], data["their_inputs"]) == (True, ["b", "d", "As", "M", "V", "n"])
    assert next(each for each in data["unmatched"] if each["theirs"] == "x")["perhaps"] == ["x"]


def test_figures_that_wait_for_an_input_are_pointed_out(tmp_path):
    write_book(
        tmp_path / "theirs.xlsx", None, {"A": [["b", 1000, "mm"], ["d", 200, "mm"], ["σc", 9.9, "MPa"]]}
    )
    result = calcspec("audit", "rc-section", tmp_path / "theirs.xlsx", "--their-inputs", "--set", "M=30")
    assert "the case has no value for them: sigma_c" in result.stderr.replace("`", "")


def test_a_table_that_leaves_out_its_first_row_and_one_cell(tmp_path):
    spec = "inputs: {q: {type: list, unit: kN, default: [0, 19, 19, 19, 38, 38, 9]}}\nequations: {t: sum(q)}"
    loads = zip("abcdef", (19, 19, None, 38, 38, 9), strict=True)
    rows = [["Pipe", "Kind", "q (kN)"], *([f"pipe {name}", "steel", load] for name, load in loads)]
    write_book(tmp_path / "theirs.xlsx", None, {"A": rows})
    data = audited(spec_file(tmp_path, spec), tmp_path / "theirs.xlsx")
    assert (data["ok"], list(data["values"])) == (True, ["q[2]", "q[3]", "q[5]", "q[6]", "q[7]"])


def test_the_same_symbol_beside_a_remark_or_in_a_sum(tmp_path):
    rows = [
        ["σc", "Concrete stress", 4.77, "MPa"],
        [],
        ["σc", "Decimals shown", 14],
        ["V", 40, "kN"],
        ["ΣV", 160, "kN"],
    ]
    write_book(tmp_path / "theirs.xlsx", None, {"A": rows})
    assert audited("rc-section", tmp_path / "theirs.xlsx", "--example", "bending")["ok"]


def test_a_slip_that_gives_the_number_of_a_related_value(tmp_path):
    """The spring of both walls is 2·Kw1, and they forgot the 2."""
    rows = [
        [Heading("Ground springs")],
        ["Kw", "=", 4226619, "kN/m"],
        ["Lf", "=", 4.7, "m"],
        ["λ", "=", 0.4, "1/m"],
    ]
    write_book(tmp_path / "theirs.xlsx", None, {"A": rows})
    data = audited("reservoir-3d-spring", tmp_path / "theirs.xlsx", "--example", "paper")
    assert (data["origins"], [each["cell"] for each in data["unmatched"]]) == (["Kw"], ["A!C4"])


def test_a_matrix_is_taken_as_an_input(tmp_path, trial_of):
    write_book(tmp_path / "theirs.xlsx", trial_of(books.SHEAR_FRAME).trace, books.MATRICES)
    spec = spec_file(tmp_path, books.SHEAR_FRAME.replace("0.25]", "0.4]").replace("52000", "60000"))
    data = audited(spec, tmp_path / "theirs.xlsx", "--their-inputs")
    assert (data["ok"], data["their_inputs"]) == (True, ["k", "T"])


def test_an_input_that_is_not_recognised_can_be_named(tmp_path, trial_of):
    theirs, matches = tmp_path / "theirs.xlsx", tmp_path / "matches.csv"
    rows = [
        ["Breadth", "B", "=", 1.0, "m"],
        ["Depth to the bars", "dp", "=", 200, "mm"],
        ["M", "=", 30, "kNm"],
    ]
    write_book(theirs, None, {"A": [*rows, ["As,req", "=", 1052, "mm2"]]})
    result = calcspec("audit", "rc-section", theirs, "--their-inputs", "-o", matches)
    assert (result.exit_code, "--matches" in result.stderr) == (2, True)
    head, breadth, depth, *rest = matches.read_text(encoding="utf-8-sig").splitlines()
    matches.write_text("\n".join([head, breadth[:-1] + "b", depth[:-1] + "d", *rest]), encoding="utf-8")
    data = audited("rc-section", theirs, "--their-inputs", "--matches", matches)
    assert (data["their_inputs"], data["values"]["As_req"]["status"]) == (["b", "d", "M"], "agrees")


def test_one_line_of_the_matches_names_a_whole_column(tmp_path):
    write_book(tmp_path / "theirs.xlsx", None, {"A": [["階", "Fi (kN)"], [2, 296.1], [1, 282.9]]})
    (tmp_path / "matches.csv").write_text("theirs,name\nFi,P", encoding="utf-8")
    data = audited(
        spec_file(tmp_path, STOREYS), tmp_path / "theirs.xlsx", "--matches", tmp_path / "matches.csv"
    )
    assert (list(data["values"]), data["origins"]) == (["P[1]", "P[2]"], ["P[2]"])


def test_a_cell_with_two_figures_takes_the_colour_of_the_wrong_one(tmp_path):
    write_book(
        tmp_path / "theirs.xlsx", None, {"A": [["k = 0.400、 p = 0.00662"], ["j", "=", 1, "-", 0.4, "/", 3]]}
    )
    data = audited(
        "rc-section", tmp_path / "theirs.xlsx", "--example", "bending", "-o", tmp_path / "marked.xlsx"
    )
    assert (list(data["values"]), data["origins"]) == (["p", "k"], ["k"])
    cell = openpyxl.load_workbook(tmp_path / "marked.xlsx")["A"]["A1"]
    assert (cell.fill.fgColor.rgb, "p: agrees" in cell.comment.text) == ("FFFF4040", True)


def test_a_moment_for_one_metre_of_wall_in_a_list(tmp_path):
    (tmp_path / "theirs.csv").write_text("name,value,unit\nM_stem,99.48,kN·m", encoding="utf-8")
    assert audited(WALL[0], tmp_path / "theirs.csv", "--example", WALL[1])["ok"]
