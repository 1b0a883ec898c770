"""Each part of the language, recalculated by LibreOffice after a change of inputs."""

import io
import re
from types import SimpleNamespace

import openpyxl
import pytest

from calcspec import CalcError
from calcspec.reporting import Report
from support.specs import load_spec
from support.spreadsheets import Error, Workbook, differences, miscached, recalculated
from support.workbook_scenarios import (
    GAP,
    LIVE,
    PILE,
    ROOT,
    TYPED,
    VERDICTS,
    random_spec,
)


def trace_of(method, inputs):
    given = {name: value for name, value in inputs.items() if value is not None}
    return method.run(given)._trace


@pytest.fixture(scope="module")
def scenarios(tmp_path_factory):
    found, files, written = {}, [], {}
    typed = {name: (spec, inputs, {}, cells) for name, (spec, inputs, cells) in TYPED.items()}
    for name, (spec, inputs, change, cells) in (LIVE | typed).items():
        method = load_spec(spec or random_spec(), pile=PILE, root=ROOT, gap=GAP)
        trace = trace_of(method, inputs)
        if (spec, repr(inputs)) not in written:
            written[spec, repr(inputs)] = Workbook(Report(trace, {}).output("xlsx").content)
        before = written[spec, repr(inputs)]
        found[name] = SimpleNamespace(trace=trace, before=before, engine=trace_of(method, inputs | change))
        files.append(before.changed(cells or change))
    sheet, last = found["root"].before.cells("w")[-1]
    found["row added"] = SimpleNamespace()
    files.append(found["root"].before.changed({(sheet, f"{last[0]}{int(last[1:]) + 1}"): 3}))
    for scenario, after in zip(
        found.values(), recalculated(files, tmp_path_factory.mktemp("excel")), strict=True
    ):
        scenario.after = after
    return found


@pytest.mark.parametrize("name", LIVE)
def test_every_value_follows_the_inputs(scenarios, name):
    scenario = scenarios[name]
    for workbook, trace in ((scenario.before, scenario.trace), (scenario.after, scenario.engine)):
        wrong, right = differences(workbook, trace)
        assert not wrong
        assert (
            right
            >= sum(not each.run.parent and each.origin == "computed" for each in trace.entries.values()) - 2
        )
    assert not [text for text in scenario.before.values.values() if "Held" in str(text)]
    assert not any(isinstance(value, Error) for value in scenario.before.values.values())
    assert scenario.after.banner.startswith("Inputs have been changed")


@pytest.mark.parametrize("name", LIVE)
def test_every_verdict_follows_the_inputs(scenarios, name):
    after, trace = scenarios[name].after, scenarios[name].engine
    words = {"checks": ("OK", "NG", "does not apply"), "limits": ("met", "exceeded", "does not apply")}
    for verdict in trace.verdicts:
        expected = words.get(verdict.claim.kind, words["limits"])[(True, False, None).index(verdict.ok)]
        expected = "not made" if verdict.awaits and verdict.ok is not False else expected
        assert after[after.name_of(verdict.path)] == expected
        if verdict.ratio and verdict.claim.kind == "checks":
            assert after[after.name_of(f"{verdict.path}_ratio")] == pytest.approx(verdict.ratio)
    assert after["verdict"].startswith(trace.verdict)
    assert scenarios[name].before["verdict"].startswith(scenarios[name].trace.verdict)


def test_excels_own_rules_of_precedence_and_rounding_do_not_apply(scenarios):
    after = scenarios["residue"].after
    assert (after["minus"], after["tower"]) == (-16, 512)
    assert (after["up"], after["down"]) == pytest.approx((0.3, 0.3))
    assert after["close"] == [1, 0, 1, 0, 0]
    assert after["upright"] == 0
    assert after["tight"] == "OK"


@pytest.mark.parametrize("name", ["same arrays", "same branches"])
def test_cached_values_are_what_libreoffice_computes(scenarios, name):
    assert not miscached(scenarios[name].before, scenarios[name].after)


@pytest.mark.parametrize("name", ["long", "arrays", "scalars"])
def test_formulas_are_within_excels_limits(scenarios, name):
    for formula in scenarios[name].before.formulas.values():
        depths = [0]
        for character in formula:
            depths.append(depths[-1] + (character == "(") - (character == ")"))
        assert len(formula) < 8192
        assert max(depths) <= 64


