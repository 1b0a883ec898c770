"""Each kind of formula is translated, and follows LibreOffice also when the inputs change."""

import re

import pytest

import calcspec
from support.imported_books import Import, book_of, calculated, saved_values, with_cell

FORMULAS = """
=-a^2
=2^a^2
=2*-b+a%
=a-(b-c)-(-a)
=a/(b*c)/2
=(a>2)+(b>2)*2+TRUE
=IF(a>b,a)+1
=IF(b,1,2)
=a+Z99
=IF(Z99="",a,b)+IF(Z99=0,1,2)
=IF(kind="STEEL",1,2)
=IF(AND(a>1,OR(b<0,NOT(c=4))),a,c)
=IF(kind>a,1,2)+a
=ROUND(b*1.005,2)+ROUND(c*137,-1)
=ROUNDUP(b*1.01,1)+ROUNDDOWN(b*1.09,1)+TRUNC(b)
=INT(b)+MOD(b,2)+MOD(c,-3)+QUOTIENT(c,a)
=CEILING(a,0.4)+FLOOR(c,0.3)+MROUND(a,0.7)+EVEN(b)
=ATAN2(a,b)+DEGREES(ATAN(a))+SIN(RADIANS(c))
=LOG(c)+LOG(c,2)+LN(a)+LOG10(a)+POWER(a,1/3)+EXP(-a)+SQRT(ABS(b))*SIGN(b)
=MAX(a,b,0)+MIN(Data!B2:B7)+AVERAGE(Data!C2:C7)+AVERAGE(a,b)+SUM(Data!B:B)
=COUNT(Data!A1:C7)+COUNTA(Data!A1:A9)+PRODUCT(a,b)+SUMSQ(Data!B2:B7,a)
=SUMPRODUCT(Data!B2:B7,Data!C2:C7)*a
=SUMPRODUCT((Data!B2:B7>a)*Data!C2:C7)
=SUMPRODUCT(--(Data!D2:D7=kind),Data!C2:C7)
=SUMIF(Data!D:D,kind,Data!C:C)
=SUMIF(Data!B2:B7,">"&a)+COUNTIF(Data!B2:B7,"<=4")
=SUMIFS(Data!C2:C7,Data!B2:B7,">="&a,Data!D2:D7,"<>wood")+AVERAGEIF(Data!D2:D7,kind,Data!B2:B7)
=_xlfn.MAXIFS(Data!C2:C7,Data!D2:D7,kind)
{=MIN(IF(Data!B2:B7>a,Data!C2:C7))}
{=SUM(Data!B2:B7*Data!C2:C7^2)*a}
{=MAX(ABS(Data!B2:B7-c))}
=LARGE(Data!C2:C7,2)+SMALL(Data!C2:C7,3)+MEDIAN(a,b,c)+MEDIAN(Data!C2:C7)
=STDEV(Data!C2:C7)+SLOPE(Data!C2:C7,Data!B2:B7)+INTERCEPT(Data!C2:C7,Data!B2:B7)
=VLOOKUP(bar,Data!$A$2:$C$7,3,FALSE)
=VLOOKUP(bar,Data!A:C,2,0)
=VLOOKUP(a,Data!$B$2:$C$7,2)
=INDEX(Data!C2:C7,MATCH(bar,Data!A2:A7,0))
=INDEX(Data!C1:C20,MATCH(a,Data!B1:B20,1)+1)
=LOOKUP(a,Data!B2:B7,Data!C2:C7)+LOOKUP(a,{0,3,5},{10,20,30})
=HLOOKUP(c,Data!G1:I4,3,FALSE)
=INDEX(Data!G2:I4,MATCH(kind,Data!F2:F4,0),MATCH(c,Data!G1:I1,0))
=VLOOKUP(kind,Data!F2:I4,MATCH(c,Data!G1:I1,0)+1,FALSE)
=IFERROR(VLOOKUP(a*2,Data!B2:C7,2,FALSE),-1)
=IF(ISNA(MATCH(kind,Data!A2:A7,0)),a,b)
=IFERROR(a/(c-4),0)+IFERROR(SQRT(b),7)
=FORECAST(a,OFFSET(Data!C2:C7,MATCH(a,Data!B2:B7,1)-1,0,2),OFFSET(Data!B2:B7,MATCH(a,Data!B2:B7,1)-1,0,2))
=FORECAST(a,OFFSET(Data!C2,MATCH(a,Data!B2:B7,1)-1,0,2),OFFSET(Data!B2,MATCH(a,Data!B2:B7,1)-1,0,2))
=_xlfn.IFS(a<3,1,a<4,2,TRUE,3)+_xlfn.SWITCH(kind,"steel",1,"wood",2,3)+CHOOSE(c-3,a,b)
=IF(a>0,a,NA())
=INDEX(MMULT(MINVERSE(Data!G2:I4),Data!B2:B4),2,1)+MDETERM(Data!G2:I4)
=VLOOKUP("D"&c*4-6,Data!A2:C7,3,FALSE)
=ROWS(Data!B2:B7)+ROW()+gravity
=SUM(INDEX(Data!G2:I4,0,2))+SUBTOTAL(9,Data!B2:B7)
=INDIRECT("Data!B3")*a
=INDIRECT(kind&"!A1")*a+SUM(INDIRECT("'"&kind&"'!A1:A"&2))
=VALUE(MID(bar,2,2))^2*a+RIGHT(bar,LEN(bar)-FIND("D",bar))*1
=IF(LEFT(UPPER(TRIM(kind)),1)="S",a,b)+IF(ISNUMBER(SEARCH("T?E",kind)),1,2)+SUBSTITUTE(bar,"D","")
=IFERROR(VALUE(LEFT(kind,2)),b)+IF(LEN(a)>0,1,2)
=VALUE(TEXT(a/3,"0.00"))
=SUMIF(Data!A2:A7,"D1*",Data!C2:C7)+COUNTIF(Data!D2:D7,"<>*ee?")
=SUMIF(Data!D2:D7,LEFT(kind,2)&"*",Data!B2:B7)+MATCH("D2?",Data!A2:A7,0)+VLOOKUP("*9",Data!A2:C7,3,0)
=SUM(OFFSET(Data!C2,0,0,c,1))+MAX(OFFSET(Data!B2,1,0,c-1))+AVERAGE(OFFSET(Data!G2,0,0,1,c-2))
=SUM(Data!C2:INDEX(Data!C2:C7,c))+MIN(INDEX(Data!B2:B7,c-2):INDEX(Data!B2:B7,c+1))
=SUM(OFFSET(Data!C2,c-4,0,5,1))+VLOOKUP(a,OFFSET(Data!B2,0,0,COUNT(Data!B:B),2),2)
=TREND(Data!C2:C7,Data!B2:B7,a)+TREND(Data!C2:C7,Data!B2:B7,b,FALSE)
=INDEX(LINEST(Data!C2:C7,Data!B2:B7),1)*a+INDEX(LINEST(Data!C2:C7,Data!B2:B7),2)
{=INDEX(LINEST(Data!C2:C7,Data!B2:B7^{1,2}),1)+INDEX(LINEST(Data!C2:C7,Data!B2:B7^{1,2,3}),4)}
{=TREND(Data!C2:C7,Data!B2:B7^{1,2},a^{1,2})}
=INDEX(LINEST(Data!C2:C7,Data!B2:B7,TRUE,TRUE),3,1)+RSQ(Data!C2:C7,Data!B2:B7)*a+CORREL(Data!C2:C7,Data!B2:B7)
=RANK(19,Data!C2:C7)+RANK(c+(c=4),Data!B2:B7,1)+COUNTBLANK(Data!E1:F4)
=CONVERT(a,"ft","m")+CONVERT(b,"C","F")+CONVERT(c,"hr","mn")
""".strip().split("\n")
NEWER = {
    "XLOOKUP(bar,Data!A2:A7,Data!C2:C7)": "=VLOOKUP(bar,Data!A2:C7,3,0)",
    "XLOOKUP(c,Data!B2:B7,Data!C2:C7,-1)": "=IFERROR(VLOOKUP(c,Data!B2:C7,2,0),-1)",
    "XLOOKUP(a,Data!B1:B7,Data!C1:C7,,-1)": "=VLOOKUP(a,Data!B2:C7,2)",
    "XLOOKUP(3*a,Data!B2:B7,Data!C2:C7,99,1)": '=IFERROR(INDEX(Data!C2:C7,COUNTIF(Data!B2:B7,"<"&3*a)+1),99)',
    "XLOOKUP(kind,Data!D2:D7,Data!C2:C7,,0,-1)": "=_xlfn.MAXIFS(Data!C2:C7,Data!D2:D7,kind)",
    'XLOOKUP("D2*",Data!A2:A7,Data!C2:C7,,2)': '=VLOOKUP("D2*",Data!A2:C7,3,0)',
    "XLOOKUP(c,Data!G1:I1,_xlfn.XLOOKUP(kind,Data!F2:F4,Data!G2:I4))": "=VLOOKUP(kind,Data!F2:I4,c-2,0)",
    "XMATCH(bar,Data!A2:A7)": "=MATCH(bar,Data!A2:A7,0)",
    "LET(_xlpm.r,a/2,_xlpm.s,_xlpm.r^2,PI()*_xlpm.s)": "=PI()*(a/2)^2",
}
"""Older versions of LibreOffice lack these functions, so it calculates the formula beside each in its place."""
FORMULAS += NEWER.values()
DATA = [
    ["bar", "x", "y", "material", None, None, 4, 5, 6],
    ["D10", 1, 7.5, "steel", None, "steel", 2, 1, 7],
    ["D13", 2, 12, "wood", None, "wood", 3, 9, 4],
    ["D14", 3, 19, "steel", None, "stone", 8, 5, 6],
    ["D19", 5, 28, "wood"],
    ["D22", 7, 38, "steel"],
    ["D25", 9, 50, "steel"],
]
NAMES = {"a": "S!$B$1", "b": "S!$B$2", "c_": "S!$B$3", "kind": "S!$B$4", "bar": "S!$B$5", "gravity": "9.81"}
FIRST, SECOND = (2.5, -1.55, 4, "steel", "D13"), (4.25, 2.35, 5, "wood", "D22")


