"""This module writes a value's chain as a tree of text, and as JSON data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from calcspec.evaluate.addresses import name_of
from calcspec.evaluate.record.writing import Json, step_data, value_data, verdict_data
from calcspec.evaluate.rows_read import cells_read
from calcspec.evaluate.trace import Entry, KernelRun, Verdict
from calcspec.formula.tree import Node, Rows, as_written
from calcspec.numbers import shown_value
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.verdicts import ratio_text
from calcspec.render.terminal import Phrases, columns, one_line, signed
from calcspec.review.chain import DependencyChain, is_input, is_stated
from calcspec.review.influence import Ranking
from calcspec.spec.model import Branch
from calcspec.version import FORMAT

_DEEPEST = 12
_LONGEST_FORMULA = 160


class Caption(NamedTuple):
    """This is one member of a chain in words, each part on one line and perhaps empty."""

    name: str
    value: str
    origin: str
    about: str


def caption(chain: DependencyChain, path: str, say: Phrases) -> Caption:
    member = chain.members[path]
    if isinstance(member, Verdict):
        outcome = "OK" if member.ok else "NG"
        value = say("ratio", outcome=outcome, ratio=ratio) if (ratio := ratio_text(member.ratio)) else outcome
        name = say(member.claim.kind, name=name_of(member))
        if member.worst and (label := member.label(member.worst)):
            value += f" [{'; '.join(member.failing) or label}]"
        parts = name, value, written(member.claim.that), member.claim.display.about.text(say.lang)
    else:
        is_subject = path == chain.subject.path
        found = chain.subject.value_in(chain.trace) if is_subject else member.value
        if isinstance(found, str):
            found = label_of(member.run.plan, member.name, found, say.lang)
        unit = chain.subject.unit_in(chain.trace) if is_subject else member.unit
        value = shown_value(found, unit, member.display, say.lang, is_stated(member))
        name = name_of(member, chain.subject.indices if is_subject else ())
        value = value if is_subject else _cells(member, say) or value
        parts = name, value, origin_of(member, say), member.display.about.text(say.lang)
    return Caption(*map(one_line, parts))


def _cells(column: Entry, say: Phrases) -> str:
    """Returns the cells that were read of a catalogue's column, each with the name of its row."""
    cells = cells_read(column).items()
    shown = {name: shown_value(cell, column.unit, column.display, say.lang, True) for name, cell in cells}
    return "; ".join(text if text == name else f"{text} [{name}]" for name, text in shown.items())


def written(node: Node) -> str:
    if isinstance(node, Rows):
        return ""
    text = as_written(node)
    return text if len(text) <= _LONGEST_FORMULA else text[:_LONGEST_FORMULA] + "…"


def origin_of(entry: Entry, say: Phrases) -> str:
    if entry.origin == "given":
        given = say("overridden" if entry.equation and not entry.equation.is_default else "given")
        return say("with_source", given=given, source=entry.source.text(say.lang)) if entry.source else given
    if entry.origin == "kernel" and isinstance(entry.run, KernelRun):
        return say("kernel", kernel=entry.run.plan.key)
    if entry.origin in ("column", "gathered"):
        return say(entry.origin)
    formulas = "; ".join(filter(None, _formulas(entry, say)))
    return " ".join(
        filter(None, [formulas and f"← {formulas}", say("default") * (entry.origin == "default")])
    )


def _formulas(entry: Entry, say: Phrases) -> Iterator[str]:
    if entry.formula:
        yield written(entry.formula)
    elif entry.equation:
        yield from (branch_text(entry.equation.branches[at], say) for at in entry.branches)


def branch_text(branch: Branch, say: Phrases) -> str:
    text = " = ".join(map(written, branch.sides))
    return say("when", formula=text, condition=written(branch.when)) if branch.when else text


def title_of(chain: DependencyChain, say: Phrases) -> str:
    return say("feeds" if chain.feeds else "chain", name=caption(chain, chain.subject.path, say).name)


def extract_title(chain: DependencyChain, lang: str) -> str:
    """Returns a title that keeps a short report from being taken for the whole calculation."""
    say = Phrases(lang, "explain")
    return say("extract", title=title_of(chain, say))


