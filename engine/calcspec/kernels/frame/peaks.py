"""This module finds the greatest and least forces along members, and over groups and cases."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval
from numpy.typing import NDArray

from calcspec.kernels.arrays import Flags, Floats, Indices, run_starts, without_residue
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.frame.mesh import ACROSS, AXIAL, MOMENT, SHEAR

COMPONENTS = {"M": MOMENT, "V": SHEAR, "N": AXIAL, "deflection": ACROSS}
_BISECTIONS = 44
_TIE = 1e-9

PeakArrays = dict[str, NDArray[Any]]
"""A peak holds arrays by place and case: `value`, the `member`, distance `s` and `case`, and for a moment `N` and `V`."""
Peaks = dict[str, PeakArrays]
"""The peaks are keyed by `M_max`, `M_min` and so on."""


def evaluate(analysis: FrameAnalysis, component: int, fractions: Floats) -> Floats:
    """Returns a component of the state, at fractions of each stretch that are given by stretch, point and case."""
    values = polyval(fractions, analysis.polynomials[:, :, None, component], tensor=False)
    return without_residue(values, analysis.scales[component])


def shear_reach(analysis: FrameAnalysis) -> tuple[Floats, Flags]:
    """Returns the fractions of each stretch between which its shear is taken, and whether it is taken there at all."""
    mesh = analysis.mesh
    reach = (analysis.structure.shear_range[mesh.member] - mesh.start[:, None]) / mesh.length[:, None]
    return np.clip(reach, 0, 1), (reach[:, 0] <= 1 + _TIE) & (reach[:, 1] >= -_TIE)


def member_peaks(analysis: FrameAnalysis) -> Peaks:
    mesh, cases = analysis.mesh, len(analysis.loading.names)
    peaks = {}
    # One search serves all the components, since its cost lies in the number of its steps.
    stacked = np.concatenate([analysis.polynomials[:, :, each] for each in COMPONENTS.values()], axis=1)
    turning_points = np.split(_turning_points(stacked), len(COMPONENTS))
    for (field, component), fractions in zip(COMPONENTS.items(), turning_points, strict=True):
        taken = np.ones(len(mesh.member), dtype=bool)
        if component == SHEAR and analysis.structure.has_shear_sections:
            reach, taken = shear_reach(analysis)
            fractions = np.clip(fractions, reach[:, :1, None], reach[:, 1:, None])
        points = {
            "value": evaluate(analysis, component, fractions),
            "s": mesh.start[:, None, None] + fractions * mesh.length[:, None, None],
        }
        if component == MOMENT:
            points |= {force: evaluate(analysis, COMPONENTS[force], fractions) for force in "NV"}
        points = {name: values[taken].reshape(-1, cases) for name, values in points.items()}
        owner = np.repeat(mesh.member[taken], fractions.shape[1])
        member, case = np.indices((len(analysis.structure.length), cases))
        for name in (f"{field}_max", f"{field}_min"):
            peaks[name] = _extreme(name, points, owner) | {"member": member, "case": case}
    return peaks


def unsigned(peaks: Peaks, field: str) -> PeakArrays:
    """Returns whichever of the greatest and the least is larger in size.

    Rounding must not choose, so a tie goes to the greatest.
    """
    high, low = peaks[f"{field}_max"], peaks[f"{field}_min"]
    is_high = np.abs(high["value"]) >= np.abs(low["value"]) * (1 - _TIE)
    return {key: np.where(is_high, high[key], low[key]) for key in high}


def over_groups(peaks: Peaks, group: Indices) -> Peaks:
    order = np.argsort(group, kind="stable")
    return _reduce(peaks, lambda values: values[order], group[order])


def over_cases(peaks: Peaks, envelopes: list[Indices]) -> Peaks:
    """Returns the same peaks by place and envelope."""
    owner = np.repeat(np.arange(len(envelopes)), [len(cases) for cases in envelopes])
    reduced = _reduce(peaks, lambda values: values.T[np.concatenate(envelopes)], owner)
    return {name: {key: values.T for key, values in peak.items()} for name, peak in reduced.items()}


def _reduce(peaks: Peaks, arrange: Callable[[NDArray[Any]], NDArray[Any]], owner: Indices) -> Peaks:
    return {
        name: _extreme(name, {key: arrange(values) for key, values in peak.items()}, owner)
        for name, peak in peaks.items()
    }


def _extreme(name: str, points: PeakArrays, owner: Indices) -> PeakArrays:
    """Returns the peak in each run of rows with one owner.

    Symmetric frames have equal moments with different axial forces. Rounding must not choose between them:
    the greatest tension wins, then the greatest shear, then the first.
    """
    starts = run_starts(owner)
    criteria = [points["value"] if name.endswith("max") else -points["value"]]
    if "N" in points:
        criteria += [points["N"], np.abs(points["V"])]
    running = np.ones(points["value"].shape, dtype=bool)
    for criterion in criteria:
        best = np.maximum.reduceat(np.where(running, criterion, -np.inf), starts)
        running &= criterion >= (best - _TIE * np.abs(best))[owner]
    winner = np.minimum.reduceat(np.where(running, np.arange(len(owner))[:, None], len(owner)), starts)
    columns = np.arange(winner.shape[1])
    return {key: values[winner, columns] for key, values in points.items()}


def _turning_points(polynomials: Floats) -> Floats:
    """Returns fractions, by stretch, point and case, that include both ends and every zero of the slope.

    Between the zeros of one derivative the one before it is monotonic, so it has at most one zero there.
    """
    points = np.zeros((polynomials.shape[1], 2, polynomials.shape[2]))
    points[:, 1] = 1
    for order in (4, 3, 2, 1):
        derivative = polyder(polynomials, order)
        signs = np.sign(polyval(points, derivative[:, :, None], tensor=False))
        stretch, interval, case = np.nonzero(signs[:, :-1] * signs[:, 1:] < 0)
        low, high = points[stretch, interval, case], points[stretch, interval + 1, case]
        points = np.repeat(points, 2, axis=1)[:, :-1]
        if len(stretch):
            zeros = _bisect(derivative[:, stretch, case], low, high, signs[stretch, interval, case])
            points[stretch, 2 * interval + 1, case] = zeros
    return points


def _bisect(polynomials: Floats, low: Floats, high: Floats, sign_at_low: Floats) -> Floats:
    # Horner's rule is written out, since a call of polyval costs more than its arithmetic on so few numbers.
    highest, *others = polynomials[::-1] * sign_at_low
    for _ in range(_BISECTIONS):
        middle, value = (low + high) / 2, highest
        for coefficient in others:
            value = coefficient + value * middle
        beyond = value > 0
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return (low + high) / 2
