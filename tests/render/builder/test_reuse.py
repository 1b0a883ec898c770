import random

from support.specs import load_spec

SPEC = """
inputs: {a: {unit: mm, default: 1000.0004}, b: {unit: m, default: 1}, c: {default: 3}}
equations:
  d: {eq: a - b, overridable: true}
  e: d/c + b
  f: 1/f = 1/e + 1/b
checks: {small: 2*f <= b*c}
"""


def test_a_report_does_not_depend_on_the_cases_before_it():
    method, chance = load_spec(SPEC), random.Random(3)
    for _ in range(25):
        inputs = {name: chance.choice([1 / 3, 2.00004]) for name in "abcd" if chance.random() < 0.4}
        lang = chance.choice(["en", "ja"])
        assert method.run(inputs).render("md", lang) == load_spec(SPEC).run(inputs).render("md", lang)
