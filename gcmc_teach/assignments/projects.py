"""See that no two students of a class are dealt the same project."""

import secrets
from collections import defaultdict
from dataclasses import replace

from gcmc_teach.assignments.roster import Roster
from gcmc_teach.errors import warn
from gcmc_teach.exercises.bank import find

_EXERCISE = "project-steps"
#: One secret in 500 fails a class of 100, and one in five a class of 1,000.
_REDRAWS = 5


def _alike(roster: Roster) -> list[list[str]]:
    holders = defaultdict(list)
    for student in roster.students:
        rule = find(_EXERCISE).given(roster.variant(student.id).seed(_EXERCISE))["rule"]
        holders[rule.fingerprint()].append(student.id)
    return [students for students in holders.values() if len(students) > 1]


def with_distinct_projects(roster: Roster, may_redraw: bool) -> Roster:
    """The roster, with another secret if that is needed and allowed. Warns if two stay alike."""
    for _ in range(_REDRAWS * may_redraw):
        if not _alike(roster):
            return roster
        roster = replace(roster, seed=secrets.randbits(128))
    for students in _alike(roster):
        warn(f"{' and '.join(students)} are dealt the same project")
    return roster
