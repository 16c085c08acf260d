import gc
import re
import signal
import subprocess
import sys
import textwrap
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from threading import Event

import pytest

from combinat_pmaj import (
    LimitError,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    limits,
)
from combinat_pmaj._support import limits as limits_module
from combinat_pmaj._walk import budget

POSIX = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and memory caps")
REFUSED = {
    "SetPartitions(10**12).cardinality()": "points",
    "SetPartitions(10**12).random_element()": "points",
    "PerfectMatchings(10**12).first()": "points",
    "PartitionsMinMax(10**12, {1}, {10**12}).cardinality()": "points",
    "PartitionsMinMax(10**12, range(1, 10**12), {1})": "points",
    "SetPartition.from_arcs([(1, 10**12)])": "points",
    "SetPartition('[[1..1000000000000]]')": "points",
    "SetPartition([range(1, 10**30)])": "points",
    "SetPartitions(10**6).cardinality()": "work",
    "SetPartitions(10**6, 4 * 10**5).cardinality()": "work",
    "PartialMatchings(10**7).cardinality()": "work",
    "SetPartitions(30).list()": "memory",
    "SetPartitions(20000).list()": "memory",
    "SetPartitions(30000).distribution(lambda P: 0)": "elements",
    "SetPartitions(30)[5:]": "memory",
    "list(SetPartitions(15))": "memory",
    "sorted(SetPartitions(20))": "memory",
    "SetPartitions(40).distribution('crossings', 'pmaj')": "steps",
    "SetPartitions(200).distribution('max_crossing')": "steps",
    "SetPartitions(3000).unrank(10**9)": "steps",
    "SetPartitions(1000).distribution()": "memory",
    "SetPartitions(200).distribution('crossings', 'nestings')": "memory",
    "SetPartitions(400).subset(pmaj=15000).random_element()": "memory",
    "PartitionsMinMax(6000, range(1, 3001), range(3001, 6001)).distribution()": "memory",
    "SetPartitions(20).distribution(lambda P: 0)": "elements",
    "SetPartitions(20).subset(lambda P: 0).cardinality()": "elements",
    "SetPartitions(20).subset(lambda P: 0).is_empty()": "elements",
    "find_counterexample(len, len, SetPartitions(20), via=lambda P: P)": "elements",
    "SetPartitions(85).subset(singletons=0).distribution('crossings', 'nestings')": "memory",
    "SetPartition.from_arcs([(i, i + 5000) for i in range(1, 5001)]).ascii_art()": "memory",
    "SetPartition.from_arcs([(i, i + 3000) for i in range(1, 3001)]).svg(sigma=True)": "memory",
    "Distribution({10**12: 1}).polynomial()": "memory",
    "SetPartitions(4000, 2000, block_sizes=[1, 2, 3])[5]": "memory",
    "PerfectMatchings(10**6).cardinality_by_size()": "memory",
    "PerfectMatchings(10**6).distribution_by_size('blocks')": "memory",
    "SetPartitions(10**5).cardinality_by_size()": "memory",
    "SetPartitions(10).distribution().moment(10**10)": "memory",
    "SetPartitions(30, 4).moment(2**10**6 * Statistic('blocks'), order=2000)": "memory",
    "PerfectMatchings(10**6 + 1).distribution_by_size('blocks')": "memory",
    "SetPartitions(4000).distribution('ls')": "steps",
}
REFUSED_LATE = {  # these are found out only after some seconds
    "SetPartitions(30).distribution('crossings', 'nestings', 'pmaj')": "memory",
    "SetPartitions(200).moment(2**10**6 * Statistic('arcs'), order=400)": "work",
    "SetPartitions(200).moment(Statistic.of_block_sizes(lambda s: 2**10**6), order=400)": "work",
    "SetPartitions(3000).avoiding(Pattern.in_word('1212')).random_element()": "steps",
}


def run(script):
    command = [
        sys.executable,
        "-P",
        "-c",
        "from combinat_pmaj import *\n" + textwrap.dedent(script),
    ]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout


LISTS = pytest.mark.interpreter  # that guard looks at the caller's frame


@POSIX
@pytest.mark.parametrize(
    ("call", "name"),
    [
        *[
            pytest.param(call, name, marks=[LISTS] * call.startswith(("list(", "sorted(")))
            for call, name in REFUSED.items()
        ],
        *[pytest.param(*pair, marks=pytest.mark.slow) for pair in REFUSED_LATE.items()],
    ],
)
def test_a_size_past_its_limit_is_refused_under_a_memory_cap(call, name):
    message = run(f"""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        try:
            {call}
        except LimitError as error:
            print(error)
    """)
    assert ("ulimit" if name == "memory" else f"limits.{name}") in message
    assert "needs" in message
    assert len(message) < 400


