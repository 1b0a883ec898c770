"""Turns what someone else wrote into figures of the method, and lists what it could not place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from calcspec.diagnostics import CalcError, Diagnostic, Faults, Label, fault, listed
from calcspec.evaluate.addresses import Address, locate, path_of, with_values
from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.formula.tokens import normal_name
from calcspec.formula.values import SCALARS, Array, Table, Value
from calcspec.review.claimed.figures import ClaimedFigure, Written
from calcspec.review.claimed.match_file import Corrections
from calcspec.review.claimed.matching import FigureMatcher, Match, candidates_of
from calcspec.review.claimed.other_branches import with_other_branches
from calcspec.review.claimed.reading import TheirFile, require_few
from calcspec.spec.model import Input
from calcspec.spec.values import read_scalar
from calcspec.units import PURE, require_convertible

_SURE = float("inf")
_MOST_FAULTS = 50


class Unmatched(NamedTuple):
    written: Written
    rivals: Sequence[str] = ()
    """The values that it might be."""
    reason: Diagnostic | None = None


@dataclass
class Claimed:
    trace: Trace
    """With any listed values that the method's results did not need."""
    file: TheirFile
    figures: list[ClaimedFigure] = field(default_factory=list)
    unmatched: list[Unmatched] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    inputs: Sequence[str] = ()
    """The inputs that were taken from their file."""

    def require_figures(self) -> None:
        if not self.figures:
            reasons = [each.reason for each in self.unmatched if each.reason][:_MOST_FAULTS]
            hint = (
                "write the figures with  -o matches.csv , name them there, and give that file with --matches"
            )
            error = fault(f"{self.file.name} has no figures that match the method", hint=hint)
            raise CalcError(*self.warnings, *reasons, *error.diagnostics)

    def matches(self) -> list[tuple[Written, str]]:
        """Each figure of the file in its order, with the name that it was taken for, if any."""
        names = {each: figure.name for figure in self.figures for each in (figure.written, *figure.copies)}
        names |= {each.written: "" for each in self.unmatched if each.written.title}
        return [(each, names[each]) for each in self.file.written if each in names]


def match_figures(theirs: TheirFile, trace: Trace, corrections: Corrections) -> Claimed:
    matcher = FigureMatcher(candidates_of(trace.plan, trace), theirs.written)
    names = {each: "".join(normal_name(each.symbol).split()) for each in theirs.written}
    trace = _with_named(trace, [name for each, name in names.items() if each.is_listed and name])
    claimed, matches = Claimed(trace, theirs), dict[Written, Match]()
    for written, name in names.items():
        if not written.text:
            if name.partition("[")[0] in trace.entries:
                claimed.warnings.append(
                    _warning(f"`{name}` has no figure, and is not audited", Label(written.span))
                )
        elif correction := corrections.of(written):
            written.unit = correction.unit or written.unit
            matches[written] = Match(correction.name, "file", _SURE)
        else:
            matches[written] = _match(written, name, matcher, trace, theirs.is_list)
    require_few(sum(bool(each.name) for each in matches.values()), theirs.name)
    claimed.trace = _with_named(trace, [each.name for each in matches.values() if each.name])
    _add_figures(claimed, matches, corrections)
    if theirs.without_value:
        message = f"these formulas have no result, and are not audited: {listed(theirs.without_value, 8)}"
        hint = "open the workbook in Excel, mend any errors, and save it"
        claimed.warnings.append(Diagnostic(message, hint=hint, severity="warning"))
    for each in corrections.idle:
        claimed.warnings.append(
            _warning("this line of the matches fits none of their figures", Label(each.span))
        )
    return claimed


def _warning(message: str, label: Label) -> Diagnostic:
    return Diagnostic(message, (label,), severity="warning")


def _with_named(trace: Trace, names: Sequence[str]) -> Trace:
    wanted = [name for name in dict.fromkeys(names) if path_of(trace, name) not in trace.entries]
    if not wanted:
        return trace
    kept = [path for path, entry in trace.entries.items() if entry.value is None]
    return with_other_branches(
        with_values(trace, wanted), [*kept, *(path_of(trace, name) for name in wanted)]
    )


def _match(written: Written, name: str, matcher: FigureMatcher, trace: Trace, is_list: bool) -> Match:
    """The method's own name settles it in a list. Elsewhere the same letters may mean another thing."""
    is_ours = bool(name) and _is_a_name(trace, name)
    if is_ours and (is_list or (written.is_listed and not name.isidentifier())):
        return Match(name, "name", _SURE)
    found = matcher.match(written)
    if not found.name:
        names = ("".join(normal_name(each).split()) for each in (name, *written.other_names))
        if path := next((each for each in names if "[" in each and _is_a_name(trace, each)), ""):
            return Match(path, "name", _SURE)
    # The reason why it cannot be this value is more use than none.
    is_alone = len(matcher.column(written)) == 1 and (written.number is not None or written.is_listed)
    return Match(name) if is_ours and is_alone and not found.name else found


def _is_a_name(trace: Trace, name: str) -> bool:
    path = path_of(trace, name)
    return (
        path in trace.entries
        or path in trace.plan.types
        or ("]." in name and name.partition("[")[0] in trace.entries)
    )


