"""Random methods, worked by a simulated engineer who shares no code with the audit."""

import json
import math
import random

import pytest

from support.checking import spec_file
from support.commands import calcspec

FORMULAS = {
    "{}*{}/3": lambda a, b: a * b / 3,
    "{}/{}": lambda a, b: a / b,
    "{} + {}": lambda a, b: a + b,
    "{} + 2*{}": lambda a, b: a + 2 * b,
    "abs({} - {}/7)": lambda a, b: abs(a - b / 7),
    "sqrt({}^2 + {})": lambda a, b: math.sqrt(a**2 + b),
    "1/(1/{} + 1/{})": lambda a, b: 1 / (1 / a + 1 / b),
}
SLIPS = (2, 0.5, 10, 1e-3, 9.81, 1.25)


class Sheet:
    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        self.inputs = {f"a{i}": round(chance.uniform(1, 30), 1) for i in range(4)}
        self.steps = {}
        for i in range(12):
            recent = [*self.inputs, *self.steps][-6:]
            self.steps[f"x{i}"] = chance.choice(list(FORMULAS)), chance.sample(recent, 2)
        self.digits = chance.choice([3, 4, 5])
        share, rounding = chance.choice([0.3, 0.6, 1]), chance.choice([0, 0.5, 1])
        self.listed = [name for name in self.steps if chance.random() < share] or ["x11"]
        self.carried_rounded = {name for name in self.steps if chance.random() < rounding}

    def worked(self, slip_at=None, factor=1):
        values, printed = dict(self.inputs), {}
        for name, (formula, operands) in self.steps.items():
            value = FORMULAS[formula](*(values[each] for each in operands)) * (
                factor if name == slip_at else 1
            )
            printed[name] = f"{value:.{self.digits - 1}e}"
            values[name] = float(printed[name]) if name in self.carried_rounded else value
        return {name: printed[name] for name in self.listed}

    def audited(self, folder, figures):
        lines = ["inputs:", *(f"  {name}: {{default: {value}}}" for name, value in self.inputs.items())]
        lines += ["equations:", *(f"  {name}: {text.format(*of)}" for name, (text, of) in self.steps.items())]
        claimed = folder / "claimed.csv"
        claimed.write_text("\n".join(["name,value", *map(",".join, figures.items())]), encoding="utf-8")
        result = calcspec("audit", spec_file(folder, "\n".join(lines)), claimed, "--format", "json")
        return {name: each["status"] for name, each in json.loads(result.stdout)["values"].items()}


@pytest.mark.parametrize("seed", range(24))
def test_honest_sheets_pass_and_a_planted_slip_is_the_only_origin(tmp_path, seed):
    sheet = Sheet(seed)
    honest = sheet.worked()
    assert set(sheet.audited(tmp_path, honest).values()) == {"agrees"}

    slip_at = sheet.random.choice(sheet.listed)
    slipped = sheet.worked(slip_at, sheet.random.choice(SLIPS))
    statuses = sheet.audited(tmp_path, slipped)
    assert [name for name, status in statuses.items() if status == "origin"] == [slip_at]
    for name in set(sheet.listed) - {slip_at}:
        moved = abs(float(slipped[name]) / float(honest[name]) - 1)
        if not 0 < moved < 0.1:
            assert statuses[name] == ("follows" if moved else "agrees")
