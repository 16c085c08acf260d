"""How much more memory this process can get. GMP aborts where Python would raise."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

_CONTAINERS = (  # the limit of a control group, and its file of figures: version 2, and version 1
    ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.stat", "anon"),
    (
        "/sys/fs/cgroup/memory/memory.limit_in_bytes",
        "/sys/fs/cgroup/memory/memory.stat",
        "total_rss",
    ),
)


class Supply(NamedTuple):
    """So many bytes, of which some are in use. ``name`` says where they come from."""

    name: str
    total: int
    used: int

    def room(self) -> int:
        """Return what a request may take. A tenth is held back, since it is only an estimate."""
        return max(self.total - self.used, 0) * 9 // 10

    def enough_for(self, size: int) -> int:
        """Return a total that leaves room for a request."""
        return self.used + size * 5 // 4


def supplies() -> Iterator[Supply]:
    """Yield each bound that the system sets and tells of."""
    if sys.platform == "win32":
        return
    import resource

    for kind, option, field in (
        (resource.RLIMIT_AS, "v", "VmSize:"),
        (resource.RLIMIT_DATA, "d", "VmData:"),
    ):
        cap = resource.getrlimit(kind)[0]
        if cap != resource.RLIM_INFINITY:
            used = 1024 * _figure("/proc/self/status", field) or cap // 6
            used -= _freed_heap()
            yield Supply(f"the memory cap of this process (ulimit -{option})", cap, used)
    for limit, figures, field in _CONTAINERS:
        with suppress(OSError, ValueError), open(limit) as file:  # "max" is no limit
            yield Supply("the memory of this container", int(file.read()), _figure(figures, field))
    total, free = (
        1024 * sum(_figure("/proc/meminfo", field) for field in fields)
        for fields in (("MemTotal:", "SwapTotal:"), ("MemAvailable:", "SwapFree:"))
    )
    if free:
        yield Supply("the memory of this machine", total, total - free)


def _freed_heap() -> int:
    """Return what glibc keeps of freed memory. It counts as in use, yet can be used again."""
    import ctypes

    class Mallinfo(ctypes.Structure):
        _fields_ = [(f"field{k}", ctypes.c_size_t) for k in range(10)]

    mallinfo = getattr(ctypes.CDLL(None), "mallinfo2", None)
    if mallinfo is None:
        return 0
    mallinfo.restype = Mallinfo
    return int(mallinfo().field8)  # fordblks


def _figure(path: str, field: str) -> int:
    """Return the number after a name in one of Linux's files, or 0."""
    with suppress(OSError), open(path) as file:
        for line in file:
            if line.split()[:1] == [field]:
                return int(line.split()[1])
    return 0
