"""This module writes what governs a check or a value, as a screen or two of text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from calcspec.evaluate.addresses import Address, name_of
from calcspec.evaluate.observations import Comparison
from calcspec.evaluate.record.writing import Json
from calcspec.evaluate.row_labels import compared_names
from calcspec.evaluate.trace import KernelRun, Trace, Verdict
from calcspec.formula.tree import as_written
from calcspec.numbers import shown_value
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.verdicts import ratio_text
from calcspec.render.builder.working import OPPOSITE
from calcspec.render.explanation import branch_text, caption, origin_of, ranking_lines, title_of, written
from calcspec.render.maths.layout import relation_sign
from calcspec.render.terminal import Phrases, columns, one_line
from calcspec.review.chain import DependencyChain, is_stated
from calcspec.review.governing import Governing, GoverningStep, is_from_a_kernel
from calcspec.review.influence import Ranking

_MOST_INPUTS = 10


def as_text(chain: DependencyChain, governing: Governing, ranking: Ranking | None, lang: str) -> str:
    say, subject = Phrases(lang, "explain"), chain.members[chain.subject.path]
    lines = [title_of(chain, say), ""]
    if isinstance(subject, Verdict):
        name, value, formula, about = caption(chain, chain.subject.path, say)
        lines.append(f"{name}: {value}" + f"  — {about}" * bool(about))
        rows = [_condition(subject, each, say) for each in governing.conditions]
        lines += [*(columns(rows, "llll") or [f"  {formula}"]), ""]
    if ranking:
        moving = [each for each in ranking.influences if each.percent]
        shown = ranking._replace(influences=tuple(moving[:_MOST_INPUTS]) or ranking.influences[:_MOST_INPUTS])
        lines += ranking_lines(chain, shown, say, with_values=True)
        lines += [f"  {say('less', count=len(moving) - _MOST_INPUTS)}"] * (len(moving) > _MOST_INPUTS) + [""]
    lines += [say("governing"), *_tree(chain.trace, governing.steps, "", say), "", say("whole_tree")]
    return "\n".join(lines) + "\n"


def _condition(verdict: Verdict, comparison: Comparison, say: Phrases) -> list[str]:
    sign = relation_sign(comparison.sign, "en").text
    left, right = (shown_value(each, comparison.unit, lang=say.lang) for each in comparison.values)
    formula = f" {sign} ".join(map(written, comparison.sides))
    if entry := compared_names(verdict.run.scope, comparison) or list(map(str, comparison.index)):
        formula += f" [{', '.join(entry)}]"
    true_sign = comparison.sign if comparison.ok else OPPOSITE[comparison.sign]
    numbers = f"{left} {relation_sign(true_sign, 'en').text} {right}"
    ratio = ratio_text(comparison.ratio)
    return [
        say("holds" if comparison.ok else "fails"),
        one_line(formula),
        one_line(numbers),
        ratio and f"({ratio})",
    ]


def _tree(trace: Trace, steps: Sequence[GoverningStep], indent: str, say: Phrases) -> Iterator[str]:
    for step in steps:
        twig, trunk = ("└─ ", "   ") if step is steps[-1] else ("├─ ", "│  ")
        yield indent + twig + _line(trace, step, say)
        yield from _tree(trace, step.below, indent + trunk, say)


def _line(trace: Trace, step: GoverningStep, say: Phrases) -> str:
    entry, source = trace.entries[step.address.path], trace.entries[step.source.path]
    value = step.address.value_in(trace)
    if isinstance(value, str):
        value = label_of(entry.run.plan, entry.name, value, say.lang)
    shown = shown_value(value, step.address.unit_in(trace), entry.display, say.lang, is_stated(source))
    about = source.display.about.text(say.lang) or entry.display.about.text(say.lang)
    name, origin = _name(trace, step.address), _origin(trace, step, say)
    if step.source != step.address:
        origin = f"← {_name(trace, step.source)} {origin}"
    parts = [f"{name} = {shown}", origin, about and f"— {about}", "…" * step.is_cut]
    return "  ".join(map(one_line, filter(None, parts)))


def _name(trace: Trace, address: Address) -> str:
    return name_of(trace.entries[address.path], address.indices)


def _origin(trace: Trace, step: GoverningStep, say: Phrases) -> str:
    entry = trace.entries[step.source.path]
    if is_from_a_kernel(trace, step.source) and isinstance(entry.run, KernelRun):
        return say("kernel", kernel=entry.run.plan.key)
    if step.reads.formula:
        return f"← {written(step.reads.formula)}"
    if step.reads.branch and entry.origin == "computed":
        return f"← {branch_text(step.reads.branch, say)}"
    return origin_of(trace.entries[entry.operands[0]] if entry.origin == "column" else entry, say)


def as_data(chain: DependencyChain, governing: Governing) -> Json:
    steps = list(governing.steps)
    for step in steps:
        steps += step.below
    conditions = [
        {"that": f" {each.sign} ".join(map(as_written, each.sides)), "ok": each.ok, "ratio": each.ratio}
        for each in governing.conditions
    ]
    return {"conditions": conditions, "governing": [_name(chain.trace, each.source) for each in steps]}
