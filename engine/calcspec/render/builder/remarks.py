"""This module writes what a step must say beside its formula: units, truncations, roots and departures."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from calcspec.evaluate.trace import Entry, Run
from calcspec.formula import tree
from calcspec.formula.evaluator import Accuracy
from calcspec.formula.tree import Node
from calcspec.numbers import number_text, rounded, shown_value
from calcspec.render.builder.context import ReportContext
from calcspec.render.document import Maths, Paragraph, Rich
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec.model import Branch, Display, Equation
from calcspec.units import PURE

_TWO_DIGITS = Display(digits=2)
_NEGLIGIBLE = 1e-15
_SMALLEST_BOUND = 1e-10


def remarks(report: ReportContext, entry: Entry, branches: Sequence[Branch]) -> Iterator[Paragraph]:
    equation, run = entry.equation, entry.run
    assert equation and isinstance(run, Run)
    if equation.empirical is not None:
        yield _empirical(report, run, equation)
    for node, truncation in entry.truncations.items():
        indices = sum(loop.high == tree.Constant("inf") for loop in getattr(node, "loops", ())) or 1
        share = truncation.error / abs(truncation.value) if truncation.value else 0.0
        error = report.say("relative_error", share=number_text([rounded(share, digits=1)]))
        summed = report.rich(
            "truncated_tail" if truncation.tail > _NEGLIGIBLE * abs(truncation.value) else "truncated",
            terms=" × ".join([f"{truncation.terms:,}"] * indices),
            error=error if share > _NEGLIGIBLE else report.words["negligible"],
        )
        tail = report.rich("series_tail_bounded" if truncation.is_bounded else "series_tail_sampled")
        # How the later terms were examined is said once in a chapter, like the reason for a branch.
        report.reasons[tail] = tail
        yield from (Paragraph(summed, "remark"), Paragraph(tail, "remark"))
    if entry.accuracies:
        yield from accuracy_remarks(report, entry.accuracies)
    if "differenced" in derivatives_in([node for each in branches for node in each.nodes()]):
        yield report.remark("differenced")
    if entry.root and entry.root.solution is None:
        yield _root(report, entry)


def accuracy_remarks(report: ReportContext, accuracies: Mapping[Node, Accuracy]) -> Iterator[Paragraph]:
    """Returns one sentence for all the integrals of a step, and one for all its searches."""
    found = [(node, each) for node, each in accuracies.items() if isinstance(node, tree.Reduce)]
    if integrals := [each for node, each in found if not node.extreme]:
        # A bound is rounded up to a power of ten, so that it is the same on every machine.
        power = math.ceil(math.log10(max(_SMALLEST_BOUND, *(each.share for each in integrals))))
        error = report.say("integral_share", share=number_text([rounded(10.0**power, digits=1)]))
        is_bounded = all(each.is_bounded for each in integrals)
        yield report.remark("integral_bounded" if is_bounded else "integral_estimated", error=error)
    if searches := [each.is_bounded for node, each in found if node.extreme]:
        yield report.remark("search_bounded" if all(searches) else "search_sampled")


def worked_out(node: Node) -> Node:
    """Returns `node` with each derivative that was found as a formula written as that formula."""
    if isinstance(node, tree.Derivative) and node.worked:
        return worked_out(node.worked)
    return tree.rebuild(node, worked_out)


def derivatives_in(nodes: Iterable[Node]) -> set[str]:
    """Returns which kinds of derivative the formulas have: `differenced`, `worked` or both."""
    return {
        "worked" if part.worked else "differenced"
        for node in nodes
        if tree.Derivative in tree.kinds_in(node)
        for part in tree.walk(node)
        if isinstance(part, tree.Derivative)
    }


def _empirical(report: ReportContext, run: Run, equation: Equation) -> Paragraph:
    names: list[Rich] = []
    for name, unit in (equation.empirical or {}).items():
        if unit.factors:
            symbol = symbol_box(name) if name in equation.bound else report.naming.box(run, name)
            names.append(report.rich("empirical_name", symbol=Maths(symbol), unit=unit.pretty))
    if (equation.unit or PURE).factors:
        names.append(report.rich("empirical_result", unit=(equation.unit or PURE).pretty))
    return report.remark("empirical", names=report.listed(names) or "—")


def _root(report: ReportContext, entry: Entry) -> Paragraph:
    root = entry.root
    assert root
    sentences = [report.rich("root_numerical", symbol=Maths(report.symbol(entry)))]
    if root.between:
        low, high = (shown_value(end, entry.unit) for end in root.between)
        sentences.append(report.rich("root_between", low=low, high=high))
    if root.guess is not None:
        sentences.append(report.rich("root_guess", guess=shown_value(root.guess, entry.unit)))
    if root.search:
        sentences.append(report.rich(f"root_{root.search}"))
    residual = shown_value(root.residual, root.unit, _TWO_DIGITS)
    sentences.append(report.rich("root_residuals" if entry.type.rank else "root_residual", residual=residual))
    return Paragraph(report.sentences(sentences), "remark")
