"""Times calcspec beside efficalc, handcalcs and hand-written numpy, on the same work. See docs/speed.md.

    pip install -e ".[benchmark]"
    python tests/benchmarks/peers.py [command] [case] [chain] [million] [tank]

Needs a POSIX system, for the CPU time and peak memory of a process.
"""

import os
import subprocess
import sys
import tempfile
from math import isclose
from pathlib import Path
from statistics import fmean
from time import process_time
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
WORK = Path(__file__).parent / "peers_work"
SPRINGS = WORK / "springs.yaml"
PUBLISHED_SPRING = 41752
CHAIN_STEPS = 3000
TURNS = 15
CASES_IN_A_TURN = 10
CALCSPEC = ("-m", "calcspec", "run")


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def process(*arguments, cache, worst=0):
    """What one whole Python process uses, with its output thrown away. `worst` is the exit status allowed."""
    environment = {**os.environ, "CALCSPEC_CACHE": str(cache)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    nowhere = subprocess.DEVNULL
    child = subprocess.Popen(
        [sys.executable, *map(str, arguments)], env=environment, stdout=nowhere, stderr=nowhere
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if not 0 <= child.returncode <= worst:
        sys.exit(f"failed: {arguments}")
    return Usage(
        usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    )


def timed(work, times=1):
    def measure():
        start = process_time()
        for _ in range(times):
            work()
        return (process_time() - start) / times

    return measure


def median_turn(theirs, ours, count=TURNS):
    """Both times of the turn with the median ratio: a machine's speed drifts, but little within a turn."""
    turns = [(theirs(), ours()) for _ in range(1 + count)][1:]  # the first warms up
    return sorted(turns, key=lambda times: times[1] / times[0])[count // 2]


def row(work, peer, theirs, ours, target=None, unit="ms"):
    scale, ratio = 1000 if unit == "ms" else 1, ours / theirs
    verdict = "" if target is None else f"{target:.3g}, {'met' if ratio <= target else 'MISSED'}"
    figures = " | ".join(f"{each * scale:,.1f} {unit}" for each in (theirs, ours))
    print(f"| {work} | {peer} | {figures} | {ratio:#.3g} | {verdict} |", flush=True)


def command(scratch):
    commands = [(*CALCSPEC, SPRINGS), (WORK / "with_handcalcs.py",), (WORK / "with_efficalc.py",)]
    ours, handcalcs, efficalc = (lambda each=each: process(*each, cache=scratch).seconds for each in commands)
    row("the whole command", "handcalcs", *median_turn(handcalcs, ours), 1)
    row("the whole command", "efficalc", *median_turn(efficalc, ours), 1.3)


def case(scratch):
    from peers_work import with_efficalc, with_handcalcs
    from peers_work.with_numpy import DEFAULTS

    import calcspec

    method, walls = calcspec.load(SPRINGS), (0.3 + k / 10000 for k in range(2000))
    for spring in (method.run()["Ku"].value, with_efficalc.springs().result(), with_handcalcs.report()[1]):
        assert isclose(spring, PUBLISHED_SPRING, abs_tol=0.5)

    def all_changed():
        share = next(walls) / 0.3
        return method.run({name: share * value for name, value in DEFAULTS.items()}).render("md")

    works = (
        lambda: method.run({"tw": next(walls)}).render("md"),
        all_changed,
        lambda: method.run({"tw": next(walls)}).render("html"),
        lambda: with_efficalc.report(t_w=next(walls)),
        lambda: with_handcalcs.report(next(walls)),
    )
    markdown, changed, html, efficalc, handcalcs = (timed(work, CASES_IN_A_TURN) for work in works)
    row("one more case, to Markdown", "efficalc", *median_turn(efficalc, markdown), 0.1)
    row("the same, with every input changed", "efficalc", *median_turn(efficalc, changed))
    row("one more case, to HTML", "efficalc", *median_turn(efficalc, html))
    row("one more case, to Markdown", "handcalcs", *median_turn(handcalcs, markdown))


def chain(scratch):
    def ours(steps):
        path = scratch / f"chain{steps}.yaml"
        inputs = "inputs:\n  a: {unit: m, default: 0.5}\n  x0: {unit: m, default: 1}\n"
        equations = "".join(f"  x{i}: 1.0001*x{i - 1} + a\n" for i in range(1, steps + 1))
        path.write_text(f"format: 1\nmethod: chain\n{inputs}equations:\n{equations}", encoding="utf-8")
        return process(*CALCSPEC, path, cache=tempfile.mkdtemp(dir=scratch))

    def efficalc():
        return process(WORK / "with_efficalc.py", CHAIN_STEPS, cache=scratch).seconds

    def mean_of_ours():
        """One run of ours is so short that the machine's speed may differ from that during the peer's."""
        return fmean(ours(CHAIN_STEPS).seconds for _ in range(3))

    row(
        f"a new spec of {CHAIN_STEPS:,} equations",
        "efficalc",
        *median_turn(efficalc, mean_of_ours, 5),
        0.15,
        "s",
    )
    small, large = ours(CHAIN_STEPS), ours(10 * CHAIN_STEPS)
    row("ten times the equations: time", f"our {CHAIN_STEPS:,}", small.seconds, large.seconds, 12, "s")
    row("ten times the equations: memory", f"our {CHAIN_STEPS:,}", small.megabytes, large.megabytes, 12, "MB")


def million(scratch):
    import numpy as np
    from peers_work.with_numpy import DEFAULTS, spring

    import calcspec

    method, random = calcspec.load(SPRINGS), np.random.default_rng(0)
    for names in (list(DEFAULTS), ["E", "tw", "ts"], ["tw"]):
        varied = {name: DEFAULTS[name] * random.uniform(0.8, 1.2, 1_000_000) for name in names}

        def by_hand(varied=varied):
            return spring(**DEFAULTS | varied)

        def swept(varied=varied):
            return method.sweep(varied, results=["Ku"])["Ku"]

        np.testing.assert_allclose(swept(), by_hand(), rtol=1e-13)
        row(
            f"a million cases, {len(names)} of 14 inputs varied",
            "numpy",
            *median_turn(timed(by_hand), timed(swept)),
            1.5,
        )


def tank(scratch):
    speeds = (150 + k / 10 for k in range(2000))

    def pdf():
        case = ("rainwater-tank", "--example", "reinforced", "--set", f"Vs={next(speeds)}")
        return process(*CALCSPEC, *case, "-o", scratch / "tank.pdf", cache=scratch, worst=1).seconds

    def handcalcs():
        return process(WORK / "with_handcalcs.py", cache=scratch).seconds

    row("the reinforced tank's command, to PDF", "handcalcs", *median_turn(handcalcs, pdf), 5)

    import calcspec

    method = calcspec.load("rainwater-tank")

    covers = (1 + k / 1000 for k in range(2000))

    def one_more(work, name, values):
        def evaluated():
            return method.run({name: next(values)}, example="reinforced")

        html = timed(lambda: evaluated().render("html"))
        row(work, "its evaluation", *median_turn(timed(evaluated), html), 2.5)

    one_more("one more tank, to HTML", "Vs", speeds)
    one_more("the same, with the soil cover changed", "cover", covers)


if __name__ == "__main__":
    # The processes come first: a child's peak memory is never less than its parent's was.
    benchmarks = {each.__name__: each for each in (command, chain, tank, case, million)}
    if not set(sys.argv[1:]) <= benchmarks.keys():
        sys.exit(__doc__)
    print("| work | peer | peer's | ours | ratio | at most |\n|---|---|---:|---:|---:|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CALCSPEC_CACHE"] = folder
        for name, benchmark in benchmarks.items():
            if name in (sys.argv[1:] or benchmarks):
                benchmark(Path(folder))
