"""`students.json`: the class, and the secret seed from which each student's variant is drawn."""

import secrets
from collections.abc import Collection
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path

from gcmc_teach.assignments.generated import read_record, save_record
from gcmc_teach.assignments.names import folded
from gcmc_teach.assignments.variants import Variant, public_secret, secret_of
from gcmc_teach.errors import InputError, warn

FILE = "students.json"
CANVAS_COLUMNS = ("ID", "SIS User ID", "SIS Login ID", "Section")


@dataclass(frozen=True)
class Student:
    """One row of the roster. `canvas` holds what Canvas needs to recognise the student again."""

    id: str
    last_name: str = ""
    first_name: str = ""
    email: str = ""
    canvas: dict[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()


@dataclass(frozen=True)
class Roster:
    """The students of a course, and its secret.

    `heading` is what the class list calls an id. `former` students keep their ids in case they
    return. Those whose ids are `drawn_in_secret` were there when the notebooks were first written,
    which list their questions. Anyone else's follow from `class_key`, which the notebooks hold.
    """

    seed: int = field(repr=False)
    students: tuple[Student, ...]
    heading: str = "id"
    former: tuple[Student, ...] = ()
    drawn_in_secret: tuple[str, ...] = ()

    @cached_property
    def _by_id(self) -> dict[str, Student]:
        return {folded(student.id): student for student in self.students}

    @property
    def class_key(self) -> str:
        """What the whole class may know. The secret cannot be read from it."""
        return secret_of("\0class", self.seed)[:16]

    def find(self, name: str) -> Student | None:
        """The student with this id, in any case."""
        return self._by_id.get(folded(name))

    def variant(self, name: str, private: Collection[str] = ()) -> Variant:
        """The variant of this id. `private` holds the ids of the lecturer's own exercises."""
        secret = secret_of(folded(name), self.seed)
        if folded(name) in self.drawn_in_secret:
            return Variant(secret, secret, name)
        return Variant(public_secret(self.class_key, name), secret, name, frozenset(private))

    def store(self, root: Path) -> Path:
        """Write the record, for the lecturer's eyes only."""
        save_record(root / FILE, asdict(self) | {"seed": str(self.seed)}, version=2, mode=0o600)
        return root / FILE


def stored_roster(root: Path) -> Roster | None:
    """The roster of the course in this folder, if it has one."""
    if not (record := read_record(root / FILE, newest=2)):
        return None
    try:
        roster = Roster(int(record["seed"]), tuple(Student(**row) for row in record["students"]))
        if record["version"] == 1:
            # It forgot whoever left the class list, but their notebooks show that they were there.
            ids = [path.parts[-3] for path in root.glob("release/*/*/*.ipynb")]
            ids += [student.id for student in roster.students]
            return replace(roster, drawn_in_secret=tuple(sorted(set(map(folded, ids)))))
        former = tuple(Student(**row) for row in record["former"])
        in_secret = tuple(record["drawn_in_secret"])
        return replace(roster, heading=record["heading"], former=former, drawn_in_secret=in_secret)
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{root / FILE} is damaged; restore it from a backup") from None


def choose_roster(
    stored: Roster | None, seed: int | None, students: tuple[Student, ...], heading: str
) -> Roster | None:
    """The roster that the course is to have, given the one that it has and the arguments."""
    if stored and seed not in (None, stored.seed):
        raise InputError(
            "this course exists with another seed, so nothing was written; leave out --seed to "
            "keep the students' variants, or choose another folder"
        )
    if not students:
        return stored
    if not stored and seed is not None and seed < 10**8:
        warn("a student can find so short a seed by trial; leave out --seed for a random secret")
    if not stored:
        ids = tuple(sorted(folded(student.id) for student in students))
        return Roster(secrets.randbits(128) if seed is None else seed, students, heading, (), ids)
    roster = replace(stored, students=students)
    if gone := [student.id for student in stored.students if not roster.find(student.id)]:
        warn(
            f"this roster leaves out {', '.join(gone[:5])}{', ...' * (len(gone) > 5)} "
            f"({len(gone)} in all), whose work is not marked unless they are listed again"
        )
    former = (s for s in (*stored.former, *stored.students) if not roster.find(s.id))
    return replace(roster, former=tuple(former))
