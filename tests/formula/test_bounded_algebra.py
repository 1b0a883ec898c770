import subprocess
import sys
from bisect import bisect

import pytest
import sympy
from sympy.core.cache import clear_cache

from calcspec.formula.symbolic.call_limit import NoAlgebra, bounded


@pytest.mark.parametrize("calls", range(1, 7))
def test_the_calls_may_run_out_while_a_generator_is_closed(calls):
    def first():
        return next(each for each in range(3))

    with pytest.raises(NoAlgebra):
        bounded(lambda: [first() for _ in range(100)], calls)


def test_the_allowance_does_not_depend_on_what_ran_before():
    x = sympy.Symbol("x")

    def work():
        return sympy.expand((x + sympy.sqrt(2) + 1) ** 6)

    def finishes(calls):
        try:
            return bool(bounded(work, calls))
        except NoAlgebra:
            return False

    clear_cache()
    least = bisect(range(10**5), False, key=finishes)
    work()
    assert least > 1000
    assert finishes(int(least * 1.02)) and not finishes(int(least * 0.98))


def test_a_spec_gives_the_same_report_in_a_cold_and_in_a_warm_process(tmp_path):
    for name in ("first", "second"):
        equation = '{eq: "b = a*cosh(a*exp(x) + a)^2", between: [0, 3]}'
        text = f"format: 1\nmethod: m\ninputs: {{a: {{default: 0.5}}, b: {{default: 30}}}}\nequations: {{x: {equation}}}"
        (tmp_path / name).mkdir()
        (tmp_path / name / "m.yaml").write_text(text, encoding="utf-8")
    script = """
import os, calcspec
from calcspec.plan.rearrange import _solved
reports = []
for name in ("first", "second"):
    os.environ["CALCSPEC_CACHE"] = os.path.abspath(name + "/cache")
    _solved.cache_clear()
    reports.append(calcspec.load(name + "/m.yaml").run().render("md"))
assert reports[0] == reports[1]
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