@POSIX
@pytest.mark.parametrize(
    ("statistic", "cause"),
    [
        pytest.param(
            "scan(lambda m, v: ((*m, v.opens, v.slot), 0), (), name='wild')",
            "memory of wild has",
            marks=pytest.mark.slow,
        ),
        ("of_vertices(lambda v: len(v.word), name='wild')", "wild reads word"),
        pytest.param(
            "of_arcs(lambda i, j: hash((i, j)) % 7, name='wild')",
            "wild tells the open arcs apart",
            marks=pytest.mark.slow,
        ),
        ("of_vertices(lambda v: 2**v.point * v.opens)", "values range over"),
    ],
)
def test_a_rule_that_explodes_is_refused_with_the_cause(statistic, cause):
    message, count = run(f"""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        C = SetPartitions(60)
        try:
            C.distribution(Statistic.{statistic})
        except LimitError as error:
            print(error)
        print(sum(C.distribution().values()))
    """).splitlines()
    assert cause in message
    assert int(count) == SetPartitions(60).cardinality()


def test_no_walk_is_tried_where_a_formula_shows_that_the_answer_is_too_large(monkeypatch):
    monkeypatch.setattr(budget, "unfold_within", None)
    assert "past the limits" in PerfectMatchings(3000).explain("crossings")
    with pytest.raises(LimitError, match="memory"):
        PerfectMatchings(3000).distribution_by_size("crossings")
    limits.memory = 10**5
    permutations = PartitionsMinMax(16, range(1, 9), range(9, 17))
    assert "By enumeration" in permutations.explain("crossings", "pmaj")


@POSIX
@pytest.mark.slow
def test_small_holes_in_the_heap_are_no_room_for_long_integers():
    assert run("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        pieces = [bytearray(size) for _ in range(14000) for size in (120000, 1000)]
        del pieces[::2]
        try:
            SetPartitions(420).distribution()
        except LimitError as error:
            print("ulimit" in str(error))
        del pieces
        print(sum(SetPartitions(200).distribution().values()) == SetPartitions(200).cardinality())
    """).split() == ["True", "True"]


def test_the_package_works_where_there_is_no_module_resource():
    script = "import sys; sys.modules['resource'] = None; from combinat_pmaj import *; "
    command = [sys.executable, "-P", "-c", script + "print(len(SetPartitions(11).list()))"]
    assert subprocess.check_output(command) == b"678570\n"


@pytest.mark.interpreter
def test_a_generator_keeps_its_parent_alive():
    with pytest.raises(LimitError, match=r"SetPartitions\(2000000\)"):
        next(SetPartitions(2 * 10**6).minmax_classes())
    assert len(list(SetPartitions(6, [3, 3]).minmax_classes())) == 5


@pytest.mark.slow
def test_the_predicates_that_are_levels_still_iterate_past_the_table():
    C = SetPartitions(3000)
    A = C.subset(SetPartition.is_noncrossing)
    assert (bool(A), A[:20], A[3]) == (True, [P for P in C[:30] if P.is_noncrossing()][:20], C[3])
    tall = PartitionsMinMax(1400, range(1, 701), range(701, 1401))
    assert tall.subset(SetPartition.is_noncrossing).list() == [tall.first()]
    assert tall.subset(SetPartition.is_nonnesting).list() == [tall.last()]


@pytest.mark.interpreter
def test_a_parent_frees_its_tables_at_once():
    for levels in {}, {"pmaj": 3}:
        C = SetPartitions(12).subset(**levels)
        assert C.rank(C[5]) == 5
        table = weakref.ref(C._listing.counted)
        del C
        assert table() is None


@POSIX
@pytest.mark.slow
def test_tables_that_are_kept_count_against_a_memory_cap():
    assert run("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        kept = []
        for name in "pmaj", "crossings", "nestings":
            kept.append(SetPartitions(180).subset(**{name: 500}))
            try:
                print(kept[-1].random_element().statistic(name))
            except LimitError as error:
                print("ulimit" in str(error))
    """).split() == ["500", "500", "True"]


def test_the_memory_of_the_machine_bounds_a_request(monkeypatch):
    monkeypatch.setattr(
        limits_module, "supplies", lambda **_: [limits_module.Supply("the box", 10**9, 95 * 10**7)]
    )
    with pytest.raises(LimitError, match=r"limit is 45 MB; to go on, raise the box to [\d.]+ GB"):
        SetPartitions(11).list()


