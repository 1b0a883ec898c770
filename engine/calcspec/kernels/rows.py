"""This module reads the columns of an input table, with faults that name the row."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from calcspec.diagnostics import did_you_mean, fault, listed
from calcspec.kernels.arrays import ColumnArrays, Flags, Floats, Indices
from calcspec.kernels.interface import Port


class InputRows:
    """A table that was not given has no rows."""

    def __init__(self, name: str, port: Port, table: ColumnArrays | None) -> None:
        self.name, self._ports = name, port.columns or {}
        self._columns = table or {column: np.empty(0) for column in self._ports}

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    def refuse(self, bad: Flags, problem: str, hint: str = "") -> None:
        if bad.any():
            rows = [str(row + 1) for row in np.flatnonzero(bad)]
            where = f"row{'s' if len(rows) > 1 else ''} {listed(rows, 5)}"
            raise fault(f"`{self.name}`, {where}: {problem}", hint=hint)

    def given(self, column: str) -> Flags:
        cells = self._columns[column]
        if cells.dtype.kind in "OU":
            return np.array([cell is not None for cell in cells], dtype=bool)
        return ~np.isnan(cells)

    def numbers(self, column: str, otherwise: ArrayLike = np.nan) -> Floats:
        values = np.where(self.given(column), np.asarray(self._columns[column], dtype=float), otherwise)
        self.refuse(~np.isfinite(values), f"`{column}` must be a finite number")
        return values

    def positive(self, column: str) -> Floats:
        values = self.numbers(column)
        self.refuse(values <= 0, f"`{column}` must be above 0")
        return values

    def springs(self, *columns: str) -> Floats:
        for column in columns:
            self.refuse(self.numbers(column) < 0, f"the spring `{column}` cannot be negative")
        return self.side_by_side(*columns)

    def side_by_side(self, *columns: str) -> Floats:
        return np.stack([self.numbers(column) for column in columns], axis=1)

    def flags(self, *columns: str) -> Flags:
        return np.stack([self._columns[column].astype(bool) for column in columns], axis=1)

    def texts(self, column: str) -> list[str]:
        return ["" if cell is None else str(cell) for cell in self._columns[column]]

    def integers(self, column: str, otherwise: ArrayLike = np.nan) -> Indices:
        values = self.numbers(column, otherwise)
        whole = np.round(values)
        self.refuse(np.abs(values - whole) > 1e-9, f"`{column}` must be a whole number")
        self.refuse(np.abs(whole) > 1e15, f"`{column}` must have at most 15 digits")
        return whole.astype(np.intp)

    def ids(self, what: str) -> Indices:
        ids = self.integers("id", otherwise=np.arange(1, len(self) + 1))
        self.refuse_repeats(ids.tolist(), what + " {} is defined more than once", "give each its own `id`")
        return ids

    def refuse_repeats(self, keys: Sequence[Hashable], problem: str, hint: str) -> None:
        """`problem` has a `{}` for the repeated key."""
        seen = set()
        for key in keys:
            if key in seen:
                self.refuse(np.array([other == key for other in keys]), problem.format(key), hint)
            seen.add(key)

    def find_ids(self, column: str, ids: Indices, what: str) -> Indices:
        """Returns each cell's place in `ids`; −1 for an empty cell."""
        wanted = self.integers(column, otherwise=0)
        return self._find(column, wanted.tolist(), ids.tolist(), what)

    def find_names(self, column: str, names: Sequence[str], what: str) -> Indices:
        """Returns each cell's place in `names`; −1 for an empty cell."""
        return self._find(column, self.texts(column), names, what)

    def _find(self, column: str, wanted: Sequence[Hashable], known: Sequence[Hashable], what: str) -> Indices:
        place = {key: index for index, key in enumerate(known)}
        found = np.array([place.get(key, -1) for key in wanted], dtype=np.intp)
        given = self.given(column)
        may_be_empty = self._ports[column].optional
        self.refuse(~given & (not may_be_empty), f"`{column}` is empty")
        if (unknown := given & (found < 0)).any():
            key = wanted[int(unknown.argmax())]
            self.refuse(
                unknown & (np.array(wanted) == key), f"there is no {what} `{key}`", choices(key, known)
            )
        return np.where(given, found, -1)


def tables_of(ports: Mapping[str, Port], given: Mapping[str, ColumnArrays | None]) -> dict[str, InputRows]:
    return {name: InputRows(name, port, given.get(name)) for name, port in ports.items() if port.columns}


def choices(word: object, known: Sequence[Hashable]) -> str:
    near = did_you_mean(word, map(str, known)) if isinstance(word, str) else ""
    return near or f"choose from {listed(map(str, known))}"
