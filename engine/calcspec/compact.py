"""This module makes dataclasses and named tuples that cost little to declare, for the modules that every command loads.

`dataclass` compiles up to six methods for each class at import, which took a fifth of a short command's time.
Here only `__init__` is compiled, once a class has had many instances. `fields` and `replace` work as usual.
Only mypy forbids changing an instance, since `frozen=True` would make creating one three times as slow.
"""

from __future__ import annotations

import typing
from collections import namedtuple
from collections.abc import Callable, Sequence
from dataclasses import MISSING, Field, dataclass, field, fields, is_dataclass
from functools import cache
from itertools import count
from operator import attrgetter
from types import new_class
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

__all__ = ["NamedTuple", "compact", "frozen", "mutable", "replace"]

_Class = TypeVar("_Class", bound=type)
_WORTH_COMPILING = 60


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def compact(cls: _Class) -> _Class:
    """Declares a small value that does not change, and equals any other with the same fields."""
    made: Any = _declared(cls, slots=True)
    compared = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))

    def equals(self: Any, other: Any) -> bool:
        return self is other or (type(other) is type(self) and compared(self) == compared(other))

    made.__eq__ = equals
    if "__hash__" not in vars(cls):
        made.__hash__ = lambda self: hash(compared(self))
    result: _Class = made
    return result


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def frozen(cls: _Class) -> _Class:
    """Declares an object that does not change, and equals only itself."""
    return _declared(cls, slots=False)


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def mutable(cls: _Class) -> _Class:
    """Declares an object that may change, and equals only itself."""
    return _declared(cls, slots=False)


if TYPE_CHECKING:
    # mypy checks the fields of these two.
    from dataclasses import replace
    from typing import NamedTuple
else:

    class _Untyped(type):
        def __new__(cls, name, bases, body):
            if not bases:
                return super().__new__(cls, name, bases, body)
            if "__annotations__" not in body:
                return new_class(name, (typing.NamedTuple,), exec_body=lambda made: made.update(body))
            names = body["__annotations__"]
            made = namedtuple(name, names, defaults=[body.pop(each) for each in names if each in body])
            for key, part in body.items():
                setattr(made, key, part)
            return made

    class NamedTuple(metaclass=_Untyped):
        """A class derived from this is what `typing.NamedTuple` makes, without the work of compiling its annotations."""

    def replace(original, /, **changes):
        """Does what `dataclasses.replace` does, several times as quickly, for copies that are made by the thousand."""
        return _compiled_copy(type(original))(original, **changes)


@cache
def _compiled_copy(cls: type) -> Callable[..., Any]:
    given = [each for each in fields(cls) if each.init]
    parameters = ", ".join(f"{each.name}=_MISSING" for each in given)
    values = ", ".join(
        f"{f'{each.name}=' if each.kw_only else ''}self.{each.name} if {each.name} is _MISSING else {each.name}"
        for each in sorted(given, key=lambda each: bool(each.kw_only))
    )
    names: dict[str, Any] = {"_MISSING": MISSING, "_class": cls}
    exec(f"def copy(self, *, {parameters}): return _class({values})", names)
    copy: Callable[..., Any] = names["copy"]
    return copy


def _declared(cls: _Class, slots: bool) -> _Class:
    # Without a docstring, dataclass makes one from the signature, which is slow.
    cls.__doc__ = cls.__doc__ or cls.__name__
    # Only mypy needs the types of fields, and dataclass takes longer to parse them than to make the class.
    cls.__annotations__ = {
        name: object if isinstance(kind, str) and not kind.startswith(("ClassVar", "KW_ONLY")) else kind
        for name, kind in cls.__annotations__.items()
    }
    made: Any = dataclass(cls, slots=slots, init=False, eq=False, repr=False)

    own, instances = fields(made), count()

    def early_init(self: Any, /, *arguments: Any, **keywords: Any) -> None:
        if next(instances) >= _WORTH_COMPILING or not _is_filled(self, made, own, arguments, keywords):
            made.__init__ = _compiled_init(made)
            made.__init__(self, *arguments, **keywords)
        elif hasattr(self, "__post_init__"):
            self.__post_init__()

    shown = [each.name for each in own if each.repr]

    def written(self: Any) -> str:
        return f"{type(self).__name__}({', '.join([f'{name}={getattr(self, name)!r}' for name in shown])})"

    made.__init__, made.__repr__ = early_init, written
    result: _Class = made
    return result


def _is_filled(
    instance: object, cls: type, own: Sequence[Field[Any]], arguments: Sequence[Any], keywords: dict[str, Any]
) -> bool:
    """Sets the fields as the compiled `__init__` would. It returns False for a wrong call, which that then refuses."""
    positional, named = list(arguments[::-1]), dict(keywords)
    for name in _remembered(cls):
        setattr(instance, name, None)
    for each in own:
        if each.init and positional and not each.kw_only:
            setattr(instance, each.name, positional.pop())
        elif each.init and each.name in named:
            setattr(instance, each.name, named.pop(each.name))
        elif each.default_factory is not MISSING:
            setattr(instance, each.name, each.default_factory())
        elif each.default is not MISSING:
            setattr(instance, each.name, each.default)
        elif each.init:
            return False
    return not positional and not named


@cache
def _remembered(cls: type) -> list[str]:
    """In the slots of a plain base class, an instance remembers what has been worked out about it."""
    return [
        name for base in cls.__mro__ if not is_dataclass(base) for name in vars(base).get("__slots__", ())
    ]


def _compiled_init(cls: type) -> Callable[..., None]:
    """Returns the `__init__` that `dataclass` would write."""
    names: dict[str, Any] = {"_MISSING": MISSING}
    positional, lines = ["self"], []
    keywords: list[str] = []
    for each in fields(cls):
        parameter = value = each.name
        default = f"_default_{each.name}"
        if each.default_factory is not MISSING:
            names[default], parameter = each.default_factory, f"{each.name}=_MISSING"
            value = (
                f"{default}() if {each.name} is _MISSING else {each.name}" if each.init else f"{default}()"
            )
        elif each.default is not MISSING:
            names[default], parameter = each.default, f"{each.name}={default}"
            value = each.name if each.init else default
        elif not each.init:
            continue
        if each.init:
            (keywords if each.kw_only else positional).append(parameter)
        lines.append(f"self.{each.name} = {value}")
    lines += [f"self.{name} = None" for name in _remembered(cls)]
    if hasattr(cls, "__post_init__"):
        lines.append("self.__post_init__()")
    parameters = ", ".join([*positional, "*", *keywords] if keywords else positional)
    exec(f"def __init__({parameters}): {'; '.join(lines) or 'pass'}", names)
    init: Callable[..., None] = names["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    return init
