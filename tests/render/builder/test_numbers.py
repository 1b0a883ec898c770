import pytest

from calcspec.formula.values import Array
from calcspec.numbers import rounded, shown_value
from calcspec.spec.model import Display
from calcspec.units import PURE, parse_unit


@pytest.mark.parametrize(
    ("number", "options", "text"),
    [
        (10416666.67, {}, "10,416,667"),
        (4.7 * 0.3, {}, "1.41"),
        (1.41003, {}, "1.410"),
        (9.99996, {}, "10.00"),
        (-1234.5, {}, "-1,235"),
        (2e-4, {}, "0.0002"),
        (1.2345e-7, {}, "1.235e-7"),
        (2.5e7, {}, "2.5e7"),
        (1234567890.0, {}, "1.235e9"),
        (-0.0, {}, "0"),
        (0.125, {"decimals": 2}, "0.13"),
        (2.675, {"decimals": 2}, "2.68"),
        (-2.675, {"decimals": 2}, "-2.68"),
        (-0.0001, {"decimals": 2}, "0.00"),
        (1e300, {"decimals": 2}, "1e300"),
        (1.5, {"digits": 3}, "1.50"),
        (99.96, {"digits": 3}, "100"),
        (41752.0, {"digits": 3}, "4.18e4"),
    ],
)
def test_a_number_is_rounded_half_up_on_its_decimal_value(number, options, text):
    assert rounded(number, **options).text == text


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (0.35, "mm", "350 mm"),
        (-1.5e-4, "kN", "−1.5×10⁻⁷ kN"),
        (0.5235987755982988, "deg", "30°"),
        (5.0, "1/s", "5 /s"),
        (3000 - 4000j, "kN", "(3 − 4i) kN"),
        (2 + 1e-16j, "", "2 + 0i"),
        (float("inf"), "m", "∞ m"),
        (True, "", "yes"),
        ("clay", "", "clay"),
        ([0.1, 0.2, 1e-18], "m", "[0.1, 0.2, 0] m"),
        ([1.0, 1e-6, 1e-12, 1e-18], "", "[1, 1×10⁻⁶, 1×10⁻¹², 1×10⁻¹⁸]"),
        ([1.2, 0.3], "mm", "[1,200; 300] mm"),
        ([1.0] * 50, "m", "50 values (m)"),
    ],
)
def test_a_value_is_shown_with_its_unit(value, unit, text):
    assert shown_value(Array.of(value) if isinstance(value, list) else value, parse_unit(unit)) == text


def test_a_given_value_keeps_its_digits():
    assert shown_value(1000.0004, PURE, given=True) == "1,000.0004"
    assert shown_value(0.125, PURE, Display(decimals=2), given=True) == "0.125"
    assert shown_value(0.3, PURE, Display(decimals=2), given=True) == "0.30"
