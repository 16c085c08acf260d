"""What the system tells of its memory, on made-up files."""

import sys

import pytest

from combinat_pmaj._support.limits import supplies


@pytest.fixture
def bounds(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "resource", None)  # as where there is no such module

    def of(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return sorted((supply.total, supply.used) for supply in supplies(str(tmp_path)))

    return of


def test_each_group_above_the_process_is_a_bound(bounds):
    files = {
        "proc/self/cgroup": "0::/slurm/job/step\n",
        "sys/fs/cgroup/slurm/job/step/memory.max": "max\n",
        "sys/fs/cgroup/slurm/job/memory.max": "1000\n",
        "sys/fs/cgroup/slurm/job/memory.stat": "anon 100\nfile 700\nshmem 20\n",
        "sys/fs/cgroup/slurm/other/memory.max": "5\n",
        "sys/fs/cgroup/memory.max": "9000\n",
    }
    assert bounds(files) == [(1000, 120), (9000, 0)]


def test_groups_of_version_1_are_read(bounds):
    files = {
        "proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/job\n",
        "sys/fs/cgroup/memory/job/memory.limit_in_bytes": "1000\n",
        "sys/fs/cgroup/memory/job/memory.stat": "total_rss 100\ntotal_shmem 20\n",
    }
    assert bounds(files) == [(1000, 120)]


def test_a_machine_with_nothing_available_is_a_bound(bounds):
    assert bounds({}) == []
    assert bounds({"proc/meminfo": "MemTotal: 2 kB\nMemAvailable: 0 kB\n"}) == [(2048, 2048)]
