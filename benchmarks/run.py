"""Times the library beside its peers, and prints the tables of doc/benchmarks.rst.

Run it with ``make bench``. Words on the command line pick the jobs whose names have them.
"""

import platform
import subprocess
import sys
from importlib.metadata import version

from jobs import SECTIONS, U
from tasks import Task

ROUNDS = 2  # a shared machine has slow spells, and each task should meet a quiet one
HEADER = ["job", "seconds", "planned", "MB", "peer", "its seconds", "ratio"]
LONG = 8  # seconds; a task that takes longer is timed once


def ratio(value: float) -> str:
    if value > 0.3:
        return f"{value:.2f}".rstrip("0").rstrip(".")
    return f"1/{1 / value:.1f}" if value > 0.1 else f"1/{1 / value:.0f}"


def print_table(title: str, rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = ["=" * width for width in widths]
    print(f"\n{title}\n{'-' * len(title)}\n")
    for row in [rule, rows[0], rule, *rows[1:], rule]:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def main() -> None:
    words = sys.argv[1:] or [""]
    sections = {
        title: [job for job in jobs if any(word in job[0] for word in words)]
        for title, jobs in SECTIONS.items()
    }
    results: dict[Task, list[tuple[float, float, float]]] = {}
    for _ in range(ROUNDS):  # each task meets its peer in every round, so they share the noise
        done = {U[1]}
        for jobs in filter(None, sections.values()):
            results.setdefault(U[1], []).append(U[1].measure())
            for task in (task for _, own, (_, peer) in jobs for task in (own, peer)):
                if task not in done and min(results.get(task, [(0, 0)]))[0] < LONG:
                    results.setdefault(task, []).append(task.measure(with_plans=True))
                done.add(task)
    subprocess.run([sys.executable, "-P", "-m", "combinat_pmaj", "--version"], check=True)
    names = "passagemath-combinat", "sympy", "gmpy2", "python-flint"
    packages = (f"{name} {version(name)}" for name in names)
    print(f"Python {platform.python_version()}", *packages, sep=", ")
    for title, jobs in sections.items():
        rows = []
        for name, task, (peer_name, peer) in jobs:
            (seconds, _, planned), (theirs, *_) = min(results[task]), min(results[peer])
            peak = max(megabytes for _, megabytes, _ in results[task])
            figures = f"{seconds:.3g}", f"{planned:.2g}" if planned else "none", f"{peak:.0f}"
            rows.append([name, *figures, peer_name, f"{theirs:.3g}", ratio(seconds / theirs)])
        if rows:
            print_table(title, [HEADER, *rows])


if __name__ == "__main__":
    main()
