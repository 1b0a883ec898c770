import csv
import io
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcspec.diagnostics import CalcError
from calcspec.files.table import open_table


@pytest.fixture
def table(tmp_path):
    def saved(text, known=("d", "Vs", "soil"), codec="utf-8"):
        path = tmp_path / "layers.csv"
        path.write_bytes(text.encode(codec))
        return open_table(path, known, "layers.csv")

    return saved


def heads(table):
    return [(column.name, column.unit and column.unit.pretty) for column in table.columns]


def numbers(table):
    return [[table.quantity(cell).number for cell in row.cells] for row in table.rows()]


@pytest.mark.parametrize(
    "text",
    [
        "d [m],Vs\n2.5,1200\n3.475,150\n",
        'd (m),Vs\r\n2.5,"1,200"\r\n3.475,150',
        "d [m];Vs\n2,5;1.200\n3,475;150\n",
        'd [m],Vs\n"2,5",1200\n"3,475",150\n',
        "sep=;\nd [m];Vs\n2.5;1 200\n3.475;150\n",
        "d[m]\tVs\r2.5\t1,200\r3.475\t150\r",
        "ｄ（ｍ）,　Ｖｓ\n２．５,１２００　\n３．４７５,１５０\n",
        "Borehole 1; layers, top first\n\n,d [m],,vs,\n,2.5,,1200,\n,,,,\n,3.475,,150,\n\n",
        "d,Vs\nm,-\n2.5,1200\n3.475,150\n",
        "d [m],Vs\n-,－\n2.5,1200\n3.475,150\n",
        "d,Vs\nm,―\n2.5,1200\n3.475,150\n",
        "d,Vs\n(m),\n2.5,1200\n3.475,150\n",
        "d [m],Vs\n2.5,1200,\n3.475,150,\n",
        '"d\n[m]", "Vs"\n"2.5" , "1200"\n3.475,150\n',
    ],
)
def test_one_table_saved_in_many_ways(table, text):
    read = table(text)
    assert heads(read) == [("d", "m"), ("Vs", None)]
    assert numbers(read) == [[2.5, 1200], [3.475, 150]]
    assert not any(row.problem for row in read.rows())


@pytest.mark.parametrize("codec", ["cp932", "utf-16", "utf-8-sig"])
def test_japanese_far_down_a_file(table, codec):
    *_, last = table("d,soil\n" + "1,clay\n" * 2000 + "2,粘土\n", codec=codec).rows()
    assert (last.line, last.cells) == (2002, ["2", "粘土"])


@pytest.mark.parametrize(
    "text", ["d;Vs\n1,200;3\n", "d;Vs\n1.200;3\n", "d\tVs\n1,200\t3\n", "d;Vs\n1,200;2.5\n2,5;1\n"]
)
def test_an_ambiguous_number_is_not_guessed(table, text):
    with pytest.raises(CalcError, match=r"ambiguous.*decimal mark"):
        numbers(table(text))


def test_evidence_of_the_decimal_mark_may_come_late(table):
    assert numbers(table("d;Vs\n1,200;3\n" + "1;1\n" * 1500 + "0,5;1\n"))[0] == [1.2, 3]


def test_a_bad_row_does_not_lose_the_others(table):
    rows = list(table('d,Vs\n1,200,3\n"2,3\n4\n5,"1,200"\n1,200,\n6,\n').rows())
    assert [row.line for row in rows if row.problem] == [2, 3, 4, 6]
    assert [row.cells for row in rows if not row.problem] == [["5", "1,200"], ["6", ""]]
    assert "quotes round" in rows[0].problem


@pytest.mark.parametrize("label", ["合計,", ",合　計", "total,", ",Grand Total:"])
def test_a_total_is_not_taken_for_a_layer(table, tmp_path, label):
    rows = table(f"no,soil,d\n1,clay,2\n,sand,3\n{label},5\n").rows()
    assert ["total" in row.problem for row in rows] == [False, False, True]
    assert not any(
        row.problem for row in open_table(tmp_path / "layers.csv", ["d"], allow_totals=True).rows()
    )


def test_a_span_points_at_its_cell(table):
    first, second = table('title\nsoil,d\n"soft,\nwet", 2 m\nrock,3\n').rows()
    assert (first.span(1).place, first.span(1).text) == ("layers.csv:4:7", "2 m")
    assert second.span(1).place == "layers.csv:5:6"


def test_unknown_columns_are_kept(table):
    read = table("d,note (free text),Vz [m/s]\n1,a,2\n")
    assert heads(read) == [("d", None), ("note (free text)", None), ("Vz", "m/s")]
    assert heads(table("Title\nx;y\n1;2\n")) == [("x", None), ("y", None)]


def test_case_is_ignored_only_where_that_is_safe(table):
    assert [name for name, _ in heads(table("H,h,VS\n", ["h", "Vs"]))] == ["H", "h", "Vs"]
    assert [name for name, _ in heads(table("d,ei\n", ["d", "EI", "Ei"]))] == ["d", "ei"]


def test_a_layer_with_dashes_for_its_numbers_is_not_taken_for_units(table):
    read = table("soil,d,Vs\nfill,-,-\nclay,2,150\n")
    assert [row.cells[0] for row in read.rows()] == ["fill", "clay"]
    with pytest.raises(CalcError, match="leave it empty"):
        read.quantity("-")


def test_a_choice_that_spells_a_unit_is_data(table):
    assert [row.cells for row in table("soil,d\nL,\nM,2\n").rows()] == [["L", ""], ["M", "2"]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("d,Vs,d [m]\n", "appears twice"),
        ("d [mx],Vs\n", "layers.csv:1:1"),
        ("d,Vs\nm,m/sx\n1,2\n", "layers.csv:2:3"),
        ("d [m],Vs\nmm,m/s\n1,2\n", "two units"),
    ],
)
def test_faulty_headers(table, text, words):
    with pytest.raises(CalcError, match=words):
        table(text)


def test_an_endless_line_is_refused(table):
    with pytest.raises(CalcError, match="1,000,000 characters"):
        table("d" * 1_000_001)


CELL = st.text('ab,;\t"\n ', max_size=6)


@settings(max_examples=60)
@given(st.lists(st.tuples(CELL, CELL), max_size=4), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_is_read_back(tmp_path_factory, pairs, delimiter):
    rows = [["1", *pair] for pair in pairs]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([["x", "y", "z"], *rows])
    path = tmp_path_factory.mktemp("csv") / "t.csv"
    path.write_bytes(text.getvalue().encode())
    read = [row.cells for row in open_table(path, ["x", "y", "z"]).rows()]
    assert read == [[cell.strip() for cell in row] for row in rows]


def test_no_heavy_library_is_imported():
    code = "import sys, calcspec.files.table, calcspec.files.writing; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split()
    assert not {b"numpy", b"openpyxl", b"pint"} & set(modules)
