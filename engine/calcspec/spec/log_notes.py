"""This module holds what a report says about a boring log: its name, its water readings, and how each figure was found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from calcspec.cautions import Caution, caution, tabulated
from calcspec.diagnostics import listed
from calcspec.files.boring_log import BoringLog, WaterReading
from calcspec.prose import Prose
from calcspec.spec.n_values import STANDARD_MILLIMETRES, NValue
from calcspec.words import filled, report_words


def said(key: str, **parts: object) -> Prose:
    return Prose(*(filled(report_words(lang)[f"log_{key}"], parts) for lang in ("en", "ja")))


def figure(number: Decimal | None) -> str:
    return "—" if number is None else f"{round(number, 2).normalize():f}"


def depth(number: Decimal) -> str:
    return f"{number:.2f}" if number == round(number, 2) else f"{number:f}"


def about_the_log(log: BoringLog, table: str) -> Iterator[Caution]:
    elevation = "—" if log.elevation is None else f"{depth(log.elevation)} m"
    name = log.name or "—"
    yield caution("note", "caution_log", table=table, name=name, version=log.version, elevation=elevation)
    if log.inclination:
        yield caution("doubt", "caution_log_inclined", name=name, angle=figure(log.inclination))


def water_readings(log: BoringLog) -> Caution:
    if not log.water:
        return caution("note", "caution_log_no_water", name=log.name or "—")
    rows = [(each.date or "—", _level(each), _remark(each)) for each in log.water]
    return caution(
        "note", "caution_log_water", name=log.name or "—", tabulated=tabulated(said("water_heads"), rows)
    )


def _remark(reading: WaterReading) -> Prose:
    codes = {"state_code": reading.state_code, "kind_code": reading.kind_code}
    parts = [Prose(reading.remark), *(said(key, code=code) for key, code in codes.items() if code)]
    return Prose(*(" / ".join(each.text(lang) for each in parts if each) for lang in ("en", "ja")))


def _level(reading: WaterReading) -> str | Prose:
    if reading.depth is None:
        return said("dry" if reading.is_dry else "no_reading")
    return depth(reading.depth)


def conversions(values: Sequence[NValue], most: Decimal | None, table: str) -> Iterator[Caution]:
    """Says how each N was found.

    The tests whose N is simply their blows share one sentence, and the others have a row each.
    """
    cap = said("usual_cap") if most is None else said("cap", most=figure(most))
    counted = sum(each.how == "counted" for each in values)
    rows = [
        (
            depth(each.test.start),
            figure(each.test.blows),
            figure(each.test.millimetres),
            figure(each.N),
            _how(each),
        )
        for each in values
        if each.how != "counted"
    ]
    if rows:
        shown = tabulated(said("test_heads"), rows)
        yield caution(
            "note", "caution_log_converted", counted=counted, all=len(values), cap=cap, tabulated=shown
        )
    elif values:
        yield caution("note", "caution_log_counted", all=len(values))
    if blank := _starts(each for each in values if each.N is None):
        yield caution("doubt", "caution_log_blank", table=table, items=blank)
    if odd := _starts(each for each in values if each.is_odd):
        yield caution("doubt", "caution_log_odd", table=table, items=odd)


def _how(value: NValue) -> Prose:
    _, blows, length = value.test
    scaled = blows * STANDARD_MILLIMETRES / length if blows and length else None
    return said(value.how, blows=figure(blows), length=figure(length), scaled=figure(scaled))


def _starts(values: Iterable[NValue]) -> str:
    return listed([f"{depth(each.test.start)} m" for each in values], 40)
