"""Run a file of exercises that an instructor keeps outside the package."""

import os
import sys
import tokenize
import traceback
from types import ModuleType
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.sources import execute
from gcmc_teach.runtime.digest import digest

#: The environment variable that lists such files, separated as in PATH.
VARIABLE = "GCMC_TEACH_EXERCISES"


def read(path: str | os.PathLike[str]) -> str:
    """The text of a Python file."""
    try:
        with tokenize.open(path) as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    except (SyntaxError, ValueError):
        raise InputError(f"{os.fspath(path)} is not Python text in UTF-8") from None


def run(source: str, label: str) -> dict[str, Any]:
    """The names that the source defines. The same text is run only once."""
    # Under this name its judges count as the checker's code, and may call what is off limits.
    name = f"{__name__}_{digest(source, 16)}"
    if name not in sys.modules:
        sys.modules[name] = module = ModuleType(name)
        try:
            execute(source, vars(module), label)
        except (Exception, SystemExit) as error:
            del sys.modules[name]
            frames = traceback.walk_tb(error.__traceback__)
            lines = [line for frame, line in frames if frame.f_globals is vars(module)]
            place = f"{label}, line {lines[-1]}" if lines else label
            raise InputError(f"{place}: {type(error).__name__}: {error}") from error
    return vars(sys.modules[name])