@pytest.mark.parametrize(
    "call",
    [
        lambda: PerfectMatchings(28).distribution("crossings", "pmaj"),
        lambda: SetPartitions(34).distribution("max_crossing", "singletons"),
        lambda: SetPartitions(24, 9).subset(crossings=30).distribution("pmaj"),
        lambda: SetPartitions(70).distribution(
            Statistic.of_vertices(lambda v: v.point * v.slot % 2)
        ),
        lambda: SetPartitions(300).unrank(10**9),
    ],
)
def test_a_refusal_gives_a_figure_that_is_enough_or_says_at_least(call):
    limits.steps, limits.memory, raised = 1000, 10**5, []
    while True:
        try:
            call()
            break
        except LimitError as error:
            name, figure = re.search(
                r"raise \S*limits\.(\w+)(?: to ([\d *]+))?", str(error)
            ).groups()
            assert bool(figure) != ("needs at least" in str(error))
            setattr(limits, name, eval(figure) if figure else 10**8)
            raised.append(name)
    assert "steps" in raised
    assert len(raised) == len(set(raised))


def test_a_hopeless_enumeration_points_to_statistic():
    with pytest.raises(LimitError, match="Statistic"):
        SetPartitions(30).distribution(lambda P: 0)


def test_raising_a_limit_lets_the_call_through():
    limits.elements = 51
    with pytest.raises(LimitError, match="52 elements"):
        SetPartitions(5).distribution(lambda P: 0)
    limits.elements = 52
    assert SetPartitions(5).distribution(lambda P: 0) == {0: 52}
    with pytest.raises(AttributeError, match="memory"):
        limits.memroy = 1


@pytest.mark.interpreter
def test_len_answers_where_python_allows_and_points_to_cardinality_beyond():
    C = SetPartitions(20)
    elements = iter(C)
    assert len(C) == 51724158235372
    assert next(elements) == C.first()
    with pytest.raises(OverflowError, match=r"cardinality\(\)"):
        len(SetPartitions(30))


@pytest.mark.interpreter
def test_len_answers_at_a_prompt_after_an_iterator_was_made():
    names = {"C": SetPartitions(20)}
    for line in ["found = next(iter(C))", "found = str(len(C))"] * 5:  # each has a code of its own
        exec(line, names)
    assert names["found"] == "51724158235372"


def test_reprs_and_messages_stay_short():
    C = PartitionsMinMax(10**5, range(1, 50001), range(50001, 10**5 + 1))
    assert max(len(repr(D)) for D in (C, C.subset(pmaj=1), SetPartitions(10**5000))) <= 200
    for call in lambda: C.unrank(-1), lambda: C(C.random_element(1).to_matching()[1:]):
        with pytest.raises(ValueError, match=r"^.{1,400}$"):
            call()


@POSIX
@pytest.mark.parametrize(
    "loop",
    [
        "collections.deque(SetPartitions(30), 0)",
        "SetPartitions(15).distribution('ls', 'pmaj')",
        "permutation_to_matching(range(10**5, 0, -1)).max_crossing()",
        "P.foata()",
        "P.foata_inverse()",
    ],
)
@pytest.mark.kernels
@pytest.mark.interpreter
def test_ctrl_c_stops_a_compiled_loop(loop):
    assert "stopped" in run(f"""
        import collections, signal
        limits.work = 10**15
        size = 400009 if {loop.startswith("P.")} else 1
        P = permutation_to_matching([1 + 7919 * k % size for k in range(size)])
        bijection = P._bijection()  # prepared now, so that the signal lands in the loop
        P.__class__._bijection = lambda self: bijection
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            {loop}
        except KeyboardInterrupt:
            print("stopped")
    """)


@POSIX
@pytest.mark.parametrize(
    "make",
    [
        lambda: SetPartitions(9),
        lambda: SetPartitions(9).subset(pmaj=3),
        lambda: SetPartitions(8).subset(lambda P: P.pmaj() > 1),
        lambda: SetPartitions(8, block_sizes=range(1, 4)),
        lambda: SetPartitions(8, [3, 3, 2]).subset(lb=range(9)),
    ],
)
@pytest.mark.kernels
@pytest.mark.interpreter
def test_interrupts_leave_parents_and_iterators_right(make):
    def interrupt(_, frame):
        if "combinat_pmaj" in frame.f_code.co_filename:
            interrupts.append(1)
            raise KeyboardInterrupt

    expected = make().list()
    interrupts = []
    previous = signal.signal(signal.SIGALRM, interrupt)
    try:
        while len(interrupts) < 30:
            C = make()
            elements, found, finished = iter(C), [], False
            signal.setitimer(signal.ITIMER_REAL, 0.0001, 0.002)
            while not finished:
                try:
                    found.extend(elements)
                    finished = True
                except KeyboardInterrupt:
                    pass
            signal.setitimer(signal.ITIMER_REAL, 0)
            assert found == expected == C.list()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("levels", [{}, {"pmaj": [2, 3]}])
