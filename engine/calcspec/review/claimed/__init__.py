"""This package turns what someone else wrote into figures of the method, and lists what it could not place."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from calcspec.diagnostics import CalcError, Diagnostic, Faults, Label, fault, listed, warning
from calcspec.evaluate.addresses import Address, locate, path_of, with_values
from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.formula.tokens import normal_name
from calcspec.formula.values import SCALARS, Array, Table, Value
from calcspec.review.claimed.candidates import fitting_unit, is_plainly_per_metre
from calcspec.review.claimed.figures import ClaimedFigure, TheirValue
from calcspec.review.claimed.match_file import Corrections
from calcspec.review.claimed.matching import Match, matches_of
from calcspec.review.claimed.other_branches import with_other_branches
from calcspec.review.claimed.reading import TheirFile, require_few
from calcspec.spec.model import Input
from calcspec.spec.values import read_scalar
from calcspec.units import PURE, require_convertible

_MOST_FAULTS = 50


class Unmatched(NamedTuple):
    written: TheirValue
    rivals: Sequence[str] = ()
    """These are the values that it might be."""
    reason: Diagnostic | None = None


@dataclass
class MatchedFile:
    trace: Trace
    """This includes any value that they list and that the method's results did not need."""
    file: TheirFile
    figures: list[ClaimedFigure] = field(default_factory=list)
    unmatched: list[Unmatched] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)
    inputs: Sequence[str] = ()
    """These are the inputs that were taken from their file."""

    def require_figures(self) -> None:
        if not self.figures:
            reasons = [each.reason for each in self.unmatched if each.reason][:_MOST_FAULTS]
            hint = (
                "write the figures with  -o matches.csv , name them there, and give that file with --matches"
            )
            error = fault(f"{self.file.name} has no figures that match the method", hint=hint)
            raise CalcError(*self.warnings, *reasons, *error.diagnostics)

    def has_taken(self, figure: ClaimedFigure) -> bool:
        """Returns whether the figure is an input that was taken from their file, and so was not checked."""
        return figure.address.path.partition(".")[0] in self.inputs

    def set_aside(self, figures: Sequence[ClaimedFigure]) -> None:
        """Takes back the matches of these figures, which have turned out to be other quantities."""
        self.figures = [each for each in self.figures if each not in figures]
        left = {each.written: each for each in self.unmatched}
        left |= {each.written: Unmatched(each.written, [each.name]) for each in figures}
        self.unmatched = [left[each] for each in self.file.written if each in left]

    def without_a_value(self) -> list[str]:
        """Returns the names of the steps that they give, and that the case could not compute."""
        names = (each.rivals[0] for each in self.unmatched if each.reason and each.rivals)
        return [
            name
            for name in names
            if name in self.trace.plan.spec.equations and name not in self.trace.entries
        ]

    def matches(self) -> list[tuple[TheirValue, str]]:
        """Returns each figure of the file in its order, with the name that it was taken for, if any."""
        names = {each: figure.name for figure in self.figures for each in (figure.written, *figure.copies)}
        names |= {each.written: "" for each in self.unmatched if each.written.title or each.written.grid}
        return [(each, names[each]) for each in self.file.written if each in names]


def match_figures(theirs: TheirFile, trace: Trace, corrections: Corrections) -> MatchedFile:
    names = {each: _plain_name(each.symbol) for each in theirs.written}
    trace = _with_named(trace, [name for each, name in names.items() if each.is_listed and name])
    claimed, matches, others = MatchedFile(trace, theirs), dict[TheirValue, Match](), list[TheirValue]()
    for written, name in names.items():
        if not written.text:
            if name.partition("[")[0] in trace.entries:
                claimed.warnings.append(
                    warning(f"`{name}` has no figure, and is not audited", Label(written.span))
                )
        elif correction := corrections.of(written):
            written.unit, entry = correction.unit or written.unit, trace.entries.get(correction.name)
            matches[written] = Match(correction.name, "file")
            if entry and entry.type.rank:
                written.corrected_name = correction.name
                others.append(written)
        elif (theirs.is_list or (written.is_listed and not name.isidentifier())) and _is_a_name(trace, name):
            # The method's own name settles it in a list. Elsewhere the same letters may mean another thing.
            matches[written] = Match(name)
        else:
            others.append(written)
    for written, match in matches_of(others, trace).items():
        matches[written] = (
            match if match.name else matches.get(written) or _by_name_alone(written, trace) or match
        )
    require_few(sum(bool(each.name) for each in matches.values()), theirs.name)
    claimed.trace = _with_named(trace, [each.name for each in matches.values() if each.name])
    _add_figures(claimed, matches, corrections)
    if theirs.without_value:
        message = f"these formulas have no result, and are not audited: {listed(theirs.without_value, 8)}"
        hint = "open the workbook in Excel, mend any errors, and save it"
        claimed.warnings.append(warning(message, hint=hint))
    for each in corrections.idle:
        claimed.warnings.append(
            warning("this line of the matches fits none of their figures", Label(each.span))
        )
    return claimed


