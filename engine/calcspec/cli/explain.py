"""This module defines `calcspec explain`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import click

from calcspec.cli.console import emit, json_text, tell
from calcspec.cli.options import case_options, lang_option, open_case, outputs_option, template_option
from calcspec.cli.run import deliver, evaluated
from calcspec.diagnostics import fault
from calcspec.files.writing import refuse_overwrite, write_atomically
from calcspec.render import explanation, graphs
from calcspec.render import governing as governing_text
from calcspec.reporting import Report
from calcspec.review.chain import DependencyChain, chain_of
from calcspec.review.governing import governing, is_better_cut
from calcspec.review.influence import rank_inputs

_OWN_FORMATS = {".txt": "text", ".json": "json", ".mmd": "mermaid", ".dot": "dot", ".gv": "dot"}
_REPORT_FORMATS = ("md", "tex", "html", "pdf", "docx")


@click.command("explain")
@click.argument("target")
@click.argument("name")
@click.option("--feeds", is_flag=True, help="Show what depends on the value instead.")
@click.option(
    "--influence/--no-influence", default=True, help="Rank the inputs, which runs the case again for each."
)
@click.option("--all", "is_whole", is_flag=True, help="Show the whole tree, and not only what governs.")
@outputs_option
@click.option(
    "--format",
    "output_format",
    type=click.Choice([*dict.fromkeys(_OWN_FORMATS.values()), *_REPORT_FORMATS]),
    help="A tree of text (the default), JSON, a graph, or a short report.",
)
@lang_option
@template_option
@case_options
def explain_command(
    target: str,
    name: str,
    feeds: bool,
    influence: bool,
    is_whole: bool,
    outputs: Sequence[Path],
    output_format: str | None,
    lang: str,
    template: Path | None,
    example: str | None,
    settings: Sequence[str],
) -> None:
    """Follow one value back to the inputs.

    NAME is a value, an entry such as "Q[3]", a value of a used method such as side.k, or a check.
    """
    case = open_case(target, example, settings)
    chain = chain_of(evaluated(case, exhibits=False), name, feeds)
    formats = {path: _format_of(path, output_format) for path in outputs}
    refuse_overwrite(outputs, case.files)
    reports = [path for path, each in formats.items() if each in _REPORT_FORMATS]
    if reports or output_format in _REPORT_FORMATS:
        report = Report(chain.trace, case.project, lang, template, only=list(chain.members))
        report.words = report.words | {"subtitle": explanation.extract_title(chain, lang)}
        deliver(report, reports, output_format, case.files)
    elif not outputs:
        emit(_text(chain, output_format or "text", influence, is_whole, lang))
    for path in (path for path in formats if path not in reports):
        write_atomically(
            path, _text(chain, formats[path], influence, is_whole, lang).encode("utf-8", "replace")
        )
        tell(f"wrote {path}")


def _format_of(path: Path, chosen: str | None) -> str:
    extensions = _OWN_FORMATS | {f".{name}": name for name in _REPORT_FORMATS}
    own = extensions.get(path.suffix.lower())
    if own and chosen and own != chosen:
        raise fault(
            f"{path} cannot hold the format `{chosen}`", hint="leave the format out: the extension sets it"
        )
    if not (found := own or chosen):
        raise fault(f"an explanation cannot be written as {path}", hint=f"use one of {', '.join(extensions)}")
    return found


def _text(chain: DependencyChain, name: str, influence: bool, is_whole: bool, lang: str) -> str:
    if name in ("mermaid", "dot"):
        return (graphs.as_mermaid if name == "mermaid" else graphs.as_dot)(chain, lang)
    brief = governing(chain) if is_better_cut(chain) and (name == "json" or not is_whole) else None
    among = brief.sources if brief and name != "json" else None
    ranking = rank_inputs(chain, among) if influence and not chain.feeds else None
    if name == "json":
        more = governing_text.as_data(chain, brief) if brief else {}
        return json_text(explanation.as_data(chain, ranking, lang) | more)
    if brief:
        return governing_text.as_text(chain, brief, ranking, lang)
    return explanation.as_tree(chain, ranking, lang)
