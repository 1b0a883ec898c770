"""Evaluates printed TeX as a person would read it. It shares nothing with the engine.

It refuses what a person could read in two ways: a minus sign straight after an operator, a power of a power,
or of a fraction without brackets.
"""

import math
import operator
import re

_LAYOUT = re.compile(
    r"\\(left|right|big[lr])(?![a-z])\.?|\\(quad\{\}|displaystyle|thinspace|,)"
    r"|@\{\}|(?<=\\\\)\[\w+\]"
)
_TOKEN = re.compile(r"\\(?:mathrm|mathbin|text|begin|end)\{(?:[^{}]|\{\})*\}|\\[A-Za-z]+|\\\\|[0-9.]+|\S")
_FUNCTIONS = {rf"\{name}": getattr(math, name) for name in ("sin", "cos", "tanh", "exp")}
_FUNCTIONS |= {r"\ln": math.log, r"\mathrm{atan}": math.atan, r"\min": min, r"\max": max}
_RELATIONS = {"<": operator.lt, r"\le": operator.le, ">": operator.gt, r"\ge": operator.ge}
_RELATIONS |= {r"\lt": operator.lt, r"\gt": operator.gt}
_PRODUCTS = {r"\cdot": operator.mul, r"\times": operator.mul, "/": operator.truediv}


def read_tex(tex, values):
    """`values` are by symbol, with a subscript after an underscore: `K_w`, `\\alpha`."""
    tex = re.sub(r"\\text\{if (?=[0-9])", r"\\text{if }\\text{", tex)
    tex = re.sub(r"\\text\{([0-9,.]+)\}", lambda number: number[1].replace(",", ""), tex)
    tex = (
        tex.replace(r"{\times}", r"\times ")
        .replace(r"\left\vert", r"\lvert")
        .replace(r"\right\vert", r"\rvert")
    )
    reader = _Reader(_TOKEN.findall(_LAYOUT.sub(" ", tex.replace(r"\cr", r"\\"))))
    formula = reader.sum()
    assert reader.tokens == [None], tex
    return formula({r"\pi": math.pi, r"\mathrm{e}": math.e} | values)


def _combined(function, *parts):
    return lambda values: function(*(part(values) for part in parts))


class _Reader:
    def __init__(self, tokens):
        self.tokens = [None, *reversed(tokens)]

    def accept(self, *wanted):
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def between(self, opening, closing):
        assert self.accept(opening), self.tokens[::-1]
        inner = self.sum()
        assert self.accept(closing), self.tokens[::-1]
        return inner

    def sum(self):
        total = _combined(operator.neg, self.product()) if self.accept("-") else self.product()
        while sign := self.accept("+", "-"):
            total = _combined(operator.add if sign == "+" else operator.sub, total, self.product())
        return total

    def product(self):
        total = self.power()
        while sign := self.accept(*_PRODUCTS):
            total = _combined(_PRODUCTS[sign], total, self.power())
        return total

    def power(self):
        if self.accept(r"\frac"):
            return _combined(operator.truediv, self.between("{", "}"), self.between("{", "}"))
        base = self.atom()
        if self.accept("^"):
            return _combined(math.pow, base, self.between("{", "}"))
        if self.accept(r"\mathbin{\hat{}}"):
            return _combined(math.pow, base, self.between("(", ")"))
        return base

    def atom(self):
        token = self.tokens[-1]
        if token == "(":
            return self.between("(", ")")
        if token == r"\lvert":
            return _combined(abs, self.between(r"\lvert", r"\rvert"))
        self.tokens.pop()
        if token[0].isdigit():
            return lambda values: float(token)
        if token == r"\sqrt":
            return _combined(math.sqrt, self.between("{", "}"))
        if token in _FUNCTIONS:
            return self.call(_FUNCTIONS[token])
        if token == r"\sum":
            return self.series()
        if token == r"\lbrace":
            return self.choice()
        if self.accept("_"):
            token += "_" + self.braced()
        return lambda values: values[token]

    def braced(self):
        assert self.accept("{")
        return "".join(iter(self.tokens.pop, "}"))

    def call(self, function):
        exponent = self.between("{", "}") if self.accept("^") else lambda values: 1
        assert self.accept("(")
        arguments = [self.sum()]
        while self.accept(","):
            arguments.append(self.sum())
        assert self.accept(")")
        return _combined(math.pow, _combined(function, *arguments), exponent)

    def series(self):
        assert self.accept("_")
        variable, low = self.braced().split("=")
        assert self.accept("^")
        indices, body = range(int(low), int(self.braced()) + 1), self.product()
        return lambda values: sum(body(values | {variable: i}) for i in indices)

    def choice(self):
        assert self.accept(r"\begin{array}") and self.braced() == "ll"
        rows = []
        while not self.accept(r"\end{array}"):
            value, holds = self.sum(), lambda values: True
            assert self.accept("&")
            if not self.accept(r"\text{otherwise}"):
                assert self.accept(r"\text{if }")
                left = self.sum()
                holds = _combined(_RELATIONS[self.tokens.pop()], left, self.sum())
                assert self.accept("\\\\")
            rows.append((holds, value))
        return lambda values: next(value for holds, value in rows if holds(values))(values)
