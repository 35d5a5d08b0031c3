"""The deadlines, the late policy and the exceptions in `course.toml`."""

import difflib
import math
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from gcmc_teach.assignments.course_file import FILE, read_settings
from gcmc_teach.assignments.names import folded
from gcmc_teach.assignments.roster import Roster
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.errors import InputError


@dataclass(frozen=True)
class LatePolicy:
    """What late work loses, in percent of the assignment's points: once, and for each day begun."""

    percent: float = 0
    percent_per_day: float = 0
    most_percent: float = 100
    grace_minutes: float = 0


@dataclass(frozen=True)
class StudentException:
    """What the lecturer has settled for one student. docs/teaching.md explains each field."""

    deadline: datetime | None = None
    extra_days: float = 0
    handed_in: datetime | None = None
    mark: float | None = None
    reason: str = ""
    accept: str = ""
    variant: str = ""


class HandIn(NamedTuple):
    """What is known of when work came: its time, a platform's verdict, and when we had it."""

    time: datetime | None
    is_late: bool | None
    received: datetime


class Lateness(NamedTuple):
    """The percent that is lost, in words too, or else why that cannot be told."""

    percent: float = 0
    note: str = ""
    doubt: str = ""


@dataclass(frozen=True)
class Policy:
    """The three, checked. An exception for every assignment has the assignment ""."""

    deadlines: dict[str, datetime] = field(default_factory=dict)
    late: LatePolicy = LatePolicy()
    exceptions: dict[tuple[str, str], dict[str, Any]] = field(default_factory=dict)

    def exception(self, student: str, assignment: str) -> StudentException:
        """All that holds for this student in this assignment, with their own deadline."""
        general, own = (self.exceptions.get((folded(student), x), {}) for x in ("", assignment))
        found = StudentException(**general | own)
        if found.deadline or not (usual := self.deadlines.get(assignment)):
            return found
        return replace(found, deadline=usual + timedelta(days=found.extra_days))

    def lateness(self, student: str, assignment: str, hand_in: HandIn) -> Lateness:
        """What this work loses by being late."""
        own, late = self.exception(student, assignment), self.late
        grace, when = timedelta(minutes=late.grace_minutes), own.handed_in or hand_in.time
        if own.deadline and (when or hand_in.received) <= own.deadline + grace:
            return Lateness()
        if own.deadline and when:
            days = math.ceil((when - own.deadline) / timedelta(days=1))
            percent = min(late.percent + days * late.percent_per_day, late.most_percent)
            return Lateness(percent, f"{days} day{'s' * (days != 1)} late")
        if hand_in.is_late is False or not (hand_in.is_late or own.deadline):
            return Lateness()
        if not (late.percent or late.percent_per_day):
            return Lateness(note="late" * bool(hand_in.is_late))
        is_extended = own.extra_days or own.deadline != self.deadlines.get(assignment)
        if hand_in.is_late and not (late.percent_per_day or grace or is_extended):
            return Lateness(min(late.percent, late.most_percent), "late")
        if not own.deadline:
            return Lateness(doubt=f"it is late, and {FILE} has no deadline to count from")
        known = "it is late, but" if hand_in.is_late else "it may be late, for"
        return Lateness(doubt=f"{known} nothing says when it came; give handed_in in {FILE}")


def _moment(name: str, value: Any) -> datetime:
    """A time with no zone is this computer's, and a day alone lasts to its end."""
    if not isinstance(value, date):
        raise InputError(f"write {name} as 2030-10-07 17:00:00, without quotation marks")
    moment = value if isinstance(value, datetime) else datetime.combine(value, time(23, 59, 59))
    return moment.astimezone()


def _checked(kind: Any, table: Any, place: str) -> dict[str, Any]:
    """The table, if it holds only fields of this dataclass, each of the right type."""
    if not isinstance(table, dict):
        raise InputError(f"{place} must be a heading, with its settings on the lines below it")
    types, checked = {f.name: str(f.type) for f in fields(kind)}, dict(table)
    for name, value in table.items():
        if name not in types:
            close = difflib.get_close_matches(name, types, n=1, cutoff=0)[0]
            raise InputError(f"{place} has no setting {name}; did you mean {close}?")
        if "datetime" in types[name]:
            checked[name] = _moment(name, value)
        elif "float" not in types[name]:
            checked[name] = str(value)
        elif type(value) not in (int, float) or not 0 <= value <= 10_000:
            raise InputError(f"in {place}, {name} must be a number from 0, not {value!r}")
    return checked


def _exception(
    entry: Any, settings: Settings, roster: Roster | None
) -> tuple[tuple[str, str], dict[str, Any]]:
    if not isinstance(entry, dict) or "student" not in entry:
        raise InputError('each [[exception]] needs a line such as student = "s1001"')
    student, named = str(entry.pop("student")), str(entry.pop("assignment", ""))
    place = f"the exception for {student}"
    if roster and not roster.find(student) and student not in (s.id for s in roster.former):
        raise InputError(f"there is an exception for {student!r}, who is not on the roster")
    entry = _checked(StudentException, entry, place)
    if not named and entry.keys() - {"extra_days", "reason"}:
        raise InputError(f"{place} needs a line such as assignment = 1")
    if "mark" in entry and not entry.get("reason"):
        raise InputError(f'{place} sets a mark, so it needs a line reason = "..."')
    if "variant" in entry and (not roster or roster.find(entry["variant"])):
        raise InputError(f"in {place}, variant must be a mistyped id, and not a classmate's")
    return (folded(student), named and settings.assignment_called(named)), entry


def read_policy(settings: Settings, roster: Roster | None) -> Policy:
    """The course's policy. Whatever could be a slip is refused, since it would change a mark."""
    found = read_settings(settings.root)
    deadlines, listed = found.get("deadlines", {}), found.get("exception", [])
    if settings.config.LateSubmissionPlugin.get("penalty_method", "none") != "none":
        raise InputError(f"move the late policy from nbgrader_config.py to [late] in {FILE}")
    try:
        if not isinstance(deadlines, dict) or not isinstance(listed, list):
            raise InputError("the headings are [deadlines], and [[exception]] with two brackets")
        policy = Policy(
            {settings.assignment_called(k): _moment("a deadline", v) for k, v in deadlines.items()},
            LatePolicy(**_checked(LatePolicy, found.get("late", {}), "[late]")),
        )
        for key, entry in (_exception(entry, settings, roster) for entry in listed):
            merged = policy.exceptions.setdefault(key, {})
            if twice := sorted(merged.keys() & entry.keys() - {"reason"}):
                raise InputError(f"two exceptions give {twice[0]} for {key[0]}; keep one")
            reasons = filter(None, [merged.get("reason"), entry.get("reason")])
            merged |= entry | {"reason": "; ".join(reasons)}
    except InputError as error:
        raise InputError(f"{settings.root / FILE}: {error}") from None
    return policy
