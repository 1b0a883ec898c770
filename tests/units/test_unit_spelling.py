import math
import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcspec import limits
from calcspec.diagnostics import CalcError
from calcspec.units import DIMENSIONLESS, PURE, Dimension, default_unit, parse_unit
from calcspec.units.catalogue import catalogue

SPELLINGS = [
    ("kN/m2 KN/m2 kN/m² ｋＮ／ｍ２ kN/㎡ kN/m^2 kN/m**2 kNm-2 kN.m-2 kN·m⁻² KN/M2 kN/m^{2}", "kN/m²", 1e3),
    ("N/mm2 N/㎟", "N/mm²", 1e6),
    ("KN/m3 kN/㎥", "kN/m³", 1e3),
    ("kN・m kN･m kNm KNm kN.m kN-m kN*m kN×m", "kN·m", 1e3),
    ("Nmm", "N·mm", 1e-3),
    ("m/s M/S m/SEC", "m/s", 1),
    ("Mpa MPa ㎫", "MPa", 1e6),
    ("mPa", "mPa", 1e-3),
    ("° 度 deg º", "°", math.pi / 180),
    ("% ％", "%", 0.01),
    ("gal Gal", "Gal", 0.01),
    ("kine", "kine", 0.01),
    ("tfm tf·m", "tf·m", 9806.65),
    ("kgf/cm2", "kgf/cm²", 98066.5),
    ("tonne t", "t", 1000),
    ("g", "g", 0.001),
    ("day 日", "day", 86400),
    ("㎜", "mm", 0.001),
    ("um µm μm", "μm", 1e-6),
    ("kip-ft kips-ft", "kip·ft", 1355.8179483314004),
    ("in.-lbf in-lbf", "in·lbf", 0.1129848290276167),
    ("m^-1 m-1 /m 1/m m⁻¹ m^(-1)", "1/m", 1),
    ("m^(1/2) m^0.5", "m^(1/2)", 1),
    ("mm^(1/3)", "mm^(1/3)", 0.1),
    ("kN/m/m kN/(m*m)", "kN/m/m", 1e3),
    ("kN*m/m kNm/m", "kN·m/m", 1e3),
    ("kN·s/m kNs/m kN*sec/m", "kN·s/m", 1e3),
    ("kN/(m/s) kN*m^-1*s", "kN·m⁻¹·s", 1e3),
    ("(m/s)^2", "m²/s²", 1),
    ("℃ degC °C", "°C", 1),
    ("kN/本", "kN/本", 1e3),
]


@pytest.mark.parametrize(("spellings", "pretty", "scale"), SPELLINGS)
def test_spellings_mean_what_an_engineer_means(spellings, pretty, scale):
    for text in spellings.split():
        unit = parse_unit(text)
        assert (unit.text, unit.pretty, unit.scale) == (text, pretty, scale)


def test_a_space_multiplies_and_nothing_cancels():
    assert parse_unit(" kN m / m ").factors == (("kN", 1), ("m", 1), ("m", -1))


def test_pure_numbers():
    assert [parse_unit(text) for text in ("", "1", "-", "－")] == [PURE] * 4


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ton", "`tf`"),
        ("lb/ft3", "`lbf`"),
        ("mpa", "`MPa`"),
        ("kN/m·s", "write `kN/(m·s)` or `kN·s/m`"),
        ("kN/m s", "ambiguous"),
        ("ms-2", "m/s²"),
        ("Mm", "did you mean `mm`"),
        ("furlong", "unknown unit `furlong`"),
        ("m^1/2", "m^(1/2)"),
        ("m^(1/0)", "cannot read"),
        ("m0", "cannot read"),
        ("kN/", "cannot read"),
        ("(m", "cannot read"),
        ("100 m", "cannot read"),
        (f"m^{limits.EXPONENT + 1}", "out of range"),
        ("km^200", "too large"),
        ("mm^200", "too small"),
        ("(" * 5000, "at most"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals_say_why(text, words):
    with pytest.raises(CalcError) as error:
        parse_unit(text)
    assert words in str(error.value)


def test_flavours():
    expected = {
        "deg": "degrees",
        "rad": "",
        "kN*m/deg": "",
        "kHz": "cycles",
        "rpm": "cycles",
        "deg/s": "angular",
        "1/s": "",
        "℃": "celsius",
        "K": "kelvin",
        "1/K": "",
    }
    assert {text: parse_unit(text).flavour for text in expected} == expected


@pytest.mark.parametrize(
    "text", ["kN/m²", "kN·m", "t", "t/m³", "t·m²", "m/s²", "kN·s/m", "1/s", "1/m^(3/4)", "kN·m²", "m/kN", ""]
)
def test_default_units_are_in_kilonewtons_metres_and_seconds(text):
    assert default_unit(parse_unit(text).dimension).text == text


def test_fractional_dimensions_are_exact():
    k, length, stiffness = (parse_unit(text).dimension for text in ("kN/m3", "m", "kN*m2"))
    beta = (k * length / stiffness) ** Fraction(1, 4)
    assert beta * length == DIMENSIONLESS
    assert type(beta.length) is int
    assert (length ** Fraction(-3, 4)).length == Fraction(-3, 4)


def test_dimensions_are_named_physically():
    names = [parse_unit(text).dimension.describe() for text in ("psi", "%", "ft", "N/mm5")]
    assert names == ["a pressure", "a pure number", "a length", "a quantity in kN/m⁵"]


def test_a_runaway_dimension_is_refused():
    with pytest.raises(CalcError, match="out of range"):
        (Dimension(length=1) ** limits.EXPONENT) ** 2


POWERS = st.tuples(
    st.sampled_from(sorted(catalogue().symbols)), st.sampled_from(["1", "2", "-1", "-3", "1/2", "-3/4"])
)


@given(st.lists(POWERS, min_size=1, max_size=4))
def test_a_unit_survives_printing_and_pickling(powers):
    unit = parse_unit("*".join(f"({word})^({power})" for word, power in powers))
    assert parse_unit(unit.pretty) == unit
    assert {pickle.loads(pickle.dumps(unit))} == {unit}
    assert parse_unit(default_unit(unit.dimension).text).dimension == unit.dimension


@given(st.text("kNms/()^*-.0123 ²°·", max_size=10))
def test_any_text_is_a_unit_or_a_message(text):
    try:
        assert 0 < parse_unit(text).scale < math.inf
    except CalcError as error:
        assert error.diagnostics[0].hint
