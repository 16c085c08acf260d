"""How much more memory this process can get. GMP aborts where Python would raise."""

from collections.abc import Iterator
from os.path import join
from typing import NamedTuple

_CONTROLLERS = {  # of control groups, in versions 2 and 1: the folder, the limit, and what counts
    "": ("sys/fs/cgroup", "memory.max", ("anon", "shmem")),
    "memory": ("sys/fs/cgroup/memory", "memory.limit_in_bytes", ("total_rss", "total_shmem")),
}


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


def supplies(root: str = "/") -> Iterator[Supply]:
    """Yield each bound that the system sets and tells of, in the files under a root."""
    yield from _caps(join(root, "proc/self/status"))
    yield from _control_groups(root)
    machine = _figures(join(root, "proc/meminfo"))
    if "MemAvailable:" in machine:
        total = 1024 * (machine["MemTotal:"] + machine.get("SwapTotal:", 0))
        free = 1024 * (machine["MemAvailable:"] + machine.get("SwapFree:", 0))
        yield Supply("the memory of this machine", total, total - free)


def _caps(status: str) -> Iterator[Supply]:
    """What the heap keeps of freed memory counts as in use, since its holes may be too small."""
    try:
        import resource
    except ImportError:
        return
    for kind, option, field in (
        (resource.RLIMIT_AS, "v", "VmSize:"),
        (resource.RLIMIT_DATA, "d", "VmData:"),
    ):
        cap = resource.getrlimit(kind)[0]
        if cap != resource.RLIM_INFINITY:
            used = 1024 * _figures(status).get(field, 0) or cap // 6
            yield Supply(f"the memory cap of this process (ulimit -{option})", cap, used)


def _control_groups(root: str) -> Iterator[Supply]:
    """A limit may be on the group of this process, or on any group above it."""
    groups = dict.fromkeys(_CONTROLLERS, "")
    for line in _lines(join(root, "proc/self/cgroup")):
        _, controllers, path = line.strip().split(":", 2)
        groups |= dict.fromkeys(controllers.split(","), path)
    for controller, (top, limit, fields) in _CONTROLLERS.items():
        steps = groups[controller].split("/")[1:]
        for folder in {join(root, top, *filter(None, steps[:k])) for k in range(len(steps) + 1)}:
            total = "".join(_lines(join(folder, limit))).strip()
            if total.isdigit():  # "max" is no limit
                figures = _figures(join(folder, "memory.stat"))
                used = sum(figures.get(field, 0) for field in fields)
                yield Supply("the memory of this container or job", int(total), used)


def _lines(path: str) -> list[str]:
    try:
        with open(path, errors="replace") as file:
            return file.readlines()
    except OSError:
        return []


def _figures(path: str) -> dict[str, int]:
    """Return the number after each name in one of Linux's files."""
    rows = map(str.split, _lines(path))
    return {row[0]: int(row[1]) for row in rows if len(row) > 1 and row[1].isdigit()}
