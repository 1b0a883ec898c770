"""This kernel does the linear static analysis of a plane frame. docs/kernels/plane-frame.md gives the tables and the signs."""

from functools import partial

from calcspec.kernels.arrays import ColumnArrays
from calcspec.kernels.frame.drawings import DRAWINGS
from calcspec.kernels.frame.listings import listings
from calcspec.kernels.frame.loading import read_loading
from calcspec.kernels.frame.notes import notes, warnings
from calcspec.kernels.frame.peaks import member_peaks
from calcspec.kernels.frame.ports import INPUTS, OUTPUTS
from calcspec.kernels.frame.results import output_values
from calcspec.kernels.frame.structure import read_structure
from calcspec.kernels.frame.superposition import superposed
from calcspec.kernels.interface import Kernel, Solution
from calcspec.kernels.rows import tables_of
from calcspec.prose import Prose


def _solve(
    draw: str | None = None,
    draw_loads: str | None = None,
    on_springs: str | None = None,
    **given: ColumnArrays | None,
) -> Solution:
    tables = tables_of(INPUTS, given)
    structure = read_structure(
        tables["joints"], tables["members"], tables["supports"], tables["shear_sections"]
    )
    analysis = superposed(structure, read_loading(structure, tables, draw, draw_loads, on_springs))
    peaks = member_peaks(analysis)
    values = output_values(analysis, peaks, tables["points"])
    return Solution(
        values,
        notes=notes(analysis),
        warnings=warnings(analysis),
        listings=partial(listings, analysis, values),
        drawings={name: partial(make, analysis, peaks) for name, make in DRAWINGS.items()},
    )


KERNEL = Kernel(
    title=Prose("Plane frame analysis", "平面骨組解析"),
    about=Prose(
        "Linear static analysis of a frame on supports or distributed springs, by the stiffness method.",
        "支点または分布ばねで支持された平面骨組を、剛性法により線形静的解析する。",
    ),
    inputs=INPUTS,
    outputs=OUTPUTS,
    solve=_solve,
    drawings=tuple(DRAWINGS),
)
