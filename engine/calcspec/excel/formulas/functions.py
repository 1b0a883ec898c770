"""This module writes the built-in functions as Excel formulas.

A function that Excel has just as we do needs only `excel` in its entry of `FUNCTIONS`. One that needs more has a
row in `_RULES`. Any other is written by its definition in simpler functions, or else is held at the engine's value.
"""

from __future__ import annotations

import cmath
import math
import operator
from collections.abc import Callable, Sequence
from functools import partial

from calcspec.compact import replace
from calcspec.diagnostics import CalcError
from calcspec.excel.formulas import linear
from calcspec.excel.formulas.arrays import FormulaArray, Inexpressible, Live, entry_by_entry
from calcspec.excel.formulas.expressions import (
    NOT_AVAILABLE,
    CellValue,
    Expr,
    all_of,
    call,
    choice,
    computed,
    literal,
    reusable,
    strict,
    written,
)
from calcspec.excel.formulas.quantities import (
    SI,
    UNKNOWN,
    CellQuantity,
    ResidueCare,
    SlackOperand,
    alike,
    binary,
    negative,
    raised_scale,
    relation,
    settled_sum,
    size_of,
)
from calcspec.formula.functions import FUNCTIONS
from calcspec.formula.residue import CLOSE, RESIDUE, rounding_slack

Rule = Callable[..., Live]
"""It takes the name of the function, and then the arguments."""

PI = Expr("PI()", math.pi, depth=1)
_CIRCULAR = ("sin", "cos", "tan")
OF_SIGN = "sign"

_OF_COMPLEX = {
    "sqrt": "IMSQRT",
    "exp": "IMEXP",
    "ln": "IMLN",
    "log10": "IMLOG10",
    "sin": "IMSIN",
    "cos": "IMCOS",
    "conj": "IMCONJUGATE",
}
_ZERO = literal(0)


def is_known(name: str) -> bool:
    return name in _RULES or bool(FUNCTIONS[name].excel)


def applied(name: str, arguments: Sequence[Live], care: ResidueCare) -> Live:
    if name in _CIRCULAR:
        return entry_by_entry(partial(_circular, name, care == ResidueCare.SIGN), *arguments)
    if not is_known(name):
        raise Inexpressible("function")
    return _RULES.get(name, _each(_of_pure))(name, *arguments)


def _each(rule: Callable[..., CellQuantity]) -> Rule:
    """Extends a rule for single values to arrays, entry by entry."""
    return lambda name, *arguments: entry_by_entry(partial(rule, name), *arguments)


def _of_arrays(rule: Callable[..., Live]) -> Rule:
    return lambda _, *arrays: (
        UNKNOWN if any(isinstance(each, CellQuantity) for each in arrays) else rule(*arrays)
    )


def _aggregate(name: str, first: Live, *others: Live) -> Live:
    combine = partial(linear.aggregated, FUNCTIONS[name].excel)
    if others:
        return entry_by_entry(lambda *parts: combine(parts), first, *others)
    return combine(first.entries()) if isinstance(first, FormulaArray) else UNKNOWN


def _plain(name: str, x: Expr) -> Expr:
    def compute(number: float | complex) -> CellValue:
        try:
            found = FUNCTIONS[name].compute(complex(number) if x.kind == "complex" else number)
        except CalcError:
            return None
        return found if isinstance(found, float | complex) else None

    if x.kind != "complex":
        return call(FUNCTIONS[name].excel, [x], compute)
    # Excel and LibreOffice store IMTAN, IMSINH and IMCOSH under different names.
    if name in ("tan", "tanh"):
        x = reusable(x)
        return binary("/", *(_plain(part + name[3:], x) for part in ("sin", "cos")))
    if name in ("sinh", "cosh"):
        turned = _plain(name[:3], binary("*", literal(1j), x))
        return turned if name == "cosh" else binary("*", literal(-1j), turned)
    if name not in _OF_COMPLEX:
        raise Inexpressible("function")
    return call(_OF_COMPLEX[name], [strict(x)], compute, "complex")


def _of_pure(name: str, x: CellQuantity) -> CellQuantity:
    return CellQuantity(_plain(name, x.at_scale(SI)))


def _square_root(name: str, x: CellQuantity) -> CellQuantity:
    scale = raised_scale(x.scale, 0.5)
    return CellQuantity(_plain(name, x.expr), scale) if scale else _of_pure(name, x)


def _circular(name: str, careful: bool, x: CellQuantity) -> CellQuantity:
    """If `careful`, the sign of the result decides something, so it must be exactly zero where it should be."""
    angle = x.at_scale(SI)
    if angle.kind == "complex":
        return CellQuantity(_plain(name, angle))
    if not (careful or computed(lambda at: at and abs(math.sin(2 * at)) < 4 * RESIDUE * abs(at), [angle])):
        return CellQuantity(call(name.upper(), [angle], getattr(math, name)))
    angle = reusable(angle)
    sin, cos = (
        _without_residue(call(f.__name__.upper(), [angle], f), size_of(angle)) for f in (math.sin, math.cos)
    )
    return CellQuantity({"sin": sin, "cos": cos}.get(name) or binary("/", sin, cos))


