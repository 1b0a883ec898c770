import io
import sys

import pytest

from calcspec import progress as module
from calcspec.progress import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def watch(monkeypatch):
    """Gives a function that replaces standard error, and sets how long the bar holds back."""
    monkeypatch.setenv("TERM", "xterm")
    for name in ("TTY_COMPATIBLE", "TTY_INTERACTIVE", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)

    def replace(stream, patience=0):
        monkeypatch.setattr(sys, "stderr", stream)
        monkeypatch.setattr(module, "_PATIENCE_SECONDS", patience)
        return stream

    return replace


@pytest.mark.parametrize(("total", "count"), [(7, "3/7"), (None, "3/?")])
def test_a_terminal_shows_the_count(watch, total, count):
    terminal = watch(Terminal())
    with progress("Cases [bold]", total) as advance:
        advance(3)
    assert "Cases [bold]" in terminal.getvalue()
    assert count in terminal.getvalue()


@pytest.mark.parametrize(("stream", "patience"), [(io.StringIO, 0), (Terminal, 3600)])
def test_pipes_and_short_work_show_nothing_and_need_no_rich(watch, monkeypatch, stream, patience):
    output = watch(stream(), patience)
    monkeypatch.setitem(sys.modules, "rich", None)
    with progress("Cases", 2) as advance:
        advance(1)
    assert output.getvalue() == ""


def test_inner_work_wakes_the_outer_bar_without_counting(watch):
    terminal = watch(Terminal())
    with progress("Outer", 4), progress("Inner", 9) as advance:
        advance(2)
    assert "0/4" in terminal.getvalue()
    assert "Inner" not in terminal.getvalue()


def test_an_error_frees_the_terminal_for_the_next_bar(watch):
    terminal = watch(Terminal())
    with pytest.raises(KeyError), progress("First", 2) as advance:
        advance(1)
        raise KeyError
    assert sys.stderr is terminal
    with progress("Second", 2) as advance:
        advance(1)
    assert "Second" in terminal.getvalue()


def test_standard_output_is_left_alone(watch, capsys):
    watch(Terminal())
    with progress("Cases", 2) as advance:
        advance(1)
        print("report")
    assert capsys.readouterr().out == "report\n"
