"""The jobs of the benchmark, by section. Each has a name, our task, and a peer's name and task."""

from tasks import Task, expert, ours, sage


def each(call: str) -> str:
    return f"for P in SetPartitions(10): {call}"


def large(n: int, method: str) -> Task:
    return ours(f"P.{method}()", f"P = PerfectMatchings({n}).random_element(1)")


def crossing_arcs(method: str) -> Task:
    return ours(f"P.{method}()", "P = permutation_to_matching(range(10**4, 0, -1))")


def gf(parent: str, arguments: str = "") -> Task:
    return ours(f"{parent}.generating_function({arguments})")


def counts(parent: str, arguments: str = "") -> Task:
    return ours(f"{parent}.distribution({arguments})")


def sample(parent: str) -> Task:
    return ours(f"{parent}.random_element()")


def counted(parent: str) -> Task:
    return ours(f"C = {parent}; C.cardinality(); C.random_element()")


def avoiders(parent: str, pattern: str) -> Task:
    return ours(f"{parent}.avoiding({pattern}).cardinality()")


def level(parent: str, levels: str) -> Task:
    return ours(f"{parent}.subset({levels}).cardinality()")


def total(parent: str, weight: str) -> Task:
    return ours(f"{parent}.sum({weight})", "import math; t = sympy.Symbol('t')")


def noncrossing(n: int) -> str:
    return f"SetPartitions({n}).subset(crossings=0)"


def connected(parent: str) -> str:
    return f"{parent}.subset(components=1)"


def dihedral(parent: str) -> str:
    return f"{parent}.up_to_symmetry('dihedral')"


def recursion(statement: str) -> tuple[str, Task]:
    return "a recursion", expert(statement, "import sympy")


def symmetry(n: int) -> Task:
    pair = "crossings", "nestings"
    return ours(f"find_counterexample({pair}, {pair[::-1]}, minmax_classes({n}))")


def guessed(call: str, terms: str = "") -> Task:
    return ours(f"guess.{call}", f"from combinat_pmaj import guess; {terms}")


def own_function(function: str) -> tuple[Task, tuple[str, Task]]:
    peer = sage(f"Counter(map({function}, SetPartitions(10)))")
    return counts("SetPartitions(10)", function), ("Sage", peer)


