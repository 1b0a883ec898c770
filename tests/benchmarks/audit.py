"""Plants slips in every library method, and counts how many `audit` locates and what it costs. See docs/checking.md.

python tests/benchmarks/audit.py SEED [METHOD...]
"""

import gc
import os
import random
import sys
import tempfile
from collections import Counter
from math import isclose
from pathlib import Path
from statistics import median
from time import process_time
from timeit import repeat

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

from calcspec.plan.model import closure
from calcspec.spec.library import library
from calcspec.target import open_target
from support.planting import Trial, changing_scope, numbers, rows_of, steps_of

DRAWS = 48
FEWER_DRAWS = {
    "slab-fixity": 16,
    "core-torsion": 6,
    "reservoir-frame": 6,
    "rainwater-tank": 4,
    "vertical-spring-fem": 2,
    "reservoir-shell": 1,
    "vertical-spring": 1,
}


def seconds_to_evaluate(trial):
    first = repeat(lambda: trial.worked(trial.plan), timer=process_time, number=1, repeat=1)
    more = repeat(
        lambda: trial.worked(trial.plan), timer=process_time, number=1, repeat=9 * (first[0] < 0.03)
    )
    return median(first + more)


def is_within_the_digits(trial, step, audited):
    """Whether half a unit of the last digit of every earlier step could together move the step as far."""
    right, reach = numbers(trial.trace.entries[step].value), 0.0

    def nudged(x):
        is_exact = isclose(x, float(f"{x:.{audited.digits - 1}e}"))
        return x if is_exact else x + 0.5 * 10.0 ** (int(f"{x:e}".partition("e")[2]) - audited.digits + 1)

    before = closure([step], {path: each.operands for path, each in trial.trace.entries.items()})
    for each in (each for each in steps_of(trial.trace) if each.path in before):
        moved = trial.worked(trial.plan, changing_scope({each.path}, nudged)).entries[step].value
        reach += abs(numbers(moved) - right)
    theirs = [each.figure.value for each in audited.findings if each.figure.address.path == step]
    return (abs(theirs - right) <= reach).all()


def outcome(trial, step, audited):
    if audited.blamed == [step]:
        return "located"
    if audited.blamed or not is_within_the_digits(trial, step, audited):
        return "MISSED"
    is_said = any(each.has_too_few_digits for each in audited.findings if each.figure.address.path == step)
    return "within the digits, and said so" if is_said else "within the digits"


def planted_in(method, seed, folder):
    gc.collect()
    counts, costs, trials = Counter(), [], {}
    examples = list(open_target(method).plan.spec.examples)
    for draw in range(FEWER_DRAWS.get(method, DRAWS)):
        example, chance = examples[draw % len(examples)], random.Random(f"{seed} {method} {draw}")
        if example not in trials:
            trial = Trial(method, example, folder)
            trials[example] = trial, seconds_to_evaluate(trial)
        trial, evaluation = trials[example]
        results = []
        if found := trial.steps and trial.slipped(chance):
            results.append((outcome(trial, *found), *found))
        if trial.steps and chance.random() < 0.5:
            audited = trial.honest(chance)
            results.append(("honest, and BLAMED" if audited.blamed else "honest", "", audited))
        for result, step, audited in results:
            counts[result] += 1
            counts["with the search for a likely slip cut short"] += any(
                each.is_cut_short for each in audited.findings
            )
            costs.append(audited.seconds / evaluation)
            if result not in ("located", "honest"):
                print(f"  {method}, {example}, draw {draw}: {step} {result} {audited.blamed}", flush=True)
    if costs:
        slowest = f"{max(costs):.0f} at most, which is {1000 * max(costs) * evaluation:.0f} ms"
        print(
            f"{method}: an audit takes {median(costs):.0f} evaluations as a rule, and {slowest}", flush=True
        )
    return counts


def with_an_unlisted_slip(method, example, name, folder):
    trial = Trial(method, example, folder)
    worked = trial.worked(trial.with_slip(trial.trace.entries[name], 2.0))
    rows = list(rows_of([each for each in steps_of(worked.top) if each.path != name], 4))
    cost = trial.audited(rows[:: max(len(rows) // 100, 1)]).seconds / seconds_to_evaluate(trial)
    print(f"{method}, {example}, with {name} doubled and not listed: {cost:.0f} evaluations", flush=True)


if __name__ == "__main__":
    # A pause of the garbage collector would take longer than the whole audit of a small method.
    gc.set_threshold(0)
    with tempfile.TemporaryDirectory() as scratch:
        methods = sys.argv[2:] or library()
        print(dict(sum((planted_in(each, sys.argv[1], Path(scratch)) for each in methods), Counter())))
        if not sys.argv[2:]:
            with_an_unlisted_slip("core-torsion", "paper", "Q", Path(scratch))
            with_an_unlisted_slip("rainwater-tank", "reinforced", "q_D", Path(scratch))
