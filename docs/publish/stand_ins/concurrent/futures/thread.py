"""A page cannot start a thread, so a pool runs each job as it is handed in."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any


class ThreadPoolExecutor(Executor):
    def __init__(self, max_workers: int | None = None) -> None:
        pass

    def submit(self, job: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        future: Future = Future()
        try:
            future.set_result(job(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future
