"""The exercises as an nbgrader course. docs/teaching.md goes from here to a grade sheet."""

import os
from pathlib import Path

from gcmc_teach.assignments import my_variant
from gcmc_teach.assignments.visible import visible_test
from gcmc_teach.errors import InputError

__all__ = ["my_variant", "visible_test", "write_course"]


def write_course(
    directory: str | os.PathLike[str],
    seed: int | None = None,
    *,
    students: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> list[Path]:
    """Write an nbgrader course with an assignment for each lesson, and return the files written.

    If the folder holds a `course.toml`, that chooses the lessons, exercises and points. On a
    course that exists, the call writes what has changed. A file that someone has edited is kept,
    with a warning.

    Parameters
    ----------
    directory : path
        The course's folder. A leading `~` is the home folder.
    seed : int, optional
        Chooses the instances in the questions and the tests. Without a roster the default is 0.
        With one, the default is the course's own secret, or a new random one.
    students : path, optional
        A roster, as a spreadsheet saves it. The notebooks in `release/` then show each student
        their own variant. Only this needs nbgrader.
    encoding, sheet : str, optional
        The roster's code page or worksheet, where the file does not settle it.

    Returns
    -------
    list of Path
        The files that are new or changed.

    Raises
    ------
    InputError
        If the roster or `course.toml` is wrong, if the folder holds another course, or if the
        course exists and nothing has changed.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "course.toml").write_text("[09]")
    ...     [path.name for path in write_course(folder, seed=7)]
    ['nbgrader_config.py', 'assignment_09.ipynb']
    """
    # nbformat is slow to import, and a student's notebook imports this package too.
    from gcmc_teach.assignments.class_list import read_class_list
    from gcmc_teach.assignments.course import write
    from gcmc_teach.assignments.roster import stored_roster

    root, listed = Path(os.path.expanduser(directory)), None
    if students is not None:
        known = (*stored.students, *stored.former) if (stored := stored_roster(root)) else ()
        listed = read_class_list(Path(students), encoding, sheet, known)
    try:
        return write(root, seed, listed)
    except OSError as error:
        raise InputError(f"cannot write {error.filename or root}: {error.strerror}") from error
