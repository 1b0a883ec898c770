"""This module holds the jobs that a click asks for.

Each does what the matching command does, on the case as it is shown.
"""

from __future__ import annotations

import io
import tempfile
import zipfile
from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path

from calcspec import limits
from calcspec.desk import Data
from calcspec.desk.document import OpenDocument
from calcspec.desk.faults import faults_data
from calcspec.diagnostics import Faults, fault
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.goals.first_passing import ChoiceGoal
from calcspec.evaluate.goals.reading import goal_of
from calcspec.render.difference.text import difference_text
from calcspec.render.explanation import caption
from calcspec.render.solution import solved
from calcspec.render.terminal import Phrases, signed
from calcspec.reporting import Report, format_named
from calcspec.review.chain import chain_of
from calcspec.review.checking import check_opened
from calcspec.review.difference import Revision, difference
from calcspec.review.influence import rank_inputs
from calcspec.sweeps.job import Request, SweepJob

_PLOT_POINTS = 21


def download(request: Data) -> Iterator[Data]:
    """Yields a report as a file. Markdown and LaTeX have their figures in further files, so they come as one archive."""
    document, lang, extension = OpenDocument.of(request), request["lang"], format_named(request["format"])
    target, stem = document.target, document.path.stem
    report = Report(target.evaluate(), target.project, lang, detail=request.get("detail", "standard"))
    output = report.output(extension, stem)
    name, content = f"{stem}.{extension}", output.content
    if output.attachments:
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for path, data in {name: content, **output.attachments}.items():
                archive.writestr(path, data)
        name, content = f"{stem}-{extension}.zip", packed.getvalue()
    warnings = faults_data(output.warnings, lang)
    yield {"kind": "file", "name": name, "content": b64encode(content).decode("ascii"), "warnings": warnings}


def explain(request: Data) -> Iterator[Data]:
    chain = chain_of(OpenDocument.of(request).target.evaluate(exhibits=False), request["name"])
    say = Phrases(request["lang"], "explain")
    members = {path: [*caption(chain, path, say), list(chain.links[path])] for path in chain.members}
    yield {"kind": "chain", "subject": chain.subject.path, "members": members}
    ranking = rank_inputs(chain)
    rows = [
        [path, percent, "" if percent is None else signed(percent)] for path, percent in ranking.influences
    ]
    yield {"kind": "influence", "rows": rows, "leftOut": ranking.left_out}


def solve(request: Data) -> Iterator[Data]:
    target, lang = OpenDocument.of(request).target, request["lang"]
    between = (request["low"], request["high"]) if request.get("low") or request.get("high") else None
    step, so_that = (request.get(key) or None for key in ("step", "soThat"))
    largest = bool(request.get("largest"))
    goal = goal_of(target.plan, target.supplied_without, request["name"], between, step, so_that, largest)
    answer = solved(goal, lang)
    found: Data = {"kind": "answer", "lines": answer.lines}
    if answer.inputs:
        # Every digit is kept, since a value that was rounded down might no longer pass.
        value = str(answer.data["value"])
        found["value"] = value if isinstance(goal, ChoiceGoal) else value.removesuffix(".0")
    yield found


def plot(request: Data) -> Iterator[Data]:
    target, name = OpenDocument.of(request).target, request["name"]
    spacing = f"step {request['step']}" if request.get("step") else f"points {_PLOT_POINTS}"
    with tempfile.TemporaryDirectory() as folder:
        path, vary = Path(folder) / "plot.svg", f"{name}={request['low']}..{request['high']} {spacing}"
        results = [request["result"]] if request.get("result") else []
        job = SweepJob(
            target, Request(ranges=[vary], results=results, plot=path, lang=request["lang"], jobs=1)
        )
        if (job.total or 0) > limits.DESK_ROWS:
            raise fault(f"a plot may have {limits.DESK_ROWS:,} points", hint="give a larger step")
        summary = job.run(io.BytesIO())
        svg = path.read_text(encoding="utf-8")
    reasons = [each for _, error in summary.bad_rows[:1] for each in error.diagnostics]
    yield {
        "kind": "plot",
        "svg": svg,
        "refused": summary.bad,
        "faults": faults_data(reasons, request["lang"]),
    }


def compare(request: Data) -> Iterator[Data]:
    """Yields the difference between two revisions. Those of a spec are both run on the values that it is being tried on."""
    new, say = OpenDocument.of(request), Phrases(request["lang"], "desk")
    old = OpenDocument(Path(request["oldPath"]), request["oldText"], new.edits if new.is_spec else {})
    revisions, faults = [], Faults()
    for name, document in ((old.path.as_posix(), old), (say("on_the_desk"), new)):
        target = document.target
        revision = Revision(name, target.plan, project=None if document.is_spec else target.project)
        revisions.append(revision)
        with faults.gather():
            revision.supplied = target.supplied()
            revision.trace = evaluate(target.plan, revision.supplied, target.place, exhibits=False)
    result = difference(*revisions)
    result.errors = faults.found
    text, found = difference_text(result, say.lang), faults_data(faults.found, say.lang)
    yield {"kind": "difference", "text": text, "faults": found}


def check(request: Data) -> Iterator[Data]:
    document, lang = OpenDocument.of(request), request["lang"]
    checked, say = check_opened(request["path"], document.method), Phrases(lang, "identity")
    examples = []
    for name in document.method.plan.spec.examples:
        figures = checked.examples.get(name)
        met = sum(each.miss is None for each in figures or ())
        examples.append({"name": name, "ran": figures is not None, "met": met, "count": len(figures or ())})
    identities = [
        {
            "name": each.claim.name,
            "verdict": each.verdict,
            "text": say(each.verdict, points=f"{each.points:,}"),
        }
        for each in checked.proofs
    ]
    faults = faults_data([*checked.errors, *checked.misses, *checked.warnings], lang, document)
    yield {"kind": "checked", "examples": examples, "identities": identities, "faults": faults}
