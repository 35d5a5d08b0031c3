"""Sort the zip that Canvas or Moodle gives into `submitted/`, by student."""

import itertools
import os
import re
import shutil
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from gcmc_teach.assignments.generated import read_record, save_record
from gcmc_teach.assignments.grading.archives import MOST_BYTES, Member, files_in, members
from gcmc_teach.assignments.grading.submissions import Contents
from gcmc_teach.assignments.grading.worksheet import Participant
from gcmc_teach.assignments.names import file_name, folded
from gcmc_teach.assignments.roster import Roster, Student
from gcmc_teach.errors import InputError
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.digest import digest

CANVAS, MOODLE = "Canvas", "Moodle"
_MOST_UNPACKED, _MOST_FILES = 2_000_000_000, 50_000
_RECORD = ".download.json"
_MOODLE = re.compile(r"(?P<head>(?P<name>[^_]*)_(?P<number>\d+)_assignsubmission_[a-z]+_?)(.*)")
_CANVAS = re.compile(
    r"(?P<head>(?P<name>.*?)_(?P<late>(?i:late)_)?(?P<number>\d+)_"
    r"(?:(?P<attachment>\d+)_|(?=(?:link|text)\.html$)))(?P<file>.+)"
)


@dataclass(frozen=True)
class Delivery:
    """How a submission came, kept beside it. `number` is the platform's for the student.

    `reply_to` starts the name under which the platform takes feedback. `order` grows with each
    upload to Canvas. `earlier` holds the digests of the downloads that this one replaced.
    """

    student: str = ""
    platform: str = ""
    number: str = ""
    reply_to: str = ""
    order: int = 0
    is_late: bool | None = None
    time: str = ""
    worksheet: dict[str, str] = field(default_factory=dict)
    digest: str = ""
    earlier: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def delivery_of(folder: Path, student: str) -> Delivery:
    """The record in a submission's folder, unless the folder was moved there from another's."""
    record = read_record(folder / _RECORD)
    record.pop("version", None)
    return Delivery(**record) if record.get("student") == student else Delivery()


class _DownloadedFile(NamedTuple):
    """One file of the download, with what its name says."""

    member: Member
    sender: str
    file: str
    delivery: Delivery


class Sorting(NamedTuple):
    """What came of a download. `doubts` are for students whose work may be among the unmatched."""

    new: int
    unchanged: int
    unmatched: list[str]
    doubts: dict[str, str]


def _upload(member: Member) -> _DownloadedFile | None:
    for depth, part in enumerate(member.parts, start=1):
        if found := _MOODLE.fullmatch(part):
            is_flat = depth == len(member.parts)
            head = re.sub(r"[a-z]+(_?)$", r"file\1", found["head"]) + "/" * (not is_flat)
            file = found.groups()[-1] if is_flat else member.parts[-1]
            return _DownloadedFile(
                member, found["name"], file, Delivery("", MOODLE, found["number"], head)
            )
    if found := _CANVAS.fullmatch(member.parts[-1]):
        order, is_late = int((found["attachment"] or "0")[:18]), bool(found["late"])
        delivery = Delivery("", CANVAS, found["number"], found["head"], order, is_late)
        return _DownloadedFile(member, found["name"], found["file"], delivery)
    return None


def _latest(uploads: list[_DownloadedFile]) -> list[_DownloadedFile]:
    """Canvas numbers a file that is uploaded again, and gives it a higher attachment id."""
    if uploads[0].delivery.platform != CANVAS:
        return uploads
    in_order = sorted(uploads, key=lambda upload: upload.delivery.order)
    latest = {re.sub(r"-\d+(\.\w+)$", r"\1", upload.file): upload for upload in in_order}
    return sorted(latest.values(), key=lambda upload: upload.delivery.order)


def _spellings(name: str) -> set[str]:
    """A name as platforms write it: without spaces, and with accents or accented letters gone."""
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())
    return {letters, re.sub(r"[^a-z0-9]", "", folded(name))} - {""}


