"""This module holds Excel's functions of single numbers.

Those that our language has in the same form come from `formula/functions.py`, which also serves for writing
workbooks. The others are defined here in terms of those.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from calcspec.formula.functions import FUNCTIONS
from calcspec.importing.formulas.terms import (
    FAIL,
    FALSE,
    ONE,
    PI,
    TRUE,
    ZERO,
    Term,
    call,
    choice,
    fixed_number,
    number,
    operation,
    relation,
)

_TWO, _TEN, _HALF_TURN = number(2), number(10), number(180)

OF_ARRAYS = {
    each.excel: name for name, each in FUNCTIONS.items() if each.excel and each.arrays != "entrywise"
}


def _step(digits: Term) -> Term:
    """Turns Excel's number of digits into the step of our rounding functions."""
    known = fixed_number(digits)
    if known is None or abs(known) > 30:
        return operation("^", _TEN, operation("neg", digits))
    return number(float(f"1e{-int(known)}"))


def _to_multiple(name: str, by_size: str, x: Term, step: Term = ONE) -> Term:
    """With a negative step, Excel rounds away from zero or towards it, and not along the number line."""
    if step.op == "neg":
        return call(by_size, x, step.args[0])
    return call(name, x, step)


def _logarithm(x: Term, base: Term = _TEN) -> Term:
    return call("log10", x) if base == _TEN else operation("/", call("ln", x), call("ln", base))


def _whole(x: Term) -> Term:
    known = fixed_number(x)
    return call("floor", x, ONE) if known is None else number(math.floor(known))


OF_NUMBERS: dict[str, Callable[..., Term]] = {
    **{
        each.excel: partial(call, name)
        for name, each in FUNCTIONS.items()
        if each.excel and each.arrays == "entrywise"
    },
    "PI": lambda: PI,
    "NA": lambda: FAIL,
    "TRUE": lambda: TRUE,
    "FALSE": lambda: FALSE,
    "POWER": lambda x, y: operation("^", x, y),
    "LOG": _logarithm,
    "RADIANS": lambda x: operation("/", operation("*", x, PI), _HALF_TURN),
    "DEGREES": lambda x: operation("/", operation("*", x, _HALF_TURN), PI),
    "ATAN2": lambda x, y: call("atan2", y, x),
    "COT": partial(call, "cot"),
    "ACOT": lambda x: call("atan2", ONE, x),
    "SEC": lambda x: operation("/", ONE, call("cos", x)),
    "CSC": lambda x: operation("/", ONE, call("sin", x)),
    "COTH": lambda x: operation("/", ONE, call("tanh", x)),
    "SECH": lambda x: operation("/", ONE, call("cosh", x)),
    "SQRTPI": lambda x: call("sqrt", operation("*", x, PI)),
    "MOD": partial(call, "mod"),
    "INT": _whole,
    "QUOTIENT": lambda x, y: call("rounddown", operation("/", x, y), ONE),
    "ROUND": lambda x, digits=ZERO: call("round", x, _step(digits)),
    "ROUNDUP": lambda x, digits=ZERO: call("roundup", x, _step(digits)),
    "ROUNDDOWN": lambda x, digits=ZERO: call("rounddown", x, _step(digits)),
    "TRUNC": lambda x, digits=ZERO: call("rounddown", x, _step(digits)),
    "MROUND": partial(_to_multiple, "round", "round"),
    **dict.fromkeys(
        ("CEILING", "CEILING.MATH", "CEILING.PRECISE", "ISO.CEILING"),
        partial(_to_multiple, "ceil", "roundup"),
    ),
    **dict.fromkeys(("FLOOR", "FLOOR.MATH", "FLOOR.PRECISE"), partial(_to_multiple, "floor", "rounddown")),
    "EVEN": lambda x: call("roundup", x, _TWO),
    "ISEVEN": lambda x: relation("<", call("mod", call("abs", x), _TWO), ONE),
    "ISODD": lambda x: relation(">=", call("mod", call("abs", x), _TWO), ONE),
    "GESTEP": lambda x, step=ZERO: choice(relation(">=", x, step), ONE, ZERO),
    "VALUE": lambda x: x,
}
