"""A doubt reaches the record, and the checks that rest on it."""

from calcspec.cautions import quoting
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.record.writing import record_of
from calcspec.plan.model import CautionIf
from calcspec.prose import Prose
from support.specs import load_spec

SPEC = """
inputs: {a: {default: 2}}
equations: {b: 2*a, c: b + 1, d: 3*a, e: "if(a > 5, unread, 0)", unread: a + 1}
results: [c, d, e]
checks: {far: c < 9, apart: d < 9}
"""


def test_a_doubt_follows_the_values_that_read_it():
    plan = load_spec(SPEC)._target.plan
    plan.cautions = tuple(
        CautionIf(quoting("doubt", Prose(f"{name}?")).about(name)) for name in ("b", "unread")
    )
    trace = evaluate(plan, {})
    assert record_of(trace, {})["warnings"] == ["b?"]
    assert trace.in_doubt == {"b", "c"}
    assert [each.path for each in trace.verdicts if each.doubts] == ["far"]
