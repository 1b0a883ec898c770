"""This package reads dimensions, units and quantities as engineers write them. Values are SI inside the engine."""

from calcspec.units.conversion import read_value, require_convertible, si_value
from calcspec.units.dimension import DIMENSIONLESS, MIXED, Dimension
from calcspec.units.parsing import default_unit, is_unit, parse_unit
from calcspec.units.quantity import Quantity, parse_quantity
from calcspec.units.unit import PURE, Unit, mixed_unit

__all__ = [
    "DIMENSIONLESS",
    "MIXED",
    "PURE",
    "Dimension",
    "Quantity",
    "Unit",
    "default_unit",
    "is_unit",
    "mixed_unit",
    "parse_quantity",
    "parse_unit",
    "read_value",
    "require_convertible",
    "si_value",
]
