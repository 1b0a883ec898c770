import pytest

from calcspec.kernels.frame import KERNEL
from support.frames import box_tables, frame_inputs


def _solve(draw=None, draw_loads=None, on_springs=None, **tables):
    return KERNEL.solve(draw, draw_loads, on_springs, **frame_inputs(**tables))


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
    return box_tables