class _Directory:
    """Who on the roster a platform's account can be."""

    def __init__(
        self, roster: Roster, known: list[Delivery], sheet: dict[str, Participant]
    ) -> None:
        self.roster, self.sheet = roster, sheet
        self.by_key: dict[tuple[str, str], list[Student]] = {}
        for s in roster.students:
            words = s.name.split()  # The family name may come first, wherever it starts.
            names = ("".join(words[k:] + words[:k]) for k in range(len(words)))
            keys = {("name", spelt) for name in names for spelt in _spellings(name)}
            keys |= {
                ("id", folded(s.id)),
                ("id", folded(s.email)),
                (CANVAS, s.canvas.get("ID", "")),
            }
            for key in (key for key in keys if key[1]):
                self.by_key.setdefault(key, []).append(s)
        self.earlier = {(d.platform, d.number): d.student for d in known if d.worksheet}

    def _under(self, kind: str, keys: Collection[str]) -> list[Student]:
        return list({s.id: s for key in keys for s in self.by_key.get((kind, key), ())}.values())

    def candidates(self, upload: _DownloadedFile) -> list[Student]:
        platform, number = upload.delivery.platform, upload.delivery.number
        spelt = _spellings(upload.sender)
        namesakes = self._under("name", [max(spelt, key=len)] if spelt else [])
        if platform == CANVAS:  # A name stands in only where the roster has no number to go by.
            unnumbered = [s for s in namesakes if not s.canvas.get("ID")]
            return self._under(CANVAS, [number]) or unnumbered
        if row := self.sheet.get(number):
            unknown = [s for s in namesakes if not (s.email and row.email)]
            return self._under("id", [*map(folded, row.ids)]) or unknown
        student = self.roster.find(self.earlier.get((platform, number), ""))
        return [student] if student else namesakes

    def why(self, found: list[Student], platform: str) -> str:
        """Why an account with these candidates is not marked, and what would settle it."""
        remedy = "; give --worksheet" if platform == MOODLE and not self.sheet else ""
        if platform == CANVAS and not any(student.canvas for student in self.roster.students):
            remedy = "; give Canvas's own gradebook export to `assignments --students`"
        if not found:
            return f"matches nobody on the roster{remedy}"
        if len(found) == 1:
            return f"is from one of two accounts that match {found[0].id}{remedy}"
        return f"could be from {' or '.join(s.id for s in found)}{remedy}"


def _listed(path: Path, stack: ExitStack) -> list[Member]:
    if path.is_dir():  # Some browsers unpack what they download.
        return [
            Member(file.relative_to(path).parts, file.stat().st_size, file.read_bytes)
            for file in files_in(path)
        ]
    try:
        return members(stack.enter_context(path.open("rb")), _MOST_UNPACKED, _MOST_FILES)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path} {error}, so nothing was taken from it") from None


def _files(named: list[tuple[str, Member]]) -> tuple[dict[str, bytes], list[str]]:
    """The files under safe and different names, and why any is missing."""
    files: dict[str, bytes] = {}
    faults = []
    for name, member in named:
        names = (file_name(f"{n}-{name}" if n > 1 else name) for n in itertools.count(1))
        name = next(name for name in names if folded(name) not in map(folded, files))
        try:
            if member.size + sum(map(len, files.values())) > MOST_BYTES:
                raise InputError("would take the submission past 100 MB")
            files[name] = member.read()
        except InputError as error:
            faults.append(f"{name} {error}")
    return files, faults


def _holds(uploads: list[_DownloadedFile], cells: Collection[str]) -> bool:
    contents = Contents()
    for name, data in _files([(upload.file, upload.member) for upload in uploads])[0].items():
        contents.add(name, data)
    return contents.holds(cells)


def _free(folder: Path) -> Iterator[Path]:
    return (folder / str(n) for n in itertools.count(1) if not (folder / str(n)).exists())


