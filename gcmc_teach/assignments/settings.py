"""A course's nbgrader settings, and nbgrader's steps run with them in a scratch folder."""

import copy
import difflib
import logging
import re
from contextlib import chdir
from io import StringIO
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_config_path
from nbgrader.api import Gradebook
from nbgrader.converters import NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config
from traitlets.config.loader import PyFileConfigLoader

from gcmc_teach.errors import InputError

_FILE = "nbgrader_config.py"


class Settings:
    """What nbgrader would read if it were started in the course's folder."""

    def __init__(self, root: Path) -> None:
        self.root = root.absolute()
        if not (self.root / _FILE).is_file():
            raise InputError(f"{root} is not a course: it has no {_FILE}")
        self.config = Config()
        for folder in [*jupyter_config_path()[::-1], str(self.root)]:
            if (path := Path(folder, _FILE)).is_file():
                try:
                    with chdir(self.root):
                        self.config.merge(PyFileConfigLoader(str(path)).load_config())
                except Exception as error:
                    raise InputError(f"{path}: {type(error).__name__}: {error}") from error
        self.config.Prepare.course = self.config.CourseDirectory.root = str(self.root)
        self._course = CourseDirectory(config=self.config)
        self._url = self._course.db_url
        if self._url.startswith("sqlite:///") and "?" not in self._url:
            # `grade` and the markers of proofs wait their turn to write.
            self._url = f"sqlite:///{self.root / self._url.removeprefix('sqlite:///')}?timeout=120"
        self.log = logging.Logger(__name__, logging.INFO)

    def folder(self, step: str, root: Path | None = None) -> Path:
        """The folder of a step, such as "submitted", in the course or in a scratch folder."""
        return (root or self.root) / getattr(self._course, f"{step}_directory")

    def assignments(self) -> list[str]:
        """The names of the assignments in `source/`."""
        paths = self.folder("source").glob("[!.]*/*.ipynb")
        return sorted({path.parent.name for path in paths})

    def assignment_called(self, name: str) -> str:
        """The assignment with this name, folder or lesson number."""
        names, name = self.assignments(), Path(name).name
        numbered = [x for x in names if name.isdecimal() and x.startswith(f"{int(name):02}_")]
        if name in names or len(numbered) == 1:
            return name if name in names else numbered[0]
        close = difflib.get_close_matches(name, names, n=1, cutoff=0)
        advice = f"; did you mean {close[0]}?" if close else ""
        raise InputError(f"{self.folder('source')} has no assignment {name!r}{advice}")

    def gradebook(self) -> Gradebook:
        """The course's database, to be used in a `with` block."""
        return Gradebook(self._url, self._course.course_id)

    def converter(self, kind: Any, scratch: Path, assignment: str) -> Any:
        """One of nbgrader's steps, which takes its files from `scratch`."""
        config = copy.deepcopy(self.config)
        config.CourseDirectory.update(root=str(scratch), db_url=self._url, assignment_id=assignment)
        course = CourseDirectory(config=config)
        return kind(coursedir=course, config=config, log=self.log, force=True)

    def run(self, converter: Any) -> str:
        """Run the step, and return why it failed, or ""."""
        handler = logging.StreamHandler(errors := StringIO())
        handler.setLevel(logging.ERROR)
        self.log.addHandler(handler)
        try:
            converter.start()
        except NbGraderException as error:
            # nbgrader logs the cause as a traceback, and raises only "please see the log".
            causes = re.findall(r"(?m)^Traceback.*\n(?: .*\n)+(.*)", errors.getvalue())
            return causes[-1] if causes else str(error)
        finally:
            self.log.removeHandler(handler)
        return ""
