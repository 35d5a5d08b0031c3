"""The `gcmc-teach` command. Each subcommand imports what it needs only when it runs."""

from __future__ import annotations

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence

from gcmc_teach.cli.arguments import parse
from gcmc_teach.errors import InputError, SolverError, TooLargeError

__all__ = ["main"]

# The library's messages advise in its own keywords; these are the options that stand for them.
_ADVICE = {
    r"\bheader=True": "--header",
    r"\bheader=False": "--no-header",
    r"\bweight=False": "--unweighted",
    r"\boverwrite=True": "--overwrite",
    r"\bdirected=True": "--constraint precedence",
    r"\b(format|encoding|decimal|repeated|relaxation)=[\"']([^\"']*)[\"']": r"--\1 \2",
    r'\b(sheet|separator|weight)="': r'--\1 "',
    r"\b(source|target|separator|weight)=(?=[ ,.]|$)": r"--\1",
    r"\bat_(least|most) is\b": r"--at-\1 is",
    r"\b(size|time)_limit\b": r"--\1-limit",
    r"\bsolve_certified\b": "--method certified",
    r"\b(solve_layered|solve_exact|check_constraint)\b": r"Python's gcmc_teach.\1",
    r",? or pass an instance of .*": "",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status, which docs/command-line.md explains."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = parse(sys.argv[1:] if argv is None else list(argv))
    try:
        _run(arguments)
        sys.stdout.flush()
    except InputError as error:
        return _report(f"error: {error}", 2)
    except (TooLargeError, SolverError) as error:
        return _report(f"error: {error}", 1)
    except MemoryError:
        return _report("error: out of memory; try --relaxation lean, or a lower --size-limit", 1)
    except KeyboardInterrupt:
        return _report("interrupted", 130)
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _report(f"error: {error}", 1)
    return 0


def _run(arguments: argparse.Namespace) -> None:
    if arguments.command == "solve":
        from gcmc_teach.cli.solve import run

        run(arguments)
    elif arguments.command == "work":
        from gcmc_teach.cli import work

        work.run(arguments)
    elif arguments.command == "lab":
        from gcmc_teach.cli.lab import launch

        launch(arguments.directory, arguments.jupyter)
    else:
        # jsonschema does without this, whose grammar takes a second or two to build at import.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        from gcmc_teach.cli import teaching

        with warnings.catch_warnings():
            warnings.showwarning = _warn
            (teaching.grade if arguments.command == "grade" else teaching.write)(arguments)


def _warn(message: Warning | str, *_: object, **__: object) -> None:
    _report(f"warning: {message}", 0)


def in_flags(message: str) -> str:
    """The library's advice, with the command's options in place of its keywords."""
    for keyword, option in _ADVICE.items():
        message = re.sub(keyword, option, message)
    return message


def _report(message: str, status: int) -> int:
    print("gcmc-teach:", " ".join(in_flags(message).splitlines()), file=sys.stderr)
    return status
