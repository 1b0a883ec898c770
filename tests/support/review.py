"""A small calculation to review, and a checker's view of its page."""

import json

from calcspec.render.document import (
    Document,
    EquationBlock,
    Heading,
    Maths,
    Paragraph,
    StepBlock,
    Symbol,
    TableBlock,
    VerdictText,
)
from calcspec.render.formats import Options, html
from calcspec.render.maths.boxes import Line, Named
from calcspec.render.maths.breaking import arrange
from calcspec.render.maths.symbols import symbol_box
from calcspec.words import report_words
from support.documents import FINGERPRINT, formula_box

ATTACK = (
    "</script></style></textarea></title><img src=x onerror='window.hit=1'><!-- \" $& {file} {{ 7*7 }} \\"
)
INPUTS = {"w": "12 kN/m", "L": "6 m", "b": "0.3 m", "h": "0.6 m"}
# Name: meaning, formula, value, operands. `pi` has no entry of its own.
BEAM = {
    "M": ("bending moment", "w*L^2/8", "54 kN·m", ("w", "L")),
    "Z": ("section modulus", "b*h^2/6", "0.018 m³", ("b", "h", "pi")),
    "sigma": ("bending stress", "M/Z", "3 MPa", ("M", "Z")),
    "V": ("shear force", "w*L/2", "36 kN", ("w", "L")),
}


def beam_document(lang="en", steps=BEAM, title="Beam", fingerprint=FINGERPRINT):
    """A table of inputs, each of `steps` under its own heading, and a check of `sigma` if it is there."""
    rows = tuple(((Maths(_named(name)),), (value,)) for name, value in INPUTS.items())
    table = TableBlock((("Symbol",), ("Value",)), rows, "cr", "", tuple(f"input-{name}" for name in INPUTS))
    body = [StepBlock("inputs", "step-0", "0", "Inputs", (), (table,), "inputs")]
    symbols = {name: Symbol(f"input {name}", v, "inputs", f"input-{name}", ()) for name, v in INPUTS.items()}
    for number, (name, (meaning, formula, value, operands)) in enumerate(steps.items(), 1):
        equation = EquationBlock(arrange(_named(name), [formula_box(formula)]), f"({number})")
        body += [
            Heading(1, str(number), meaning, f"section-{number}"),
            StepBlock(name, f"step-{number}", f"{number}.1", meaning, (), (equation,), f"{formula} {value}"),
        ]
        symbols[name] = Symbol(meaning, value, name, f"step-{number}", operands)
    if "sigma" in steps:
        blocks = (
            EquationBlock((Line(None, formula_box("sigma <= 8")),)),
            Paragraph((VerdictText("OK", True),)),
        )
        body.append(StepBlock("check:stress", "step-check", "9", "Stress", (), blocks, "check"))
        symbols["check:stress"] = Symbol("stress check", "OK", "check:stress", "step-check", ("sigma",))
    summary = (Paragraph((Maths(_named("V")),)), Paragraph(("Outside its range.",), "warning"))
    results = ("V", "check:stress", "not shown")
    return Document(
        lang, title, "", (), fingerprint, summary, tuple(body), report_words(lang), symbols, results
    )


def _named(name):
    return Named(symbol_box(name.strip("_")), name)


class Desk:
    def __init__(self, page, folder):
        self.page = page
        self.folder = folder

    def open(self, document, name="calc.html"):
        path = self.folder / name
        path.write_bytes(html.render(document, Options()).content)
        self.page.goto(path.as_uri())

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def step(self, name):
        return self.page.locator(f".step[data-step='{name}']")

    def click(self, name, action):
        self.step(name).locator(f"[data-action={action}]").dispatch_event("click")

    def correct(self, name, comment):
        self.click(name, "toggleCorrect")
        self.page.keyboard.insert_text(comment)
        self.press("Escape")

    def states(self):
        """Of the steps that are not open."""
        script = "all => all.map(step => [step.dataset.step, step.dataset.state])"
        return dict(self.page.locator(".step:not([data-state=open])").evaluate_all(script))

    def shown(self):
        return self.page.locator(".step:visible").evaluate_all("all => all.map(step => step.dataset.step)")

    def current(self):
        return self.page.locator(".step.current").get_attribute("data-step")

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def save(self):
        with self.page.expect_download() as download:
            self.press("s")
        return json.loads(download.value.path().read_text(encoding="utf-8"))

    def load(self, content):
        """Loads bytes, or data as JSON, and gives the page's message."""
        buffer = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.page.evaluate("document.querySelector('.message').hidden = true")
        self.page.set_input_files(
            "[type=file]", {"name": "m.json", "mimeType": "text/plain", "buffer": buffer}
        )
        return self.page.locator(".message:visible span").inner_text()

    def forget(self):
        """As on another checker's machine."""
        self.page.evaluate("localStorage.clear()")

    def warns_on_leaving(self):
        return self.page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")
