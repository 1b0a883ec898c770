import numpy as np
import pytest

from calcspec.kernels.frame import KERNEL


def _column(rows, name, port):
    text = port.kind == "text"
    empty = port.default if port.default is not None or text else np.nan
    return np.array([row.get(name, empty) for row in rows], dtype=object if text else float)


def _solve(draw=None, **tables):
    """Takes each table as a list of rows, and fills in the defaults as a spec's run does."""
    inputs = {}
    for table, rows in tables.items():
        columns = KERNEL.inputs[table].columns
        assert {name for row in rows for name in row} <= set(columns)
        inputs[table] = {name: _column(rows, name, port) for name, port in columns.items()}
    return KERNEL.solve(draw=draw, **inputs)


@pytest.fixture
def solve():
    return _solve


@pytest.fixture
def beam():
    """Solves a level beam of one member, 6 m long with EI = 2e7 and EA = 2e9, by default simply supported."""

    def solve_beam(length=6.0, member=(), **changes):
        tables = {
            "joints": [{"x": 0, "y": 0}, {"x": length, "y": 0}],
            "members": [{"start": 1, "end": 2, "E": 2e11, "A": 1e-2, "I": 1e-4, **dict(member)}],
            "supports": [{"joint": 1, "fix_x": True, "fix_y": True}, {"joint": 2, "fix_y": True}],
            "member_loads": [{"member": 1, "direction": "y", "w": -1e4}],
        }
        return _solve(**tables | changes)

    return solve_beam


@pytest.fixture
def box():
    """The joints and members of a box of 3 m cells: base, top, then the uprights from the left."""

    def tables(cells, **beds):
        row = cells + 1
        layout = [("base", i, i + 1) for i in range(1, row)]
        layout += [("top", row + i, row + i + 1) for i in range(1, row)]
        layout += [("wall" if i in (1, row) else "column", i, row + i) for i in range(1, row + 1)]
        members = []
        for group, start, end in layout:
            t, k = 0.18 if group == "column" else 0.25, beds.get(group, 0)
            section = {"E": 31e9, "A": t, "I": t**3 / 12, "k_across": k, "k_along": 0.3 * k}
            members.append({"group": group, "start": start, "end": end} | section)
        return {"joints": [{"x": 3 * i, "y": y} for y in (0, 3) for i in range(row)], "members": members}

    return tables
