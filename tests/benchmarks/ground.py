"""Measures the speed and accuracy of `axisymmetric-ground`: `python tests/benchmarks/ground.py`."""

import os
import sys
from pathlib import Path
from time import process_time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

from calcspec.kernels.ground import KERNEL
from support import grounds, wavenumber

A = grounds.PAPER_RADIUS
RANGE = np.linspace(0.5, 15, 30)
RUNS = {
    "half-space, static": {"f": [0]},
    "half-space, to 5 Hz": {"f": RANGE / 3},
    "half-space, to 15 Hz": {"f": RANGE},
    "half-space, to 15 Hz, with the second mesh": {"f": RANGE, "second_mesh": True},
    "roller at 5a, to 15 Hz": {"f": RANGE, "base": "roller", "depth": 5 * A},
    "roller at 10a, to 15 Hz": {"f": RANGE, "base": "roller", "depth": 10 * A},
    "roller at 5a, viscous side at 5a, to 5 Hz": {
        "f": RANGE / 3, "base": "roller", "depth": 5 * A, "side": "viscous", "width": 5 * A,
    },
    "roller at 5a, viscous side at 5a, to 15 Hz": {
        "f": RANGE, "base": "roller", "depth": 5 * A, "side": "viscous", "width": 5 * A,
    },
}  # fmt: skip


def speed():
    for name, inputs in RUNS.items():
        started = process_time()
        solution = KERNEL.solve(
            a=A, layers=grounds.paper_ground("layered"), **{"second_mesh": False} | inputs
        )
        each = (process_time() - started) / len(inputs["f"])
        print(f"{name:45} {solution.values['unknowns']:7,} unknowns {each:6.3f} s of CPU a frequency")


def accuracy():
    def show(name, found, expected):
        worst = 100 * abs(np.vstack(found) / np.vstack(expected) - 1).max(axis=0)
        print(
            f"{name:45} worst error: centre {worst[0]:.2f} %, mean {worst[1]:.2f} %, rigid {worst[2]:.2f} %"
        )

    rows = grounds.REFERENCE_SPRINGS
    found = [grounds.springs(**grounds.reference_case(*row[:4])) for row in rows]
    show(f"{len(rows)} reference cases", found, [np.array(row[4:]) * 1e10 for row in rows])
    for name, (a, highest, layers) in grounds.OTHER_GROUNDS.items():
        cases = [
            {"a": a, "layers": grounds.ground(*layers), "f": f, "base": base, "depth": depth}
            for f in np.linspace(0, highest, 6)
            for base, depth in (("halfspace", None), ("fixed", 7), ("roller", 40))
        ]
        show(
            name, [grounds.springs(**case) for case in cases], [wavenumber.springs(**case) for case in cases]
        )


if __name__ == "__main__":
    speed()
    accuracy()
