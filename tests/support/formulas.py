"""Random formulas of pure numbers, as text. Some have no value, such as the root of a negative number."""

from functools import cache

from hypothesis import strategies as st

from calcspec.diagnostics import CalcError
from calcspec.formula.interpreter import Interpreter

VALUES = {"a": 1.7, "b": -2.3, "x": 0.45, "Kw": 3.1, "alpha": -0.8}

_LITERALS = ("1", "2", "3", "0.5", "0.30", "1.25", "12", "2.5e1", "4e-2", "pi")
_EXPONENTS = ("2", "3", "-1", "(-2)", "0.5", "(1/3)", "2^2", "-x", "(x/2*3)", "(1 + 1)")
_FUNCTIONS = ("sqrt", "abs", "exp", "ln", "sin", "cos", "tanh", "atan", "min", "max")
_OPERATORS = (" + ", " - ", "*", "*", "/", "/")
_RELATIONS = ("<", "<=", ">", ">=")


@cache
def _below(count):
    """Making a strategy takes as long as drawing from it."""
    return st.integers(0, count - 1)


@st.composite
def formulas(draw, names=tuple(VALUES), branches=True, sums=True, max_leaves=12):
    """Operands are joined with and without brackets, so that precedence decides much of the meaning."""

    def pick(choices):
        return choices[draw(_below(len(choices)))]

    def leaf():
        return pick(pick((names, _LITERALS)))

    def part(leaves):
        return leaf() if leaves <= 1 else pick(kinds)(leaves)

    def chain(leaves):
        count = pick((2, 3, 4))
        links = (pick(_OPERATORS) + part(leaves // count) for _ in range(count - 1))
        return part(leaves // count) + "".join(links)

    def power(leaves):
        base = pick((lambda _: leaf(), lambda leaves: f"({part(leaves - 1)})", call))
        return f"{base(leaves)}^{pick(_EXPONENTS)}"

    def call(leaves):
        function = pick(_FUNCTIONS)
        count = 2 if function in ("min", "max") else 1
        return f"{function}({', '.join(part((leaves - 1) // count) for _ in range(count))})"

    def branch(leaves):
        return f"if({leaf()} {pick(_RELATIONS)} {leaf()}, {part(leaves // 2)}, {part(leaves // 2)})"

    def series(leaves):
        return f"sum({part(leaves // 2)}{pick('+*/')}i for i in 1..3)"

    kinds = [chain, lambda leaves: f"({chain(leaves)})", lambda leaves: f"-{part(leaves - 1)}", power, call]
    kinds += [branch] * branches + [series] * sums
    return part(draw(st.integers(2, max_leaves)))


def value_of(node, values=VALUES):
    """The engine's value of a tree, or None if it has none."""

    class Known(Interpreter):
        def lookup(self, name):
            return values[name.name]

    try:
        return Known().value(node)
    except CalcError:
        return None
