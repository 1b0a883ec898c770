"""This module computes a record again from itself, and finds what in it does not follow. See docs/verify.md."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from calcspec.diagnostics import CalcError, Diagnostic
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.record.reading import Record
from calcspec.evaluate.record.writing import SEALED, Json, record_of, results_seal, seals_of
from calcspec.evaluate.trace import KernelRun, Raised, Trace
from calcspec.review.corrections import explained_by_corrections, is_rounded
from calcspec.review.proof import Proof, identities_data, with_proofs
from calcspec.review.rounding import largest, shaken
from calcspec.spec.library import Folder, is_path, library
from calcspec.version import __version__

_LAST_BITS = 1e-11
_LAST_BITS_OF_A_KERNEL = 1e-8
_UNSEALED_VERSION = "0.1.0"
"""Its records have no seal on their results, and no warnings but those of limits and kernels."""
_SEEDS = range(3)
_MARGIN = 50
_BY_NAME = ("values", "steps", "checks", "limits", "requires")
_COMPARED = frozenset(
    [
        "origin",
        "formula",
        "cases",
        "kernel",
        "operands",
        "ok",
        "ratio",
        "that",
        "sides",
        "left",
        "sign",
        "right",
        "unit",
    ]
)
"""These keys of steps and verdicts are compared in format 1.

A residual, a truncation or the worst of two equal points varies by machine.
"""
_STRENGTHENED = (("numerical", "proved"), ("untested", "proved"), ("untested", "numerical"))
"""A later version may establish more of an identity."""

_Keys = tuple[str | int, ...]


class RecordFinding(NamedTuple):
    """`part` and `name` are keys of the record, and `within` leads on to the first thing that differs.

    A sealed part cannot be computed, so it is only known to be `edited`.
    """

    part: str
    name: str
    status: str
    """It is `edited`, `differs`, `missing` from the record, `extra` in it, or changed by a later `engine`."""
    within: _Keys = ()
    recorded: Any = None
    computed: Any = None
    follows: bool = False
    """It reads something that is itself a finding."""


@dataclass
class Verification:
    record: Record
    findings: list[RecordFinding] = field(default_factory=list)
    library: dict[str, str] = field(default_factory=dict)
    """This says whether each library method in the record is the `same`, `changed` or `removed`."""
    trace: Trace | None = None
    obstacles: Sequence[Diagnostic] = ()
    """This says why the record cannot be computed."""
    new_warnings: Sequence[Raised] = ()
    """This is what today's engine warns of, and the one that wrote the record did not."""

    @property
    def engine_changed(self) -> bool:
        return any(each.status == "engine" for each in self.findings)


def verify(record: Record) -> Verification:
    result = Verification(record, list(_broken_seals(record.data)), _library_now(record))
    try:
        plan = record.plan()
        result.trace = trace = evaluate(plan, record.supplied(plan))
        trace.case_figures = record.figures()
    except CalcError as error:
        if not any(each.status == "edited" and each.part != "project" for each in result.findings):
            if result.findings or not _is_refused_only_today(record, error):
                raise
            result.findings.append(RecordFinding("ok", "", "engine"))
        result.obstacles = error.diagnostics
        return result
    if "recomputed" in record.data:
        from calcspec.review.symbolic.recomputation import recompute

        recompute(trace)
    fresh = record_of(trace, record.project())
    if "identities" in record.data:
        fresh = with_proofs(fresh, _proofs(trace, record.data["identities"]), trace)
    differences = list(_RecordComparison(trace, fresh, []).findings(record.data))
    if not result.findings and any(isinstance(each.computed, float) for each in differences):
        differences = list(_RecordComparison(trace, fresh, _shaken_records(trace)).findings(record.data))
    if not result.findings:
        differences = _put_down_to_the_engine(differences, trace, record.data, fresh)
    if _is_unsealed_version(record.data):
        result.new_warnings = [each for each in trace.warnings if not isinstance(each.run, KernelRun)]
    if not result.findings and trace.fingerprint != record.data["fingerprint"]:
        differences.insert(
            0, RecordFinding("fingerprint", "", "differs", (), record.data["fingerprint"], trace.fingerprint)
        )
    extra = (key for key in record.data["specs"] if key not in fresh["specs"] and not result.findings)
    result.findings += [*[RecordFinding("specs", key, "extra") for key in extra], *differences]
    result.findings = _with_followers(result.findings, fresh)
    return result


def _is_unsealed_version(data: Json) -> bool:
    return bool(data.get("calcspec") == _UNSEALED_VERSION)


def _results_are_as_written(data: Json) -> bool:
    return bool(_at(data, ("seals", "results")) == results_seal(data))


def _is_refused_only_today(record: Record, error: CalcError) -> bool:
    """An earlier engine computed this very text with these very inputs, so the refusal is a later engine's."""
    is_earlier = _is_unsealed_version(record.data) or _results_are_as_written(record.data)
    is_whole = "seals" in record.data and all(each.labels for each in error.diagnostics)
    return is_earlier and is_whole and record.data.get("calcspec") != __version__


