"""`checks: false` on a `use`, a spec's `labels`, and the label of a shown formula."""

from support.specs import load_spec, refusal, run_spec

INNER = """
    inputs: {x: {}}
    equations: {y: 2*x}
    checks: {small: y <= 1}
    limits: {modest: x <= 2}
    """
MIDDLE = "inputs: {x: {}}\nequations: {inner: {use: inner.yaml, with: {x: x}}}"


def test_checks_false_leaves_out_checks_at_any_depth_but_keeps_limits():
    outer = """
        equations:
          unchecked: {use: middle.yaml, with: {x: 3}, checks: false}
          checked: {use: middle.yaml, with: {x: 1}}
        """
    calc = load_spec(outer, inner=INNER, middle=MIDDLE).run({})
    assert list(calc.checks) == ["checked.inner.small"]
    assert calc["unchecked.inner.y"].value == 6
    assert ["modest" in warning for warning in calc.warnings] == [True]


def test_checks_goes_only_with_use():
    assert "`checks` does not go with `eq`" in refusal("equations: {y: {eq: 1, checks: false}}")


def test_labels_are_printed_in_place_of_words():
    calc = run_spec("""
        labels: {top: {en: top slab, ja: 頂版}}
        equations:
          part: {eq: "'top'"}
          parts: {for: i in 1..2, columns: {name: {eq: part, about: Member}, size: i}}
        tables: {all: {show: [parts.name, parts.size]}}
        """)
    report = calc.render("md", lang="ja")
    assert calc["part"].value == "top"
    assert "頂版" in report and "top" not in report


def test_a_label_stands_alone_for_a_function_of_several_arguments():
    calc = run_spec("""
        equations: {f: {args: {x: 1, r: 1}, eq: x*r}}
        tables: {all: {for: i in 1..2, show: [{eq: "f(i, sqrt(4))", label: Doubled}]}}
        """)
    assert "| Doubled |" in " ".join(calc.render("md").split())
