"""This module hands a kernel its inputs as plain numbers and arrays, and checks what it gives back."""

from __future__ import annotations

from typing import Any

from calcspec.compact import mutable
from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.uses.bindings import Bindings
from calcspec.evaluate.uses.kernel_memory import solution_of
from calcspec.formula.values import (
    Array,
    NotInLanes,
    Parts,
    Table,
    Value,
    as_array,
    as_float,
    is_finite,
    is_varying,
)
from calcspec.kernels.interface import Solution
from calcspec.kernels.registry import find_kernel
from calcspec.lazy import np
from calcspec.plan.model import KernelPlan
from calcspec.spec.model import Input

_KINDS: dict[str, type] = {"text": object, "boolean": bool}


@mutable
class KernelCall(Parts):
    plan: KernelPlan
    inputs: Bindings
    passed: dict[str, tuple[Value, Notes]]
    solution: Solution
    outputs: dict[str, Value]

    def member(self, name: str) -> Value:
        return self.outputs[name]


def call_kernel(plan: KernelPlan, bindings: Bindings) -> KernelCall:
    passed, reasons = {}, []
    for name, declared in plan.inputs.items():
        notes = Notes()
        try:
            value = bindings.provide(declared, notes)
            if value is None and declared.must_be_given:
                raise bindings.lacking(declared)
        except Unavailable as reason:
            reasons.append(reason)
            continue
        if value is not None or declared.default is not None:
            passed[name] = (declared.default, Notes(origin="default")) if value is None else (value, notes)
    if reasons:
        raise Unavailable.merged(reasons)
    if any(is_varying(value) for value, _ in passed.values()):
        raise NotInLanes
    kernel = find_kernel(plan.key)
    assert kernel is not None
    carried, arguments = bindings.parent.carried, dict.fromkeys(plan.inputs)
    for name, (value, _) in passed.items():
        path = bindings.path + (f"inputs.{name}" if name in plan.outputs else name)
        arguments[name] = _plain(carried(path, value), plan.inputs[name])
    try:
        with np.errstate(all="ignore"):
            solution = solution_of(plan.key, kernel.solve, arguments)
        outputs = {name: _ours(solution.values[name], port) for name, port in plan.outputs.items()}
    except CalcError:
        raise
    except ValueError as error:
        raise fault(f"{plan.key}: {error}", hint="look at what is passed to the kernel") from error
    except Exception as error:
        hint = "look at what is passed to it; if that is sound, tell the kernel's author"
        raise fault(f"the kernel {plan.key} failed: {type(error).__name__}: {error}", hint=hint) from error
    outputs = {name: carried(bindings.path + name, value) for name, value in outputs.items()}
    return KernelCall(plan, bindings, passed, solution, outputs)


def _plain(value: Value, port: Input) -> Any:
    if isinstance(value, Table):
        return {name: _plain(column, port.columns[name]) for name, column in value.columns.items()}
    if isinstance(value, Array):
        return value.data.copy()
    return int(as_float(value)) if port.kind == "integer" else value


def _ours(value: Any, port: Input, is_column: bool = False) -> Value:
    if port.columns:
        return Table(
            {name: as_array(_ours(value[name], column, True)) for name, column in port.columns.items()}
        )
    data = np.asarray(value)
    if data.ndim != (1 if is_column else port.rank):
        raise fault(
            f"the kernel's output `{port.name}` does not have the rank that it declares",
            hint="mend the kernel",
        )
    data = data.astype(_KINDS.get(port.kind, complex if data.dtype.kind == "c" else float))
    result = Array(data) if data.ndim else data.item()
    if not (is_column and port.optional) and not is_finite(result):
        raise fault(
            f"the kernel's output `{port.name}` is not a finite number", hint="look at what is passed to it"
        )
    return result