def _with_named(trace: Trace, names: Sequence[str]) -> Trace:
    wanted = [name for name in dict.fromkeys(names) if path_of(trace, name) not in trace.entries]
    if not wanted:
        return trace
    kept = [path for path, entry in trace.entries.items() if entry.value is None]
    return with_other_branches(
        with_values(trace, wanted), [*kept, *(path_of(trace, name) for name in wanted)]
    )


def _plain_name(text: str) -> str:
    return "".join(normal_name(text).split())


def _by_name_alone(written: TheirValue, trace: Trace) -> Match | None:
    """An entry may be named as `explain` names it. For any other name of ours, the fault will say why it cannot be."""
    names = [_plain_name(each) for each in (written.symbol, *written.other_names)]
    names = [each for each in names if "[" in each] + names[:1] * written.is_listed
    return next((Match(each) for each in names if _is_a_name(trace, each)), None)


def _is_a_name(trace: Trace, name: str) -> bool:
    path = path_of(trace, name)
    return (
        path in trace.entries
        or path in trace.plan.types
        or ("]." in name and name.partition("[")[0] in trace.entries)
    )


def _add_figures(claimed: MatchedFile, matches: dict[TheirValue, Match], corrections: Corrections) -> None:
    faults, left = Faults(), dict[TheirValue, Unmatched]()
    rivals: dict[Address, list[ClaimedFigure]] = {}
    for written, match in matches.items():
        try:
            if match.name:
                figure = _figure(claimed.trace, written, match, claimed.file.is_list)
                if _is_new(figure, rivals.setdefault(figure.address, []), claimed.file.is_list):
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
                left[written] = Unmatched(written, [match.name] * bool(match.name), error.diagnostics[0])
        if len(faults.found) > _MOST_FAULTS:
            break
    faults.raise_any()
    claimed.unmatched = [left[each] for each in claimed.file.written if each in left]


def _is_new(figure: ClaimedFigure, earlier: list[ClaimedFigure], is_list: bool) -> bool:
    """A sheet often repeats a figure, which is then audited once. A repeat that differs is audited too."""
    for other in earlier:
        if figure.distance_to(other.value) <= (0 if is_list else max(figure.step, other.step) / 2):
            other.copies.append(figure.written)
            return False
    if earlier and is_list:
        raise fault(
            f"`{figure.name}` is listed twice, with different figures",
            Label(earlier[0].written.span, "first here"),
            figure.written.span,
            hint="keep the one that their later steps used",
        )
    earlier.append(figure)
    return True


def _figure(trace: Trace, written: TheirValue, match: Match, is_list: bool) -> ClaimedFigure:
    name, entry = match.name, trace.entries.get(path_of(trace, match.name))
    if entry and entry.value is None:
        indices = name[len(entry.path) :].strip("[]").split(",")
        address = Address(entry.path, tuple(int(each) for each in indices if each.isdecimal()))
    else:
        address = locate(trace, name)
        entry = trace.entries[address.path]
        _require_single(name, address.value_in(trace))
    figure = ClaimedFigure(name, address, 0.0, PURE, 0.0, written, match.ground, match.is_doubtful)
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
        unit = match.unit or written.unit or shown
        if not is_list or any(map(is_plainly_per_metre, (unit, shown))):
            unit = fitting_unit(unit, shown) or unit
        require_convertible(unit, shown)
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