def with_names(formula):
    """Excel does not allow the name c."""
    return re.sub(r"\bc\b", "c_", formula)


def formula_book(values):
    rows = [[name, value] for name, value in zip(NAMES, values, strict=False)]
    rows += [[None, None, with_names(each)] for each in FORMULAS]
    return book_of({"S": rows, "Data": DATA, "steel": [[7], [3]], "wood": [[2], [9]], "stone": [[1]]}, NAMES)


def layers_book(water):
    """Spare rows, a first row of its own, a dash in place of a number, and a running sum from each end."""
    formulas = [
        '=IF(B#="","",SUM(B$3:B#))',
        '=IF(B#="","",IF(D#<=$B$1,"-",C#/D#))',
        '=IF(B#="","",IF(E#="-",3,MIN(3,E#/2)))',
        '=IF(B#="","",G#-1+B#*C#)',
        "=N(H#+1)+B#",
        '=IF(B#="","",IF(F#>=1,"OK","NG"))',
    ]
    rows = [["water (m)", water], ["soil", "d (m)", "N", "z (m)", "R", "F", "p", "below", "check"]]
    rows += [[f"layer {i}", 1 + i / 4, 5 + 3 * i, *formulas] for i in range(7)] + [[None] * 3 + formulas] * 4
    rows[2][6] = "=B#*C#"
    rows += [
        [],
        ["least R", "=MIN(E3:E13)"],
        ["mean R", "=AVERAGE(E3:E13)"],
        ["dashes", '=COUNTIF(E3:E13,"-")'],
        ["size", "=IFERROR(ABS(E4),-1)"],
        ["is large", "=IFERROR(IF(AND(IF(B1<3,E4*1>1,TRUE),B1>0),1,2),3)"],
    ]
    return book_of({"S": rows})


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    made = {"first": formula_book(FIRST), "second": formula_book(SECOND)}
    made |= {"shallow": layers_book(1.5), "deep": layers_book(6)}
    return calculated(made, tmp_path_factory.mktemp("formulas"))