@pytest.mark.kernels
@pytest.mark.interpreter
def test_iterators_do_not_disturb_each_other(levels):
    expected = SetPartitions(9).subset(**levels).list()
    C = SetPartitions(9).subset(**levels)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(list, [C] * 4)) == [expected] * 4
    assert list(zip(C, islice(C, 1, None))) == list(zip(expected, expected[1:]))


@pytest.mark.parametrize(
    "C",
    [
        SetPartitions(10),
        SetPartitions(8).subset(lambda P: P.pmaj()),
        SetPartitions(9, [3, 3, 2, 1]),
    ],
    ids=repr,
)
@pytest.mark.kernels
@pytest.mark.interpreter
def test_threads_that_share_an_iterator_get_each_element_once(C):
    def drain(found):
        while True:
            try:
                return found.extend(elements)
            except ValueError as error:
                assert "already executing" in str(error)

    elements, parts, interval = iter(C), [[], [], [], []], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(drain, parts))
    finally:
        sys.setswitchinterval(interval)
    assert Counter(chain(*parts)) == Counter(C)


def test_changing_a_result_changes_nothing_inside():
    P = SetPartition("135-246")
    C, path = P.minmax_class(), P.lattice_path()
    methods = [P.arcs, P.minima, P.maxima, P.crossings, P.crossing_code, P.pmaj_code, P.arc_labels]
    methods += [P.label_sequences, C.list, C.minima, C.upstep_heights, path.steps, path.heights]
    before = repr([method() for method in methods])
    for method in methods:
        method().clear()
    assert repr([method() for method in methods]) == before


@pytest.mark.slow
def test_a_long_walk_is_freed_without_recursion():
    assert run("print(next(iter(PerfectMatchings(10**5))).size())") == "100000\n"


def test_explain_reports_the_steps_that_the_limit_counts():
    limits.elements = 0
    for n, statistics in (
        (200, ["pmaj"]),
        (22, ["crossings", "pmaj"]),
        (18, ["components", "atoms"]),
    ):
        limits.steps = 10**7
        steps = int(re.search(r"(\d+) steps", SetPartitions(n).explain(*statistics))[1])
        limits.steps = steps
        assert "By the walk" in SetPartitions(n).explain(*statistics)
        limits.steps = steps - 1
        assert "limits.steps" in SetPartitions(n).explain(*statistics)


@POSIX
@pytest.mark.parametrize(
    "call",
    [
        "SetPartitions(40).mean(Statistic.scan(lambda m, v: ((*m, v.slot, bytes(10**4)), 0), ()))",
        "SetPartitions(13).distribution(lambda P: bytes(P._right) * 1000)",
    ],
)
@pytest.mark.slow
def test_work_that_outgrows_its_estimate_is_refused_with_room_to_spare(call):
    message, total = run(f"""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        try:
            {call}
        except LimitError as error:
            print(error)
        print(sum(SetPartitions(60).distribution().values()))
    """).splitlines()
    assert "in use" in message
    assert "ulimit" in message
    assert int(total) == SetPartitions(60).cardinality()


@pytest.mark.interpreter
def test_walks_in_two_threads_leave_the_garbage_collector_on():
    inside, released = [Event(), Event()], [Event(), Event()]

    def walk(k):
        def wait(v):
            inside[k].set()
            return released[k].wait(60)

        return SetPartitions(20).distribution(Statistic.of_vertices(wait))

    with ThreadPoolExecutor(2) as pool:
        walks = []
        for k in 0, 1:
            walks.append(pool.submit(walk, k))
            inside[k].wait(60)
        for k in 0, 1:  # the first to begin is the first to end
            released[k].set()
            assert list(walks[k].result()) == [20]
    assert gc.isenabled()


def test_a_refusal_gives_round_figures():
    with pytest.raises(LimitError, match=r"at least about 8·10\^23 elements"):
        SetPartitions(30).distribution(lambda P: 0)
    limits.memory = 10**8
    with pytest.raises(LimitError, match=r"needs [\d.]+ GB of memory, and the limit is 100 MB"):
        SetPartitions(500).distribution()
