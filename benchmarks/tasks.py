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
best, spent = float("inf"), 0
while spent < {budget}:
    start = time.perf_counter()
    timed()
    took = time.perf_counter() - start
    best, spent = min(best, took), spent + took
print(best, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


class Task(NamedTuple):
    setup: str
    statement: str
    once: bool = False  # a repeat would find its work done

    def measure(self, *folders: Path) -> tuple[float, float]:
        """Return the least seconds, and the peak megabytes. The folders lead the import path."""
        program = PROGRAM.format(budget=1e-9 if self.once else 0.6, **self._asdict())
        path = os.pathsep.join(map(str, [*folders, Path(__file__).parent]))
        environment = os.environ | {"PYTHONPATH": path}
        output = subprocess.check_output([sys.executable, "-P", "-c", program], env=environment)
        seconds, peak = output.split()
        return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def ours(statement: str, setup: str = "", once: bool = False) -> Task:
    return Task(f"from combinat_pmaj import *\nimport gmpy2, sympy\n{setup}", statement, once)


def sage(statement: str, setup: str = "") -> Task:
    imports = "import sage.all__sagemath_combinat\nfrom sage.combinat.q_analogues import *\n"
    imports += "from collections import Counter\nfrom sage.combinat.set_partition import *\n"
    return Task(imports + setup, statement)


def expert(statement: str, setup: str = "") -> Task:
    return Task(f"from experts import *\n{setup}", statement)
