"""No module tests the name of a built-in function. It asks the function's entry, so a new one needs no edit there."""

import ast
import re
from pathlib import Path

import calcspec
from calcspec.formula.functions import FUNCTIONS

ENGINE = Path(calcspec.__file__).parent
MAY_NAME_THEM = {
    "formula/functions.py": "the table itself",
    "formula/arithmetic.py": "one routine computes round, floor and ceil for their entries",
    "formula/parser.py": "some functions have a syntax of their own",
    "excel/formulas/functions.py": "the table of those that Excel writes differently",
    "render/maths/symbols.py": "the names that an author may write in a symbol",
}
ORDINARY_WORDS = {
    *("sum", "min", "max", "argmin", "argmax", "integral", "if", "given", "diff", "solve", "sign"),
    *("re", "im", "count", "text", "in", "mean"),
}
"""These are also keys, commands or the operations of a range, so only a test of `.function` counts."""


def is_function_of_a_call(node):
    return isinstance(node, ast.Attribute) and node.attr == "function"


def names_tested(node):
    """The names that this node compares, matches or lists."""
    words = ORDINARY_WORDS
    if isinstance(node, ast.Compare):
        parts = [node.left, *node.comparators]
        words = set() if any(map(is_function_of_a_call, parts)) else words
    elif isinstance(node, ast.MatchClass) and "function" in node.kwd_attrs:
        parts, words = [node.kwd_patterns[node.kwd_attrs.index("function")]], set()
    elif isinstance(node, ast.MatchValue):
        parts = [node.value]
    elif isinstance(node, ast.Dict):
        parts = filter(None, node.keys)
    elif isinstance(node, ast.List | ast.Set | ast.Tuple):
        parts = [each for each in node.elts if isinstance(each, ast.Constant)]
    else:
        return set()
    found = {each.value for part in parts for each in ast.walk(part) if isinstance(each, ast.Constant)}
    return (found & FUNCTIONS.keys()) - words


def may_test_a_name(source):
    """Most modules quote no function's name, and need not be parsed."""
    quoted = set(re.findall(r"""["'](\w+)(?=["'])""", source)) & FUNCTIONS.keys()
    return quoted - ORDINARY_WORDS or (quoted and re.search(r"\.function\b|\bfunction=", source))


def test_no_module_tests_the_name_of_a_function():
    found = [
        f"{name}:{node.lineno} {sorted(tested)}"
        for path in sorted(ENGINE.rglob("*.py"))
        if (name := path.relative_to(ENGINE).as_posix()) not in MAY_NAME_THEM
        and may_test_a_name(source := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(source))
        if (tested := names_tested(node))
    ]
    assert not found, "\n".join(found)


def test_the_search_finds_each_way_of_testing_a_name():
    source = """
if node.function == "sum" or name in ("ceil", "other"): pass
table = {"interp": 1}
match node:
    case tree.Call(function="min"): pass
"""
    found = set().union(*map(names_tested, ast.walk(ast.parse(source))))
    assert found == {"sum", "ceil", "interp", "min"}
    assert all(may_test_a_name(line) for line in source.splitlines() if '"' in line)
