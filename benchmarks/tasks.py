"""A statement to be timed in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

# It repeats a short statement for 0.6 seconds, since a first run also imports.
PROGRAM = """
import resource, time
{setup}
def timed():
    {statement}
best, spent, runs = float("inf"), 0, 0
{planned}
while spent < {budget}:
    start = time.perf_counter()
    timed()
    took = time.perf_counter() - start
    best, spent, runs = min(best, took), spent + took, runs + 1
print(best, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, work() / runs)
"""
PLANNED = "import planned; work = lambda: planned.work"


class Task(NamedTuple):
    setup: str
    statement: str
    once: bool = False  # a repeat would find its work done

    def measure(self, *folders: Path, with_plans: bool = False) -> tuple[float, float, float]:
        """Return the least seconds, the peak megabytes and, if asked, the planned seconds.

        The folders lead the import path.
        """
        planned = PLANNED if with_plans and "combinat_pmaj" in self.setup else "work = int"
        budget = 1e-9 if self.once else 0.6
        program = PROGRAM.format(budget=budget, planned=planned, **self._asdict())
        path = os.pathsep.join(map(str, [*folders, Path(__file__).parent]))
        environment = os.environ | {"PYTHONPATH": path}
        output = subprocess.check_output([sys.executable, "-P", "-c", program], env=environment)
        seconds, peak, work = map(float, output.split())
        return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), work / 1e9


def ours(statement: str, setup: str = "", once: bool = False) -> Task:
    return Task(f"from combinat_pmaj import *\nimport gmpy2, sympy\n{setup}", statement, once)


def sage(statement: str, setup: str = "") -> Task:
    imports = "import sage.all__sagemath_combinat\nfrom sage.combinat.q_analogues import *\n"
    imports += "from collections import Counter\nfrom sage.combinat.set_partition import *\n"
    return Task(imports + setup, statement)


def expert(statement: str, setup: str = "") -> Task:
    return Task(f"from experts import *\n{setup}", statement)