def as_tree(chain: DependencyChain, ranking: Ranking | None, lang: str) -> str:
    say = Phrases(lang, "explain")
    lines = [title_of(chain, say), ""]
    lines += _trees(chain, say)
    if chain.feeds and len(chain.members) == 1:
        lines += ["", say("feeds_nothing")]
    if ranking:
        lines += ["", *ranking_lines(chain, ranking, say)]
    return "\n".join(lines) + "\n"


def _trees(chain: DependencyChain, say: Phrases) -> Iterator[str]:
    """Each member is opened once, and a deep branch goes on as a tree of its own, so the size stays linear."""
    roots, opened, postponed = [chain.subject.path], set[str](), set[str]()
    for root in roots:
        postponed.discard(root)
        yield from [""] * bool(opened)
        pending = [(root, "", "", 0)]
        while pending:
            path, lead, indent, depth = pending.pop()
            name, value, origin, about = caption(chain, path, say)
            head = f"{lead}{name}{':' if isinstance(chain.members[path], Verdict) else ' ='} {value}"
            links = chain.links[path]
            if links and depth == _DEEPEST and path not in opened and path not in postponed:
                roots.append(path)
                postponed.add(path)
            if path in opened or path in postponed:
                yield f"{head}  {say('above' if path in opened else 'below')}"
                continue
            opened.add(path)
            yield "  ".join(filter(None, [head, origin, about and f"— {about}"]))
            for place, link in enumerate(reversed(links)):
                twig, trunk = ("├─ ", "│  ") if place else ("└─ ", "   ")
                pending.append((link, indent + twig, indent + trunk, depth + 1))


def ranking_lines(
    chain: DependencyChain, ranking: Ranking, say: Phrases, with_values: bool = False
) -> list[str]:
    if ranking.subject is None:
        return [say("no_influence")]
    if not ranking.influences:
        return [say("no_inputs")]
    member = chain.members[chain.subject.path]
    if isinstance(member, Verdict):
        name = say("ratio_of", name=name_of(member))
    else:
        is_complex = isinstance(ranking.subject.value_in(chain.trace), complex)
        name = name_of(chain.trace.entries[ranking.subject.path], ranking.subject.indices)
        name = f"|{name}|" if is_complex else name
    rows = []
    for path, percent in ranking.influences:
        entry = chain.trace.entries.get(path)
        about = one_line(entry.display.about.text(say.lang)) if entry else ""
        label = name_of(entry) if entry else path
        if entry and with_values and not entry.type.rank:
            label += f" = {shown_value(entry.value, entry.unit, entry.display, say.lang, True)}"
        rows.append((label, say("fixed") if percent is None else f"{signed(percent)} %", about))
    left_out = [say("left_out", count=f"{ranking.left_out:,}")] * bool(ranking.left_out)
    return [say("influence", name=name), *columns(rows, "lrl"), *left_out]


def as_data(chain: DependencyChain, ranking: Ranking | None, lang: str) -> Json:
    """`steps` is flat, so that no depth of chain is too much for a JSON reader."""
    steps = {path: _member_data(member, lang) for path, member in chain.members.items()}
    subject, member = chain.subject, chain.members[chain.subject.path]
    data: Json = {"format": FORMAT, "method": chain.trace.plan.spec.name, "name": str(subject)}
    if isinstance(member, Entry) and member.origin != "function":
        data |= value_data(subject.value_in(chain.trace), member.type)
    others = [path for path in chain.members if path != subject.path]
    if chain.feeds:
        data["feeds"] = others
    else:
        data |= {"chain": others, "inputs": [path for path, each in chain.members.items() if is_input(each)]}
    if ranking:
        data["influence_on"] = ranking.subject and str(ranking.subject)
        data["influence"] = dict(ranking.influences)
        data["not_ranked"] = ranking.left_out
    return data | {"steps": steps}


def _member_data(member: Entry | Verdict, lang: str) -> Json:
    if isinstance(member, Verdict):
        about = member.claim.display.about.text(lang)
        return {**verdict_data(member), "operands": list(member.operands), "about": about}
    value = {} if member.origin == "function" else value_data(member.value, member.type)
    return {**value, **step_data(member), "about": member.display.about.text(lang)}
