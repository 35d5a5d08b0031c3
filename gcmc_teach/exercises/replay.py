"""Run a saved notebook from the top, in another process, and report what its checks say.

The process works in a copy of the folder. A cell that fails or runs too long is passed over, as
a student would pass over it, and one that ends the process is left out of a second run.
"""

import faulthandler
import functools
import io
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.kinds import LESSON_SEED, Predict
from gcmc_teach.exercises.scratch import copy_folder, protect

#: For one cell. The slowest of the course's takes a few seconds.
SECONDS = 30.0
_MEMORY = 1500 * 2**20  # bytes, so that a loop which fills a list leaves Binder's kernel alive
_CHILD = "import sys; from gcmc_teach.exercises.replay import serve; serve(sys.argv[1])"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
PACKAGE = Path(__file__).resolve().parents[1]

#: "written" is an answer that only a person, or the marking, can judge.
State = Literal["solved", "written", "tried", "untouched"]


class Verdict(NamedTuple):
    """An exercise's state and the reason. A solved one has its answer, pickled, if it can be."""

    state: State
    note: str = ""
    pickled: bytes = b""


class ReplayJob(NamedTuple):
    """The sources to run, by their places in a notebook, and the exercises to judge."""

    folder: Path
    notebook: str
    sources: dict[int, str]
    exercise_ids: list[str]
    #: The notebooks that are waiting for this run, and the cell that each has reached.
    waiting: dict[Path, int]
    seconds: float


@dataclass
class Replay:
    """What happened, by the places of the cells."""

    verdicts: list[tuple[int, str, Verdict]] = field(default_factory=list)
    errors: dict[int, str] = field(default_factory=dict)
    #: Whether a cell called `my_answers`, so that the other notebooks had a part in it.
    read_others: bool = False
    #: False if the process was lost, for which the machine may be to blame.
    is_repeatable: bool = True


def memory_folder() -> Path:
    """Where the verdicts of earlier runs are kept. It can be deleted at any time."""
    from jupyter_core.paths import jupyter_data_dir

    return Path(jupyter_data_dir(), "gcmc-teach", "verdicts")


def replay(folder: Path, notebook: str, sources: dict[int, str], exercise_ids: list[str]) -> Replay:
    """Run these cells of a notebook in the folder, and judge these exercises on the way."""
    lost: dict[int, str] = {}
    while True:
        left = {place: source for place, source in sources.items() if place not in lost}
        done, last = _attempt(ReplayJob(folder, notebook, left, exercise_ids, waiting(), SECONDS))
        if last is None:
            done.errors |= lost
            done.is_repeatable = not lost
            return done
        lost[last] = "it crashed Python, or could not be interrupted"


def _attempt(job: ReplayJob) -> tuple[Replay, int | None]:
    """The outcome, and the place of the cell in which the process ended, if it did."""
    paths = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        settings = {"MPLBACKEND": "agg", "PYTHONPATH": paths, "TMPDIR": scratch, **_ONE_THREAD}
        process = subprocess.run(
            [sys.executable, "-P", "-c", _CHILD, scratch],
            input=pickle.dumps(job),
            env=os.environ | settings | {"IPYTHONDIR": scratch},
            capture_output=True,
        )
    try:
        return pickle.loads(process.stdout), None
    except (EOFError, pickle.UnpicklingError):
        log = process.stderr.decode(errors="replace")
        if not (last := log.rpartition("\0")[2].strip()).isdecimal():
            raise OSError(f"the notebook {job.notebook} could not be run: {log}") from None
        return Replay(), int(last)