def _place(folder: Path, attic: Path, uploads: list[_DownloadedFile], new: Delivery) -> bool:
    """Put a student's files in their folder, and say whether they are new. None is deleted."""
    old = delivery_of(folder, new.student)
    files, faults = _files([(upload.file, upload.member) for upload in uploads])
    whole = digest(repr([sorted(map(digest, files.values())), faults]), 16)
    if new.order < old.order:  # An old download does not undo a newer one.
        return False
    if whole == old.digest:  # What the lecturer has mended in the folder stays mended.
        known = new if new.worksheet or not old.worksheet else old
        same = replace(known, digest=whole, earlier=old.earlier, doubts=old.doubts)
        if same != old:
            save_record(folder / _RECORD, asdict(same))
        return False
    doubts = faults[:]
    if whole in old.earlier and new.order <= old.order and new.time <= old.time:
        doubts.append("this download undoes a later one, and may be out of date")
    time = "" if new.time == old.time else new.time  # New work cannot have the old work's time.
    earlier = [*old.earlier, old.digest] * bool(old.digest)
    draft = attic / ".incoming"
    shutil.rmtree(draft, ignore_errors=True)
    for name, data in files.items():
        write_file(draft / name, data)
    if not files:
        write_file(draft / "not unpacked.txt", "\n".join(faults))
    new = replace(new, digest=whole, earlier=earlier, doubts=doubts, time=time)
    save_record(draft / _RECORD, asdict(new))
    folder.parent.mkdir(parents=True, exist_ok=True)
    if folder.exists():
        folder.rename(next(_free(attic)))
    draft.rename(folder)
    with suppress(OSError):  # unless it holds earlier work
        os.removedirs(attic)
    return True


def sort_download(
    path: Path,
    root: Path,
    folders: dict[str, Path],
    roster: Roster,
    cells: Collection[str],
    sheet: dict[str, Participant],
) -> Sorting:
    """Put each student's files in their folder, and the rest in `unmatched/`.

    `cells` are the names of the assignment's cells, and `sheet` is Moodle's worksheet.
    """
    assignment = next(iter(folders.values())).name
    with ExitStack() as stack:
        accounts: dict[tuple[str, str], list[_DownloadedFile]] = {}
        unmatched: list[tuple[list[Member], str]] = []
        for member in _listed(path, stack):
            if upload := _upload(member):
                account = (upload.delivery.platform, upload.delivery.number)
                accounts.setdefault(account, []).append(upload)
            else:
                unmatched.append(([member], "is not named as Canvas or Moodle names a submission"))
        if not accounts:
            raise InputError(f"{path} has no file that is named as Canvas or Moodle names them")
        if not any(_holds(uploads, cells) for uploads in accounts.values()):
            raise InputError(f"no notebook in {path} is of {assignment}, so nothing was taken")
        known = [delivery_of(folder, student) for student, folder in folders.items()]
        directory = _Directory(roster, known, sheet)
        owners = {key: directory.candidates(uploads[0]) for key, uploads in accounts.items()}
        claims = [found[0].id for found in owners.values() if len(found) == 1]
        placed, doubts = [], dict[str, str]()
        for key, every in accounts.items():
            found, uploads = owners[key], _latest(every)
            if len(found) != 1 or claims.count(found[0].id) > 1:
                unmatched.append(
                    ([upload.member for upload in every], directory.why(found, key[0]))
                )
                doubts |= {s.id: f"{every[0].member.parts[0]} may be newer work" for s in found}
                continue
            delivery = replace(uploads[-1].delivery, student=(student := found[0].id))
            if key[0] == MOODLE and (row := sheet.get(key[1])):
                delivery = replace(
                    delivery, is_late=row.is_late, time=row.time, worksheet=row.cells
                )
            attic = root / "replaced" / assignment / file_name(student)
            placed.append(_place(folders[student], attic, uploads, delivery))
        lines = []
        for listed, reason in unmatched:
            files, _ = _files([("_".join(member.parts[-2:]), member) for member in listed])
            for name, data in files.items():
                write_file(root / "unmatched" / assignment / name, data)
            lines.append(f"{'/'.join(listed[0].parts)} {reason}")
    return Sorting(sum(placed), placed.count(False), lines, doubts)
