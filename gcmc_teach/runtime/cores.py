"""How many processors this process can keep busy, and linear algebra that keeps to them.

A container, such as Binder's, sees all of its host's cores but may use only a quota of their time.
"""

import math
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path, PurePosixPath

from threadpoolctl import ThreadpoolController


def usable_cores(root: Path = Path("/")) -> int:
    """The cores that the affinity and the cgroup quotas allow, with `root` holding proc and sys."""
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, math.floor(min([visible or 1, *_quotas(root)])))


def blas_threads(most: int) -> AbstractContextManager[object]:
    """Use at most this many threads of linear algebra within the block, and never more than before.

    BLAS starts a thread for each core of the host. On small matrices they only spin, and under a
    container's quota they use up its time.
    """
    blas = _blas()
    return blas.limit(limits=min([most, *(pool["num_threads"] or most for pool in blas.info())]))


@cache
def _blas() -> ThreadpoolController:
    # Only the libraries that are already loaded are found, and scipy brings one of its own.
    import scipy.linalg  # noqa: F401

    return ThreadpoolController().select(user_api="blas")


def _quotas(root: Path) -> Iterator[float]:
    """The quota, in cores, of each cgroup that this process is in. Versions 1 and 2 are read."""
    for folder in _groups(root):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            # No quota is written as "max" in version 2, and as -1 in version 1.
            with suppress(OSError, ValueError):
                words = " ".join((folder / name).read_text("ascii") for name in names).split()
                quota, period = map(int, words)
                if quota > 0 and period > 0:
                    yield quota / period


def _groups(root: Path) -> Iterator[Path]:
    """The folders of this process's cgroup and of those above it, whose quotas also bind."""
    mount = root / "sys/fs/cgroup"
    yield from (mount, mount / "cpu")
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text("utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                own = PurePosixPath(path.lstrip("/"))
                yield from (mount / controllers / group for group in (own, *own.parents))
