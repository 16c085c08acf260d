"""The cost model against measured memory. Each job runs in a process of its own.

No job here has its peak in the unfolding of a walk, whose memory is measured and not estimated.
"""

import pytest
from test_limits import POSIX, run

JOBS = [
    "SetPartitions(210).distribution('pmaj')",
    "SetPartitions(28).distribution('crossings', 'pmaj')",
    "SetPartitions(55).distribution('crossings', 'nestings')",
    "SetPartitions(46).distribution('max_crossing')",
    "SetPartitions(300).distribution(Statistic.of_arcs(lambda i, j: j == i + 1))",
    "SetPartitions(120).subset(pmaj=500).random_element()",
    "SetPartitions(800).unrank(10**9)",
    "SetPartitions(11).list()",
    "PartitionsMinMax(1000, range(1, 501), range(501, 1001)).distribution()",
    "permutation_to_matching(range(1500, 0, -1)).crossings()",
    "permutation_to_matching(range(700, 0, -1)).crossing_graph()",
    "permutation_to_matching(range(4000, 0, -1)).label_sequences()",
    "permutation_to_matching(range(4000, 0, -1)).vacillating_tableau()",
    "permutation_to_matching(range(500, 0, -1)).svg(sigma=True)",
    "permutation_to_matching(range(500, 0, -1)).ascii_art()",
    "PerfectMatchings(700).distribution()",
    "PartitionsMinMax(64, range(1, 33), range(33, 65)).distribution('crossings', 'pmaj')",
    "SetPartitions(150).distribution_by_size()",
    "SetPartitions(45).subset(singletons=0).distribution('crossings', 'nestings')",
    "SetPartitions(1200).variance()",
]


@POSIX
@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_the_estimate_of_memory_is_near_the_measured_peak(job):
    estimate, peak = run(f"""
        import flint, gmpy2, networkx
        from combinat_pmaj._support.costs import Cost

        def kilobytes(field):
            return next(int(s.split()[1]) for s in open("/proc/self/status") if field in s)

        estimates, check = [], Cost.check
        Cost.check = lambda cost, *a, **k: (estimates.append(cost.memory), check(cost, *a, **k))
        before = kilobytes("VmRSS")
        {job}
        print(max(estimates), 1024 * (kilobytes("VmHWM") - before))
    """).split()
    assert 0.7 < int(estimate) / int(peak) < 3
