"""Compiles a .tex file, and finds what would spoil its pages."""

import re
import subprocess
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from support.programs import find_program

_CHARACTER = re.compile(r"^\\definecharacter.*\n", re.MULTILINE)
# A part is a whole environment, or else a line.
_PART = re.compile(r"(?:\\keepnext\n)?(?:\\begin\{([\w*]+)\}.*?\\end\{\1\}[^\n]*|[^\n]+)\n+", re.DOTALL)
# A page may end where parts were left out. The heads of steps would otherwise all cling to each other.
_GAP = "\\bodybegins\\penalty0\n"
_LESS_SWEEPING = '\\ifdefined\\directlua \\directlua{collectgarbage("setpause", 500)}\\fi\n'
_TABLE_SIZE = re.compile(r"\\begin\{listing\}\{(\\\w+)\}")
_COLUMN_WIDTH = re.compile(r"[LCR]\{\\dimexpr([\d.]+)\\linewidth-2\\tabcolsep\}")
_ROW = re.compile(r"(.*?)( \\\\\*?\n)", re.DOTALL)
_ANCHOR = re.compile(r"(\\(?:hyperlink|anchor|step|drawing|heading\{\d\}))\{[\w.-]*\}")
_DIGIT = re.compile(
    r"(\\(?:heading|needlines|unknownglyph|character)\{\w+\}|\d[\d.]*(?:\\linewidth|(?:em|ex|pt|bp|mm|mu)\b))|[0-9]"
)


class Compiled(NamedTuple):
    pdf: Path
    overfull: list[str]
    missing_glyphs: list[str]

    @property
    def faults(self):
        return self.overfull + self.missing_glyphs

    def text(self):
        command = [find_program("pdftotext"), "-layout", "-enc", "UTF-8", str(self.pdf), "-"]
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()


def compile_tex(path, passes=1, options=()):
    """Runs the program that the file names. One pass finds the faults; page numbers take two."""
    source = path.read_text(encoding="utf-8")
    program = find_program("lualatex" if "program = lualatex" in source[:200] else "pdflatex")
    for _ in range(passes):
        command = [
            program,
            "-interaction=batchmode",
            "-halt-on-error",
            "-no-shell-escape",
            *options,
            path.name,
        ]
        status = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=600).returncode
        log = path.with_suffix(".log").read_text(encoding="utf-8", errors="replace")
        assert status == 0, log[max(log.find("\n!"), 0) :][:2000]
    missing = re.findall(r"^Missing character.*", log, re.MULTILINE)
    # A character that no font has prints as its code in a box, of which TeX does not complain.
    missing += [f"U+{code}" for code in re.findall(r"\\unknownglyph\{([0-9A-F]+)\}", source)]
    return Compiled(path.with_suffix(".pdf"), re.findall(r"^Overfull .*", log, re.MULTILINE), missing)


def faults_of_all(outputs, folder):
    """Returns the faults of several reports in one language, from one run of TeX. An error is a fault too."""
    path = folder / "all.tex"
    path.write_text(
        _LESS_SWEEPING + _joined([_with_figures_in(folder, each) for each in outputs]), encoding="utf-8"
    )
    try:
        return compile_tex(path, options=["-draftmode"]).faults
    except AssertionError as error:
        return [str(error)]


def _with_figures_in(folder, output):
    """Each figure is named by its content, so that reports can share a folder."""
    source = output.content.decode()
    for name, content in output.attachments.items():
        # The name has no digits, since `_as_set` takes them all for the same.
        shared = (
            sha256(content).hexdigest()[:20].translate(str.maketrans("0123456789", "ghijklmnop")) + ".pdf"
        )
        (folder / shared).write_bytes(content)
        source = source.replace(f"{{{name}}}", f"{{{shared}}}")
    return source


def _joined(sources):
    """Returns one file that holds each distinct head, paragraph, equation, cell and figure of the reports.

    A part that follows another kind of part than before counts as distinct.
    """
    heads, bodies = zip(*(each.split("\\begin{document}") for each in sources), strict=True)
    characters = dict.fromkeys(line for head in heads for line in _CHARACTER.findall(head))
    # A preamble defines characters only if its report needs some.
    preamble = _CHARACTER.sub("", max(heads, key=lambda head: "\\drawnglyph" in head))
    seen, parts, narrowest = set(), [], {}

    for head, body in zip(heads, bodies, strict=True):
        running_head = "".join(re.findall(r"^\\fancy(?:head|foot).*\n", head, re.MULTILINE))
        command = ""
        for found in _PART.finditer(running_head + body.split("\\end{document}")[0]):
            part, before, command = found[0], command, found[1] or found[0].partition("{")[0]
            if (key := (before, _as_set(part))) not in seen:
                seen.add(key)
                if command == "listing":
                    part = _with_new_cells(part, narrowest)
                elif command == "beside":
                    part = _with_new_head(part, seen)
                parts.append(part)
            elif parts[-1] != _GAP:
                parts.append(_GAP)
    return "".join([preamble, *characters, "\\begin{document}", *parts, "\\end{document}\n"])


def _with_new_head(step, seen):
    """The head of a one-line step has a box of its own, so it is set alike beside any equation."""
    head, middle, equations = step.partition("\\besidehead")
    if _as_set(head) in seen:
        return "\\begin{beside}" + middle + equations
    seen.add(_as_set(head))
    return step


def _with_new_cells(table, narrowest):
    """Empties each cell that has been set in a column no wider, and drops the rows that are then empty, but the first.

    The top row keeps a box for each empty cell, which gives the table its width.
    """
    size, lines, rows = _TABLE_SIZE.match(table)[1], table.splitlines(keepends=True), 0
    widths, is_body = list(map(float, _COLUMN_WIDTH.findall(lines[1]))), False
    empty = ""
    for number, line in enumerate(lines):
        is_body |= line == "\\endfoot\n"
        row = _ROW.fullmatch(line)
        if row and len(cells := row[1].split(" & ")) == len(widths) and "\\begin" not in line:
            for place, width in enumerate(widths):
                key = size, _as_set(cells[place])
                cells[place] *= width < narrowest.get(key, 2)
                narrowest[key] = min(width, narrowest.get(key, 2))
            rows += is_body
            is_kept = any(cells) or rows < 2
            lines[number] = " & ".join(each or empty for each in cells) + " \\\\\n" if is_kept else ""
            empty = "\\omit"
    return "".join(lines)


def _as_set(text):
    """All digits are equally wide, so parts that differ only in their figures and their anchors are set alike."""
    return _DIGIT.sub(lambda found: found[1] or "0", _ANCHOR.sub(r"\1", text))


def write_output(output, path):
    """Writes a format's `Output`, side files included."""
    for name, content in {path.name: output.content, **output.attachments}.items():
        (path.parent / name).parent.mkdir(parents=True, exist_ok=True)
        (path.parent / name).write_bytes(content)
    return path
