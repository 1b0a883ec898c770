"""Parses a Markdown report's mathematics with KaTeX, as VS Code does."""

import json
import os
import re
import subprocess
from pathlib import Path

from support.programs import find_program, require

_SCRIPT = """
const katex = require(process.argv[1]);
// Japanese letters in a formula are outside strict LaTeX, but KaTeX draws them.
const strict = (code) => (code.startsWith("unicode") || code === "unknownSymbol" ? "ignore" : "error");
const faults = [];
for (const [formula, displayMode] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  try { katex.__parse(formula, { displayMode, strict }); }
  catch (error) { faults.push(error.message); }
}
console.log(JSON.stringify(faults));
"""
_FORMULA = re.compile(r"\\.|\$\$(.+?)\$\$|\$((?:\\.|[^$\\\n])+)\$", re.DOTALL)


def formulas_in(markdown):
    return [(block or inline, bool(block)) for block, inline in _FORMULA.findall(markdown) if block or inline]


def katex_faults(formulas):
    """KATEX_JS may name the library's file. By default it is where Debian's libjs-katex puts it."""
    library = Path(os.environ.get("KATEX_JS", "/usr/share/javascript/katex/katex.js"))
    require(library.is_file(), "KaTeX")
    command = [find_program("node", "nodejs"), "-e", _SCRIPT, str(library)]
    given = json.dumps(list(dict.fromkeys(formulas))).encode()
    return json.loads(subprocess.run(command, input=given, capture_output=True, check=True).stdout)


def cost_of(markdown):
    """What GitHub counts for a page: 1 for each formula, and 1 for each opening brace."""
    in_dollars = re.sub(r"^```(math)?$", "$$", markdown, flags=re.MULTILINE)
    return sum(1 + tex.count("{") for tex, _ in formulas_in(in_dollars))
