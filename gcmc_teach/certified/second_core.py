"""Bounds the coming nodes in a second process, while this one bounds the next.

A node's outcome depends only on its task, and the search takes outcomes in its own order. So the
second process changes when the search ends, and not what it finds. If it fails, nothing is lost.
Threads would not do, since most of the work holds Python's lock.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

from gcmc_teach.certified.tightening import NodeTask, Outcome, SemidefiniteRelaxation
from gcmc_teach.runtime.cores import blas_threads

#: A task's name: the number of its node, and its cutoff.
Key = tuple[int, float]
#: Tasks that the second process holds at once, so that it never waits for this one.
_QUEUED = 2
# multiprocessing would run the user's script again, or fork a process that has threads.
_COMMAND = "from gcmc_teach.certified.second_core import serve; serve()"


class NodeScheduler:
    """Settles nodes, alone until `recruit` is called."""

    def __init__(self, relaxation: SemidefiniteRelaxation, pause: Callable[[], bool]) -> None:
        self.relaxation, self.pause = relaxation, pause
        #: How many outcomes the second process has sent.
        self.received = 0
        self._done: dict[Key, Outcome] = {}
        self._sent: dict[Key, Future] = {}
        self._process: subprocess.Popen | None = None
        self._courier = ThreadPoolExecutor(1)
        self._ready: Future | None = None

    def recruit(self) -> None:
        """Start the second process, once."""
        if self._ready is not None:
            return
        self._ready = Future()
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable or "", "-P", "-c", _COMMAND],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            )
            self._ready = self._courier.submit(self._ask, self.relaxation)

    def first(self, tasks: dict[Key, NodeTask]) -> Outcome:
        """The outcome of the first task. The others are those that will probably follow it."""
        key = next(iter(tasks))
        while True:
            self._collect(cutoff=key[1])
            waiting = [k for k in tasks if k not in self._done and k not in self._sent]
            own = waiting.pop(0) if waiting and key not in self._done else None
            if self._ready and self._ready.done() and not self._ready.exception():
                for k in waiting[: _QUEUED - len(self._sent)]:
                    self._sent[k] = self._courier.submit(self._ask, tasks[k])
            if key in self._done:
                return self._done.pop(key)
            if self.pause():
                own = key
            if own:
                self._done[own] = self.relaxation.settle(tasks[own], self.pause)
            else:
                wait([self._sent[key]], timeout=0.05)

    def close(self) -> None:
        """End the second process."""
        if self._process:
            self._process.kill()
            self._courier.shutdown(cancel_futures=True)
            with suppress(OSError), self._process:
                pass
            self._process.wait()

    def _collect(self, cutoff: float) -> None:
        for key in [key for key, future in self._sent.items() if future.done()]:
            future = self._sent.pop(key)
            if future.exception():
                self._ready = future
            else:
                self._done[key] = future.result()
                self.received += 1
        self._done = {key: found for key, found in self._done.items() if key[1] == cutoff}

    def _ask(self, message: SemidefiniteRelaxation | NodeTask) -> Any:
        assert self._process and self._process.stdin and self._process.stdout
        pickle.dump(message, self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)


def serve() -> None:
    """The second process: read a relaxation, then answer tasks until the pipe closes."""
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    relaxation, answer = pickle.load(source), None
    with blas_threads(1):
        while True:
            pickle.dump(answer, sink)
            sink.flush()
            answer = relaxation.settle(pickle.load(source), lambda: False)
