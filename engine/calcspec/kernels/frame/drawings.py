"""This module makes drawings of the model, its loads and its deformed shape."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np

from calcspec.compact import replace
from calcspec.exhibits import Axis, Curve, DiagramScale, Drawing, Note, Panel
from calcspec.kernels.arrays import Floats, spread, without_residue
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.frame.diagrams import MOST_LABELLED_SINGLY, MOST_LABELS, force_diagram, sampled, samples
from calcspec.kernels.frame.loading import MOST_DRAWN_UNASKED
from calcspec.kernels.frame.mesh import ACROSS, ALONG
from calcspec.kernels.frame.peaks import Peaks
from calcspec.kernels.frame.sketch import (
    figure,
    label,
    outline,
    panel,
    room,
    round_up,
    shapes_by_member,
    strokes,
    through,
)
from calcspec.kernels.frame.structure import Structure
from calcspec.prose import NO_PROSE, Prose

_MOST_NUMBERED = 40
_UP = np.array([0.0, 1.0])


def _model(analysis: FrameAnalysis, _: Peaks) -> Drawing:
    structure = analysis.structure
    lines, reach = structure.points[structure.ends], room(structure)
    curves = [outline(structure)]
    if len(structure.group_names) <= 8:
        curves += [
            strokes(lines[structure.group == group], label=Prose(name))
            for group, name in enumerate(structure.group_names)
            if len(structure.group_names) > 1
        ]
    member, end = np.nonzero(structure.hinges)
    inset = np.minimum(0.25 * reach, 0.2 * structure.length[member])
    hinges = structure.place(member, np.where(end, structure.length[member] - inset, inset))
    curves += [
        _bed_hatching(structure),
        through(hinges, style="points", label=Prose("hinge", "ヒンジ")),
        through(structure.points[structure.held.any(axis=1)], style="support"),
    ]
    labels = []
    title = Prose("Frame model", "骨組モデル")
    if len(lines) <= _MOST_NUMBERED:
        title = Prose(
            "Frame model: joints, (members) and [restraints]", "骨組モデル：節点番号、(部材番号)、[拘束]"
        )
        for joint in np.flatnonzero(structure.held.any(axis=1)):
            held = np.where(structure.fixed[joint], ["x", "y", "θ"], ["kx", "ky", "kθ"])[
                structure.held[joint]
            ]
            x_label, y_label = (structure.points[joint] - min(0.085 * structure.size, reach) * _UP).tolist()
            labels.append(Note(x_label, y_label, Prose(f"[{' '.join(held)}]")))
        for point, joint_id in zip(structure.points, structure.joint_ids, strict=True):
            inward = np.where(point < structure.points.max(axis=0), 1.0, -1.0)
            labels.append(label(point, inward if np.ptp(lines[..., 1]) else np.ones(2), str(joint_id)))
        for line, across, member_id in zip(
            lines, structure.axes[:, ACROSS], structure.member_ids, strict=True
        ):
            side = -_outward(structure, line.mean(axis=0), across)
            labels.append(label(line.mean(axis=0), side, f"({member_id})"))
    # Only the model has axes, which give the size of the frame in the other drawings too.
    x, y = (Axis(symbol=name, unit="m") for name in "xy")
    return Drawing(title, [replace(panel(NO_PROSE, curves, labels), x=x, y=y)])


def _outward(structure: Structure, points: Floats, across: Floats) -> Floats:
    """Returns `across` or its opposite, whichever leads away from the middle; downward on a level beam."""
    middle = structure.points.mean(axis=0) + np.array([1e-9, 1e-6]) * structure.size
    return np.where(((points - middle) * across).sum(axis=-1, keepdims=True) >= 0, across, -across)


def _bed_hatching(structure: Structure) -> Curve:
    tick = 0.25 * room(structure)
    counts = np.where(structure.beds.any(axis=1), np.ceil(structure.length / tick), 0).astype(np.intp)
    member, rank = spread(counts)
    roots = structure.place(member, (rank + 0.5) / counts[member] * structure.length[member])
    side = _outward(structure, structure.points[structure.ends].mean(axis=1), structure.axes[:, ACROSS])
    lines = np.stack([roots, roots + tick * side[member]], axis=1)
    return strokes(lines, style="faint", label=Prose("distributed springs", "分布ばね"))


def _panels(
    analysis: FrameAnalysis, title: Prose, make: Callable[[int], Panel], asked: Sequence[int] = ()
) -> Drawing:
    """An envelope has no loads or shape of its own, so the load cases stand in for it."""
    loading = analysis.loading
    cases = asked or loading.drawn or range(len(loading.factors))[-MOST_DRAWN_UNASKED:]
    return Drawing(title, [make(case) for case in cases])


def _deformed_shape(analysis: FrameAnalysis, _: Peaks) -> Drawing:
    structure, points = analysis.structure, samples(analysis)

    def make(case: int, per_metre: float = 0.0) -> Panel:
        local = np.stack([sampled(analysis, component, case) for component in (ALONG, ACROSS)], axis=2)
        shift = local @ structure.axes[analysis.mesh.member]
        greatest = float(np.linalg.norm(shift, axis=2).max())
        per_metre = per_metre or (round_up(greatest / room(structure)) if greatest else 0.0)
        times = 1 / (per_metre or 1.0)
        labels = []
        moved = analysis.displacements[:, :2, case]
        for axis in (0, 1):
            joint = int(np.argmax(np.abs(moved[:, axis]) >= np.abs(moved[:, axis]).max() * (1 - 1e-9)))
            if abs(moved[joint, axis]) > 0.05 * greatest:
                text = f"u{'xy'[axis]} = {figure(moved[joint, axis] * 1e3)}"
                side = _outward(structure, structure.points[joint], _UP)
                labels.append(label(structure.points[joint] + times * moved[joint], side, text))
        name, peak = analysis.loading.names[case], figure(greatest * 1e3)
        title = Prose(
            f"{name}: drawn × {times:,.6g}, max. {peak} mm",
            f"{name}：{times:,.6g} 倍、最大 {peak} mm",
        )
        drawn = panel(title, [outline(structure, "faint"), strokes(points + times * shift, colour=0)], labels)
        return replace(drawn, scale=DiagramScale("u", per_metre, partial(make, case)))

    return _panels(analysis, Prose("Deformed shape (mm)", "変形図（mm）"), make)


def _load_diagram(analysis: FrameAnalysis, _: Peaks) -> Drawing:
    def make(case: int) -> Panel:
        labels: list[Note] = []
        curves = [*_joint_loads(analysis, case, labels), *_line_loads(analysis, case, labels)]
        name = analysis.loading.names[case]
        title = Prose(f"{name}: values in kN/m", f"{name}：単位 kN/m")
        if analysis.loading.on_joints[:, :, case].any():
            title = Prose(f"{name}: kN/m unless marked", f"{name}：特記なきものは kN/m")
        return panel(title, [outline(analysis.structure), *curves], labels[:MOST_LABELS])

    title = Prose("Loads (kN/m unless marked)", "荷重図（特記なきものは kN/m）")
    return _panels(analysis, title, make, analysis.loading.drawn_loads)


def _arrows(tails: Floats, heads: Floats, colour: int) -> Curve:
    return through(np.stack([tails, heads], axis=1).reshape(-1, 2), style="arrow", colour=colour)


def _joint_loads(analysis: FrameAnalysis, case: int, labels: list[Note]) -> list[Curve]:
    structure, reach = analysis.structure, room(analysis.structure)
    loads = analysis.loading.on_joints[:, :, case]
    joint, axis = np.nonzero(loads[:, :2])
    back = -np.eye(2)[axis] * np.sign(loads[joint, axis])[:, None]
    tails = structure.points[joint] + reach * back
    for tail, direction, force in zip(tails, back, np.abs(loads[joint, axis]), strict=True):
        labels.append(label(tail, direction, f"{figure(force / 1e3)} kN"))
    turned = np.flatnonzero(loads[:, 2])
    angles = np.pi / 2 + np.sign(loads[turned, 2:]) * np.linspace(-2, 2, 9)
    arcs = structure.points[turned, None] + reach / 2 * np.stack([np.cos(angles), np.sin(angles)], axis=2)
    for arc, moment in zip(arcs, np.abs(loads[turned, 2]), strict=True):
        labels.append(label(arc[4], _UP, f"{figure(moment / 1e3)} kN·m"))
    return [
        _arrows(tails, structure.points[joint], 1),
        strokes(arcs, colour=1),
        _arrows(arcs[:, -2], arcs[:, -1], 1),
    ]


def _line_loads(analysis: FrameAnalysis, case: int, labels: list[Note]) -> list[Curve]:
    """Loads across a member point at it and are to scale; loads along it run beside it, and are not."""
    structure, mesh, reach = analysis.structure, analysis.mesh, room(analysis.structure)
    load = mesh.load[..., case]
    greatest = np.abs([load[0], load[0] + load[1]]).max()
    if not greatest:
        return []
    ends = without_residue(np.stack([load[0], load[0] + load[1]], axis=1), greatest)
    along, across = structure.axes[mesh.member].transpose(1, 0, 2)
    feet = samples(analysis)[:, [0, -1]]
    tips = feet - ends[:, :, ACROSS, None] * across[:, None] * reach / greatest
    loaded = np.isin(mesh.member, mesh.member[ends[:, :, ACROSS].any(axis=1)])

    counts = np.ceil(structure.length / (0.7 * reach)).astype(np.intp)
    member, rank = spread(counts)
    distance = (rank + 0.5) / counts[member] * structure.length[member]
    stretch, fraction = mesh.stretch_at(member, distance)
    w = load[0, stretch] + load[1, stretch] * fraction[:, None]
    heads = structure.place(member, distance)
    tails = heads - w[:, ACROSS, None] * across[stretch] * reach / greatest
    pushing, dragging = np.abs(w[:, ACROSS]) > 0.15 * greatest, np.abs(w[:, ALONG]) > 1e-9 * greatest
    beside = np.where(w[:, ACROSS, None] < 0, -1, 1) * across[stretch] * 0.15 * reach
    run = np.sign(w[:, ALONG, None]) * along[stretch] * 0.22 * reach

    for place, end, direction, is_uniform in _labelled_loads(analysis, np.round(ends / greatest, 9)):
        value, line = abs(ends[place, end, direction]), structure.ends[mesh.member[place]]
        at = structure.points[line].mean(axis=0) if is_uniform else feet[place, end]
        out = across[place] * (1 if ends[place, end, ACROSS] < 0 else -1)
        if direction == ACROSS:
            labels.append(label(at + out * value * reach / greatest, out, figure(value / 1e3)))
        else:
            labels.append(label(at - out * 0.2 * reach, -out, figure(value / 1e3)))
    return [
        shapes_by_member(structure, mesh.member[loaded], tips[loaded], colour=0),
        _arrows(tails[pushing], heads[pushing], 0),
        _arrows((heads + beside - run)[dragging], (heads + beside + run)[dragging], 2),
    ]


def _labelled_loads(analysis: FrameAnalysis, ends: Floats) -> Iterator[tuple[int, int, int, bool]]:
    """Yields the stretch, its end and the direction of each load to label, and whether it is uniform on its member.

    A small frame has the greatest and the least load of every member, and a large one those of each group.
    A value is labelled once in a group.
    """
    structure, member = analysis.structure, analysis.mesh.member
    owner = member if len(structure.length) <= MOST_LABELLED_SINGLY else structure.group[member]
    seen = set()
    for direction, each in product((ACROSS, ALONG), np.unique(owner)[:MOST_LABELS]):
        loads, places = ends[:, :, direction], np.flatnonzero(owner == each)
        for index in (loads[places].argmax(), loads[places].argmin()):
            place, end = int(places[index // 2]), int(index % 2)
            key = structure.group[member[place]], direction, loads[place, end]
            if loads[place, end] and key not in seen:
                seen.add(key)
                yield place, end, direction, not np.ptp(loads[member == member[place]])


DRAWINGS: dict[str, Callable[[FrameAnalysis, Peaks], Drawing]] = {
    "model": _model,
    "load_diagram": _load_diagram,
    "deformed_shape": _deformed_shape,
    "moment_diagram": partial(force_diagram, "M"),
    "shear_diagram": partial(force_diagram, "V"),
    "axial_diagram": partial(force_diagram, "N"),
}
