"""Runs the tests of this folder, several modules side by side, and says which tests it left out."""
import io
import os
import sys
import time
import unittest
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
# Their programs run against the clock, and mostly wait. The others get the processor time that is left.
TIMED = ("test_ofono", "test_pcsc", "test_vpcd_run", "test_campaign", "test_non_removable", "test_ota",
         "test_network_judge")


@dataclass
class Outcome:
    module: str
    passed: bool
    count: int
    seconds: float
    log: str
    left_out: list[tuple[str, str]]


def run_module(module: str) -> Outcome:
    log, began = io.StringIO(), time.monotonic()
    tests = unittest.TestLoader().discover(str(FOLDER), pattern=f"{module}.py")
    result = unittest.TextTestRunner(log, verbosity=2).run(tests)
    left_out = [(test.id(), reason) for test, reason in result.skipped]
    return Outcome(module, result.wasSuccessful() and bool(result.testsRun or left_out), result.testsRun,
                   time.monotonic() - began, log.getvalue(), left_out)


def report_left_out(outcomes: list[Outcome]) -> None:
    by_reason = defaultdict(list)
    for outcome in outcomes:
        for test, reason in outcome.left_out:
            by_reason[reason].append(test)
    for reason, tests in by_reason.items():
        print(f"Left out, because {reason}:", *sorted(tests), sep="\n  ")


def main(modules: list[str]) -> int:
    outcomes = []
    with ProcessPoolExecutor(2) as timed, ProcessPoolExecutor(initializer=os.nice, initargs=(19,)) as others:
        started = [timed.submit(run_module, module) for module in TIMED if module in modules]
        started += [others.submit(run_module, module) for module in modules if module not in TIMED]
        for done in as_completed(started):
            outcome = done.result()
            outcomes.append(outcome)
            failure = "" if outcome.passed else f", FAILED\n{outcome.log}"
            print(f"{outcome.module}: {outcome.count} tests in {outcome.seconds:.0f} s{failure}", flush=True)
    report_left_out(outcomes)
    failed = [outcome.module for outcome in outcomes if not outcome.passed]
    print(f"peers: {len(outcomes) - len(failed)} passed, {len(failed)} failed", *failed)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or sorted(path.stem for path in FOLDER.glob("test_*.py"))))
