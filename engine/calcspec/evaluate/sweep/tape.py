"""This module defines numbers that record the numpy calls made on them, and the decisions taken on them."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from calcspec.evaluate.sweep import operations
from calcspec.formula.arithmetic import MIRRORED, require_real
from calcspec.formula.residue import RELATIONS, with_slack
from calcspec.formula.values import NotInLanes, Number, Real, Value, Varying, absolute, is_complex

MOST_STEPS = 100_000
MOST_GUARDS = 500

_NEVER_NEGATIVE = {np.absolute, np.sqrt, np.exp, np.cosh}
_KEEP_THE_SIGN = {np.add, np.multiply, np.divide, np.minimum}


class RecordedCall(NamedTuple):
    """`function(*operands, out=…)` gives `result`."""

    function: Callable[..., Any]
    operands: tuple[Value, ...]
    result: Recorded


class RecordedDecision(NamedTuple):
    truth: Recorded
    expected: bool


class Tape:
    def __init__(self) -> None:
        self.entries: list[RecordedCall | RecordedDecision] = []
        self.sources: list[tuple[tuple[str, str], Recorded]] = []
        """These are the columns that are read: an input's name, and which of its arrays."""
        self.trial_steps: list[RecordedCall] = []
        """These are the steps that depend on the unknown of an equation that is being solved."""
        self._known: dict[Any, Recorded] = {}
        self._guarded: set[int] = set()

    def source(self, name: str, part: str, sample: Any, unsigned: bool = False) -> Recorded:
        if (name, part) not in self._known:
            self._known[name, part] = Recorded(self, sample, unsigned)
            self.sources.append(((name, part), self._known[name, part]))
        return self._known[name, part]

    def record(
        self, function: Callable[..., Any], *operands: Value, unsigned: bool = False, gaps: bool = False
    ) -> Recorded:
        """With `gaps`, NaN is a result like any other."""
        if not all(isinstance(each, Recorded | int | float | complex) for each in operands):
            raise NotInLanes
        key = (function, *(id(each) if isinstance(each, Recorded) else repr(each) for each in operands))
        if key in self._known:
            return self._known[key]
        if len(self.entries) + len(self.trial_steps) > MOST_STEPS:
            raise NotInLanes
        with np.errstate(all="ignore"):
            sample = function(*(each.sample if isinstance(each, Recorded) else each for each in operands))
        is_trial = any(isinstance(each, Recorded) and each.is_trial for each in operands)
        result = Recorded(self, sample, unsigned, is_trial)
        (self.trial_steps if is_trial else self.entries).append(RecordedCall(function, operands, result))
        if not (gaps or is_trial or np.isfinite(sample).all()):
            self.insist(self.record(np.isfinite, result))
        self._known[key] = result
        return result

    def decide(self, truth: Recorded) -> bool:
        """Returns the pilot's decision. The route then holds only for the rows that decide in the same way."""
        if truth.is_trial or len(self._guarded) > MOST_GUARDS:
            raise NotInLanes
        expected = bool(truth.sample[0])
        if id(truth) not in self._guarded:
            self._guarded.add(id(truth))
            self.entries.append(RecordedDecision(truth, expected))
        return expected

    def insist(self, truth: Value) -> None:
        """Leaves the rows for which this is false to the single-run engine."""
        if not truth:
            raise NotInLanes


class Recorded(Varying, NDArrayOperatorsMixin):
    """`sample` holds the pilot's value. If `unsigned`, no row's is negative."""

    def __init__(self, tape: Tape, sample: Any, unsigned: bool = False, is_trial: bool = False) -> None:
        self.tape, self.sample, self.unsigned, self.is_trial = tape, sample, unsigned, is_trial
        self.dtype = sample.dtype

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Value, **options: Any) -> Recorded:
        if method != "__call__" or options or ufunc.nout != 1:
            raise NotInLanes
        if ufunc is np.power and type(operands[1]) is float and operands[1] == 2:
            ufunc, operands = np.multiply, (operands[0], operands[0])
        signs = [is_unsigned(each) for each in operands]
        unsigned = (
            ufunc is np.absolute
            or (ufunc in _KEEP_THE_SIGN and all(signs))
            or (ufunc is np.maximum and any(signs))
        )
        if all(not is_complex(each) for each in operands):
            unsigned |= (
                ufunc in _NEVER_NEGATIVE
                or (ufunc is np.power and signs[0])
                or (ufunc is np.multiply and operands[0] is operands[1])
            )
        return self.tape.record(ufunc, *operands, unsigned=unsigned)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Value:
        if function is np.any:
            return bool(self)
        if (
            function is np.interp
            and arguments[0] is self
            and not any(t.dtype == object for t in arguments[1:])
        ):
            read: Recorded = self.tape.record(
                operations.writing(lambda x: np.interp(x, *arguments[1:])), self
            )
            return read
        if function in (np.real, np.imag, np.angle):
            return self.tape.record(operations.writing(function), self)
        raise NotInLanes

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise NotInLanes

    def __float__(self) -> float:
        raise NotInLanes

    def __bool__(self) -> bool:
        return self.tape.decide(self if self.dtype == bool else self != 0)

    def __abs__(self) -> Recorded:
        return self if self.unsigned else np.absolute(self)  # type: ignore[return-value]

    def pinned(self) -> float | complex:
        value: float | complex = self.sample.item()
        self.tape.insist(self == value)
        return value

    def array(self, entries: Sequence[Value]) -> Any:
        # An array of objects does not show that it is complex, and the functions of arrays must know.
        if any(each is None or is_complex(each) for each in entries):
            raise NotInLanes
        data = np.empty(len(entries), object)
        for at, each in enumerate(entries):
            data[at] = each if isinstance(each, Recorded) else abs(self) * 0.0 + each
        return data

    def sum_of(self, entries: Sequence[Number]) -> Number:
        result = self.total(entries, "+" * (len(entries) - 1)) if len(entries) > 1 else entries[0]
        if not is_unsigned(result):
            # A single run adds a vector without rounding, which matters where its entries cancel.
            self.tape.insist(absolute(result) >= 1e-5 * largest_of(entries))
        return result

    def total(self, terms: Sequence[Number], signs: Sequence[str]) -> Number:
        if "-" in signs or not all(map(is_unsigned, terms)):
            function = operations.cancelling_sum(tuple(signs), tuple(map(is_unsigned, terms)))
            return self.tape.record(function, *terms)
        return reduce(operator.add, terms)

    def compare(self, sign: str, left: Value, right: Value) -> bool:
        return bool(compared(sign, left, right))


def largest_of(numbers: Iterable[Number]) -> Real:
    """Returns the greatest size among them, row by row."""
    larger: Callable[..., Real] = np.maximum
    return reduce(larger, map(absolute, numbers))


def is_unsigned(value: Value) -> bool:
    return value.unsigned if isinstance(value, Recorded) else isinstance(value, int | float) and value >= 0


def compared(sign: str, left: Value, right: Value) -> Value:
    """Applies `arithmetic.compare` for each row."""
    if not isinstance(left, Recorded) and isinstance(right, Recorded):
        return compared(MIRRORED[sign], right, left)
    if sign not in ("==", "!="):
        require_real(f"`{sign}`", left, right)
    if not isinstance(right, float) or math.isfinite(right):
        sign, left, right = with_slack(sign, left, right)
    elif math.isnan(right):
        raise NotInLanes
    return RELATIONS[sign](left, right)
