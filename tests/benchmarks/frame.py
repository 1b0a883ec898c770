"""Measures how the time of `plane-frame` grows with a box's cells: `python tests/benchmarks/frame.py`."""

import os
import sys
from functools import partial
from pathlib import Path
from time import process_time
from timeit import repeat

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from calcspec.kernels.frame import KERNEL
from support.frames import box_tables, frame_inputs

LOADS = [
    {"case": "dead", "group": "top", "direction": "y", "w": -5e4},
    {"case": "seismic", "group": "top", "direction": "x", "w": 2e4},
    {"case": "seismic", "group": "wall", "direction": "x", "w": 0, "w_end": 3e4},
]
COMBINATIONS = [
    {"name": name, "case": case, "factor": factor}
    for name, sign in (("right", 1), ("left", -1))
    for case, factor in (("dead", 1), ("seismic", sign))
]

if __name__ == "__main__":
    for cells in (5, 50, 500, 5000):
        box = box_tables(cells, base=3e7, wall=2e7)
        inputs = frame_inputs(**box, member_loads=LOADS, combinations=COMBINATIONS)
        best = min(repeat(partial(KERNEL.solve, **inputs), timer=process_time, number=1, repeat=3))
        print(f"{cells:5,} cells {best:7.3f} s of CPU {1000 * best / cells:6.2f} ms a cell")
