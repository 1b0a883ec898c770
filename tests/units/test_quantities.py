import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcspec.diagnostics import CalcError
from calcspec.units import PURE, parse_quantity, parse_unit, read_value

NUMBERS = {
    "１２．５": 12.5,
    "−3": -3,
    "▲3": -3,
    "+.5": 0.5,
    "5.": 5,
    "1,200": 1200,
    "1 200": 1200,
    "1\u202f234\u202f567.5": 1234567.5,
    "2.1×10^6": 2.1e6,
    "2.1x10^6": 2.1e6,
    "2.1 × 10⁶": 2.1e6,
    "2.1*10^(-3)": 2.1e-3,
    "2e5": 2e5,
    "010": 10,
    "10³": 1000,
    "-10⁻³": -0.001,
}
NOT_NUMBERS = [
    *("1,5", "1,20", "0,200", "1,2000", "1234,567", "1,200 300", "1.2.3", "1 2", "3 1", "3-", "--3", "(3)"),
    *("nan", "inf", "1_000", "0x10", "1e400", "1e-400", "1e", ".", "", "5²", "10₂", "①", "50/12", "1/0"),
    *("2.1×106", "10^2.5", "5 m 20 cm", "1-1/2", "1 9/8 in", "20'-13\"", "20'6", "30°75'", "30°15", "1:0"),
    *("12:30", "1:05", "1:2:4", "2H:1H", "3/8/2024"),
]


@pytest.mark.parametrize(("text", "number"), NUMBERS.items())
def test_numbers(text, number):
    assert parse_quantity(text)[:2] == (number, None)


@pytest.mark.parametrize("text", NOT_NUMBERS)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(CalcError):
        parse_quantity(text)


def test_a_decimal_comma_is_read_only_when_asked_for():
    assert [parse_quantity(text, ",").number for text in ("1,5", "1.200", "1.200,5", "1,200")] == [
        1.5,
        1200,
        1200.5,
        1.2,
    ]
    with pytest.raises(CalcError, match=r"write `1\.5 m`"):
        parse_quantity("1,5 m")
    with pytest.raises(CalcError, match="write `1,5`"):
        parse_quantity("1.5", ",")


@pytest.mark.parametrize(
    ("text", "number", "unit", "step"),
    [
        ("１２．５ ｍ", 12.5, "ｍ", 0.1),
        ("1,200 mm", 1200, "mm", 1),
        ("5m", 5, "m", 1),
        ("1.50 kN/m²", 1.5, "kN/m²", 0.01),
        ("2 1/s", 2, "1/s", 1),
        ("1.2e-5/℃", 1.2e-5, "/℃", 1e-6),
        ("3[kN*m]", 3, "kN*m", 1),
        ("41752", 41752, None, 1),
        ("9.0091e7", 9.0091e7, None, 1e3),
    ],
)
def test_quantities(text, number, unit, step):
    quantity = parse_quantity(text)
    assert (quantity.number, quantity.unit and quantity.unit.text, quantity.step) == (number, unit, step)


@pytest.mark.parametrize(
    ("text", "unit", "si"),
    [
        ("350 mm", "m", 0.35),
        ("350", "mm", 0.35),
        ("1.005 kN", "N", 1005),
        ("2 %", "", 0.02),
        ("180度", "rad", math.pi),
        ("2 1/s", "Hz", 2),
        ("2 Hz", "1/s", 2),
        ("120 rpm", "Hz", 2),
        ("10 tf/m2", "kPa", 98066.5),
        *((text, "mm", 0.009525) for text in ("3/8 in", '3/8"', "⅜ in", "３／８ in", "3/8in")),
        *((text, "in", 0.0381) for text in ("1 1/2", "1½", '1-1/2"', "1 1/2 in")),
        *((text, "m", 6.2484) for text in ("20'-6\"", "20' 6\"", "20′6″", "20’-6”", "20 ft 6 in", "20'-6''")),
        ("-20'-6 1/2\"", "ft", -6.2611),
        ("20'", "m", 6.096),
        ("1'200", "m", 1200),
        ("1/200", "rad", 0.005),
        ("1/4 kN/m", "N/m", 250),
        *((text, "deg", pytest.approx(math.radians(30.25))) for text in ("30°15'", "30度15分", "30° 15′")),
        ("-0°00'36\"", "rad", pytest.approx(math.radians(-0.01))),
        ("1:1.5", "", 2 / 3),
        ("1：50", "%", 0.02),
        ("2H:1V", "", 0.5),
        ("1:1", "deg", math.pi / 4),
        ("68 °F", "degC", 20),
        ("32 ℉", "degC", 0),
        ("9 delta_degF", "K", 5),
    ],
)
def test_values_in_si(text, unit, si):
    assert read_value(text, parse_unit(unit)) == si


@pytest.mark.parametrize(
    ("text", "unit", "words"),
    [
        ("30 kg/cm3", "kN/m3", "write `kgf/cm3`"),
        ("10 t/m2", "kPa", "write `tf/m2`"),
        ("10 tonne/m2", "kPa", "write `tf/m²`"),
        ("2 tf", "t", "write `t`"),
        ("0.3 g", "m/s2", "`gn`"),
        ("3 kN", "mm", "expected a length (mm), but got a force (kN)"),
        ("2 Hz", "rad/s", "2π"),
        ("2 rad/s", "rpm", "2π"),
        ("293 K", "degC", "273.15"),
        ("10 %", "deg", "tangent"),
        ("68 °F", "K", "delta_degF"),
        ("1/200", "%", "0.5 % or 0.005 %"),
        ("2:1", "deg", "2H:1V"),
        ("1:2", "m", "a slope"),
        ("1e308 GPa", "Pa", "too large"),
    ],
)
def test_a_wrong_unit_is_refused_with_its_mend(text, unit, words):
    with pytest.raises(CalcError) as error:
        read_value(text, parse_unit(unit))
    assert words in str(error.value)


@given(st.integers(-(10**9), 10**9), st.integers(-9, 9), st.sampled_from(["mm", "kN", "deg", "ksi", "cm4"]))
def test_a_written_number_comes_back_from_si_exactly(digits, power, text):
    number, unit = float(f"{digits}e{power}"), parse_unit(text)
    assert unit.from_si(unit.to_si(number)) == number


def test_arrays_and_complex_numbers_convert():
    mm = parse_unit("mm")
    assert mm.to_si(np.array([350.0, 9.0])).tolist() == [0.35, 0.009]
    assert mm.from_si(np.array([0.35])).tolist() == [350]
    assert parse_unit("kN").to_si(1 + 2j) == 1000 + 2000j
    assert PURE.from_si(0.1) == 0.1


@given(st.text("0123.,e-+ x^³m/:'\"°½", max_size=9), st.sampled_from(".,"))
def test_any_text_is_a_finite_quantity_or_a_message(text, decimal):
    try:
        assert math.isfinite(parse_quantity(text, decimal).number)
    except CalcError as error:
        assert error.diagnostics[0].hint
