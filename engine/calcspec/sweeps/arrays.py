"""This module sorts what a Python program gives into the inputs that vary and those that are held fixed."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sized
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import CalcError, Faults, fault
from calcspec.evaluate.sweep.cases import CaseColumn, Cases, NumberColumn
from calcspec.formula.tokens import normal_name
from calcspec.formula.values import Value
from calcspec.spec.model import Input, Spec
from calcspec.spec.nodes import is_null
from calcspec.spec.python_values import is_pint, item_of, pint_in_our_units
from calcspec.spec.values import read_item, read_scalar, unknown_input
from calcspec.sweeps.batch import OptionReader, add_fault, read_varied_table
from calcspec.target import Target
from calcspec.units import PURE, parse_unit, require_convertible


def varied_and_fixed(spec: Spec, inputs: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    settable, varied, fixed = spec.settable(), dict[str, Any](), dict[str, Any]()
    for written, value in inputs.items():
        if (name := normal_name(str(written))) not in settable:
            raise unknown_input(name, settable, spec.equations)
        (varied if _varies(value, settable[name]) else fixed)[name] = value
    return varied, fixed


def _varies(value: Any, declared: Input) -> bool:
    """Returns whether this holds many values of the input. One value of a list input is itself a list."""
    if declared.columns:
        return _is_many(value) and any(each is not None and not _is_row(each, declared) for each in value)
    for _ in range(declared.rank):
        value = next((each for each in value if each is not None), None) if _is_many(value) else None
    return _is_many(value)


def _is_row(value: Any, declared: Input) -> bool:
    """Returns whether this is one row of a table. A mapping with the key `file` is a whole table instead."""
    return isinstance(value, Mapping) and ("file" not in value or "file" in declared.columns)


def _is_many(value: Any) -> bool:
    value = value.magnitude if is_pint(value) else value
    is_one = isinstance(value, str | bytes | os.PathLike | Mapping | set | frozenset) or hasattr(
        value, "columns"
    )
    return not is_one and isinstance(value, Sized) and getattr(value, "ndim", 1) > 0


def cases_of(target: Target, varied: Mapping[str, Any]) -> tuple[Cases, tuple[int, ...]]:
    """Returns the cases in row-major order, and the shape to which the arrays broadcast."""
    settable, problems = target.plan.spec.settable(), Faults()
    arrays = {}
    for name, value in varied.items():
        with problems.gather(prefix=f"input `{name}`: "):
            arrays[name] = _array(value, settable[name])
    problems.raise_any()
    try:
        shape = np.broadcast_shapes(*(array.shape for array, _ in arrays.values())) if arrays else (1,)
    except ValueError:
        sizes = ", ".join(
            f"`{name}` has {'×'.join(map(str, each.shape))}" for name, (each, _) in arrays.items()
        )
        hint = "give each one value for each case; for every combination, give a[:, None] and b"
        raise fault(f"the arrays differ in length: {sizes}", hint=hint) from None
    faults: dict[int, CalcError] = {}
    columns: dict[str, CaseColumn] = {}
    for name, (array, unit) in arrays.items():
        flat = (array if array.shape == shape else np.broadcast_to(array, shape)).reshape(-1)
        if unit is not None:
            columns[name] = NumberColumn(settable[name], unit, np.ascontiguousarray(flat, float))
        else:
            columns[name], unread = _one_by_one(flat, settable[name], target)
            for row, error in unread.items():
                add_fault(faults, row, name, error)
    return Cases(math.prod(shape), columns, faults), shape


def _array(value: Any, declared: Input) -> tuple[NDArray[Any], Any]:
    """Returns the value as an array, with its unit if it holds nothing but numbers."""
    if declared.is_number and is_pint(value):
        magnitude, text = pint_in_our_units(value)
        require_convertible(unit := parse_unit(text), declared.unit)
        return _real(np.asarray(magnitude)), unit
    if np.ma.isMaskedArray(value):
        return np.where(np.ma.getmaskarray(value), np.array(None), value.data), None
    if not (declared.rank or declared.columns):
        if hasattr(value, "dtype"):
            array = np.asarray(value)
            is_plain = declared.is_number and array.dtype.kind in "fiuc"
            return (_real(array), declared.unit) if is_plain else (array, None)
        if declared.is_number and set(map(type, value)) <= {float, int, np.float64}:
            try:
                return np.array(value, float), declared.unit
            except OverflowError:
                pass
    return np.fromiter(value, object, len(value)), None


def _real(array: NDArray[Any]) -> NDArray[Any]:
    if array.dtype.kind not in "fiu":
        raise fault("these are not real numbers", hint="give an array of floats")
    return array


def _one_by_one(
    cells: NDArray[Any], declared: Input, target: Target
) -> tuple[CaseColumn, dict[int, CalcError]]:
    """Reads each cell as `run` would read it, and returns the faults by row."""

    def read(cell: Any) -> Value:
        item = item_of(cell)
        read_table = target.read_table if isinstance(cell, Mapping) else partial(read_varied_table, target)
        return None if is_null(item) else read_item(item, declared, read_table)

    entries = cells.tolist()
    if (
        declared.kind in ("text", "boolean")
        and not declared.rank
        and set(map(type, entries)) <= {str, bool, int}
    ):
        texts = [str(each).lower() if isinstance(each, bool) else str(each) for each in entries]
        return OptionReader(declared, lambda text: read_scalar(text, declared)).column(texts)
    # A list or a table is known by its identity, so one that many rows share is read once.
    keys = [repr(each) if isinstance(each, str | float | int | None) else f"#{id(each)}" for each in entries]
    by_key = dict(zip(keys, entries, strict=True))
    column, faults = OptionReader(declared, lambda key: read(by_key[key])).column(keys)
    if not declared.is_number:
        return column, faults
    si = np.array([math.nan if each is None else each for each in column.options], float)[column.codes]
    unit = declared.unit if declared.unit.scale == 1 else PURE
    return NumberColumn(declared, unit, si, ~np.isnan(si)), faults