def _without_residue(expr: Expr, size: Expr) -> Expr:
    expr = reusable(expr)
    return choice(relation("<", size_of(expr), binary("*", literal(RESIDUE), size)), _ZERO, expr)


def _inverse_circular(name: str, x: CellQuantity) -> CellQuantity:
    """An argument just beyond 1, through rounding, counts as 1."""
    ratio = reusable(x.at_scale(SI))
    is_one = relation("<", size_of(binary("-", size_of(ratio), literal(1))), literal(CLOSE))
    return CellQuantity(
        _plain(name, ratio if ratio.kind == "complex" else choice(is_one, _plain("sign", ratio), ratio))
    )


def _atan2(_: str, *point: CellQuantity) -> CellQuantity:
    y, x = map(reusable, alike(point)[0])
    angle = call("ATAN2", [x, y], lambda across, up: math.atan2(up, across))
    return CellQuantity(choice(all_of([relation("=", x, _ZERO), relation("=", y, _ZERO)]), _ZERO, angle))


def _arg(name: str, z: CellQuantity) -> CellQuantity:
    if z.expr.kind != "complex":
        return CellQuantity(choice(relation("<", z.expr, _ZERO), PI, _ZERO))
    number = reusable(z.expr)
    found = _atan2(name, CellQuantity(linear.imaginary_part(number)), CellQuantity(linear.real_part(number)))
    return CellQuantity(replace(found.expr, value=computed(cmath.phase, [number])))


def _rounding(name: str, x: CellQuantity, step: CellQuantity | None = None) -> CellQuantity:
    """Rounds with the engine's slack, so that float residue never crosses a step."""
    size = reusable(step.expr) if step else literal(1)
    steps = reusable(binary("/", x.at_scale(step.scale), size) if step else x.at_scale(SI))
    slack = rounding_slack(SlackOperand(steps)).expr
    if name == "round":
        raised = binary("+", binary("+", size_of(steps), literal(0.5)), slack)
        count = binary("*", _plain("sign", steps), _whole_part(raised))
    elif name == "floor":
        count = _whole_part(binary("+", steps, slack))
    else:
        count = negative(_whole_part(binary("-", slack, steps)))
    if step is None:
        return CellQuantity(replace(count, whole=True))
    return CellQuantity(
        choice(relation(">", size, _ZERO), binary("*", count, size), NOT_AVAILABLE), step.scale
    )


def _remainder(_: str, *parts: CellQuantity) -> CellQuantity:
    """Writes `mod`. Excel's own MOD is used only for whole numbers, since it gives 0.1 for MOD(0.3, 0.1)."""
    exprs, scale = alike(parts)
    if all(each.whole for each in exprs):
        return CellQuantity(replace(call("MOD", exprs, operator.mod), whole=True), scale)
    a, b = map(reusable, exprs)
    multiple = reusable(binary("*", b, _rounding("floor", CellQuantity(binary("/", a, b))).expr))
    rest = reusable(settled_sum(binary("-", a, multiple), [a, multiple], True))
    is_none = relation("<=", binary("/", rest, b), literal(CLOSE))
    return CellQuantity(choice(is_none, _ZERO, rest), scale)


def _whole_part(x: Expr) -> Expr:
    return written("INT({0})", [x], computed(lambda number: number // 1, [x]))


_RULES: dict[str, Rule] = {
    "sqrt": _each(_square_root),
    "abs": _each(lambda _, x: CellQuantity(size_of(x.expr), x.scale)),
    "sign": _each(lambda name, x: CellQuantity(replace(_plain(name, x.expr), whole=True))),
    "atan2": _each(_atan2),
    "re": _each(lambda _, z: CellQuantity(linear.real_part(z.expr), z.scale)),
    "im": _each(lambda _, z: CellQuantity(linear.imaginary_part(z.expr), z.scale)),
    "conj": _each(
        lambda name, z: CellQuantity(_plain(name, z.expr), z.scale) if z.expr.kind == "complex" else z
    ),
    "arg": _each(_arg),
    **dict.fromkeys(("asin", "acos"), _each(_inverse_circular)),
    **dict.fromkeys(("round", "floor", "ceil"), _each(_rounding)),
    "sum": _aggregate,
    "min": _aggregate,
    "max": _aggregate,
    "interp": lambda _, *arguments: linear.interp(*arguments),
    "mod": _each(_remainder),
    "in": lambda _, *arguments: linear.among(*arguments),
    "cumsum": _of_arrays(linear.cumsum),
    "count": _of_arrays(linear.count),
    "transpose": _of_arrays(linear.transpose),
    "solve": _of_arrays(linear.solve),
    "det": _of_arrays(linear.det),
}