def _pickled(answer: Any, copy: Path) -> bytes:
    """The answer with all that it uses, as they are now. Nothing, if that cannot be copied."""
    import cloudpickle  # type: ignore[import-untyped]

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, thing: Any) -> Any:
            # A function under `functools.cache` would go by name, and be sought in the caller.
            if isinstance(thing, functools._lru_cache_wrapper) and is_own(thing.__module__):
                return _cached, (thing.__wrapped__, thing.cache_parameters())
            return super().reducer_override(thing)

    def is_own(name: str | None) -> bool:
        file = getattr(sys.modules.get(name or ""), "__file__", None)
        return name == "__main__" or str(file).startswith(str(copy.parent))

    try:
        for name in filter(is_own, list(sys.modules)):
            cloudpickle.register_pickle_by_value(sys.modules[name])
        Pickler(stream := io.BytesIO()).dump(answer)
    except Exception:
        return b""
    return stream.getvalue()


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


class _Runner:
    """The other process's half."""

    def __init__(self, job: ReplayJob, scratch: Path) -> None:
        from gcmc_teach.exercises.session import Session

        self.job, self.done, self.place = job, Replay(), 0
        self.session = Session(self._judge)
        self.copy = copy_folder(job.folder, scratch)
        os.chdir((self.copy / job.notebook).parent)
        sys.path.insert(0, "")
        protect(job.folder, scratch, memory_folder())

    def set_deadline(self) -> None:
        faulthandler.dump_traceback_later(4 * self.job.seconds, exit=True)

    def run(self, place: int) -> None:
        self.place = place
        self.set_deadline()
        if error := self.session.run(self.job.sources[place], self.job.seconds).error:
            text = f"{type(error).__name__}: {error}"
            if isinstance(error, SyntaxError):
                text = f"SyntaxError in line {error.lineno}: {error.msg}"
            self.done.errors[place] = text.removeprefix("TimeoutError: ")[:300]

    def _judge(self, exercise_id: str, answer: tuple[Any, ...], seed: Any) -> None:
        if exercise_id not in self.job.exercise_ids:
            return
        report = run_check(exercise := find(exercise_id), answer, seed)
        if report.status == "not attempted":
            verdict = Verdict("untouched")
        elif isinstance(exercise, Predict) and seed != LESSON_SEED and not exercise.seed_name:
            # A verdict here would let the assignment's number be found by trial.
            verdict = Verdict("written", "is compared only at marking")
        elif report.passed:
            whole = answer[0] if len(answer) == 1 else answer
            verdict = Verdict("solved", pickled=_pickled(whole, self.copy))
        else:
            verdict = Verdict("tried", f"fails its check: {report.message}")
        self.done.verdicts.append((self.place, exercise_id, verdict))


_runner: _Runner | None = None


def serve(scratch: str) -> None:
    """Run the job on standard input. Name each cell on standard error, and write the outcome."""
    global _runner
    job = pickle.load(sys.stdin.buffer)
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    _runner = _Runner(job, Path(scratch).resolve())
    outcome, log, nowhere = os.dup(1), os.dup(2), os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(nowhere, stream)
    for place in job.sources:
        os.write(log, b"\0%d" % place)
        _runner.run(place)
    with open(outcome, "wb") as file:
        pickle.dump(_runner.done, file)
    os._exit(0)  # without waiting for any thread that a cell has left running


def waiting() -> dict[Path, int]:
    """The notebooks whose runs have led to this call, and the place that each has reached.

    Only the cells above that place may be run again, so every chain of calls comes to an end.
    """
    if _runner is None:
        return {}
    return _runner.job.waiting | {_runner.job.folder / _runner.job.notebook: _runner.place}


@contextmanager
def reading(folder: Path) -> Iterator[Path]:
    """The folder that a cell means. If the cell is being replayed, its clock stops meanwhile."""
    if _runner is None:
        yield folder
        return
    _runner.done.read_others = True
    if folder.is_relative_to(_runner.copy):
        folder = _runner.job.folder / folder.relative_to(_runner.copy)
    faulthandler.cancel_dump_traceback_later()
    try:
        with _runner.session.paused():
            yield folder
    finally:
        _runner.set_deadline()
