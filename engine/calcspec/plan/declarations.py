"""This module holds the types of inputs, of kernels' ports and of used methods, and the unit that a value is shown in."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING

from calcspec.compact import replace
from calcspec.formula.checker import Checker
from calcspec.formula.kinds.temperatures import TEMPERATURE, shown_unit
from calcspec.formula.meaning import meaning_of_name
from calcspec.formula.types import TRUTH, Entries, Type
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.model import KernelPlan
from calcspec.prose import NO_PROSE, as_prose
from calcspec.spec.model import Display, Input, InputKind
from calcspec.units import PURE, Dimension, Unit, default_unit, mixed_unit, parse_unit
from calcspec.units.systems import System, in_system

if TYPE_CHECKING:
    from calcspec.kernels.interface import Kernel, Port

_OF_FLAVOUR = {"degrees": "rad", "cycles": "Hz", "angular": "rad/s"}
_KINDS: dict[str, InputKind] = {"truth": "boolean", "text": "text", "table": "table"}


def type_of_input(declared: Input, rank: int = 0, default: Value | None = None) -> Type:
    """A column's `default` is its cells in the table's default."""
    rank, default = rank or declared.rank, declared.default if default is None else default
    if declared.columns:
        cells = default.columns if isinstance(default, Table) else {}
        members = {name: type_of_input(each, 1, cells.get(name)) for name, each in declared.columns.items()}
        return Type("table", members=members)
    if declared.kind == "text":
        return Type("text", rank=rank, choices=tuple(declared.choices))
    if declared.kind == "boolean":
        return TRUTH.with_rank(rank)
    sizes = default.entries() if isinstance(default, Array) else [default]
    usual = max((abs(each) for each in sizes if isinstance(each, float)), default=None)
    meaning = meaning_of_name(declared.unit, declared.name, words_of(declared.display), usual)
    return replace(Type.of_unit(declared.unit, rank), meaning=meaning)


def words_of(display: Display) -> str:
    return " ".join((display.symbol, *display.about))


def input_of_type(declared: Input, found: Type) -> Input:
    """Returns what a case may give in place of an overridable equation of this type."""
    columns = {
        name: input_of_type(Input(name, declared.span), column.with_rank(0))
        for name, column in found.members.items()
    }
    kind = _KINDS.get(found.kind, declared.kind)
    return replace(declared, kind=kind, rank=found.rank, unit=found.unit or declared.unit, columns=columns)


def shown_type(checker: Checker, found: Type, system: System | None = None) -> Type:
    """Returns the type with all that `checker` has learnt of its dimension, and a unit to show it in."""
    shown = with_units(checker.unknowns.settled(found), _usual_unit)
    if system and shown.unit and not found.unit:
        return replace(shown, unit=in_system(shown.unit, system) or shown.unit)
    return shown


def _usual_unit(found: Type) -> Unit | None:
    if found.kind != "number" or found.unit:
        return found.unit
    assert isinstance(found.dimension, Dimension)
    if found.dimension == TEMPERATURE and (unit := shown_unit(found.meaning)):
        return unit
    flavoured = parse_unit(_OF_FLAVOUR[found.flavour]) if found.flavour in _OF_FLAVOUR else None
    return (
        flavoured if flavoured and flavoured.dimension == found.dimension else default_unit(found.dimension)
    )


def with_units(found: Type, unit_of: Callable[[Type], Unit | None]) -> Type:
    """Gives a unit to the type, or else to each of its columns, its arguments and result, or its mixed entries."""
    if found.kind in ("table", "function"):
        members = {name: with_units(each, unit_of) for name, each in found.members.items()}
        return replace(found, members=members, result=found.result and with_units(found.result, unit_of))
    if not (found.is_mixed and found.entries):
        return found if (unit := unit_of(found)) is found.unit else replace(found, unit=unit)
    shape, cells = (
        found.entries.shape,
        tuple(each and with_units(each, unit_of) for each in found.entries.cells),
    )
    units = [(each and each.unit) or PURE for each in cells]
    if found.rank == 2:
        units = [mixed_unit(units[start : start + shape[1]]) for start in range(0, len(units), shape[1])]
    return replace(found, entries=Entries(shape, cells), unit=mixed_unit(units))


def kernel_plan(name: str, kernel: Kernel, force: Unit | None = None) -> KernelPlan:
    inputs, outputs = (
        {key: _input_of_port(key, port, force) for key, port in ports.items()}
        for ports in (kernel.inputs, kernel.outputs)
    )
    types = {key: type_of_input(port) for key, port in outputs.items()}
    return KernelPlan(
        name, as_prose(kernel.title), as_prose(kernel.about), inputs, outputs, kernel.drawings, types, force
    )


def with_force_in(unit: Unit, force: Unit | None) -> Unit:
    """kN·m becomes tf·m, if `force` is tf."""
    if force is None or "kN" not in dict(unit.factors):
        return unit
    name = force.text if len(force.factors) == 1 else f"({force.text})"
    return parse_unit(unit.text.replace("kN", name))


def _input_of_port(name: str, port: Port, force: Unit | None) -> Input:
    whole = isinstance(port.default, int) and not isinstance(port.default, bool)
    return Input(
        name,
        kind="table" if port.columns else port.kind,
        rank=port.rank,
        unit=with_force_in(parse_unit(port.unit or "1"), force),
        default=float(port.default or 0) if whole else port.default,
        choices=dict.fromkeys(port.choices, NO_PROSE),
        columns={key: _input_of_port(key, column, force) for key, column in (port.columns or {}).items()},
        optional=port.optional,
        key=port.key,
        display=Display(port.symbol, as_prose(port.about), digits=port.digits),
    )


def type_of_use(types: Mapping[str, Type], loops: int) -> Type:
    """Returns the type of a `use` over so many ranges, of a method whose values have these `types`."""
    return Type("method", members=_RepeatedUseTypes(types, loops) if loops else types)


class _RepeatedUseTypes(Mapping[str, Type]):
    """These are the types of a method's values when it is used over `loops` ranges. They are found on demand."""

    def __init__(self, types: Mapping[str, Type], loops: int) -> None:
        self.types, self.loops = types, loops

    def __getitem__(self, name: str) -> Type:
        found = self.types[name]
        if found.kind in ("table", "method"):
            return type_of_use(found.members, self.loops)
        if found.kind == "function" or found.is_mixed or found.rank + self.loops > 2:
            raise KeyError(name)
        return replace(found, rank=found.rank + self.loops, size=None, entries=None)

    def __iter__(self) -> Iterator[str]:
        return (name for name in self.types if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)
