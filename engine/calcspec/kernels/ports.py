"""This module holds short ways to declare the ports of a kernel in both languages."""

from dataclasses import replace

from calcspec.kernels.interface import Port
from calcspec.prose import Prose


def number(
    unit: str, en: str, ja: str, symbol: str = "", default: float | None = None, digits: int | None = None
) -> Port:
    return Port(unit, Prose(en, ja), symbol, default=default, digits=digits)


def vector(unit: str, en: str, ja: str, digits: int | None = None) -> Port:
    return Port(unit, Prose(en, ja), rank=1, digits=digits)


def integer(en: str, ja: str) -> Port:
    return Port(about=Prose(en, ja), kind="integer")


def text(en: str, ja: str, default: str | None = None, choices: tuple[str, ...] = ()) -> Port:
    return Port(about=Prose(en, ja), kind="text", default=default, choices=choices)


def switch(en: str, ja: str, default: bool = False) -> Port:
    return Port(about=Prose(en, ja), kind="boolean", default=default)


def table(en: str, ja: str, symbol: str = "", /, **columns: Port) -> Port:
    """Declares a table. `symbol` is the subscript that tells its columns from those of another table."""
    return Port(about=Prose(en, ja), symbol=symbol, columns=columns)


def optional(port: Port) -> Port:
    return replace(port, optional=True)