@pytest.fixture(scope="module")
def imported(books):
    path, values = books["first"], saved_values(books["first"])
    for row, formula in enumerate(NEWER, 6 + len(FORMULAS) - len(NEWER)):
        path = with_cell(path, f"C{row}", f"<f>_xlfn.{with_names(formula)}</f><v>{values[f'S!C{row}']}</v>")
    return Import(path)


def address(start):
    return next(f"S!C{row}" for row, each in enumerate(FORMULAS, 6) if each.startswith(start))


def test_every_formula_is_translated(imported):
    formulas = {f"S!C{row}": each for row, each in enumerate(FORMULAS, 6)}
    assert {formulas[each]: imported.cells[each].reason for each in imported.held} == {}
    assert formulas.keys() <= imported.cells.keys()
    assert not imported.findings
    assert not imported.trace.warnings


def test_the_spec_follows_other_inputs(imported, books):
    names = [imported.cells[f"S!B{row}"].name for row in range(1, 6)]
    run = calcspec.load(imported.path).run(dict(zip(names, SECOND, strict=True)))
    imported.assert_agrees(run._trace, saved_values(books["second"]))


@pytest.mark.parametrize("change", [{"bar": "D16"}, {"kind": "glass"}])
def test_a_word_that_the_book_does_not_list_is_refused_and_not_guessed(imported, change):
    with pytest.raises(calcspec.CalcError, match="none of the cases applies"):
        calcspec.load(imported.path).run(change)


def test_lookups_become_keys_and_interpolation(imported):
    assert imported.equation(address("=VLOOKUP(bar,Data!$A"))["eq"] == "data.y[bar]"
    assert imported.equation(address("=INDEX(Data!C2:C7"))["eq"] == "data.y[bar]"
    assert imported.equation(address("=FORECAST"))["eq"] == "interp(a, data.x, data.y)"


def test_a_table_with_spare_rows_and_dashes_follows_other_inputs(books):
    imported = Import(books["shallow"])
    assert not imported.held
    assert not imported.findings
    assert "S!D10" not in imported.cells
    del imported.cells["S!E3"]
    run = calcspec.load(imported.path).run({"water": 6})
    imported.assert_agrees(run._trace, saved_values(books["deep"]))
