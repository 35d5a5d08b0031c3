"""A clock for long work: it shows progress, in a notebook or a terminal, and keeps a time limit."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from numbers import Real
from threading import Event
from typing import Any, Self, TypeVar

from gcmc_teach.errors import InputError, SolverError
from gcmc_teach.runtime.cores import blas_threads, usable_cores

Item = TypeVar("Item")

#: Work that ends sooner than this many seconds shows nothing.
QUIET_SECONDS = 1.5
_MOST_WORKERS = 4


class TimeLimitError(SolverError):
    """The time limit passed before there was a bound."""


class Progress:
    """One line that says what is running and for how long, and vanishes at the end.

    `show` is True (at once), False (never) or None (after a moment, if someone is watching).
    Within its `with` block, linear algebra keeps to the cores that the process may use.
    """

    def __init__(
        self,
        show: bool | None = None,
        time_limit: float | None = None,
        advice: str = "Allow more time",
    ) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
            raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
        self.started = time.monotonic()
        self.time_limit = math.inf if time_limit is None else float(time_limit)
        self.stage = "starting"
        self.advice = advice
        watched = _in_notebook() or (sys.stderr is not None and sys.stderr.isatty())
        self._due = 0.0 if show else QUIET_SECONDS if show is None and watched else math.inf
        self._width = 0
        self._handle: Any = None
        self._limits = ExitStack()

    @property
    def elapsed(self) -> float:
        """Seconds since the start."""
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        """Seconds until the time limit."""
        return self.time_limit - self.elapsed

    def show(self, stage: str | None = None) -> None:
        """Bring the line up to date."""
        self.stage = stage or self.stage
        elapsed = time.monotonic() - self.started
        if elapsed >= self._due:
            self._due = elapsed + 0.25
            self._write(f"{elapsed:.0f} s: {self.stage}")

    def tick(self, stage: str | None = None) -> None:
        """Bring the line up to date, and stop the work if its time is up."""
        self.show(stage)
        if self.remaining <= 0:
            raise TimeLimitError(
                f"the time limit of {self.time_limit:g} s passed ({self.stage}), so there is no "
                f"bound. {self.advice}"
            )

    def over(self, items: Collection[Item], stage: str) -> Iterator[Item]:
        """Tick once for each item."""
        for done, item in enumerate(items):
            self.tick(f"{stage} {done + 1} of {len(items)}")
            yield item

    def during(self, items: Iterable[Item], stage: str | None = None) -> Iterator[Item]:
        """Tick once for each item, without counting them."""
        for item in items:
            self.tick(stage)
            yield item

    def watch(self, jobs: Sequence[Callable[[], Item]], stop: Event, most: int = 1) -> list[Item]:
        """Run solvers in threads, so that the clock and Ctrl-C still work in this one.

        Up to `most` run at once. `stop` is set when the wait ends for any reason. The solvers
        should look at it.
        """
        pool, stage = (
            ThreadPoolExecutor(max_workers=min(most, usable_cores(), _MOST_WORKERS)),
            self.stage,
        )
        try:
            futures = [pool.submit(job) for job in jobs]
            for done, future in enumerate(futures):
                while not wait([future], timeout=0.05).done:
                    self.tick(f"{stage}, piece {done + 1} of {len(jobs)}" if jobs[1:] else stage)
                future.result()
            return [future.result() for future in futures]
        finally:
            stop.set()
            pool.shutdown(wait=False, cancel_futures=True)

    def _write(self, line: str) -> None:
        if _in_notebook():
            from IPython.display import display

            self._handle = self._handle or display({}, raw=True, display_id=True)
            self._handle.update({"text/plain": line} if line else {}, raw=True)
        else:
            end = "" if line else "\r"
            print(f"\r{line:<{self._width}}", end=end, file=sys.stderr, flush=True)
        self._width = len(line)

    def __enter__(self) -> Self:
        self._limits.enter_context(blas_threads(usable_cores()))
        return self

    def __exit__(self, *_: object) -> None:
        self._limits.close()
        if self._width:
            self._write("")


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
