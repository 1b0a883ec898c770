import gc
import os
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import partial
from importlib import import_module

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis would parse each of our modules that is loaded, and draw its constants. A test's examples would then depend
# on which tests ran before it.
with suppress(ImportError):
    import_module("hypothesis.internal.conjecture.providers").is_local_module_file = lambda path: False

# The workers already fill the cores; BLAS threads on top of them only fight each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# On Linux the workers, TeX and LibreOffice then take memory in large pages and keep it, which saves up to a tenth.
os.environ.setdefault(
    "GLIBC_TUNABLES",
    "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=0x1000000:"
    "glibc.malloc.mmap_threshold=0x2000000:glibc.malloc.trim_threshold=0x10000000",
)
# Each worker, and each command that a test starts, would otherwise compile the whole engine again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Errors follow the locale, and the tests read them in English.
os.environ["LC_MESSAGES"] = "C"
os.environ.pop("LC_ALL", None)
# A fault of ours must fail a test, and not pass as a refusal of the input.
os.environ["CALCSPEC_TRACEBACK"] = "1"
# The command searches for garbage as seldom as this, too.
gc.set_threshold(200_000, 100)

# These files read the library's reports, so one worker takes them all.
SHARING_REPORTS = (
    "tests/library/test_every_method.py",
    "tests/library/test_report_style.py",
    "tests/library/test_tank_trail.py",
    "tests/excel/test_library_workbooks.py",
)
SHARING_A_BROWSER = ("tests/desk/", "tests/render/review/")
# A worker takes one whole file at a time. These take longest, and must not be left until the others have finished.
LONGEST_FIRST = (
    *SHARING_REPORTS,
    *SHARING_A_BROWSER,
    "tests/excel/",
    "tests/library/",
    "tests/evaluate/",
    "tests/review/",
    "tests/importing/",
    "tests/kernels/",
    "tests/render/",
    "tests/cli/",
)


def pytest_configure(config):
    """Each run begins with an empty cache of plans, which its workers inherit and share."""
    if not hasattr(config, "workerinput"):
        os.environ["CALCSPEC_CACHE"] = folder = tempfile.mkdtemp(prefix="calcspec-cache-")
        config.add_cleanup(partial(shutil.rmtree, folder, ignore_errors=True))


def pytest_collection():
    """Hypothesis searches all memory for garbage when it is first used, which is quick only this early."""
    given(st.none())(lambda value: None)()


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadFileScheduling

    class ByFile(LoadFileScheduling):
        def _split_scope(self, nodeid):
            shared = (files[0] for files in (SHARING_REPORTS, SHARING_A_BROWSER) if nodeid.startswith(files))
            return next(shared, None) or super()._split_scope(nodeid)

    return ByFile(config, log) if config.getvalue("dist") == "loadfile" else None


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    from calcspec.formula.depth import with_room

    items.sort(key=lambda item: [not item.nodeid.startswith(each) for each in LONGEST_FIRST])
    for item in items:
        item.runtest = partial(with_room, item.runtest)
    gc.freeze()


def pytest_sessionfinish():
    """pytest would otherwise search all that the tests have kept for garbage, five times, as it ends."""
    gc.freeze()
