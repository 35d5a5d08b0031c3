"""Mark one submission with nbgrader, in a process and a scratch folder of its own."""

import logging
import os
import shutil
import stat
import sys
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.converters import Autograde, GenerateFeedback
from nbgrader.preprocessors import Execute

from gcmc_teach.assignments import generated
from gcmc_teach.assignments.course_file import load_private
from gcmc_teach.assignments.grading.kernel import LEFT_OUT, ExecuteToTheEnd
from gcmc_teach.assignments.grading.repair import Unmarkable
from gcmc_teach.assignments.grading.submissions import Submission, files_in
from gcmc_teach.assignments.guards import NOT_RUN
from gcmc_teach.assignments.handouts import copy_for, notebooks_in
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.assignments.variants import grade_id

_LARGEST_FILE = 2**30
_STOPPED = {"CellTimeoutError": "ran out of time", "MemoryError": "ran out of memory"}


@dataclass(frozen=True)
class Job:
    """A submission to mark. Unless `is_due`, only its feedback is written again."""

    root: Path
    assignment: str
    released: dict[str, NotebookNode]
    submission: Submission
    is_due: bool

    @property
    def log(self) -> Path:
        return self.root / "logs" / self.assignment / f"{self.submission.student}.log"


@dataclass(frozen=True)
class Outcome:
    """Whether the marks are in the gradebook, and what the instructor should know."""

    is_marked: bool
    notes: list[str]


def work(job: Job, scratch: Path, pipe: Connection) -> None:
    """The whole life of a worker process."""
    if hasattr(os, "setsid"):  # Ctrl-C is for the parent, which ends the kernel too.
        os.setsid()
    if sys.platform != "win32":  # A cell that writes without end must not fill the class's disk.
        import resource

        with suppress(ValueError):  # The limit is lower already.
            resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE, _LARGEST_FILE))
    job.log.parent.mkdir(parents=True, exist_ok=True)
    with job.log.open("w" if job.is_due else "a", encoding="utf-8", errors="replace") as log:
        for stream in (1, 2):  # A kernel can write there without end.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        sys.stdout = sys.stderr = log
        os.environ["IPYTHONDIR"] = str(scratch / "ipython")
        for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            os.environ.setdefault(name, "1")
        try:
            settings = Settings(job.root)
            settings.log.addHandler(logging.StreamHandler(log))
            # Every variant differs from the recorded cell, which nbgrader reports as tampering.
            settings.log.addFilter(lambda record: not record.getMessage().startswith("Attribute '"))
            notes = _mark(job, settings, scratch) if job.is_due else []
            outcome = Outcome(True, notes + _feed_back(job, settings, scratch / "again"))
        except Unmarkable as error:
            outcome = Outcome(False, [str(error)])
        except Exception as error:
            logging.exception("The submission was not marked.")
            outcome = Outcome(False, [f"{type(error).__name__}: {error}"])
    pipe.send(Outcome(outcome.is_marked, [note[:300] for note in outcome.notes[:10]]))


def _copy(paths: list[Path], source: Path, target: Path) -> None:
    for path in paths:
        place = target / (path.relative_to(source) if path.is_relative_to(source) else path.name)
        place.parent.mkdir(parents=True, exist_ok=True)
        if place.is_file():  # nbgrader makes its output read-only.
            place.chmod(place.stat().st_mode | stat.S_IWUSR)
        shutil.copyfile(path, place)


def _mark(job: Job, settings: Settings, scratch: Path) -> list[str]:
    submission, roster = job.submission, stored_roster(job.root)
    own = Path(submission.student, job.assignment)
    load_private(job.root)
    notes, faults = [], []
    for name, released in job.released.items():
        try:
            nb, said = submission.recover(name, copy_for(submission.student, roster, released))
        except Unmarkable as fault:
            faults.append(f"for {name}: {fault}" if len(job.released) > 1 else str(fault))
        else:
            generated.save(settings.folder("submitted", scratch) / own / name, nb)
            notes += said
    if len(faults) == len(job.released):
        raise Unmarkable("; ".join(faults))
    _copy(submission.other_files(), submission.folder, settings.folder("submitted", scratch) / own)
    source = settings.folder("source") / job.assignment
    data = [path for path in files_in(source) if path.suffix != ".ipynb"]
    _copy(data, source, settings.folder("source", scratch) / job.assignment)

    autograde = settings.converter(Autograde, scratch, job.assignment)
    autograde.autograde_preprocessors = [
        ExecuteToTheEnd if step is Execute else step for step in autograde.autograde_preprocessors
    ]
    if failure := settings.run(autograde):
        raise Unmarkable(failure)
    # Whatever else the student's code has written stays behind.
    marked = settings.folder("autograded", scratch) / own
    names = {*job.released, *(path.name for path in [*data, *submission.other_files()])}
    kept = [path for path in files_in(marked) if path.name in names]
    _copy(kept, marked, settings.folder("autograded") / own)
    for name, nb in notebooks_in(settings.folder("autograded") / own).items():
        notes += _mishaps(nb) if name in job.released else []
    return notes + faults


def _mishaps(nb: NotebookNode) -> list[str]:
    notes = []
    for number, cell in enumerate(nb.cells, start=1):
        name = grade_id(cell) or f"cell {number}"
        if cell.source.startswith(f"# {NOT_RUN}"):
            reason = cell.source.splitlines()[0].partition(": ")[2].rstrip(".")
            notes.append(f"{name} was not run: {reason}")
        for output in cell.get("outputs", ()):
            error = output.get("ename")
            if reason := output.evalue if error == LEFT_OUT else _STOPPED.get(error):
                notes.append(f"{name} {reason}")
    return notes


def _feed_back(job: Job, settings: Settings, scratch: Path) -> list[str]:
    own = Path(job.submission.student, job.assignment)
    marked, pages = settings.folder("autograded") / own, settings.folder("feedback", scratch) / own
    _copy(list(files_in(marked)), marked, settings.folder("autograded", scratch) / own)
    if failure := settings.run(settings.converter(GenerateFeedback, scratch, job.assignment)):
        return [f"no feedback was written: {failure}"]
    _copy(list(files_in(pages)), pages, settings.folder("feedback") / own)
    return []
