"""Random formulas of pure numbers, as text. Some have no value, such as the root of a negative number."""

from hypothesis import strategies as st

from calcspec.diagnostics import CalcError
from calcspec.formula.interpreter import Interpreter

VALUES = {"a": 1.7, "b": -2.3, "x": 0.45, "Kw": 3.1, "alpha": -0.8}

_LITERALS = ("1", "2", "3", "0.5", "0.30", "1.25", "12", "2.5e1", "4e-2", "pi")
_EXPONENTS = ("2", "3", "-1", "(-2)", "0.5", "(1/3)", "2^2", "-x", "(x/2*3)", "(1 + 1)")
_FUNCTIONS = ("sqrt", "abs", "exp", "ln", "sin", "cos", "tanh", "atan")


def formulas(names=tuple(VALUES), branches=True, sums=True, max_leaves=12):
    """Operands are joined with and without brackets, so that precedence decides much of the meaning."""

    def extend(parts):
        link = st.tuples(st.sampled_from([" + ", " - ", "*", "*", "/", "/"]), parts).map("".join)
        chain = st.builds(lambda first, links: first + "".join(links), parts, st.lists(link, min_size=1, max_size=3))
        base = st.one_of(leaves, parts.map("({})".format), calls(parts))
        kinds = [
            chain,
            chain.map("({})".format),
            parts.map("-{}".format),
            st.builds("{}^{}".format, base, st.sampled_from(_EXPONENTS)),
            calls(parts),
        ]
        if branches:
            relation = st.sampled_from(["<", "<=", ">", ">="])
            kinds.append(st.builds("if({} {} {}, {}, {})".format, leaves, relation, leaves, parts, parts))
        if sums:
            kinds.append(st.builds("sum({}{}i for i in 1..3)".format, parts, st.sampled_from("+*/")))
        return st.one_of(kinds)

    def calls(parts):
        return st.one_of(
            st.builds("{}({})".format, st.sampled_from(_FUNCTIONS), parts),
            st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), parts, parts),
        )

    leaves = st.one_of(st.sampled_from(names), st.sampled_from(_LITERALS))
    return extend(st.recursive(leaves, extend, max_leaves=max_leaves))


def value_of(node, values=VALUES):
    """The engine's value of a tree, or None if it has none."""

    class Known(Interpreter):
        def lookup(self, name):
            return values[name.name]

    try:
        return Known().value(node)
    except CalcError:
        return None
