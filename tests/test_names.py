"""A reader who searches the engine for a class finds exactly one."""

import re
from collections import defaultdict
from pathlib import Path

import calcspec

ENGINE = Path(calcspec.__file__).parent
CLASS = re.compile(r"^ *class _*(\w+)[(:]", re.MULTILINE)


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path in ENGINE.rglob("*.py"):
        for name in CLASS.findall(path.read_text(encoding="utf-8")):
            homes[name].append(path.relative_to(ENGINE).as_posix())
    assert "Calculation" in homes
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
