import math
import re
from pathlib import Path

import pint
import pytest

from calcspec.units import parse_unit
from calcspec.units.catalogue import catalogue

# Where pint lacks the symbol or means something else by it.
IN_PINT = {
    "lbm": "pound",
    "kine": "cm/s",
    "gn": "standard_gravity",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "pcf": "lbf/ft**3",
    "kcf": "kip/ft**3",
    "pci": "lbf/inch**3",
    "kci": "kip/inch**3",
    "acre": "43560 * ft**2",
    "rpm": f"rpm / {2 * math.pi}",
    "°C": "delta_degC",
    "Δ°C": "delta_degC",
    "°F": "delta_degF",
    "Δ°F": "delta_degF",
    "°R": "degR",
    "Btu": "Btu_it",
    "°": "degree",
    "%": "percent",
    "‰": "0.1 * percent",
    "με": "um/m",
} | dict.fromkeys("本個枚回", "count")


def test_every_unit_agrees_with_pint():
    registry = pint.get_application_registry()
    for symbol in catalogue().definitions:
        theirs = registry.Quantity(IN_PINT.get(symbol, symbol)).to_base_units()
        ours = parse_unit(symbol)
        exponents = [theirs.dimensionality[f"[{base}]"] for base in ("mass", "length", "time", "temperature")]
        assert ours.scale == pytest.approx(theirs.magnitude, rel=1e-14, abs=0), symbol
        assert list(ours.dimension.exponents) == exponents, symbol


def test_each_spelling_has_one_meaning():
    definitions, symbols, ambiguous = catalogue()
    assert set(symbols.values()) == set(definitions)
    assert all(symbols[symbol] == symbol for symbol in definitions)
    assert not set(symbols) & set(ambiguous)


def test_the_manual_lists_exactly_the_symbols_of_the_table():
    page = (Path(__file__).parents[2] / "docs" / "units.md").read_text(encoding="utf-8")
    rows = [line for line in page.split("\n## ")[1].splitlines() if line.startswith("|")]
    listed = {symbol for row in rows for symbol in re.findall("`([^`]+)`", row.split("|")[2])}
    assert listed == set(catalogue().definitions)
