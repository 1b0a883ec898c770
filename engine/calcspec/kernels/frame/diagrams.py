"""This module draws diagrams of moment, shear and axial force, for a case or for an envelope of cases."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.polynomial.polynomial import polyval

from calcspec.compact import replace
from calcspec.exhibits import Curve, DiagramScale, Drawing, Panel
from calcspec.kernels.arrays import Floats, Indices, without_residue
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.frame.mesh import ACROSS
from calcspec.kernels.frame.peaks import COMPONENTS, Peaks, over_cases, over_groups, unsigned
from calcspec.kernels.frame.sketch import (
    figure,
    label,
    outline,
    panel,
    room,
    round_up,
    shapes_by_member,
)
from calcspec.prose import Prose

MOST_LABELS = 30
MOST_LABELLED_SINGLY = 12
_FRACTIONS = np.linspace(0, 1, 17)

_DIAGRAMS = {
    "M": (
        Prose("Bending moment (kN·m), on the tension side", "曲げモーメント図（kN·m、引張側に描く）"),
        "kN·m",
    ),
    "V": (Prose("Shear force (kN)", "せん断力図（kN）"), "kN"),
    "N": (Prose("Axial force (kN), tension positive", "軸力図（kN、引張が正）"), "kN"),
}


def samples(analysis: FrameAnalysis) -> Floats:
    """Returns points of the undeformed frame, by stretch, point and coordinate."""
    mesh = analysis.mesh
    return analysis.structure.place(
        mesh.member[:, None], mesh.start[:, None] + mesh.length[:, None] * _FRACTIONS
    )


def sampled(analysis: FrameAnalysis, component: int, case: int) -> Floats:
    values = polyval(_FRACTIONS, analysis.polynomials[:, :, component, case])
    return without_residue(values, analysis.scales[component, case])


def force_diagram(field: str, analysis: FrameAnalysis, peaks: Peaks) -> Drawing:
    loading = analysis.loading
    drawn = [(loading.names[case], np.array([case])) for case in loading.drawn]
    drawn += [(name, loading.envelopes[name]) for name in loading.drawn_envelopes]
    own = {name: peaks[name] for name in (f"{field}_max", f"{field}_min")}
    return Drawing(_DIAGRAMS[field][0], [_panel(field, analysis, own, name, cases) for name, cases in drawn])


def _panel(
    field: str, analysis: FrameAnalysis, peaks: Peaks, name: str, cases: Indices, per_metre: float = 0.0
) -> Panel:
    """For several cases, this draws the greatest and the least value, and names the case of each group's peak."""
    structure, mesh, is_envelope = analysis.structure, analysis.mesh, len(cases) > 1
    values = np.stack([sampled(analysis, COMPONENTS[field], case) for case in cases])
    by_member = over_cases(peaks, [cases])
    extremes = np.array([peak["value"][:, 0] for peak in by_member.values()])
    greatest = float(np.abs(extremes).max())
    if not greatest:
        return panel(Prose(f"{name}: zero throughout", f"{name}：全部材で 0"), [outline(structure)], [])
    per_metre = per_metre or round_up(greatest / room(structure) / 1.4)
    side = structure.axes[:, ACROSS] * (-1 if field == "M" else 1)
    edges = [values.max(axis=0), values.min(axis=0)] if is_envelope else [values[0]]
    tips = (samples(analysis) + edge[:, :, None] / per_metre * side[mesh.member, None] for edge in edges)
    shapes = [shapes_by_member(structure, mesh.member, each, colour=0) for each in tips]

    ranked = [over_cases(over_groups(peaks, structure.group), [cases])]
    if is_envelope and field == "V":
        ranked = [{field: unsigned(ranked[0], field)}]
    if len(structure.length) <= MOST_LABELLED_SINGLY and not is_envelope:
        ranked.append(by_member)
    uniform = np.ptp(extremes, axis=0) < 1e-6 * greatest
    labels = []
    for member, s, value, case in islice(_notable(ranked, greatest), MOST_LABELS):
        fraction = 0.5 if uniform[member] else s / structure.length[member]
        foot = structure.place(np.asarray(member), np.asarray(fraction * structure.length[member]))
        tip, out = foot + side[member] * value / per_metre, side[member] * np.sign(value)
        named = f" ({analysis.loading.names[case]})" if is_envelope else ""
        labels.append(label(tip, out, figure(value / 1e3) + named))
    unit = _DIAGRAMS[field][1]
    dots = Curve([each.x for each in labels], [each.y for each in labels], style="points", colour=0)
    title = Prose(f"{name}: values in {unit}", f"{name}：単位 {unit}")
    drawn = panel(title, [*shapes, outline(structure), dots], labels)
    return replace(
        drawn, scale=DiagramScale(field, per_metre, partial(_panel, field, analysis, peaks, name, cases))
    )


def _notable(ranked: list[Peaks], greatest: float) -> Iterator[tuple[int, float, float, int]]:
    """Returns the member, place, value and case of each peak that gets a label, the most important first."""
    seen = set()
    for peaks in ranked:
        member, s, value, case = (
            np.concatenate([peak[key][:, 0] for peak in peaks.values()])
            for key in ("member", "s", "value", "case")
        )
        share = np.round(value / greatest, 6)
        for index in np.argsort(-np.abs(share), kind="stable"):
            if abs(share[index]) >= 0.05 and (member[index], share[index]) not in seen:
                seen.add((member[index], share[index]))
                yield member[index], s[index], value[index], case[index]
