"""This module draws a plot of a sweep: its results and its checks' ratios against one input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from calcspec.diagnostics import fault, listed
from calcspec.evaluate.sweep.cases import CaseColumn, NumberColumn
from calcspec.evaluate.sweep.outputs import Outputs, SweptCases
from calcspec.exhibits import Axis, Curve, CurveStyle, Drawing, Panel
from calcspec.plan.model import Plan
from calcspec.prose import NO_PROSE, Prose
from calcspec.render.figures import PictureKind, picture
from calcspec.sweeps.batch import Batch
from calcspec.sweeps.grid import grid_size, length
from calcspec.units import Unit

MOST_POINTS = 5_000
_MOST_CURVES = 10
_MOST_RESULTS = 5
_MOST_MARKED = 30
_KINDS: tuple[PictureKind, ...] = ("png", "svg", "pdf")


class Plot:
    """A plot keeps a sample of at most `MOST_POINTS` cases.

    It is drawn by lot, with a seed, so that it cannot follow a grid.
    """

    def __init__(
        self,
        path: Path,
        plan: Plan,
        outputs: Outputs,
        units: Mapping[str, Unit],
        axes: Mapping[str, CaseColumn],
        x: str | None,
        has_table: bool,
    ) -> None:
        """`units` are those of the numbers that vary."""
        kind = next((each for each in _KINDS if each == path.suffix[1:].lower()), None)
        if kind is None:
            raise fault(
                f"the name {path} does not tell a picture's format", hint="end it in .png, .svg or .pdf"
            )
        self.path, self.plan, self.kind = path, plan, kind
        self.x = x or next((name for name in (*axes, *units) if name in units), "")
        if self.x not in units:
            hint = f"the numbers that vary are {listed(units) or 'none'}"
            raise fault("a plot needs a number that varies, for its x axis", hint=hint)
        self.unit, self.has_table = units[self.x], has_table
        self.wanted = [each for each in outputs.wanted if each.is_number and each.name != self.x][
            :_MOST_RESULTS
        ]
        self.checks = [each.path for each in outputs.claims if each.claim.kind == "checks"]
        if not self.wanted and not self.checks:
            raise fault("there is no result to plot", hint="name a number with --result")
        self.others = {name: axis for name, axis in axes.items() if name != self.x}
        self.in_curves = grid_size(self.others) <= _MOST_CURVES
        self.lots = np.random.default_rng(0)
        self.points = np.empty((0, 3 + len(self.wanted) + len(self.checks)))

    def add(self, batch: Batch, swept: SweptCases) -> None:
        x = _keys(batch.cases.columns[self.x])
        curve = np.zeros(swept.count)
        for name, axis in self.others.items() if self.in_curves else ():
            own, every = (_keys(each) for each in (batch.cases.columns[name], axis))
            curve = curve * length(axis) + (own[:, None] == every).argmax(axis=1)
        values = [cells for wanted, cells in swept.values() if any(wanted is each for each in self.wanted)]
        values = [np.where(cells.imag == 0, cells.real, np.nan) for cells in values]
        ratios = [ratios for judged, _, ratios in swept.verdicts() if judged.claim.kind == "checks"]
        new = np.column_stack([self.lots.random(swept.count), curve, x, *values, *ratios])
        points = np.concatenate([self.points, new[np.isfinite(x)]])
        self.points = points[np.argsort(points[:, 0], kind="stable")[:MOST_POINTS]]

    def content(self, lang: str, words: Mapping[str, str]) -> bytes:
        points = self.points[np.argsort(self.points[:, 2], kind="stable")]
        groups = [points[points[:, 1] == code] for code in np.unique(points[:, 1])]
        x_axis, panels = self._axis(self.x, self.unit), []
        heights = [
            (self._axis(each.name, each.unit), [each.unit.to_si(g[:, at]) for g in groups])
            for at, each in enumerate(self.wanted, 3)
        ]
        ratios, has_ratios = slice(3 + len(self.wanted), None), bool(self.checks and groups)
        if has_ratios and len(groups) > 1:
            greatest = [np.fmax.reduce(each[:, ratios], axis=1) for each in groups]
            heights.append((Axis(Prose(words["sweep_greatest_ratio"])), greatest))
        for axis, ys in heights:
            curves = list(map(self._curve, groups, ys, map(self._legend, groups)))
            # A description is too long for the y axis of a small panel.
            panels.append(Panel(curves, x_axis, replace(axis, label=NO_PROSE), axis.label))
        if has_ratios and len(groups) == 1:
            named = zip(self.checks, points[:, ratios].T, strict=True)
            curves = [self._curve(points, y, name) for name, y in named if not np.isnan(y).all()]
            panels.append(Panel(curves, x_axis, title=Prose(words["sweep_ratio"])))
        if has_ratios:
            bound = Curve(self.unit.to_si(points[[0, -1], 2]).tolist(), [1.0, 1.0], style="faint")
            panels[-1] = replace(panels[-1], curves=[*panels[-1].curves, bound])
        return picture(Drawing(self.plan.spec.title, panels), lang, self.kind)

    def _axis(self, name: str, unit: Unit) -> Axis:
        if name not in self.plan.types:
            return Axis(Prose(name), unit=unit.text)
        display = self.plan.display_of(name)
        return Axis(display.about, display.symbol or name, unit.text)

    def _curve(self, points: Any, y: Any, label: str) -> Curve:
        is_line = self.in_curves and not self.has_table
        style: CurveStyle = "points" if not is_line else "marked" if len(y) <= _MOST_MARKED else "line"
        x = self.unit.to_si(points[:, 2]).tolist()
        return Curve(x, y.tolist(), Prose(label) if label else NO_PROSE, style=style)

    def _legend(self, points: Any) -> str:
        if not (self.in_curves and self.others):
            return ""
        places: Sequence[Any] = np.unravel_index(
            int(points[0, 1]), [length(each) for each in self.others.values()]
        )
        return ", ".join(
            f"{name} = "
            + (
                f"{axis.values[at]:.6g} {axis.unit.pretty}".strip()
                if isinstance(axis, NumberColumn)
                else axis.names[at]
            )
            for (name, axis), at in zip(self.others.items(), places, strict=True)
        )


def _keys(column: CaseColumn) -> Any:
    return column.values if isinstance(column, NumberColumn) else column.codes