U = "U", sage(each("P.number_of_crossings()"))
LISTED = "L = list(SetPartitions(10))"
CROSSINGS = "for P in L: P.number_of_crossings()"
SAGE_CROSSINGS = "Sage's crossings", sage(CROSSINGS, LISTED)
RANKS = "C = SetPartitions(10); R = range(0, 115975, 600)"
WORDS = "from sympy.combinatorics.partitions import *; R = range(0, 115975, 600)"
SAMPLES = "for _ in range(100): C.random_element()", "C = SetPartitions(100)"
JOINT = "'crossings', 'pmaj'"
LAMBDA = "SetPartitions(13).distribution(lambda P: P.pmaj(), n_jobs={})"
BIG_CLASS = "C = PerfectMatchings(10**5).random_element(1).minmax_class()"
ODD = "Statistic.of_arcs(lambda i, j: (j - i) % 2)"
LENGTH = "Statistic.of_arcs(lambda i, j: j - i)"
SHAPE = "for P in SetPartitions(12, [3, 3, 3, 3]): pass"
WILF = (
    "for P in SetPartitions(5): SetPartitions(12)"
    ".avoiding(Pattern.in_word(P.to_restricted_growth_word())).cardinality_by_size()"
)
COUNTER = "a Counter", ours(
    "Counter((*P.minima(), *P.maxima(), P.number_of_crossings(), P.number_of_nestings())"
    " for n in range(11) for P in SetPartitions(n))", "from collections import Counter",
)  # fmt: skip
EXCEDANCES = "lambda v: v.closes and sum(a > i for i, a in enumerate(v.word, 1))"
TYPE_B = (
    "Weight.scan(lambda first, v: (first and (v.opens or v.older > 0),"
    " 2 if v.closes and not (first and v.older == 0) else 1), True)"
)
MASTER = "Weight.of_vertices(lambda v: sympy.Symbol(f'a{v.slot}_{v.height}') if v.opens else 1)"
CYCLES = "Weight.of_block_sizes(lambda size: t * math.factorial(size - 1))"
TABLE = "crossings", "nestings", "arcs", "singletons"
SHORT = (
    "Weight.power(sympy.Symbol('q'), 'crossings')"
    " * Weight.of_arcs(lambda i, j: t if j == i + 1 else 1)"
)
WHOLE_MEAN, SELDOM_0 = "lambda B: sum(B) % len(B) == 0", "lambda B: sum(B) % 11"
EVENS = "Weight.scan_within_blocks(lambda m, i: (m or i % 2 == 0, not m or i % 2), False)"
ODD_SUM = "Statistic.scan_within_blocks(lambda m, i: ((m + i) % 2, 0), 0, bool)"
ON_SIZES, ON_ARCS = "lambda s: s * s % 17 + s", "lambda i, j: (i * i + 3 * i * j) % 17 + 1"
NEAR = "Statistic.of_arcs(lambda i, j: j - i in (1, 39))"
NO_NEIGHBOURS = f"PerfectMatchings(40).subset({{{NEAR}: 0}})"
WIDEST = "Statistic.of_blocks(lambda B: B[-1] - B[0] + 1, combine=max)"
LONGEST_4 = "SetPartitions(79).subset({Statistic.of_arcs(lambda i, j: j - i, combine=max): 4})"
BELL = "a = SetPartitions(69).cardinality_by_size()"
SYMBOLS = "lambda s: sympy.Symbol(f'k{s}')"
METHODS = {
    "arcs": "arcs", "minima": "openers", "crossings": "crossings",
    "to_restricted_growth_word": "to_restricted_growth_word",
}  # fmt: skip
MAPS = "foata", "foata_inverse", "kasraoui_zeng", "max_crossing", "crossing_code", "pmaj_code"
CATALOGUE = [
    "arcs", "transients", "arc_length", "short_arcs", "alignments", "enhanced_crossings",
    "enhanced_nestings", "atoms", "max_block_size",
]  # fmt: skip

