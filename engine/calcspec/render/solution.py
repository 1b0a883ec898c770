"""This module writes what `solve` found, in words and as JSON data."""

from __future__ import annotations

from typing import NamedTuple

from calcspec.evaluate.goals.first_passing import ChoiceGoal, choose
from calcspec.evaluate.goals.goal import Goal, GoalResult, seek
from calcspec.evaluate.record.writing import Json, unit_text
from calcspec.numbers import shown_value
from calcspec.prose import LANGUAGES, Prose
from calcspec.render.terminal import Phrases, one_line
from calcspec.spec.model import Supplied


class Answer(NamedTuple):
    lines: list[str]
    data: Json
    inputs: dict[str, Supplied] | None
    """This is the case with the value found, which says how it was found. It is None if nothing passes."""


def solved(goal: Goal | ChoiceGoal, lang: str) -> Answer:
    """Searches for the goal, and says what was found."""
    if isinstance(goal, ChoiceGoal):
        return _chosen_row(goal, choose(goal), lang)
    return _found_number(goal, seek(goal), lang)


def _found_number(goal: Goal, found: GoalResult[float], lang: str) -> Answer:
    inputs = None if found.value is None else goal.inputs_at(found.value)
    if inputs:
        key = "searched" if goal.axis.is_exhaustive else "sampled"
        source = Prose(*(Phrases(each, "solve")(key, how=how_found(goal, each)) for each in LANGUAGES))
        inputs[goal.sought.name] = inputs[goal.sought.name]._replace(source=source)
    return Answer(in_words(goal, found, lang), as_data(goal, found), inputs)


def _chosen_row(goal: ChoiceGoal, found: GoalResult[str], lang: str) -> Answer:
    say, name, that = Phrases(lang, "solve"), goal.sought.name, _written(goal)
    failing, ends = say.listed(found.failing), {"first": goal.names[0], "last": goal.names[-1]}
    aim = "first_meeting" if that else "first_passing"
    how = Prose(*(Phrases(each, "solve")(aim, that=that, **ends) for each in LANGUAGES))
    if found.value is None:
        lines = [
            say("no_row_meets" if that else "no_row_passes", name=name, that=that, **ends),
            say("closest", name=name, value=found.nearest, failing=failing),
        ]
    else:
        lines = [say("found", name=name, value=found.value, how=how.text(lang))]
        lines += [say("row_before", value=found.nearest, failing=failing)] * bool(found.nearest and not that)
        lines += [say("outside_limits", value=found.outside_limits)] * bool(found.outside_limits)
    lines += [say("refused", refused=found.refused, tried=found.tried)] * bool(found.refused)
    between = list(ends.values())[:: -1 if goal.from_the_end else 1]
    data = _data(goal, found, goal.from_the_end, unit="", si=found.value, between=between, step=None)
    optional = {"nearest": None if found.value else found.nearest, "outside_limits": found.outside_limits}
    inputs = None if found.value is None else {**goal.others, name: Supplied(found.value, how)}
    return Answer(lines, data | {key: part for key, part in optional.items() if part}, inputs)


def _quantity(goal: Goal, x: float) -> str:
    unit = goal.sought.unit
    return shown_value(unit.to_si(x), unit, given=True)


def _written(goal: Goal | ChoiceGoal) -> str:
    return one_line(goal.so_that.span.text) if goal.so_that and goal.so_that.span else ""


def _range(goal: Goal, say: Phrases) -> str:
    axis = goal.axis
    span = say("range", low=_quantity(goal, axis.low), high=_quantity(goal, axis.high))
    return say("stepped", range=span, step=_quantity(goal, axis.step)) if axis.step else span


def _sided(key: str, goal: Goal) -> str:
    return f"largest_{key}" if goal.largest else key


def how_found(goal: Goal, lang: str) -> str:
    """Says how the value was found, for the report's design conditions."""
    say = Phrases(lang, "solve")
    of_equation = "root" if goal.axis.is_continuous else "nearest"
    aim = of_equation if goal.equation else "condition" if goal.so_that else "checks"
    return say(_sided(aim, goal), range=_range(goal, say), that=_written(goal))


def in_words(goal: Goal, found: GoalResult[float], lang: str) -> list[str]:
    say, name = Phrases(lang, "solve"), goal.sought.name
    failing = say.listed(found.failing)
    if found.value is None:
        assert found.nearest is not None
        aim = "none_meets" if goal.so_that else "none_passes"
        lines = [
            say(aim, name=name, range=_range(goal, say), that=_written(goal)),
            say("closest", name=name, value=_quantity(goal, found.nearest), failing=failing),
        ]
    else:
        lines = [say("found", name=name, value=_quantity(goal, found.value), how=how_found(goal, lang))]
        lines += [say(_sided("governed", goal), failing=failing)] * bool(failing and not goal.so_that)
        end = goal.axis.high if goal.largest else goal.axis.low
        if not goal.equation and found.value == goal.axis.nearest(end):
            lines.append(say("at_high_end" if goal.largest else "at_low_end"))
        if found.outside_limits is not None:
            lines.append(say("outside_limits", value=_quantity(goal, found.outside_limits)))
    return lines + [say("refused", refused=found.refused, tried=found.tried)] * bool(found.refused)


def as_data(goal: Goal, found: GoalResult[float]) -> Json:
    """Numbers are in the input's declared unit."""
    unit, between = goal.sought.unit, [goal.axis.low, goal.axis.high]
    si = None if found.value is None else unit.to_si(found.value)
    data = _data(goal, found, goal.largest, unit=unit_text(unit), si=si, between=between, step=goal.axis.step)
    optional = {"nearest": found.nearest, "outside_limits": found.outside_limits}
    return data | {key: part for key, part in optional.items() if part is not None}


def _data(
    goal: Goal | ChoiceGoal, found: GoalResult[float] | GoalResult[str], largest: bool, **own: object
) -> Json:
    return {
        "name": goal.sought.name,
        "found": found.value is not None,
        "value": found.value,
        **own,
        "so_that": _written(goal) or None,
        "largest": largest,
        "tried": found.tried,
        "refused": found.refused,
        "governing": list(found.failing),
    }
