"""The library's reports go through TeX as one file, with their repeated parts left out. No fault may be left out."""

from calcspec.reporting import Report
from support.specs import load_spec
from support.tex import faults_of_all

SPEC = """
inputs: {a: {default: 1234, about: Width}}
equations: {b: {eq: 2*a, about: Twice the width}}
"""


def test_a_fault_in_a_cell_or_an_equation_of_the_second_report_is_found(tmp_path):
    sound = Report(load_spec(SPEC).run()._trace, {}).output("tex")
    assert faults_of_all([sound, sound], tmp_path) == []
    wide = r"\hbox{" + "9" * 150 + "}"
    text = sound.content.decode()
    assert "Width &" in text and r"\tag*" in text
    spoiled = text.replace("Width &", wide + " &", 1).replace(r"\tag*", wide + r"\tag*", 1)
    assert len(faults_of_all([sound, sound._replace(content=spoiled.encode())], tmp_path)) >= 2
    assert (
        "Undefined"
        in faults_of_all(
            [sound, sound._replace(content=text.replace("Width &", r"\no &").encode())], tmp_path
        )[0]
    )
