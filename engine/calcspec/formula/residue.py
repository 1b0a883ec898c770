"""This module defines the residue of binary arithmetic, and how sums and comparisons allow for it.

Decimal inputs are not exact in binary. Against a number itself that residue is tiny, and a comparison's slack
covers it. A difference such as 25000.7 - 25000.1 keeps the residue of its large terms, which no slack on 0.6
could safely cover. So the sum itself removes it, and every later step gets the 0.6 that a calculator would give.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from calcspec.lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

RESIDUE = 4.5e-16
"""This is the share of a number that may be nothing but the rounding of a few operations."""
CLOSE = 1e-12
"""Numbers that differ by less than this share compare as equal."""
CANCELLING = 1 / 8
"""A sum below this share of its largest term has lost digits."""
REACH = 4 * RESIDUE
"""Such a sum may be moved by this share of its largest term, which may itself have lost a digit."""

RELATIONS: dict[str, Callable[[Any, Any], bool | NDArray[Any]]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}

_DIGITS = 13
_Side = TypeVar("_Side")


def with_slack(sign: str, left: _Side, right: _Side) -> tuple[str, _Side, _Side]:
    """Returns the exact comparison that decides `left sign right`, for a finite `right`.

    The sides may be of any type that has `+`, `-`, `abs` and multiplication by a float. A run, a sweep and a
    workbook therefore share this rule. Close sides are equally large, so the right one sets the slack.
    """
    one: Any = left
    other: Any = right
    slack = CLOSE * abs(other)
    if sign in ("==", "!="):
        return "<=" if sign == "==" else ">", abs(one - other), slack
    return sign, left, other + slack if sign in ("<=", ">") else other - slack


def rounding_slack(steps: _Side) -> _Side:
    """Returns how far short of a whole number of steps a value may fall, and still be rounded as that number."""
    number: Any = steps
    slack: _Side = CLOSE + 8 * RESIDUE * abs(number)
    return slack


def settled(total: float, largest: float) -> float:
    """Returns the sum, or the short decimal from which it differs only by residue.

    `largest` is the size of its largest term.
    """
    if not abs(total) < CANCELLING * largest:
        return total
    if abs(total) < RESIDUE * largest:
        return 0.0
    scale = _scale(math.frexp(largest)[1])
    decimal = round(total * scale) / scale
    return decimal if abs(decimal - total) < REACH * largest else total


def settle_each(totals: NDArray[Any], largest: NDArray[Any] | float) -> NDArray[Any]:
    """Applies `settled` to each entry, in place. In a complex sum, a part is removed only if it is all residue."""

    sizes = abs(totals)
    cancelled = sizes < CANCELLING * largest
    if not cancelled.any():
        return totals
    found, large = totals[cancelled], np.broadcast_to(largest, totals.shape)[cancelled]
    is_residue = sizes[cancelled] < RESIDUE * large
    if totals.dtype.kind == "f":
        scale = _scales().take(np.frexp(large)[1], mode="wrap")
        decimals = np.rint(found * scale) / scale + 0.0
        found = np.where(abs(decimals - found) < REACH * large, decimals, found)
    found[is_residue] = 0
    totals[cancelled] = found
    return totals


def _scale(exponent: int) -> float:
    """Returns the power of ten that makes the first 13 digits of a number below 2^exponent whole.

    It is at least 1, so whole sums do not change.
    """
    return 10.0 ** min(max(_DIGITS - math.ceil(exponent * math.log10(2)), 0), 300)


@cache
def _scales() -> NDArray[Any]:
    """Returns `_scale` of every exponent, with the negative ones counted from the end."""

    return np.array([_scale(exponent) for exponent in (*range(1025), *range(-1075, 0))])
