"""Run a notebook's cells in this process as its kernel would, and hear each call of a check.

Progress, `my_answers` and marking all find an answer this way: it is what the check is given.
A session takes over `__main__`, so it belongs in a process of its own.
"""

import _thread
import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from gcmc_teach.exercises import student


class CellResult(NamedTuple):
    """What stopped a cell, if anything, and the value of its last expression."""

    error: BaseException | None
    value: Any = None


class _SilentShell(InteractiveShell):
    """IPython with nobody watching, so that no figure, explorer or traceback is drawn."""

    def enable_gui(self, gui: Any = None) -> None:
        """Let `%matplotlib` pass."""

    def showtraceback(self, *_: Any, **__: Any) -> None:
        """The error is in the cell's result."""

    showsyntaxerror = showindentationerror = showtraceback


class Session:
    """One namespace, in which `on_check(exercise_id, answer, seed)` stands in for every check."""

    def __init__(self, on_check: student.Listener) -> None:
        shell: Any = _SilentShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
        shell.display_formatter.format = lambda *_, **__: ({}, {})
        shell.display_pub.publish = lambda *_, **__: None
        shell.displayhook.write_output_prompt = lambda: None
        self._shell, self._waiting_since = shell, math.inf
        self.namespace: dict[str, Any] = shell.user_ns
        student.listeners[:] = [on_check]
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def run(self, source: str, seconds: float = math.inf) -> CellResult:
        """Run a cell. Past its time it is interrupted, and its error is a `TimeoutError`.

        The time is the processor's, so that a busy machine changes no verdict. A cell that only
        waits gets three times as long. One that will not be interrupted is the caller's to end.
        """
        done, late = threading.Event(), threading.Event()
        self._waiting_since, started = time.monotonic(), time.process_time()

        def watch() -> None:
            while not done.wait(0.2):
                waited = time.monotonic() - self._waiting_since
                if max(time.process_time() - started, waited / 3) > seconds:
                    late.set()
                    if hasattr(signal, "pthread_kill"):  # which also ends a sleep
                        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
                    else:
                        _thread.interrupt_main()
                    return

        watcher = threading.Thread(target=watch, daemon=True)
        try:
            watcher.start()
            result = self._shell.run_cell(source, store_history=True)
            done.set()
            watcher.join()
        except KeyboardInterrupt:
            late.set()
        finally:
            done.set()
        if late.is_set():
            return CellResult(TimeoutError(f"it ran for over {seconds:g} seconds"))
        return CellResult(result.error_before_exec or result.error_in_exec, result.result)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """A wait that is not held against the cell."""
        self._waiting_since = math.inf
        try:
            yield
        finally:
            self._waiting_since = time.monotonic()