def _put_down_to_the_engine(
    findings: list[RecordFinding], trace: Trace, data: Json, fresh: Json
) -> list[RecordFinding]:
    if findings and _results_are_as_written(data):
        return [each._replace(status="engine") for each in findings]
    if not findings or not _is_unsealed_version(data):
        return findings
    differing = {each.name for each in findings if each.part == "values"}
    explained = explained_by_corrections(trace, data, fresh, differing)
    claims = (each.name for each in findings if each.part in ("checks", "limits"))
    if not explained.isdisjoint(claims):
        explained.add("")  # The overall verdict and the warnings have no name, and follow from the claims.
    return [each._replace(status="engine") if each.name in explained else each for each in findings]


def _proofs(trace: Trace, recorded: Json) -> list[Proof]:
    """Another sympy may need more calls for the same proof, so one that is on record gets more."""
    from calcspec.review.identities import proofs_for
    from calcspec.review.identities.proving import is_proved
    from calcspec.review.identities.statement import Statement

    proofs = proofs_for(trace)
    for position, name in enumerate(identities_data(proofs, trace.plan)):
        proof = proofs[position]
        is_doubted = proof.verdict == "numerical" and _at(recorded, (name, "verdict")) == "proved"
        if is_doubted and is_proved(Statement(proof.plan, proof.claim), effort=5):
            proofs[position] = proof._replace(verdict="proved")
    return proofs


def _broken_seals(data: Json) -> Iterator[RecordFinding]:
    if "seals" not in data:
        return
    found = seals_of({part: data.get(part, {}) for part in SEALED})
    for part in SEALED:
        sealed = each if isinstance(each := data["seals"].get(part), dict) else {}
        for name in {**found[part], **sealed}:
            if found[part].get(name) != sealed.get(name):
                status = "missing" if name not in found[part] else "edited" if name in sealed else "extra"
                yield RecordFinding(part, name, status)


def _library_now(record: Record) -> dict[str, str]:
    """A spec that was run from a file is compared with the library's method of the same name, if there is one."""
    states, method = {}, record.data.get("method")
    for key, text in record.data["specs"].items():
        is_copy = key == record.data["spec"] and isinstance(method, str) and method in library()
        name = str(method) if is_path(key) and is_copy else key
        if name in library():
            states[name] = "same" if Folder(library()[name].parent).spec(name).text == text else "changed"
        elif not is_path(key):
            states[name] = "removed"
    return states


def _shaken_records(trace: Trace) -> list[Json]:
    """Returns the same calculation with other rounding, as another machine might have it."""
    records = []
    for seed in _SEEDS:
        with suppress(CalcError):
            records.append(record_of(evaluate(trace.plan, trace.supplied, kind=shaken(seed)), {}))
    return records


def _with_followers(findings: Sequence[RecordFinding], fresh: Json) -> list[RecordFinding]:
    """An edited input or formula moves all that reads it. A value edited alone moves nothing."""
    if not any(each.part in SEALED[1:] or each.part == "fingerprint" for each in findings):
        return list(findings)
    moved = {each.name for each in findings if each.part in ("values", "inputs")}
    rewritten = {each.name for each in findings if each.part == "steps"}
    for path, step in fresh["steps"].items():
        if step["origin"] == "function" and (
            path in rewritten or not moved.isdisjoint(step.get("operands", ()))
        ):
            moved.add(path)

    def follows(finding: RecordFinding) -> bool:
        operands = fresh["steps"].get(finding.name, {}).get("operands", ())
        return finding.part == "values" and not moved.isdisjoint(operands)

    return [each._replace(follows=follows(each)) for each in findings]


