"""This module lists the units that calcspec reads. docs/units.md describes them, and tests compare them with pint.

The exact factors are from NIST Special Publication 811, "Guide for the Use of the International System of Units".
"""

from __future__ import annotations

from calcspec.compact import NamedTuple


class Listed(NamedTuple):
    of: str = ""
    """This is written in other units of this table."""
    size: str = "1"
    """This is an exact factor, times `of`."""
    base: tuple[int, ...] = ()
    """In place of `of`, these are the exponents of mass, length, time and temperature. `size` is then in SI."""
    prefixes: str = ""
    kind: str = ""
    """This says what a unit without a dimension stands for: an angle, cycles or a fraction."""


PREFIXES = {
    "n": "1e-9",
    "μ": "1e-6",
    "m": "1e-3",
    "c": "1e-2",
    "d": "1e-1",
    "da": "1e1",
    "h": "1e2",
    "k": "1e3",
    "M": "1e6",
    "G": "1e9",
    "T": "1e12",
}

UNITS = {
    "m": Listed(base=(0, 1, 0, 0), prefixes="n μ m c d k"),
    "in": Listed("m", "0.0254"),
    "ft": Listed("in", "12"),
    "yd": Listed("ft", "3"),
    "mi": Listed("ft", "5280"),
    "ha": Listed("m2", "10000"),
    "acre": Listed("ft2", "43560"),
    "L": Listed("m3", "0.001", prefixes="m k M"),
    "g": Listed(size="0.001", base=(1, 0, 0, 0), prefixes="μ m k M"),
    "t": Listed("kg", "1000"),
    "lbm": Listed("kg", "0.45359237"),
    "slug": Listed("lbf*s2/ft"),
    "s": Listed(base=(0, 0, 1, 0), prefixes="n μ m"),
    "min": Listed("s", "60"),
    "h": Listed("min", "60"),
    "day": Listed("h", "24"),
    "week": Listed("day", "7"),
    "year": Listed("day", "365.25"),
    "Hz": Listed("1/s", prefixes="m k M G", kind="cycles"),
    "rpm": Listed("1/min", kind="cycles"),
    "kine": Listed("cm/s"),
    "mph": Listed("mi/h"),
    "knot": Listed("m/h", "1852"),
    "Gal": Listed("cm/s2", prefixes="m"),
    "gn": Listed("m/s2", "9.80665"),
    "N": Listed("kg*m/s2", prefixes="μ m da k M G"),
    "gf": Listed("g*gn"),
    "kgf": Listed("kg*gn"),
    "tf": Listed("t*gn"),
    "lbf": Listed("lbm*gn"),
    "kip": Listed("lbf", "1000"),
    "plf": Listed("lbf/ft"),
    "klf": Listed("kip/ft"),
    "Pa": Listed("N/m2", prefixes="μ m h k M G T"),
    "bar": Listed("kPa", "100", prefixes="m"),
    "atm": Listed("Pa", "101325"),
    "psi": Listed("lbf/in2"),
    "ksi": Listed("kip/in2"),
    "psf": Listed("lbf/ft2"),
    "ksf": Listed("kip/ft2"),
    "pcf": Listed("lbf/ft3"),
    "kcf": Listed("kip/ft3"),
    "pci": Listed("lbf/in3"),
    "kci": Listed("kip/in3"),
    "J": Listed("N*m", prefixes="m k M G"),
    "W": Listed("J/s", prefixes="m k M G"),
    "Btu": Listed("J", "1055.05585262"),
    "Wh": Listed("W*h", prefixes="k M"),
    "K": Listed(base=(0, 0, 0, 1)),
    "°C": Listed("K"),
    "Δ°C": Listed("K"),
    "°R": Listed("K", "5/9"),
    "°F": Listed("°R"),
    "Δ°F": Listed("°R"),
    "rad": Listed(prefixes="μ m", kind="angle"),
    "°": Listed("rad", "0.01745329251994329576923690768488612713", kind="angle"),
    "%": Listed(size="0.01", kind="fraction"),
    "‰": Listed(size="0.001", kind="fraction"),
    "ppm": Listed(size="1e-6", kind="fraction"),
    "με": Listed(size="1e-6", kind="fraction"),
    # Japanese counters, as in kN/本 (per pile).
    "本": Listed(),
    "個": Listed(),
    "枚": Listed(),
    "回": Listed(),
}

# Other ways to write a symbol. A change of case is listed only where it can mean nothing else.
SPELLINGS = {
    "m": "M metre metres meter meters メートル",
    "μm": "um micron",
    "mm": "MM",
    "cm": "CM",
    "km": "Km KM",
    "in": "inch inches",
    "ft": "foot feet",
    "mi": "mile miles",
    "L": "l litre litres liter liters リットル",
    "mL": "ml cc",
    "kL": "kl",
    "kg": "Kg KG",
    "t": "tonne tonnes トン",
    "s": "S SEC sec secs second seconds 秒",
    "ms": "msec",
    "μs": "us",
    "min": "mins minute minutes 分",
    "h": "hr hrs hour hours 時間",
    "day": "d days 日",
    "week": "weeks",
    "year": "yr years 年",
    "Hz": "hz HZ",
    "kHz": "KHz khz",
    "rpm": "RPM",
    "kine": "Kine カイン",
    "knot": "knots",
    "Gal": "gal GAL ガル",
    "kN": "KN Kn",
    "kgf": "Kgf KGF",
    "kip": "kips Kip Kips KIP KIPS",
    "Pa": "pa PA",
    "kPa": "KPa Kpa kpa KPA",
    "MPa": "Mpa MPA",
    "GPa": "Gpa gpa GPA",
    "psi": "PSI",
    "ksi": "KSI Ksi",
    "psf": "PSF",
    "ksf": "KSF",
    "pcf": "PCF",
    "plf": "PLF",
    "kJ": "KJ",
    "Btu": "BTU",
    "kW": "KW kw",
    "K": "kelvin",
    "°C": "degC",
    "°F": "degF",
    "°R": "degR",
    "Δ°C": "delta_degC",
    "Δ°F": "delta_degF",
    "rad": "radian radians",
    "μrad": "urad",
    "°": "deg Deg DEG degree degrees 度",
    "%": "percent パーセント",
    "‰": "permille",
    "με": "microstrain",
}

# Spellings that are refused because engineers mean different things by them.
AMBIGUOUS = {
    "ton tons Ton TON T": "write `t` for 1000 kg or `tf` for its weight; a US ton-force is 2 `kip`",
    "tonf tsf": "write `tf` for the weight of 1000 kg; a US ton-force is 2 `kip`",
    "lb lbs LB LBS pound pounds": "write `lbf` for a force or `lbm` for a mass",
    "mpa": "write `MPa` for megapascals or `mPa` for millipascals",
    "kn": "write `kN` for kilonewtons or `knot` for the speed",
    "mn Mn": "write `MN` for meganewtons or `mN` for millinewtons",
    "k": "write `kip` for the force or `K` for kelvins; a prefix joins its unit, as in `kN`",
    "G": "write `gn` for standard gravity, 9.80665 m/s²",
    "C": "write `degC` for a temperature",
    "F": "write `degF` for a temperature",
    "month months": "months differ in length: write `day` or `year`",
}
