"""This module holds the one table of built-in functions. docs/functions.md is generated from it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from importlib import import_module

from calcspec.formula import arithmetic, derived, rules, tree
from calcspec.formula.arithmetic import elementary, extreme, inverse_circular, paired, rounding
from calcspec.formula.derived import written
from calcspec.formula.function_entry import Function, Notation
from calcspec.formula.templates import text_type
from calcspec.formula.values import Value

_MANY = 10_000
_STEP = "A pure number may leave out the step, which is then 1."
_LINEAR, _RATIO = Fraction(1), Fraction(0)
_NAMED = Notation()
_POWER_ON_NAME = Notation(power_on_name=True)


def _linear(name: str, module: str = "linear") -> Callable[..., Value]:
    """Returns a function that imports its module when it is called, so that a method of single numbers never imports numpy."""
    return lambda *arguments: getattr(import_module(f"calcspec.formula.{module}"), name)(*arguments)


def _own_syntax(usage: str, about: str, example: str) -> Function:
    """Makes the entry of a function that the parser turns into a node of its own.

    A call that the parser has left as a plain call has the wrong arguments, so the entry accepts none.
    """
    return Function(usage, about, example, rules.same, lambda x: x, least=1, most=0)


def _circular(name: str, about: str, example: str) -> Function:
    return Function(
        f"{name}(x)", about, example, rules.pure, getattr(arithmetic, name), name, name.upper(),
        notation=_POWER_ON_NAME, angle="takes", interval=name,
    )  # fmt: skip


def _hyperbolic(name: str, about: str, example: str) -> Function:
    is_inverse = name.startswith("a")
    return Function(
        f"{name}(x)", about, example, rules.pure, elementary(name, "arc" + name[1:] if is_inverse else name),
        name, name.upper(), notation=_NAMED if is_inverse else _POWER_ON_NAME, interval=name,
    )  # fmt: skip


def _rounding(name: str, about: str, example: str, notation: Notation = _NAMED, sympy: str = "") -> Function:
    return Function(
        f"{name}(x, step)", about, example, rules.rounding, rounding(name), sympy,
        most=2, notation=notation, degree=_LINEAR, rounding="none", has_step=True, interval=f"{name}_to_step",
    )  # fmt: skip


def _by_size(name: str, rounding: str, about: str, example: str) -> Function:
    return Function(
        f"{name}(x, step)", about, example, rules.rounding, partial(derived.by_size, rounding), least=2, most=2,
        degree=_LINEAR, rounding="none", definition=written(f"sign(x)*{rounding}(abs(x), y)"),
    )  # fmt: skip


def _sign(x: float) -> float:
    return float((x > 0) - (x < 0))


# fmt: off
_TABLE = (
    Function("sqrt(x)", "Square root. That of a negative real number is an error; add `0j` for a complex root.",
             "sqrt(9[m^2]) = 3 m", partial(rules.root, Fraction(1, 2)), elementary("sqrt"), "sqrt", "SQRT",
             notation=Notation("radical"), degree=Fraction(1, 2), rounding="root", interval="sqrt"),
    Function("cbrt(x)", "Cube root. That of a negative number is negative.", "cbrt(-27[m^3]) = -3 m",
             partial(rules.root, Fraction(1, 3)), derived.cbrt,
             notation=Notation("radical", "3"), degree=Fraction(1, 3), rounding="root",
             definition=written("sign(x)*abs(x)^(1/3)")),
    Function("exp(x)", "e to the power x.", "exp(1) = 2.71828", rules.pure, elementary("exp"), "exp", "EXP",
             notation=Notation("exponential", "e"), rounding="underflow", interval="exp"),
    Function("ln(x)", "Natural logarithm.", "ln(10) = 2.30259", rules.pure, elementary("log"), "log", "LN",
             interval="ln"),
    Function("log10(x)", "Common logarithm.", "log10(1000) = 3", rules.pure, elementary("log10"), "", "LOG10",
             notation=Notation(text="log", below="10"), definition=written("ln(x)/ln(10)")),
    Function("abs(x)", "Absolute value, or the modulus of a complex number.", "abs(3 + 4j) = 5",
             rules.same, paired(abs, "abs"), "Abs", "ABS",
             notation=Notation("fences", "||"), degree=_LINEAR, rounding="none", interval="absolute"),
    Function("sign(x)", "−1, 0 or 1.", "sign(-2[kN]) = -1",
             rules.any_to_pure, paired(_sign, "sign", real=True), "sign", "SIGN", degree=_RATIO, rounding="none",
             interval="sign"),
    Function("min(a, b, …)", "The least of several values, of one array's entries, or over a range: `min(f for x in a..b)`.",
             "min(2[m], 50[cm]) = 0.5 m", rules.extreme, extreme("min"), "Min", "MIN",
             most=_MANY, arrays="extreme", degree=_LINEAR, rounding="none", interval="least"),
    Function("max(a, b, …)", "The greatest of several values, of one array's entries, or over a range: `max(f for x in a..b)`.",
             "max(i*(5 - i) for i in 1..4) = 6", rules.extreme, extreme("max"), "Max", "MAX",
             most=_MANY, arrays="extreme", degree=_LINEAR, rounding="none", interval="greatest"),
    _own_syntax("argmin(f for x in a..b)", "Where `min` over this range is reached. Of equal values the first counts.",
                "argmin((x - 2[m])^2 for x in 0..5[m]) = 2 m"),
    _own_syntax("argmax(f for x in a..b)", "Where `max` over this range is reached. Of equal values the first counts.",
                "argmax(i*(6 - i) for i in 1..5) = 3"),
    _own_syntax("if(condition, a, b)", "a where the condition holds, else b. The other branch is not computed.",
                "if(2 > 1, 5[m], 0) = 5 m"),
    _circular("sin", "Sine.", "sin(30[deg]) = 0.5"),
    _circular("cos", "Cosine.", "cos(pi/3) = 0.5"),
    _circular("tan", "Tangent.", "tan(45[deg]) = 1"),
    Function("cot(x)", "Cotangent.", "cot(30[deg]) = 1.732051", rules.pure, derived.cot, "cot",
             notation=_POWER_ON_NAME, angle="takes", definition=written("cos(x)/sin(x)")),
    Function("asin(x)", "Inverse sine.", "asin(0.5) = 30 deg", rules.pure, inverse_circular("asin"), "asin", "ASIN",
             angle="gives", interval="asin"),
    Function("acos(x)", "Inverse cosine.", "acos(0.5) = 60 deg", rules.pure, inverse_circular("acos"), "acos", "ACOS",
             angle="gives", interval="acos"),
    Function("atan(x)", "Inverse tangent.", "atan(1) = 45 deg",
             rules.pure, elementary("atan", "arctan"), "atan", "ATAN", angle="gives", interval="atan"),
    Function("atan2(y, x)", "The angle of the point (x, y), from −π to π.", "atan2(1[m], -1[m]) = 135 deg",
             rules.any_to_pure, paired(math.atan2, "arctan2", real=True), "atan2",
             least=2, most=2, degree=_RATIO, angle="gives", interval="atan2"),
    _hyperbolic("sinh", "Hyperbolic sine.", "sinh(ln(2)) = 0.75"),
    _hyperbolic("cosh", "Hyperbolic cosine.", "cosh(ln(2)) = 1.25"),
    _hyperbolic("tanh", "Hyperbolic tangent.", "tanh(ln(2)) = 0.6"),
    _hyperbolic("asinh", "Inverse hyperbolic sine.", "asinh(0.75) = 0.693147"),
    _hyperbolic("acosh", "Inverse hyperbolic cosine.", "acosh(1.25) = 0.693147"),
    _hyperbolic("atanh", "Inverse hyperbolic tangent.", "atanh(0.6) = 0.693147"),
    Function("re(z)", "Real part.", "re(3 + 4j) = 3", rules.same, paired(lambda z: z.real, "real"), "re",
             notation=Notation(text="Re"), degree=_LINEAR, rounding="none", interval="real"),
    Function("im(z)", "Imaginary part.", "im(3 + 4j) = 4", rules.same, paired(lambda z: z.imag, "imag"), "im",
             notation=Notation(text="Im"), degree=_LINEAR, rounding="none", interval="imaginary"),
    Function("conj(z)", "Complex conjugate.", "im(conj(3 + 4j)) = -4",
             rules.same, paired(lambda z: z.conjugate(), "conj"), "conjugate",
             notation=Notation("bar"), degree=_LINEAR, rounding="none", interval="conjugate"),
    Function("arg(z)", "Phase angle.", "arg(1j) = 90 deg", rules.any_to_pure, paired(cmath.phase, "angle"), "arg",
             degree=_RATIO, interval="arg"),
    _rounding("round", f"The nearest multiple of the step; halves go away from zero. {_STEP}",
              "round(2.675, 0.01) = 2.68"),
    _rounding("floor", f"The multiple of the step at or below x. {_STEP}", "floor(0.34[m], 50[mm]) = 300 mm",
              Notation("fences", "⌊⌋"), "floor"),
    _rounding("ceil", f"The multiple of the step at or above x. {_STEP}", "ceil(3*0.1, 0.1) = 0.3",
              Notation("fences", "⌈⌉"), "ceiling"),
    _by_size("roundup", "ceil", "The multiple of the step at or beyond x, away from zero.", "roundup(-2.31, 0.1) = -2.4"),
    _by_size("rounddown", "floor", "The multiple of the step at or short of x, towards zero.", "rounddown(-2.39, 0.1) = -2.3"),
    Function("mod(a, b)", "What is left of a after whole multiples of b. It has the sign of b, as in Excel.",
             "mod(7.3[m], 2[m]) = 1.3 m", rules.remainder, derived.mod,
             least=2, most=2, degree=_LINEAR, rounding="none", definition=written("x - y*floor(x/y)")),
    Function("interp(x, xs, ys)", "Linear interpolation. Outside the table it is an error. A two-way table is read by "
             "`interp(x, y, xs, ys, values)`, where `values[i, j]` stands at `xs[i]`, `ys[j]`.",
             "interp(3, [2, 6], [10, 30]) = 15", rules.interp, _linear("interp", "interpolation"),
             least=3, most=5, arrays="lookup", rounding="table", interval="interpolated", unfolded="interp"),
    Function("sum(x)", "The sum of an array's entries, or `sum(f for i in 1..n)`, also to `inf`.",
             "sum(1/n^2 for n in 1..inf) = 1.644934", rules.total, _linear("sum_of"), "", "SUM",
             notation=Notation(text="Σ"), arrays="total", rounding="sum", adds_up=True, interval="total"),
    Function("mean(a, b, …)", "The mean of several values, of one vector's entries, or `mean(f for i in 1..n)`.",
             "mean([2[m], 3[m], 7[m]]) = 4 m", rules.mean, derived.mean,
             most=_MANY, arrays="total", degree=_LINEAR, rounding="sum", adds_up=True, definition=derived.mean_defined,
             interval="mean"),
    Function("cumsum(x)", "The running sum of a vector.", "cumsum([1, 2, 3])[3] = 6",
             rules.of_vector, _linear("cumsum"), arrays="whole", rounding="sum", adds_up=True, unfolded="cumsum"),
    Function("count(x)", "The number of entries of a vector, or of rows of a table or a matrix.",
             "count([4, 5, 6]) = 3", rules.count, _linear("count"),
             arrays="whole", rounding="none", adds_up=True, counts=True),
    Function("x in [a, b, …]", "Whether a word or a number is among those of a list or a column. Also `not in`.",
             "if('clay' in ['clay', 'silt'], 1, 0) = 1", rules.among, derived.is_among,
             least=2, most=2, notation=Notation("member"), arrays="whole", rounding="none", definition=derived.among_defined),
    Function("text('… {x} …')", "Words with [values in them](format.md#values-in-words).",
             "if(text('{4} D{22[mm]/1[mm]}') == '4 D22', 1, 0) = 1", text_type, str,
             most=_MANY, notation=Notation("template"), arrays="whole", rounding="none", needs_plan=True),
    _own_syntax("given(x)", "Whether the case gives this input, or a table has this cell. A default is not given.",
                ""),
    _own_syntax("integral(f for x in a..b)", "Definite integral, computed numerically with a bound on its error. "
                "An end may be `inf`.",
                "integral(x^2 for x in 0..3[m]) = 9 m^3"),
    _own_syntax("diff(f, x, order)", "Derivative with respect to x, through the steps between. The order may be left out.",
                "sum(diff(x^3, x, 2) for x in 1..2) = 18"),
    Function("solve(A, b)", "The x for which `A @ x = b`. A singular matrix is an error.",
             "solve([[2, 1], [1, 3]], [5, 10])[2] = 3", rules.solve, _linear("solve"),
             least=2, most=2, effort=1.5, notation=Notation("inverse"), arrays="whole", rounding="matrix",
             unfolded="solve"),
    Function("transpose(A)", "Rows for columns.", "transpose([[1, 2], [3, 4]])[1, 2] = 3",
             rules.transpose, _linear("transpose"),
             notation=Notation("superscript", "T"), arrays="whole", rounding="none", unfolded="transpose"),
    Function("det(A)", "Determinant. A matrix with a unit must have a size that the spec fixes.",
             "det([[1, 2], [3, 4]]) = -2", rules.det, _linear("det"), effort=1.5, arrays="whole", rounding="matrix",
             unfolded="det"),
    Function("diag(x)", "The square matrix with this vector on its diagonal.", "diag([2[t], 3[t]])[2, 2] = 3 t",
             rules.diag, _linear("diag"), arrays="whole", unfolded="diag"),
    Function("eigvals(A)", "Eigenvalues, ascending. Those of K·x = λ·M·x are `eigvals(solve(M, K))`.",
             "eigvals([[2, 1], [1, 2]])[2] = 3", rules.eigvals, _linear("eigvals"), effort=1.6,
             arrays="whole", rounding="matrix", turns_complex=True),
    Function("eigvecs(A)", "Eigenvectors, as columns in the order of `eigvals`. The largest entry of each is 1. "
             "Equal eigenvalues are an error.", "eigvecs([[2, -1], [-1, 1]])[1, 1] = 0.618034",
             rules.eigvecs, _linear("eigvecs"), effort=1.6,
             arrays="whole", rounding="matrix", turns_complex=True),
)
# fmt: on

FUNCTIONS = {function.name: function for function in _TABLE}

_NO_SUCH_FUNCTION = _own_syntax("", "", "")


def called(node: tree.Node) -> Function:
    """Returns the entry that `node` calls. Any other node gets an entry that declares nothing."""
    if isinstance(node, tree.Call):
        return FUNCTIONS.get(node.function, _NO_SUCH_FUNCTION)
    return _NO_SUCH_FUNCTION


def defined(node: tree.Node) -> tree.Node | None:
    """Returns the call written with simpler functions, or None if it has no such definition."""
    definition = called(node).definition
    return definition(*node.arguments) if definition and isinstance(node, tree.Call) else None


OTHER_NAMES = {
    "log": "write ln(x) or log10(x), whichever is meant",
    "concat": "write text('{a} and {b}')",
    "str": "write text('{x}')",
    "pow": "write a^b",
    "power": "write a^b",
    "len": "write count(x)",
    "inv": "write solve(A, b)",
    "eig": "write eigvals(A) or eigvecs(A)",
    "eye": "write diag(x), where x is a vector of ones",
    "average": "write mean(x)",
    "avg": "write mean(x)",
    "fmod": "write mod(a, b)",
    "interp2": "write interp(x, y, xs, ys, values)",
    "radians": "angles are converted for you: declare the input with  unit: deg",
    "degrees": "angles are converted for you: give the equation  unit: deg",
}
"""These are names from other languages, each with what to write instead."""