class _RecordComparison:
    def __init__(self, trace: Trace, fresh: Json, shaken_records: Sequence[Json]) -> None:
        self.trace, self.fresh, self.shaken_records = trace, fresh, shaken_records

    def findings(self, data: Json) -> Iterator[RecordFinding]:
        fresh = self.fresh
        for part in _BY_NAME:
            recorded = data.get(part, {})
            for name in {**fresh[part], **recorded}:
                if name not in fresh[part] and _is_unsealed_version(data) and self._is_unread_input(name):
                    continue
                if name not in recorded and self._is_later_output(data, name):
                    continue
                if name not in recorded or name not in fresh[part]:
                    yield RecordFinding(part, name, "extra" if name in recorded else "missing")
                    continue
                differences = self._differences(recorded[name], fresh[part][name], (part, name))
                yield from islice(
                    (each for each in differences if not self._is_of_later_column(data, each)), 1
                )
        yield from self._identities(data.get("identities", {}))
        added = (part for part in ("verdict", "awaits", "doubted", "unused", "not_covered") if part in data)
        for part in ("ok", "method", "results", "not_made", "warnings", *added):
            recorded, computed = data.get(part), fresh[part]
            # Another version may word its warnings otherwise.
            if part == "warnings" and data.get("calcspec") != __version__ and isinstance(recorded, list):
                recorded, computed = len(recorded), len(computed)
                if _is_unsealed_version(data):
                    computed -= sum(not isinstance(each.run, KernelRun) for each in self.trace.warnings)
            if recorded != computed or type(recorded) is not type(computed):
                yield RecordFinding(part, "", "differs", (), recorded, computed)

    def _is_later_output(self, data: Json, path: str) -> bool:
        """A kernel may have gained an output since the record was written. No step of that record reads it."""
        entry = self.trace.entries.get(path)
        is_output = entry and isinstance(entry.run, KernelRun) and entry.origin in ("kernel", "column")
        if not is_output or data.get("calcspec") == __version__ or path in data.get("values", {}):
            return False
        # A table is read by its own columns.
        readers = (each.path for each in self.trace.entries.values() if path in each.operands)
        return all(each.startswith(f"{path}.") and self._is_later_output(data, each) for each in readers)

    def _is_of_later_column(self, data: Json, finding: RecordFinding) -> bool:
        columns = (f"{finding.name}.{key}" for key in finding.within)
        return finding.recorded is None and any(self._is_later_output(data, each) for each in columns)

    def _is_unread_input(self, path: str) -> bool:
        """A table that no step reads is left out of today's records."""
        runs = (run for run in self.trace.runs.values() if path.startswith(run.path))
        return any(path.removeprefix(run.path).partition(".")[0] in run.plan.spec.inputs for run in runs)

    def _identities(self, recorded: Json) -> Iterator[RecordFinding]:
        computed = self.fresh.get("identities", {})
        for name in {**computed, **recorded}:
            if name not in recorded or name not in computed:
                yield RecordFinding("identities", name, "extra" if name in recorded else "missing")
                continue
            for key in ("verdict", "that"):
                then, now = _at(recorded, (name, key)), computed[name][key]
                if then != now and (then, now) not in _STRENGTHENED:
                    yield RecordFinding("identities", name, "differs", (key,), then, now)

    def _differences(self, recorded: Any, computed: Any, keys: _Keys) -> Iterator[RecordFinding]:
        if isinstance(computed, dict) and isinstance(recorded, dict):
            for key, each in computed.items():
                if keys[0] == "values" or key in _COMPARED:
                    yield from self._differences(recorded.get(key), each, (*keys, key))
        elif (
            keys[2:] == ("operands",)
            and isinstance(recorded, list)
            and set(map(str, recorded)) == set(computed)
        ):
            return
        elif isinstance(computed, list) and isinstance(recorded, list) and len(recorded) == len(computed):
            if recorded != computed:
                for position, pair in enumerate(zip(recorded, computed, strict=True)):
                    yield from self._differences(*pair, (*keys, position))
        elif not self._agrees(recorded, computed, keys):
            yield RecordFinding(str(keys[0]), str(keys[1]), "differs", keys[2:], recorded, computed)

    def _agrees(self, recorded: Any, computed: Any, keys: _Keys) -> bool:
        if type(recorded) is not float or type(computed) is not float:
            return bool(recorded == computed) and isinstance(recorded, bool) == isinstance(computed, bool)
        gap = abs(recorded - computed)
        if gap <= _LAST_BITS * abs(computed):
            return True
        if keys[0] == "values" and is_rounded(self.trace.entries[str(keys[1])]):
            return False  # Rounding allows for residue, so the last bits move it by no step.
        others = (_at(each, keys) for each in self.shaken_records)
        scatter = max((abs(other - computed) for other in others if type(other) is float), default=0.0)
        return gap <= max(_MARGIN * scatter, self._slack_of_a_kernel(keys))

    def _slack_of_a_kernel(self, keys: _Keys) -> float:
        """A solver's error is a share of its largest result, even in a result that is zero."""
        entry = self.trace.entries.get(str(keys[1])) if keys[0] == "values" else None
        if not entry or not isinstance(entry.run, KernelRun) or entry.origin not in ("kernel", "column"):
            return 0.0
        column = next((key for key in keys[3:] if key in entry.type.members), None)
        unit = (entry.type.members[str(column)].unit if column else entry.unit) or entry.unit
        alike = (
            each.value
            for each in entry.run.entries.values()
            if each.origin in ("kernel", "column")
            and each.type.kind == "number"
            and each.unit.dimension == unit.dimension
        )
        size = max([*map(largest, alike), 0.0 if unit.factors else 1e-3])
        return _LAST_BITS_OF_A_KERNEL * (size if keys[2] == "si" else unit.from_si(size))


def _at(data: Any, keys: _Keys) -> Any:
    try:
        for key in keys:
            data = data[key]
    except (LookupError, TypeError):
        return None
    return data
