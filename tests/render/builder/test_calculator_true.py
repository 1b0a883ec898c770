"""Every printed substitution, keyed into a calculator that shares nothing with the engine, gives its result."""

import math
import random
import re

import pytest

import calcspec
from support.reports import report, step_lines

LENGTH, FORCE, PRESSURE, PURE = (1, 0), (0, 1), (-2, 1), (0, 0)
UNITS = {
    LENGTH: {"m": 1, "mm": 1e-3, "cm": 1e-2},
    FORCE: {"kN": 1e3, "N": 1, "tf": 9806.65},
    PRESSURE: {"kN/m²": 1e3, "N/mm²": 1e6},
    (2, 0): {"m²": 1, "mm²": 1e-6},
    PURE: {"": 1, "%": 0.01},
}
SCALES = {unit: scale for units in UNITS.values() for unit, scale in units.items()} | {"°": math.pi / 180}
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
UNIT = "|".join(map(re.escape, sorted(filter(None, SCALES), key=len, reverse=True)))
QUANTITY = re.compile(rf"(\d(?:\d|,(?=\d))*(?:\.(\d+))?)(?:×10([⁻⁰¹²³⁴-⁹]+))?(?: ?({UNIT})(?![a-z]))?")
FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "sin", "atan", "tanh", "floor", "ceil")}


def keyed_in(text):
    """The value of a printed line, in SI if it has units."""

    def number(found):
        exponent = (found[3] or "0").translate(RAISED)
        return f"({found[1].replace(',', '')}e{exponent}*{SCALES[found[4] or '']})"

    text = re.sub(
        "[⁻⁰¹²³⁴-⁹]+", lambda power: f"**({power[0].translate(RAISED)})", QUANTITY.sub(number, text)
    )
    signs = {"×": "*", "−": "-", "^": "**", "√": "sqrt", "⌈": "ceil(", "⌊": "floor(", "⌉": ")", "⌋": ")"}
    return eval(text.translate(str.maketrans(signs)), dict(FUNCTIONS))


class RandomSpec:
    """Operands are computed values with endless digits, some of them nearly equal."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = {dimension: [] for dimension in UNITS}
        self.lines = []
        is_coherent = seed % 2
        for dimension, units in UNITS.items():
            size = self.random.uniform(1, 9) * 10.0 ** self.random.choice([-5, -1, 0, 0, 1, 3, 7])
            for count in range(3):
                unit = next(iter(units)) if is_coherent else self.random.choice(list(units))
                near = 1 + count * 10.0 ** -self.random.randint(0, 6)
                value = self.random.choice([1, 1, 1, -1]) * size * near * 7
                name = f"v{len(self.lines)}"
                base = next(iter(units))
                literal = f"{value:.9e}[{base}]" if base else f"{value:.9e}"
                self.add(name, f"{literal}/7", unit)
                self.names[dimension].append(name)
        self.is_coherent = is_coherent

    def add(self, name, formula, unit, more=""):
        self.lines.append(f'  {name}: {{eq: "{formula}", unit: "{unit or 1}"{more}}}')

    def formula(self, dimension, depth):
        if not depth:
            return self.random.choice(self.names[dimension])

        def part(wanted=dimension):
            return self.formula(wanted, self.random.randrange(depth))

        other = self.random.choice(list(UNITS))
        forms = [
            lambda: f"({part()} - {part()})",
            lambda: f"({part()} + {part()} - {part()})",
            lambda: f"{part()}*{part(PURE)}",
            lambda: f"{part()}*{part(other)}/({part(other)})",
            lambda: f"0.85*{part()}/3",
            lambda: f"sqrt(({part()})^2 + ({part()})^2)",
            lambda: f"max({part()}, {part()})",
            lambda: f"if({part(other)} < {part(other)}, {part()}, -{part()})",
            lambda: f"sum({part()}/i for i in 1..3)",
        ]
        forms += {
            PURE: [
                lambda: f"ceil({part(other)}/({part(other)}) + 0.37)",
                lambda: f"floor({part()} + 0.37)",
                lambda: f"tanh({part()})",
                lambda: f"sin(30[deg] + atan({part()}))",
                lambda: f"(1 + ({part()})^2)^(1/3)",
            ],
            FORCE: [lambda: f"{part(PRESSURE)}*{part((2, 0))}"],
            PRESSURE: [lambda: f"{part(FORCE)}/({part(LENGTH)})^2"],
            LENGTH: [lambda: f"({part()} + 0.3[m])", lambda: f"{part((2, 0))}/({part()})"],
            (2, 0): [lambda: f"{part(LENGTH)}*{part(LENGTH)}"],
        }[dimension]
        return self.random.choice(forms)()

    def with_results(self, count):
        for place in range(count):
            dimension = self.random.choice(list(UNITS))
            units = list(UNITS[dimension])
            rounding = self.random.choice(["", "", "", ", digits: 3", ", decimals: 2", ", digits: 8"])
            unit = units[0] if self.is_coherent else self.random.choice(units)
            self.add(f"y{place}", self.formula(dimension, 3), unit, rounding)
        return "equations:\n" + "\n".join(self.lines)


def test_random_substitutions_give_their_results():
    checked = {"bare": 0, "with units": 0}
    for seed in range(120):
        try:
            document = report(RandomSpec(seed).with_results(4))
        except calcspec.CalcError as error:
            assert "division by zero" in str(error)
            continue
        for name in ("y0", "y1", "y2", "y3"):
            *_, substitution, result = step_lines(document, name)[0].split(" = ")
            if "v" in substitution:
                continue
            _, decimals, exponent, unit = QUANTITY.fullmatch(result.removeprefix("−")).groups("")
            last = 10.0 ** (int(exponent.translate(RAISED) or 0) - len(decimals))
            has_units = any(found[4] not in (None, "%", "°") for found in QUANTITY.finditer(substitution))
            value = keyed_in(substitution) / (SCALES[unit] if has_units or unit == "%" else 1)
            assert abs(value - keyed_in(result) / SCALES[unit]) <= last * 1.000001, (
                seed,
                substitution,
                result,
            )
            checked["with units" if has_units else "bare"] += 1
    assert min(checked.values()) > 100, checked


@pytest.mark.parametrize(
    ("equations", "line"),
    [
        (
            "{x: 1/3, y: floor(3*x + 0.5) + ceil(x*3.0001)}",
            "y = ⌊3·x + 0.5⌋ + ⌈x·3.0001⌉ = ⌊3 × 0.33333 + 0.5⌋ + ⌈0.33333 × 3.0001⌉ = 3",
        ),
        ("{a: 2/3, b: 1000/7, y: a + b*1000}", "y = a + b·1000 = 0.6667 + 142.857 × 1000 = 142,858"),
        (
            '{a: {eq: "3[m]"}, b: {eq: "2[mm]", unit: mm}, y: "max(a, b)"}',
            "y = max(a, b) = max(3 m, 2 mm) = 3 m",
        ),
        ('{a: 1200, b: 500, y: "max(a, b) + a"}', "y = max(a, b) + a = max(1200, 500) + 1,200 = 2,400"),
    ],
)
def test_operands_get_the_digits_and_units_that_they_need(equations, line):
    assert step_lines(report(f"equations: {equations}"), "y")[0] == line
