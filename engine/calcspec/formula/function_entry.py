"""This module defines an entry of the table of functions. Every other module asks the entry, and never tests a name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY
from fractions import Fraction
from typing import Literal

from calcspec.compact import NamedTuple, frozen
from calcspec.formula import tree
from calcspec.formula.type_matching import LocalTypes, TypeMatcher
from calcspec.formula.types import Type
from calcspec.formula.values import Value


class Notation(NamedTuple):
    """This says how a function is printed. By default that is its upright name, with the arguments in brackets."""

    form: Literal[
        "name", "radical", "fences", "exponential", "inverse", "superscript", "bar", "member", "template"
    ] = "name"
    text: str = ""
    """These are the letters that stand for the name, the two fences, the superscript, or the index of a radical."""
    below: str = ""
    """This is a subscript of the name, as the 10 of a common logarithm."""
    power_on_name: bool = False
    """This says whether a whole power stands on the name, as in tan²(x)."""


@frozen
class Function:
    usage: str
    about: str
    example: str
    """This is a formula and its value, which the tests compute."""
    rule: Callable[[TypeMatcher, tree.Call, LocalTypes], Type]
    """It checks the arguments, and gives the type and the dimension of the result."""
    compute: Callable[..., Value]
    """It gives the value. A sweep records the numpy calls that this makes, so it needs no rule of its own."""
    sympy: str = ""
    """This is the name in sympy, where it has the same function."""
    excel: str = ""
    """This is the name in Excel, where it has the same function of real numbers."""
    _: KW_ONLY
    least: int = 1
    most: int = 1
    effort: float = 1
    """The work grows as the number of entries to this power."""
    notation: Notation = Notation()
    arrays: Literal["entrywise", "extreme", "total", "lookup", "whole"] = "entrywise"
    """This says what the function does with an array, which decides how a substitution writes it out.

    An `extreme` picks one entry, a `total` adds them all, and a `lookup` reads between two of them. A function
    of the `whole` array cannot be keyed into a calculator, so it enters a substitution as one number.
    """
    degree: Fraction | None = None
    """If all arguments grow k times, the result grows by k to this power. None is for pure numbers only."""
    angle: Literal["", "takes", "gives"] = ""
    """This says whether the function takes or gives an angle. `audit` tries such functions with degrees for radians."""
    rounding: Literal["ordinary", "none", "sum", "table", "root", "underflow", "matrix"] = "ordinary"
    """This is the kind of error that floating point gives the result. `review/rounding.py` estimates its size."""
    definition: Callable[..., tree.Node | None] | None = None
    """It writes a call with simpler functions, given the arguments. See `functions.defined`."""
    needs_plan: bool = False
    """If this is true, the value depends on the units that names are shown in, and the interpreter's `in_words` computes it."""
    unfolded: str = ""
    """For a function of whole arrays, this names its sympy form in `formula/symbolic/vectors.py`."""
    has_step: bool = False
    """This says whether it rounds its first argument to a multiple of the second."""
    adds_up: bool = False
    """If this is true, a vector that is named inside it stands for all its entries, even in that vector's own equation."""
    counts: bool = False
    """This says whether the result is a number of entries."""
    interval: str = ""
    """This names its rule on intervals in `ranges/rules.py`, and perhaps in `ranges/complexes.py`, which are imported late.

    Without such a rule or a `definition`, a range across this function is only sampled.
    """
    turns_complex: bool = False
    """This says whether real arguments can give a complex result."""

    @property
    def name(self) -> str:
        """Returns the name within `usage`. That of an operator, such as `in`, is the second word."""
        return self.usage.partition("(")[0] if "(" in self.usage else self.usage.split()[1]
