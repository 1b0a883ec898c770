"""Dataclasses for the small values that are made by the thousand: syntax trees, boxes and blocks.

`frozen=True` compiles six methods for each class at import, and makes each instance three times as slowly.
Here only `__init__` is compiled, and it is mypy that keeps the instances unchanged.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def compact(cls: _Class) -> _Class:
    # Without a docstring, dataclass makes one from the signature, which is slow.
    cls.__doc__ = cls.__doc__ or cls.__name__
    made: Any = dataclass(cls, slots=True, eq=False, repr=False)
    shown = [each.name for each in fields(made) if each.repr]
    compared = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))

    def equals(self: Any, other: Any) -> bool:
        return self is other or (type(other) is type(self) and compared(self) == compared(other))

    def written(self: Any) -> str:
        return f"{type(self).__name__}({', '.join([f'{name}={getattr(self, name)!r}' for name in shown])})"

    made.__eq__, made.__repr__ = equals, written
    made.__hash__ = lambda self: hash(compared(self))
    result: _Class = made
    return result
