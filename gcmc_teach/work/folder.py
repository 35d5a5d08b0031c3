"""A student's folder: where it is, and the copy of the course that it starts as."""

import json
import os
import re
from pathlib import Path

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import holds_stub, parse_notebook
from gcmc_teach.exercises.scratch import BACKUPS
from gcmc_teach.exercises.stamps import REFERENCE, cell_digest, origins, stamp
from gcmc_teach.files.source import FilePath, as_path
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.digest import digest
from gcmc_teach.syllabus import LESSONS
from gcmc_teach.work.cells import answer_cells
from gcmc_teach.work.notebooks import to_bytes

PACKAGE = Path(__file__).resolve().parents[1]
TOUR = "00_tour.ipynb"
COURSE_NOTEBOOKS = (*(f"{lesson.stem}.ipynb" for lesson in LESSONS), "progress.ipynb")
DEFAULT_DIRECTORY = "gcmc-course"
#: The digest of each file as it was copied, which tells a reader's work from an old release's.
RECORD = ".gcmc-teach.json"
_UPWARD_LINK = re.compile(rb"\]\(\.\./((?:gcmc_teach|docs)/[\w/.-]+)")


def is_checkout(place: Path) -> bool:
    parts = ("pyproject.toml", "gcmc_teach/__init__.py", f"notebooks/{TOUR}")
    return all((place / part).is_file() for part in parts)


def course_source() -> Path:
    """The folder that holds the installed release's notebooks."""
    source = PACKAGE.parent / "notebooks" if is_checkout(PACKAGE.parent) else PACKAGE / "notebooks"
    if not (source / TOUR).is_file():
        raise InputError(f"the notebooks are missing from {source}; install the package again")
    return source


def default_folder() -> Path:
    """Where `lab` puts the notebooks unless it is told: in the checkout if there is one."""
    checkouts = (place for place in (Path.cwd(), PACKAGE.parent) if is_checkout(place))
    return next(checkouts, Path.cwd()).resolve() / DEFAULT_DIRECTORY


def holds_lessons(place: Path) -> bool:
    return any((place / name).is_file() for name in COURSE_NOTEBOOKS)


def find_folder(directory: FilePath | None, may_be_new: bool = False) -> Path:
    """The folder that was named, or else the nearest that holds the lessons."""
    start = as_path(directory or ".").resolve()
    if start.exists() and not start.is_dir():
        raise InputError(f"{start}: this is a file, not a directory")
    places = [start, start / DEFAULT_DIRECTORY]
    places += [start / "notebooks"] * is_checkout(start) + [default_folder()] * (not directory)
    if found := next(filter(holds_lessons, places), None):
        return found
    if may_be_new:
        return start if directory else default_folder()
    if any(start.glob("*.ipynb")):
        return start
    raise InputError(f"there are no notebooks in {start}; name the folder that holds your lessons")


def copy_notebooks(source: Path, target: Path) -> list[str]:
    """Copy what is missing and renew what is untouched. Return the changed files, which stay."""
    if target.exists() and not target.is_dir():
        raise InputError(f"{target}: this is a file, not a directory")
    target.mkdir(parents=True, exist_ok=True)
    before = read_record(target)
    copied, kept = {}, []
    for name, data in course_files(source).items():
        copy = target / name
        present = digest(copy.read_bytes()) if copy.is_file() else None
        untouched = present is not None and present == before.get(name) and not copy.is_symlink()
        if present != digest(data):
            if os.path.lexists(copy) and not untouched:
                kept.append(name)
                continue
            write_file(copy, data)
        copied[name] = data
    record(target, copied)
    return kept


def course_files(source: Path) -> dict[str, bytes]:
    """The notebooks, with the manual and the modules that they link to, by their names in DIR."""
    # A wheel carries the manual inside the package, as it does the notebooks.
    manual = source.parent / "docs"
    linked = {f"docs/{page.name}": page for page in sorted(manual.glob("*.*"))}
    files = {}
    for original in sorted(source.rglob("*")):
        relative = original.relative_to(source)
        if original.is_dir() or any(p.startswith((".", "__", BACKUPS)) for p in relative.parts):
            continue
        name, data = relative.as_posix(), original.read_bytes()
        for link in map(bytes.decode, _UPWARD_LINK.findall(data)):
            linked.setdefault(link, PACKAGE.parent / link)
        data = _UPWARD_LINK.sub(rf"]({REFERENCE}/\1".encode(), data)
        files[name] = stamped(name, data) if name in COURSE_NOTEBOOKS else data
    found = {name: path for name, path in linked.items() if path.is_file()}
    return files | {f"{REFERENCE}/{name}": path.read_bytes() for name, path in found.items()}


def stamped(name: str, data: bytes) -> bytes:
    """A lesson in which the cells that an instructor corrected by hand count as the course's."""
    try:
        notebook = parse_notebook(data)
    except ValueError as error:
        raise InputError(f"the course's own {name} is damaged ({error})") from None
    cells = notebook["cells"]
    answered = not all(map(holds_stub, answer_cells(cells).values()))
    if answered or origins(name, cells) == list(map(cell_digest, cells)):
        return data
    for cell in cells:
        stamp(cell)
    return to_bytes(notebook)


def read_record(folder: Path) -> dict[str, str]:
    """An unreadable record is an empty one: every file that differs then counts as changed."""
    try:
        return dict(json.loads((folder / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def record(folder: Path, files: dict[str, bytes]) -> None:
    """Note that the folder's files of these names started from these contents."""
    before = read_record(folder)
    after = before | {name: digest(data) for name, data in files.items()}
    if after != before:
        write_file(folder / RECORD, json.dumps(after, indent=1))