def test_only_functions_of_excel_2016_are_used(scenarios):
    known = """ABS ACOS ACOSH AND ASIN ATAN ATAN2 ATANH COMPLEX COS COSH COUNT COUNTA COUNTIF DEGREES EXACT EXP IF IFERROR
    IMABS IMAGINARY IMCONJUGATE IMCOS IMDIV IMEXP IMPOWER IMPRODUCT IMREAL IMSQRT IMSUB IMSUM INDEX INT ISBLANK ISERROR
    ISLOGICAL ISNUMBER LN LOG10 MAX MDETERM MIN MINVERSE MMULT NA NOT OR PI RADIANS ROUND ROWS SIGN SIN SINH SQRT SUM
    SUMPRODUCT TAN TANH IMSIN MOD MATCH FIXED SUBSTITUTE ROW MID"""
    formulas_used = (formula for name in LIVE for formula in scenarios[name].before.formulas.values())
    assert {name for formula in formulas_used for name in re.findall(r"([\w.]+)\(", formula)} <= set(
        known.split()
    )


def test_a_section_that_does_not_apply_leaves_out_what_reads_it(scenarios):
    after = scenarios["from the pile"].after
    assert (after["Kq"], after["twice"], after.state("twice")) == ("—", "—", "does not apply")
    assert (after["pile_soft"], after.state("pile_K_2")) == ("does not apply", "not used")


def test_a_missing_input_is_never_taken_for_zero(scenarios):
    before, after = scenarios["missing"].before, scenarios["missing"].after
    assert before["kp"] is None
    assert isinstance(after["Kb"], Error)
    assert isinstance(after["total"], Error)
    assert (after.state("kp"), after.state("total"), after["verdict"]) == (
        "missing",
        "not available",
        "not available",
    )


@pytest.mark.parametrize(
    ("name", "culprit", "check"),
    [("emptied", "L", "tight"), ("out of bounds", "pile_k", "stiff"), ("not met", "", "tight")],
)
def test_a_case_that_the_engine_refuses_has_no_verdict(scenarios, name, culprit, check):
    spec, inputs, change = TYPED[name]
    after = scenarios[name].after
    assert after["verdict"] == after[check] == "inputs refused"
    assert after.banner.startswith("Do not use")
    assert (
        after.state(culprit) == ("missing" if name == "emptied" else "not allowed")
        if culprit
        else after["fits"] == "not met"
    )
    if name != "emptied":
        with pytest.raises(CalcError):
            load_spec(spec, pile=PILE).run(inputs | change)


def test_an_emptied_input_is_never_read_as_zero(scenarios):
    for name, unknown, known in [
        ("emptied", "A M thick", "Ka"),
        ("emptied cell", "Tg Vi Kall", "peak"),
        ("emptied choice", "E total", "Kb"),
    ]:
        after = scenarios[name].after
        assert all(isinstance(after[each], Error) for each in unknown.split())
        assert isinstance(after[known], float)
        assert after["verdict"] == "inputs refused"
    after = scenarios["emptied and unused"].after
    assert (after["free"], after["verdict"]) == (6, "OK")


def test_a_difference_of_chainages_is_the_decimal_that_it_stands_for(scenarios):
    tie, over = scenarios["chainages"].after, scenarios["chainages just over"].after
    assert (tie["bays"], tie["short"], tie["inner"]) == (3, "OK", "OK")
    assert (over["bays"], over["short"], over["inner"]) == (4, "NG", "NG")


@pytest.mark.parametrize("name", VERDICTS)
def test_ok_is_shown_only_where_every_check_is_made_and_none_is_in_doubt(scenarios, name):
    assert scenarios[name].after["verdict"].split()[0] == VERDICTS[name][-1]


def test_the_first_sheet_has_the_warnings_and_what_is_not_covered(scenarios):
    def state(workbook, text):
        [row] = [cell[1:] for (_, cell), value in workbook.values.items() if value == text]
        return workbook.values["Calculation", f"H{row}"]

    scenario = scenarios["a doubt behind a check"]
    assert state(scenario.before, "Too deep for the formula") == "does not apply"
    assert state(scenario.after, "Too deep for the formula") == "warning"
    assert "Not covered by this calculation: Sliding" in scenario.before.values.values()


