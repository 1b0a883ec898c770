"""This kernel does the linear static analysis of rectangular plates that are joined in space.

See docs/kernels/flat-shell.md.
"""

from functools import partial

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import ColumnArrays
from calcspec.kernels.interface import Kernel, Solution
from calcspec.kernels.rows import choices, tables_of
from calcspec.kernels.shell.analysis import analyse
from calcspec.kernels.shell.drawings import DRAWINGS
from calcspec.kernels.shell.mesh import Ruling
from calcspec.kernels.shell.model import read_model
from calcspec.kernels.shell.notes import notes, warnings
from calcspec.kernels.shell.ports import INPUTS, OUTPUTS
from calcspec.kernels.shell.results import Results
from calcspec.prose import Prose


def _solve(size: float | None = None, draw: str | None = None, **given: ColumnArrays | None) -> Solution:
    model = read_model(tables_of(INPUTS, given))
    if draw is not None and draw not in model.cases:
        raise fault(f"`draw`: there is no case `{draw}`", hint=choices(draw, model.cases))
    ruling = Ruling(model, size)
    fine, coarse = (Results(analyse(model, ruling.mesh(is_fine))) for is_fine in (True, False))
    changes, case = fine.changes_from(coarse), model.cases.index(draw or model.cases[0])
    return Solution(
        fine.values() | {"change": max(each.share for each in changes.values())},
        notes=notes(fine.analysis, ruling.size, coarse.analysis.mesh.element_count, changes),
        warnings=warnings(fine.analysis, changes),
        drawings={name: partial(make, fine, case) for name, make in DRAWINGS.items()},
    )


KERNEL = Kernel(
    title=Prose("Flat-shell analysis", "平板シェル解析"),
    about=Prose(
        "Linear static analysis of rectangular plates on supports and distributed springs, by finite elements.",
        "支点と分布ばねで支持された長方形板の立体構造を、有限要素法により線形静的解析する。",
    ),
    inputs=INPUTS,
    outputs=OUTPUTS,
    solve=_solve,
    drawings=tuple(DRAWINGS),
)
