"""Times the library beside Sage and SymPy, and prints the table of doc/benchmarks.rst.

Run it with ``make bench``. Words on the command line pick the jobs whose names have them.
"""

import platform
import subprocess
import sys
from importlib.metadata import version
from typing import NamedTuple

ROUNDS = 10  # a shared machine has slow spells, and each task should meet a quiet one

# Each measurement is a fresh process. It repeats a short statement for half a second.
PROGRAM = """
import resource, time
{setup}
best, spent = float("inf"), 0
while spent < {budget}:
    start = time.perf_counter()
    {statement}
    took = time.perf_counter() - start
    best, spent = min(best, took), spent + took
print(best, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


class Task(NamedTuple):
    setup: str
    statement: str
    once: bool = False  # a repeat would find its work done

    def measure(self) -> tuple[float, float]:
        """Return the least seconds, and the peak megabytes."""
        program = PROGRAM.format(budget=1e-9 if self.once else 0.5, **self._asdict())
        seconds, peak = subprocess.check_output([sys.executable, "-P", "-c", program]).split()
        return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def ours(statement: str, setup: str = "", once: bool = False) -> Task:
    return Task(f"from combinat_pmaj import *\nimport gmpy2, sympy\n{setup}", statement, once)


def sage(statement: str, setup: str = "") -> Task:
    imports = "import sage.all__sagemath_combinat\nfrom sage.combinat.q_analogues import *\n"
    return Task(f"{imports}from sage.combinat.set_partition import *\n{setup}", statement)


def large(n: int, method: str) -> Task:
    return ours(f"P.{method}()", f"P = PerfectMatchings({n}).random_element(1)")


def gf(parent: str, arguments: str = "") -> Task:
    return ours(f"{parent}.generating_function({arguments})")


def sample(parent: str, setup: str = "") -> Task:
    return ours(f"{parent}.random_element()", setup)


def counted(parent: str) -> Task:
    return ours(f"C = {parent}; C.cardinality(); C.random_element()")


CATALOGUE = [
    "arcs", "transients", "arc_length", "short_arcs", "alignments", "enhanced_crossings",
    "enhanced_nestings", "atoms", "max_block_size",
]  # fmt: skip
LOOP = "for P in SetPartitions(10): pass"
LISTED = "L = list(SetPartitions(10))"
CROSSINGS = "for P in L: P.number_of_crossings()"
RANKS = "C = SetPartitions(10); R = range(0, 115975, 600)"
WORDS = "from sympy.combinatorics.partitions import *; R = range(0, 115975, 600)"
SAMPLES = "for _ in range(100): C.random_element()", "C = SetPartitions(100)"
JOINT = "'crossings', 'pmaj'"
LAMBDA = "SetPartitions(13).distribution(lambda P: P.pmaj(), n_jobs={})"
BIG_CLASS = "C = PerfectMatchings(10**5).random_element(1).minmax_class()"
GAIN = "Statistic.of_vertices(lambda v: v.gain)"
POSITIVE_GAINS = "Statistic.of_vertices(lambda v: v.gain > 0)"
SHORT = "Statistic.of_arcs(lambda i, j: j == i + 1)"
ODD = "Statistic.of_arcs(lambda i, j: (j - i) % 2)"
PAIRS = "Statistic.of_block_sizes(lambda s: s == 2)"
EXCEDANCES = (
    "Statistic.of_vertices(lambda v: v.closes and sum(a > i for i, a in enumerate(v.word, 1)))"
)
U = "U", sage("for P in SetPartitions(10): P.number_of_crossings()")
SAGE_CROSSINGS = "Sage's crossings", sage(CROSSINGS, LISTED)

# The name, our task, the peer's name and task, and the greatest ratio of times that we aim at.
JOBS = [
    ("iterate over n = 10", ours(LOOP), ("Sage", sage(LOOP)), 1 / 25),
    ("crossings of each, n = 10", ours(CROSSINGS, LISTED), SAGE_CROSSINGS, 1 / 50),
    ("pmaj of each, n = 10", ours("for P in L: P.pmaj()", LISTED), SAGE_CROSSINGS, 1 / 50),
    *((f"{name} at 10^6 points", large(10**6, method), ("10^5 points", large(10**5, method)), 15)
      for name, method in [("crossings", "number_of_crossings"), ("pmaj", "pmaj")]),
    ("foata, 5,000 arcs", large(10**4, "foata"), U, None),
    ("foata_inverse, 5,000 arcs", large(10**4, "foata_inverse"), U, None),
    ("194 ranks, n = 10", ours("for P in L: C.rank(P)", RANKS + "; L = [C[r] for r in R]"),
     ("SymPy", Task(WORDS + "; L = [RGS_unrank(r, 10) for r in R]", "for w in L: RGS_rank(w)")),
     1 / 20),
    ("194 unranks, n = 10", ours("for r in R: C.unrank(r)", RANKS),
     ("SymPy", Task(WORDS, "for r in R: RGS_unrank(r, 10)")), 1 / 20),
    ("100 samples, n = 100", ours(*SAMPLES), ("Sage", sage(*SAMPLES)), 1 / 10),
    ("first sample, n = 2000", sample("SetPartitions(2000)"), U, None),
    ("first sample, n = 2000, k = 500", sample("SetPartitions(2000, 500)"), U, None),
    ("first sample, matchings of 10^5", sample("PerfectMatchings(10**5)"), U, None),
    ("first sample, class of 10^5", ours("C.random_element()", BIG_CLASS, once=True), U, None),
    ("import", Task("", "import combinat_pmaj", True), ("SymPy", Task("", "import sympy", True)),
     1 / 5),
    ("crossings over n = 10", gf("SetPartitions(10)", "'crossings'"), U, 1 / 1000),
    ("the same, enumerated", gf("SetPartitions(10)", "'crossings', algorithm='enumerate'"), U,
     1 / 40),
    ("a lambda over n = 10", ours("SetPartitions(10).distribution(lambda P: P.pmaj())"), U, 1 / 20),
    ("pmaj over n = 100", gf("SetPartitions(100)"), U, 1 / 5),
    ("pmaj over n = 200", gf("SetPartitions(200)"), U, 4),
    ("(crossings, pmaj) over n = 24", gf("SetPartitions(24)", JOINT), U, 1),
    ("(crossings, pmaj) over n = 32", gf("SetPartitions(32)", JOINT), U, 25),
    ("first sample, n = 100, pmaj = 500", sample("SetPartitions(100).subset(pmaj=500)"), U, 2),
    ("count 3-noncrossing, n = 100",
     ours("SetPartitions(100).subset(max_crossing=range(3)).cardinality()"), U, None),
    ("a rule for pmaj over n = 200", gf("SetPartitions(200)", GAIN),
     ("the name", gf("SetPartitions(200)")), 1.5),
    ("positive gains over n = 100", gf("SetPartitions(100)", POSITIVE_GAINS), U, 1),
    ("short arcs over n = 200", gf("SetPartitions(200)", SHORT), U, 1),
    ("odd arcs over n = 60", gf("SetPartitions(60)", ODD), U, 1),
    ("first sample, n = 60, 10 odd arcs", sample(f"SetPartitions(60).subset({{{ODD}: 10}})"), U, 1),
    ("blocks of two over n = 100", gf("SetPartitions(100)", PAIRS), U, 1),
    ("pmaj - crossings over n = 28",
     ours("SetPartitions(28).distribution(Statistic('pmaj') - 'crossings')"), U, 3),
    ("excedances of sigma over n = 16", gf("SetPartitions(16)", EXCEDANCES), U, 2),
    ("(pmaj, max_crossing) over n = 16", gf("SetPartitions(16)", "'pmaj', 'max_crossing'"), U, 4),
    ("pmaj over 3-noncrossing matchings of 20",
     gf("PerfectMatchings(20).subset(max_crossing=range(3))"), U, 3),
    *((f"{name} over n = 40", gf("SetPartitions(40)", repr(name)), U, 2) for name in CATALOGUE),
    ("components over n = 24", gf("SetPartitions(24)", "'components'"), U, 1),
    ("count and sample, 1000 blocks of 3", counted("SetPartitions(3000, [3] * 1000)"), U, 1 / 10),
    ("count and sample, n = 1000, sizes 2..5",
     counted("SetPartitions(1000, block_sizes=range(2, 6))"), U, 1),
    ("crossings over n = 30, sizes 1..3",
     gf("SetPartitions(30, block_sizes=range(1, 4))", "'crossings'"), U, 2),
    ("pmaj over n = 20, sizes 1..3", gf("SetPartitions(20, block_sizes=range(1, 4))"), U, 3),
    ("variance of pmaj, n = 200", ours("SetPartitions(200).variance('pmaj')"), U, 1 / 10),
    ("variance of pmaj, n = 1000", ours("SetPartitions(1000).variance('pmaj')"), U, 3),
    ("covariance, n = 1000", ours(f"SetPartitions(1000).covariance({JOINT})"), U, 6),
    ("covariance, class of 10^5", ours(f"C.covariance({JOINT})", BIG_CLASS, once=True), U, 1),
    ("fourth moment, n = 300", ours("SetPartitions(300).moment(order=4, central=True)"), U, 1),
    ("pmaj over each n <= 120", ours("SetPartitions(120).distribution_by_size('pmaj')"),
     ("the last row", ours("SetPartitions(120).distribution('pmaj')")), 4),
    ("count 4-noncrossing, each n <= 100",
     ours("SetPartitions(100).subset(max_crossing=range(4)).cardinality_by_size()"), U, 3),
    ("pmaj over permutations of 200", gf("PartitionsMinMax(400, range(1, 201), range(201, 401))"),
     ("q_factorial", sage("q_factorial(200)")), 1),
    ("a lambda over n = 13, two jobs", ours(LAMBDA.format(2)),
     ("one job", ours(LAMBDA.format(1))), 0.65),
]  # fmt: skip


def ratio(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".") if value > 0.3 else f"1/{1 / value:.0f}"


def main() -> None:
    jobs = [job for job in JOBS if any(word in job[0] for word in sys.argv[1:] or [""])]
    results: dict[Task, list[tuple[float, float]]] = {}
    for _ in range(ROUNDS):  # each task meets its peer in every round, so they share the noise
        for task in dict.fromkeys(task for job in jobs for task in (job[1], job[2][1])):
            results.setdefault(task, []).append(task.measure())
    rows = [["job", "seconds", "MB", "peer", "its seconds", "ratio", "aim"]]
    for name, task, (peer_name, peer), aim in jobs:
        (seconds, _), (theirs, _) = min(results[task]), min(results[peer])
        peak = max(megabytes for _, megabytes in results[task])
        verdict = "" if aim is None else ratio(aim) + " (missed)" * (seconds > aim * theirs)
        figures = f"{seconds:.3g}", f"{peak:.0f}", peer_name, f"{theirs:.3g}"
        rows.append([name, *figures, ratio(seconds / theirs), verdict])
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = ["=" * width for width in widths]
    subprocess.run([sys.executable, "-P", "-m", "combinat_pmaj", "--version"], check=True)
    packages = (f"{name} {version(name)}" for name in ("passagemath-combinat", "sympy", "gmpy2"))
    print(f"Python {platform.python_version()}", *packages, sep=", ", end="\n\n")
    for row in [rule, rows[0], rule, *rows[1:], rule]:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


if __name__ == "__main__":
    main()