def _add_figures(claimed: Claimed, matches: dict[Written, Match], corrections: Corrections) -> None:
    faults, left = Faults(), dict[Written, Unmatched]()
    rivals: dict[Address, list[tuple[ClaimedFigure, Match]]] = {}
    for written, match in sorted(matches.items(), key=lambda each: -each[1].points):
        try:
            if match.name:
                figure = _figure(claimed.trace, written, match)
                if _is_new(figure, match, rivals.setdefault(figure.address, []), claimed.file.is_list):
                    claimed.figures.append(figure)
            elif written.is_listed and match.ground != "file" and claimed.file.is_list:
                locate(claimed.trace, written.symbol)
            elif written.number is not None and match.ground != "file":
                left[written] = Unmatched(written, match.rivals)
        except CalcError as error:
            correction = corrections.of(written) if match.ground == "file" else None
            error = error.at(correction.span if correction else written.span)
            has_value = path_of(claimed.trace, match.name) in claimed.trace.entries
            if (claimed.file.is_list and has_value) or (
                correction and not _is_a_name(claimed.trace, match.name)
            ):
                faults.add(error)
            elif written.number is not None or written.is_listed:
                left[written] = Unmatched(written, match.rivals, error.diagnostics[0])
        if len(faults.found) > _MOST_FAULTS:
            break
    faults.raise_any()
    claimed.unmatched = [left[each] for each in matches if each in left]


def _is_new(
    figure: ClaimedFigure, match: Match, earlier: list[tuple[ClaimedFigure, Match]], is_list: bool
) -> bool:
    """A sheet often repeats a figure. A repeat that differs is audited too, unless its match is the weaker."""
    for other, _ in earlier:
        is_number = isinstance(figure.value, float | complex) and isinstance(other.value, float | complex)
        off = abs(complex(figure.value) - complex(other.value)) if is_number else figure.value != other.value
        if off <= (0 if is_list else max(figure.step, other.step) / 2):
            other.copies.append(figure.written)
            return False
    if earlier and is_list:
        raise fault(
            f"`{figure.name}` is listed twice, with different figures",
            Label(earlier[0][0].written.span, "first here"),
            figure.written.span,
            hint="keep the one that their later steps used",
        )
    if earlier and match.ground not in ("name", "symbol", "file") and match.points < earlier[0][1].points:
        raise fault(f"`{figure.name}` is matched better by {earlier[0][0].written.place}")
    earlier.append((figure, match))
    return True


def _figure(trace: Trace, written: Written, match: Match) -> ClaimedFigure:
    name, entry = match.name, trace.entries.get(path_of(trace, match.name))
    if entry and entry.value is None:
        indices = name[len(entry.path) :].strip("[]").split(",")
        address = Address(entry.path, tuple(int(each) for each in indices if each.isdecimal()))
    else:
        address = locate(trace, name)
        entry = trace.entries[address.path]
        _require_single(name, address.value_in(trace))
    figure = ClaimedFigure(name, address, 0.0, PURE, 0.0, written, match.ground)
    try:
        if entry.type.kind != "number":
            word = read_scalar(_word(entry, written.text), _words_of(entry))
            assert isinstance(word, bool | str)
            return replace(figure, value=word)
        if written.problem or written.number is None:
            raise written.problem or fault(f"`{written.text}` is not a number")
        if written.number.imag and not isinstance(figure.expected_in(trace), complex):
            raise fault(f"`{written.text}` is complex, and the method's value is real", hint="check the name")
        shown = address.unit_in(trace)
        require_convertible(unit := written.unit or shown, shown)
    except CalcError as error:
        raise error.at(written.span, f"`{name}`: ") from None
    return replace(figure, value=unit.to_si(written.number), unit=unit, step=unit.to_si(written.step))


def _require_single(name: str, found: Value) -> None:
    if found is None or (type(found) in SCALARS and found != found):
        raise fault(f"`{name}` is an empty cell in this case", hint="delete the row")
    if isinstance(found, Array):
        first = ",".join(map(str, found.start))
        entry = f"{name[:-1]},{first}]" if name.endswith("]") else f"{name}[{first}]"
        raise fault(f"`{name}` has many entries", hint=f"give each a row of its own, named as in {entry}")
    if isinstance(found, Table):
        cell = f"{name}.{next(iter(found.columns))}[1]"
        raise fault(f"`{name}` is a table", hint=f"give each cell a row of its own, named as in {cell}")
    if type(found) not in SCALARS:
        raise fault(f"`{name}` is a function", hint="list only the values that the report prints")


def _word(entry: Entry, text: str) -> str:
    """A computed word may be written as its label, in either language."""
    labels = entry.run.plan.spec.labels if isinstance(entry.run, Run) else {}
    return next((word for word, label in labels.items() if text in label), text)


def _words_of(entry: Entry) -> Input:
    declared = entry.run.plan.spec.inputs.get(entry.name) if isinstance(entry.run, Run) else None
    return declared or Input(entry.name, kind="boolean" if entry.type.kind == "truth" else "text")