SECTIONS = {
    "Beside what else you might use": [
        ("loop over the partitions of [10]", ours(each("pass")), ("Sage", sage(each("pass")))),
        ("count them by a function of your own",
         *own_function("lambda P: sum(j == i + 1 for i, j in P.arcs())")),
        ("count them by crossings", gf("SetPartitions(10)", "'crossings'"), ("Sage", U[1])),
        ("find 194 of them by rank", ours("for r in R: C.unrank(r)", RANKS),
         ("SymPy", Task(WORDS, "for r in R: RGS_unrank(r, 10)"))),
        ("draw 100 random partitions of [100]", ours(*SAMPLES), ("Sage", sage(*SAMPLES))),
        ("count the partitions of [100] by pmaj", gf("SetPartitions(100)"),
         ("a transfer matrix", expert("crossings_by_height(100)"))),
        ("count those of [12] that avoid 15-24-3", avoiders("SetPartitions(12)", "'15-24-3'"),
         ("backtracking", expert("avoiders_by_backtracking(12)"))),
    ],
    "Each partition of [10]": [
        *((f"{name}()", ours(each(f"P.{name}()")), ("Sage", sage(each(f"P.{theirs}()"))))
          for name, theirs in METHODS.items()),
        ("number_of_crossings(), listed", ours(CROSSINGS, LISTED), SAGE_CROSSINGS),
        ("pmaj(), listed", ours("for P in L: P.pmaj()", LISTED), SAGE_CROSSINGS),
        *((f"{name}()", ours(each(f"P.{name}()")), U) for name in MAPS),
        ("a lambda for the largest block", *own_function("lambda P: max(map(len, P))")),
        ("a lambda that calls pmaj()", counts("SetPartitions(10)", "lambda P: P.pmaj()"), U),
        ("the sum of a lambda", ours("SetPartitions(10).sum(lambda P: len(P) + 2)"),
         ("Python's sum", ours("sum(map(lambda P: len(P) + 2, SetPartitions(10)))"))),
        ("check foata as a bijection",
         ours("find_counterexample('pmaj', 'crossings', SetPartitions(10), SetPartition.foata)"),
         U),
        ("genus and the rule v.gain",
         counts("SetPartitions(10)", "'genus', Statistic.of_vertices(lambda v: v.gain)"), U),
        ("crossings, enumerated", gf("SetPartitions(10)", "'crossings', algorithm='enumerate'"), U),
        ("(pmaj, ls)", counts("SetPartitions(10)", "'pmaj', 'ls'"), U),
        ("(crossings, pmaj), enumerated",
         counts("SetPartitions(10)", f"{JOINT}, algorithm='enumerate'"), U),
        ("the limit: a bare loop in C", expert("loop(10)", "loop = bare_loop()"), U),
    ],
    "Small parents": [
        ("iterate, n = 10, sizes 1..4",
         ours("for P in SetPartitions(10, block_sizes=range(1, 5)): pass"), U),
        ("iterate, shape [3, 3, 3, 3]", ours(SHAPE), ("Sage", sage(SHAPE))),
        ("(crossings, pmaj) on each class, n <= 9",
         ours(f"for C in minmax_classes(9): C.distribution({JOINT})"), U),
        ("list each class, n <= 9", ours("for C in minmax_classes(9): list(C)"), U),
    ],
    "Distributions by name": [
        ("pmaj, n = 200", gf("SetPartitions(200)"), U),
        ("(crossings, pmaj), n = 24", gf("SetPartitions(24)", JOINT), U),
        ("(crossings, pmaj), n = 32", gf("SetPartitions(32)", JOINT), U),
        ("(pmaj, max_crossing), n = 16", gf("SetPartitions(16)", "'pmaj', 'max_crossing'"), U),
        *((f"{name}, n = 40", gf("SetPartitions(40)", repr(name)), U) for name in CATALOGUE),
        ("short_arcs, n = 200", gf("SetPartitions(200)", "'short_arcs'"), U),
        ("components, n = 24", gf("SetPartitions(24)", "'components'"), U),
        ("crossings, n = 30, sizes 1..3",
         gf("SetPartitions(30, block_sizes=range(1, 4))", "'crossings'"), U),
        ("pmaj, n = 20, sizes 1..3", gf("SetPartitions(20, block_sizes=range(1, 4))"), U),
        ("pmaj, 3-noncrossing matchings of 20",
         gf("PerfectMatchings(20).subset(max_crossing=range(3))"), U),
        ("pmaj, matchings of 400", counts("PerfectMatchings(400)"),
         ("Touchard-Riordan", expert("touchard_riordan(200)"))),
        ("pmaj, permutations of 200", gf("PartitionsMinMax(400, range(1, 201), range(201, 401))"),
         ("Sage's q_factorial", sage("q_factorial(200)"))),
        ("(crossings, pmaj), permutations of 30",
         counts("PartitionsMinMax(60, range(1, 31), range(31, 61))", JOINT), U),
    ],
    "Many statistics": [
        *((f"{k} statistics, n = {n}", counts(f"SetPartitions({n})", f"*{TABLE[:k]}"), U)
          for k, n in ((4, 22), (4, 30), (3, 40))),
    ],
    "The order of the blocks, and the genus": [
        *((f"{name}, n = 60", gf("SetPartitions(60)", repr(name)), U)
          for name in ("ls", "lb", "rs", "rb", "sagan_maj")),
        ("(ls, lb), n = 24", gf("SetPartitions(24)", "'ls', 'lb'"), U),
        ("(rs, rb), n = 24", gf("SetPartitions(24)", "'rs', 'rb'"), U),
        ("(ls, rs), n = 16", gf("SetPartitions(16)", "'ls', 'rs'"), U),
        *((f"genus, n = {n}", gf(f"SetPartitions({n})", "'genus'"), U) for n in (40, 50)),
        ("ls - lb, enumerated, n = 11",
         counts("SetPartitions(11)", "Statistic('ls') - 'lb', algorithm='enumerate'"),
         ("the pair", counts("SetPartitions(11)", "'ls', 'lb', algorithm='enumerate'"))),
    ],
    "Your own rules": [
        ("v.gain, n = 200", gf("SetPartitions(200)", "Statistic.of_vertices(lambda v: v.gain)"),
         ("the name pmaj", gf("SetPartitions(200)"))),
        ("v.gain > 0, n = 100",
         gf("SetPartitions(100)", "Statistic.of_vertices(lambda v: v.gain > 0)"), U),
        ("short arcs, n = 200",
         gf("SetPartitions(200)", "Statistic.of_arcs(lambda i, j: j == i + 1)"), U),
        ("odd arcs, n = 60", gf("SetPartitions(60)", ODD), U),
        ("first sample with 10 odd arcs, n = 60",
         sample(f"SetPartitions(60).subset({{{ODD}: 10}})"), U),
        ("blocks of two, n = 100",
         counts("SetPartitions(100)", "Statistic.of_block_sizes(lambda s: s == 2)"),
         ("the recurrence", expert("blocks_of_two(100)"))),
        ("pmaj - crossings, n = 28",
         counts("SetPartitions(28)", "Statistic('pmaj') - 'crossings'"), U),
        ("arc lengths - pmaj, n = 40", counts("SetPartitions(40)", f"{LENGTH} - 'pmaj'"), U),
        ("excedances of sigma, n = 16",
         gf("SetPartitions(16)", f"Statistic.of_vertices({EXCEDANCES})"), U),
    ],
    "Patterns": [
        ("avoiders of 15-24-3, n = 28", avoiders("SetPartitions(28)", "'15-24-3'"), U),
        ("of 14-25-3, n = 24", avoiders("SetPartitions(24)", "'14-25-3'"), U),
        ("of 14-235, n = 16", avoiders("SetPartitions(16)", "'14-235'"), U),
        ("of the word 12312, n = 40", avoiders("SetPartitions(40)", "Pattern.in_word('12312')"), U),
        ("of the arcs 16-24-35, n = 16",
         avoiders("SetPartitions(16)", "Pattern.in_arcs('16-24-35')"), U),
        ("of the arcs 14-26-35, matchings of 20",
         avoiders("PerfectMatchings(20)", "Pattern.in_arcs('14-26-35')"), U),
        ("of the arcs 14-25-36, n = 100",
         avoiders("SetPartitions(100)", "Pattern.in_arcs('14-25-36')"), U),
        ("of each of 52 words, each n <= 12", ours(WILF), U),
        ("mean of 13-24, n = 300", ours("SetPartitions(300).mean(Pattern('13-24'))"), U),
        ("variance of 13-24, n = 100", ours("SetPartitions(100).variance(Pattern('13-24'))"), U),
        ("iterate over avoiders of 14-25-3, n = 12",
         ours("for P in SetPartitions(12).avoiding('14-25-3'): pass"), U),
        ("value of 14-25-3 on each, n = 10", ours(each("p(P)"), "p = Pattern('14-25-3')"), U),
    ],
    "Levels that cut the walk short": [
        ("avoiders of 2312 and 2431, matchings of 1000",
         avoiders("PerfectMatchings(1000)", "*map(Pattern.in_word, ['2312', '2431'])"), U),
        ("of three patterns in arcs, matchings of 1000",
         avoiders("PerfectMatchings(1000)",
                  "*map(Pattern.in_arcs, ['14-25-36', '15-24-36', '16-25-34'])"), U),
        ("no arc longer than 5, n = 1000",
         level("SetPartitions(1000)", "{Statistic.of_arcs(lambda i, j: j - i > 5): 0}"), U),
        ("longest arc 3, n = 1000",
         level("SetPartitions(1000)", "{Statistic.of_arcs(lambda i, j: j - i, combine=max): 3}"),
         U),
        *((f"genus {g}, n = {n}", level(f"SetPartitions({n})", f"genus={g}"), U)
          for g, n in ((0, 300), (1, 100), (2, 60))),
        ("nestings and outer arcs, matchings of 40",
         counts("PerfectMatchings(40)",
                "'nestings', Statistic.of_vertices(lambda v: v.closes and v.depth == 0)"), U),
        ("1000 blocks of at most 3, n = 2000",
         level("SetPartitions(2000, 1000)", "max_block_size=range(4)"), U),
        ("largest block 3, n = 500", level("SetPartitions(500)", "max_block_size=3"), U),
        ("largest block 3..399, n = 500",
         level("SetPartitions(500)", "max_block_size=range(3, 400)"), U),
    ],
    "Weights": [
        ("type B, n = 200", total("SetPartitions(201)", TYPE_B), U),
        ("signs of crossings, n = 300",
         total("SetPartitions(300)", "Weight.power(-1, 'crossings')"), U),
        ("signs of pmaj, matchings of 400",
         total("PerfectMatchings(400)", "Weight.power(-1, 'pmaj')"), U),
        ("a symbol for each slot and height, n = 10", total("SetPartitions(10)", MASTER), U),
        ("q for crossings, t for short arcs, n = 40", total("SetPartitions(40)", SHORT), U),
        ("t (s - 1)! for each block, n = 140", total("SetPartitions(140)", CYCLES), U),
        ("sizes that never fall, n = 300",
         total("SetPartitions(300)", "Weight.scan_block_sizes(lambda m, s: (s, s >= m), 0)"), U),
        ("the same as a level",
         level("SetPartitions(300)",
               "{Statistic.scan_block_sizes(lambda m, s: (s, s < m), 0): 0}"), U),
    ],
    "Block by block": [
        ("integer means, n = 19", total("SetPartitions(19)", f"Weight.of_blocks({WHOLE_MEAN})"),
         recursion(f"by_sets(19, {WHOLE_MEAN})")),
        ("integer means as a level",
         level("SetPartitions(19)", "{Statistic.of_blocks(lambda B: sum(B) % len(B) > 0): 0}"),
         recursion(f"by_sets(19, {WHOLE_MEAN})")),
        ("widest block 4, n = 20", level("SetPartitions(20)", f"{{{WIDEST}: 4}}"), U),
        ("seldom 0 on blocks, n = 17", total("SetPartitions(17)", f"Weight.of_blocks({SELDOM_0})"),
         recursion(f"by_sets(17, {SELDOM_0})")),
        ("even points apart, n = 200", total("SetPartitions(200)", EVENS),
         recursion("evens_apart(200)")),
        ("a rule on the shape, n = 50",
         total("SetPartitions(50)", "Weight.of_shape(lambda s: len({*map(s.count, {*s})}) < 2)"),
         recursion("by_shapes(50, lambda s: len({*s.values()}) < 2)")),
        ("noncrossing, on sizes, n = 200",
         total(noncrossing(200), f"Weight.of_block_sizes({ON_SIZES})"),
         recursion(f"free_moment(200, {ON_SIZES})")),
        ("noncrossing, on arcs, n = 200", total(noncrossing(200), f"Weight.of_arcs({ON_ARCS})"),
         recursion(f"noncrossing_arcs(200, {ON_ARCS})")),
        ("noncrossing, symbols, n = 20",
         total(noncrossing(20), f"Weight.of_block_sizes({SYMBOLS})"),
         recursion("free_moment(20, sympy.ring('k:21', sympy.ZZ)[1:].__getitem__).as_expr()")),
        ("noncrossing, by odd blocks, n = 60", counts(noncrossing(60), ODD_SUM),
         recursion("noncrossing_odd_blocks(60)")),
        ("a hafnian, n = 28", total("PerfectMatchings(28)", f"Weight.of_arcs({ON_ARCS})"),
         recursion(f"hafnian(28, {ON_ARCS})")),
    ],
    "Components and differences": [
        ("connected, matchings of 808", level("PerfectMatchings(808)", "components=1"), U),
        ("connected, each n <= 400",
         ours(f"{connected('SetPartitions(400)')}.cardinality_by_size()"), U),
        *((f"connected, by {name}, matchings of {n}",
           counts(connected(f"PerfectMatchings({n})"), repr(name)), U)
          for name, n in (("crossings", 60), ("genus", 50))),
        ("by components, n = 100", counts("SetPartitions(100)", "'components'"), U),
        ("connected avoiders, each n <= 14",
         ours("PerfectMatchings(14).avoiding('14-23').subset(components=1).cardinality_by_size()"),
         U),
        ("those that contain 15-24-3, n = 28",
         ours("C = SetPartitions(28); (C - C.avoiding('15-24-3')).cardinality()"), U),
        ("a crossing and a singleton, each n <= 170",
         ours("C = SetPartitions(170); "
              "(C - C.subset(crossings=0) - C.subset(singletons=0)).cardinality_by_size()"), U),
        ("pairs of mirror images, n = 300, k = 5",
         ours("A = SetPartitions(300, 5); "
              "(A - A.fixed_by(reflection=True)).up_to_symmetry('reflection').cardinality()"), U),
    ],
    "Up to symmetry": [
        ("rotation, n = 500",
         ours("SetPartitions(500).up_to_symmetry('rotation').cardinality()"), U),
        ("dihedral, matchings of 400",
         ours(f"{dihedral('PerfectMatchings(400)')}.cardinality()"), U),
        ("dihedral, by blocks, n = 60", counts(dihedral("SetPartitions(60)"), "'blocks'"), U),
        ("noncrossing, rotation, n = 200",
         ours(f"{noncrossing(200)}.up_to_symmetry('rotation').cardinality()"), U),
        ("noncrossing, fixed, on sizes, n = 200",
         total(f"{noncrossing(200)}.fixed_by(100)", f"Weight.of_block_sizes({ON_SIZES})"), U),
        ("noncrossing, sieving, n = 200",
         ours(f"{noncrossing(200)}.cyclic_sieving_polynomial()"), U),
        ("no neighbours, matchings of 40", ours(f"{dihedral(NO_NEIGHBOURS)}.cardinality()"), U),
        *((f"dihedral, by {name}, matchings of 20",
           counts(dihedral("PerfectMatchings(20)"), repr(name)), U)
          for name in ("crossings", "genus")),
        ("half turn, by crossings, matchings of 100",
         counts("PerfectMatchings(100).fixed_by(50)", "'crossings'"), U),
        ("4 crossings, sieving, matchings of 40",
         ours("PerfectMatchings(40).subset(crossings=4).cyclic_sieving_polynomial()"), U),
        ("fixed in a small subset, matchings of 40",
         level("PerfectMatchings(40).fixed_by(20)", f"{{{NEAR}: 3}}, crossings=0"), U),
        ("list the orbits, matchings of 14",
         ours(f"for P in {dihedral('PerfectMatchings(14)')}: pass"),
         ("all matchings", ours("for P in PerfectMatchings(14): pass"))),
    ],
    "Moments and tables": [
        ("variance of pmaj, n = 200", ours("SetPartitions(200).variance('pmaj')"), U),
        ("variance of pmaj, n = 1000", ours("SetPartitions(1000).variance('pmaj')"), U),
        ("covariance with crossings, n = 1000",
         ours(f"SetPartitions(1000).covariance({JOINT})"), U),
        ("the same on a class of 10^5", ours(f"C.covariance({JOINT})", BIG_CLASS, once=True), U),
        ("fourth moment, n = 300", ours("SetPartitions(300).moment(order=4, central=True)"), U),
        ("pmaj, each n <= 120", ours("SetPartitions(120).distribution_by_size('pmaj')"),
         ("the last row", counts("SetPartitions(120)"))),
        ("count 3-noncrossing, n = 100",
         ours("SetPartitions(100).subset(max_crossing=range(3)).cardinality()"), U),
        ("count 4-noncrossing, each n <= 100",
         ours("SetPartitions(100).subset(max_crossing=range(4)).cardinality_by_size()"), U),
    ],
    "Conjectures and guesses": [
        ("(crossings, nestings) symmetric, n <= 10", symmetry(10), COUNTER),
        ("the same, n <= 12", symmetry(12), U),
        ("foata on each class, n <= 9",
         ours("find_counterexample('pmaj', 'crossings', minmax_classes(9), SetPartition.foata)"),
         U),
        ("equidistributions, n <= 8", guessed("equidistributions(minmax_classes(8))"), U),
        ("no recurrence for 100 Bell numbers",
         guessed("recurrence(a)", "a = SetPartitions(99).cardinality_by_size()"), U),
        ("Narayana's equation, from 21 polynomials",
         guessed("algebraic(a)",
                 "a = SetPartitions(20).subset(crossings=0).distribution_by_size('blocks')"), U),
        ("formulas for 70 Bell numbers", guessed("formulas(a)", BELL), U),
        ("formulas for 80 counts with longest arc 4",
         guessed("formulas(a)", f"a = {LONGEST_4}.cardinality_by_size()"), U),
        ("none for 70 primes", guessed("formulas(a)", "a = list(sympy.primerange(350))"), U),
        *((f"formulas for 25 rows by {name}",
           guessed("formulas(a)", f"a = SetPartitions(24).distribution_by_size({name!r})"), U)
          for name in ("blocks", "singletons", "crossings")),
        ("1,000 terms of a recurrence",
         guessed("Formula.terms(f, 1000)",
                 "[f, *_] = guess.formulas(PartialMatchings(20).cardinality_by_size())"), U),
        ("300 terms of Bell's equation",
         guessed("Formula.terms(f, 300)", f"{BELL}; [f, _] = guess.formulas(a)"), U),
        ("a recurrence from 1,000 terms",
         guessed("recurrence(a)",
                 "a = [(2 * i + 1)**15 * (1 + 2**i + 3**i)**2 for i in range(1000)]"), U),
    ],
    "Ranks and samples": [
        ("194 ranks, n = 10", ours("for P in L: C.rank(P)", RANKS + "; L = [C[r] for r in R]"),
         ("SymPy", Task(WORDS + "; L = [RGS_unrank(r, 10) for r in R]",
                        "for w in L: RGS_rank(w)"))),
        ("first sample, n = 2000", sample("SetPartitions(2000)"), U),
        ("first sample, n = 30000", sample("SetPartitions(30000)"), U),
        ("first sample, partial matchings of 10^5", sample("PartialMatchings(10**5)"), U),
        ("first sample, n = 2000, k = 500", sample("SetPartitions(2000, 500)"), U),
        ("first sample, matchings of 10^5", sample("PerfectMatchings(10**5)"), U),
        ("first sample, class of 10^5", ours("C.random_element()", BIG_CLASS, once=True), U),
        ("first sample, n = 100, pmaj = 500", sample("SetPartitions(100).subset(pmaj=500)"), U),
        ("count and sample, 1000 blocks of 3", counted("SetPartitions(3000, [3] * 1000)"), U),
        ("count and sample, n = 1000, sizes 2..5",
         counted("SetPartitions(1000, block_sizes=range(2, 6))"), U),
        ("the same, n = 4000, k = 2000, sizes 1..3",
         counted("SetPartitions(4000, 2000, block_sizes=range(1, 4))"), U),
        ("the same, n = 10^5, size 2", counted("SetPartitions(10**5, block_sizes=[2])"), U),
        ("count, n = 20000", ours("SetPartitions(20000).cardinality()"), U),
        ("first(), n = 10^6", ours("SetPartitions(10**6).first()"), U),
    ],
    "Large elements, and the rest": [
        *((f"{name}, 10^6 points", large(10**6, name), ("10^5 points", large(10**5, name)))
          for name in ("number_of_crossings", "pmaj")),
        *((f"{name}, 5,000 arcs", large(10**4, name), U) for name in ("foata", "foata_inverse")),
        *((f"{name}, 10^4 crossing", crossing_arcs(name), U)
          for name in ("max_crossing", "max_nesting", "chen_deng_du_stanley_yan")),
        ("a lambda over n = 13, two jobs", ours(LAMBDA.format(2)),
         ("one job", ours(LAMBDA.format(1)))),
        ("import", Task("", "import combinat_pmaj", True),
         ("SymPy", Task("", "import sympy", True))),
    ],
}  # fmt: skip