def test_a_display_table_follows_the_inputs_and_a_held_one_and_a_figure_become_stale(scenarios):
    before, after = scenarios["exhibits"].before, scenarios["exhibits"].after

    def under(title, column, rows):
        [top] = [
            int(cell[1:])
            for (sheet, cell), value in after.values.items()
            if value == title and sheet == "Tables"
        ]
        state = next(row for row in range(top, top + 6) if after.values.get(("Tables", f"A{row}")) == "State")
        return [after.values.get(("Tables", f"{column}{state + row}")) or 0 for row in range(rows + 1)]

    assert under("Along the span", "B", 3) == [0, 0, 3, 6]
    assert under("Along the span", "C", 3) == [0, 0, 9, 0]
    assert under("Areas", "B", 2) == ["STALE", 4, 8]
    assert (before.values["Figures", "B3"], after.values["Figures", "B3"]) == (None, "STALE")
    assert any(name.startswith("xl/media/") for name in before.parts)


def test_what_is_searched_over_a_continuous_range_is_held_until_an_input_behind_it_changes(scenarios):
    before, beside, behind = (
        scenarios["beside a search"].before,
        scenarios["beside a search"].after,
        scenarios["behind a search"].after,
    )
    # The moment of a simple beam is greatest at midspan, where it is q·L²/8.
    assert (before["top"], before["at"], before["verdict"]) == (pytest.approx(4), pytest.approx(2), "OK")
    assert "a search over a continuous range" in before.remark("top")
    assert (beside["factored"], beside["strong"], beside["verdict"]) == (pytest.approx(8), "OK", "OK")
    assert [
        behind.state("top"),
        behind.state("at"),
        behind.state("factored"),
        behind["strong"],
        behind["verdict"],
    ] == ["STALE"] * 5


def test_rows_are_read_by_their_exact_names_and_those_that_fail_are_named(scenarios):
    after = scenarios["weaker rows"].after
    assert after["sigma"] == pytest.approx([50, 200, 300])
    assert list(after.values.values()).count("C2; C3") == 2
    sheet, cell = after.cells("sigma")[1]
    assert after.values[sheet, "A" + cell[1:]] == "C2"
    after = scenarios["no such row"].after
    assert (after.state("section"), after["verdict"]) == ("not allowed", "inputs refused")


def test_each_entry_of_an_array_of_mixed_dimensions_has_its_own_unit(scenarios):
    scenario = scenarios["mixed units"]
    # By Cramer's rule, with a determinant of 1.75e10 kN².
    sway, turn = (400 * 2e5 - 50 * 5e4) / 1.75e10, (1e5 * 50 - 5e4 * 400) / 1.75e10
    assert scenario.after["sway"] == pytest.approx(1000 * (sway + 2 * turn))
    assert scenario.after["back"] == pytest.approx([400, 50])
    assert scenario.after["K"] == pytest.approx([100, 5e4, 5e4, 2e5])
    book = openpyxl.load_workbook(io.BytesIO(scenario.before.content))
    units = [book[sheet][cell].number_format.split('"')[1] for sheet, cell in scenario.before.cells("K")]
    assert units == [" MN/m", " kN", " kN", " kN·m"]


def test_interp_does_not_extrapolate(scenarios):
    after = scenarios["outside the table"].after
    assert isinstance(after["falling"], Error)
    assert after["verdict"] == "not available"


@pytest.mark.parametrize(
    ("name", "stale"),
    [
        ("root", {"x", "y"}),
        ("beside", {"chain_1_z", "fed"}),
        ("length", {"v", "vs"}),
        ("row added", {"w", "ws"}),
    ],
)
def test_just_what_follows_from_a_held_value_becomes_stale(scenarios, name, stale):
    after = scenarios[name].after
    assert {
        each
        for each in ("x", "y", "s", "either", "v", "vs", "free", "w", "ws", "chain_1_z", "fed")
        if after.state(each) == "STALE"
    } == stale
    assert (after["verdict"] == "STALE") == after.banner.startswith("Some results are stale") == bool(stale)
    assert after["small"] == ("STALE" if "y" in stale else "OK")


def test_a_held_value_is_marked_and_the_formula_around_it_stays_live(scenarios):
    before, after = scenarios["beside"].before, scenarios["beside"].after
    assert before.formula("x") is None
    assert before["x"] == pytest.approx(0.7390851332151607)
    assert "Held value: a root" in before.remark("x")
    assert "Held value: an infinite series" in before.remark("s")
    assert after["s"] == pytest.approx(4 * (3.141592653589793**2 / 6 - 1.25))
