"""This module writes the images that a case shows, such as the drawing from which its inputs were taken."""

from __future__ import annotations

from calcspec.exhibits import Drawing
from calcspec.render.builder.context import ReportContext
from calcspec.render.document import Block, FigureBlock


def case_figures(report: ReportContext) -> list[Block]:
    drawings = report.trace.case_figures.values() if report.only is None else ()
    return [numbered_figure(report, each, report.line(each.title)) for each in drawings]


def numbered_figure(report: ReportContext, drawing: Drawing, title: str) -> FigureBlock:
    number = next(report.figure_numbers)
    if drawing.image and drawing.image.outside:
        title = report.say("image_outside", title=title, file=drawing.image.outside)
    return FigureBlock(drawing, report.say("figure_caption", number=number, title=title), f"figure-{number}")
