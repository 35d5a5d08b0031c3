"""Notice when an answer hands its job to the package."""

import pkgutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import partial
from types import CodeType, FrameType
from typing import Any

from gcmc_teach.exercises.judging import Wrong
from gcmc_teach.exercises.kinds import Implement
from gcmc_teach.exercises.sources import SOLUTION, code_of
from gcmc_teach.syllabus import is_checker


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def _ingredients(answer: Any) -> Sequence[Any]:
    """What runs when the answer is called, with no line of the student's in between."""
    if isinstance(answer, partial):
        return _ingredients(answer.func)
    return answer.__mro__ if isinstance(answer, type) else [answer]


class Limits:
    """The functions that one exercise rules out, and a watch for calls to them.

    A call counts if the student's code is behind it. The check's own code may call anything,
    and so may a function that the check hands to the answer.
    """

    def __init__(self, exercise: Implement, answers: Sequence[Any]) -> None:
        self._patterns = [name for name in exercise.off_limits if "*" in name]
        self._names: dict[CodeType, str | None] = {
            code: name
            for name in exercise.off_limits
            if "*" not in name
            for code in code_of(pkgutil.resolve_name(name))
            if code.co_name != "__init__"
        }
        self._solution = SOLUTION + exercise.id
        self._answers = answers
        # Every call is watched, and code is slow to hash, so what has been cleared is kept by id.
        self._innocent: dict[int, CodeType] = {}

    def _ruled_out(self, module: str, code: CodeType) -> str | None:
        if self._patterns and code not in self._names:
            name = f"{module}.{code.co_qualname}"
            matches = any(fnmatchcase(name, pattern) for pattern in self._patterns)
            self._names[code] = name.removeprefix("__main__.") if matches else None
        return self._names.get(code)

    def _culprit(self, frame: FrameType) -> str | None:
        if (module := _module(frame)) == self._solution:
            return "the worked solution"
        return self._ruled_out(module, frame.f_code)

    @contextmanager
    def watch(self) -> Iterator[None]:
        """Raise `Wrong` after a block in which the answer used something off limits."""
        used, innocent = [], self._innocent
        for answer in self._answers:
            if getattr(answer, "__module__", None) == self._solution:
                used.append("the worked solution")
            for part in _ingredients(answer):
                module = getattr(part, "__module__", "")
                used += filter(None, (self._ruled_out(module, code) for code in code_of(part)))

        def on_call(frame: FrameType, event: str, _: Any) -> None:
            if id(frame.f_code) in innocent:
                return
            if not (name := self._culprit(frame)):
                innocent[id(frame.f_code)] = frame.f_code
            elif event == "call" and not used:
                caller = frame.f_back
                while caller and _module(caller) != "__main__" and not is_checker(_module(caller)):
                    caller = caller.f_back
                if caller and _module(caller) == "__main__":
                    used.append(name)

        previous = sys.gettrace()
        sys.settrace(on_call)
        try:
            yield
        finally:
            sys.settrace(previous)
        if used:
            raise Wrong(f"This answer uses {used[0]}, which does the job that is set for you.")
