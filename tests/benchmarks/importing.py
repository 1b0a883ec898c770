"""Times `calcspec import` beside LibreOffice's conversion of the same book: `python tests/benchmarks/importing.py`."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.imported_books import book_of, calculated
from support.spreadsheets import converted

HEADER = [
    "z (m)",
    "γ (kN/m3)",
    "N",
    "σ (kPa)",
    "u (kPa)",
    "σe (kPa)",
    "N1",
    "R",
    "L",
    "FL",
    "k",
    "sum",
    "verdict",
]
FORMULAS = [
    "=A#*B#",
    "=9.8*MAX(A#-$P$1,0)",
    "=D#-E#",
    "=170*C#/(F#+70)",
    "=IF(G#<14,0.0882*SQRT(G#/1.7),0.0882*SQRT(G#/1.7)+1.6*10^-6*(G#-14)^4.5)",
    "=(1-0.015*A#)*0.3*D#/F#",
    "=ROUND(H#/I#,3)",
    "=VLOOKUP(C#,Table!$A$1:$B$12,2)",
    "=SUM(K$2:K#)",
    '=IF(J#>1,"OK","NG")',
]
TABLE = [[3 * i, 1 + i / 7] for i in range(12)]


def filled(rows=2000):
    """Ten formulas filled down."""
    body = [[(row + 1) / 100, 18 + row % 3, 3 + row % 29, *FORMULAS] for row in range(rows)]
    return book_of({"S": [[*HEADER, None, "hw (m)", 1.5], *body], "Table": TABLE})


def distinct(count=20_000):
    """No two formulas are alike, so each is an equation of its own."""
    steps = [[f"x{i}", f"=B#-1*{1 + i / 1e6}+B$1/{i + 2}", "m"] for i in range(count)]
    return book_of({"S": [["a", 2, "m"], *steps]})


def mixed(sheets=40, members=10):
    """Each member has a few inputs, fourteen steps of its own, a table of eight rows and a verdict."""

    def member(top, size):
        b, h, span, load, fc = (f"$C${top + row}" for row in range(1, 6))
        steps = [
            ("Area", "A", f"={b}*{h}", "mm2"),
            ("Self-weight", "g", "=C#-1*24.5/10^6", "kN/m"),
            ("Design load", "wd", f"=1.2*C#-1+1.6*{load}", "kN/m"),
            ("Moment", "M", f"=C#-1*{span}^2/8", "kN-m"),
            ("Stress", "σ", f"=ROUNDUP(C#-1*10^6/({b}*{h}^2/6),1)", "MPa"),
            ("Allowable stress", "σa", f"=MIN({fc}/3,{8 + size % 5})", "MPa"),
            ("Ratio", "r", f"=C{top + 10}/C#-1", None),
            ("Modulus", "Ec", f"=4700*SQRT({fc})", "MPa"),
            ("Second moment of area", "I", f"={b}*{h}^3/12", "mm4"),
            ("Deflection", "δ", f"=5*{load}*({span}*1000)^4/(384*C{top + 13}*C#-1)", "mm"),
            ("Limit", "δa", f"=IF({span}>6,{span}*1000/300,20)", "mm"),
            ("Bar", "k", f"=VLOOKUP({fc},Table!$A$1:$B$12,2)", None),
            ("Verdict", None, f'=IF(C{top + 12}<=1,"OK","NG")', None),
        ]
        inputs = [("Width", "b", 300 + size, "mm"), ("Depth", "h", 600 + size, "mm")]
        inputs += [("Span", "L", 4 + size % 5, "m"), ("Load", "w", 12, "kN/m"), ("Strength", "fc", 24, "MPa")]
        points = [
            [
                at / 8,
                f"=A#*{span}",
                f"={load}*({span}/2-B#)",
                f"={load}*B#*({span}-B#)/2",
                f"=D#*10^6/({b}*{h}^2/6)",
            ]
            for at in range(9)
        ]
        table = [["x/L", "x (m)", "V (kN)", "M (kN-m)", "σ (MPa)"], *points]
        largest = ["Largest moment", "Mmax", f"=MAX(D{top + 21}:D{top + 29})", "kN-m"]
        return [[f"{size % members + 1}. Beam B{size}"], *inputs, *steps, [], *table, [], largest, []]

    floors = {
        f"Floor {floor + 1}": [
            row for at in range(members) for row in member(1 + 33 * at, members * floor + at)
        ]
        for floor in range(sheets)
    }
    return book_of(floors | {"Table": TABLE})


def cpu_time(action):
    before = os.times()
    action()
    return sum(os.times()[2:4]) - sum(before[2:4])


def calcspec(*arguments):
    command = [sys.executable, "-m", "calcspec", *map(str, arguments)]
    environment = os.environ | {"CALCSPEC_CACHE": "off"}
    return cpu_time(lambda: subprocess.run(command, capture_output=True, check=False, env=environment))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "books"
        folder.mkdir()
        books = {"filled down": filled(), "on 40 sheets, in 400 blocks": mixed(), "no two alike": distinct()}
        for title, path in calculated(books, folder).items():
            content, spec = path.read_bytes(), path.with_suffix(".yaml")
            peer = cpu_time(lambda content=content: converted([content], folder, "ods"))
            ours = calcspec("import", path, "-o", spec)
            print(
                f"20,000 formulas, {title}: import {ours:.1f} s of CPU, LibreOffice {peer:.1f} s, ratio {ours / peer:.1f}"
            )
