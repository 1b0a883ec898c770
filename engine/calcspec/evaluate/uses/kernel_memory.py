"""This module spares a kernel's work when one case is computed again and again with small changes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import field
from typing import Any

from calcspec.compact import mutable
from calcspec.kernels.interface import Solution

_MOST_KEPT = 200


@mutable
class KernelMemory:
    kept: dict[tuple[str, Any], Solution] = field(default_factory=dict)
    solved: int = 0
    """This says how often a kernel has really been run."""
    earlier: dict[tuple[str, Any], Solution] = field(default_factory=dict)
    """These are the solutions of the case before. They are kept only if this case needs them too."""


_memory: ContextVar[KernelMemory | None] = ContextVar("solutions", default=None)


@contextmanager
def remembering_kernels(memory: KernelMemory | None = None) -> Iterator[KernelMemory]:
    """Within this context, a kernel is not run twice on the same inputs. `memory` may be that of an earlier one."""
    memory = memory or KernelMemory()
    token = _memory.set(memory)
    try:
        yield memory
    finally:
        _memory.reset(token)


def solution_of(key: str, solve: Callable[..., Solution], arguments: Mapping[str, Any]) -> Solution:
    memory = _memory.get()
    if memory is None:
        return solve(**arguments)
    call, kept = (key, _frozen(arguments)), memory.kept
    known = kept.pop(call, None) or memory.earlier.pop(call, None)
    memory.solved += known is None
    kept[call] = known or solve(**arguments)
    if len(kept) > _MOST_KEPT:
        del kept[next(iter(kept))]
    return kept[call]


def _frozen(value: Any) -> Any:
    if isinstance(value, Mapping):
        return tuple((name, _frozen(part)) for name, part in value.items())
    if not hasattr(value, "tolist"):
        return repr(value)
    return repr(value.tolist()) if value.dtype == object else (value.dtype.str, value.shape, value.tobytes())
