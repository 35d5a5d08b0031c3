"""Deadlines, the late policy and exceptions."""

from datetime import UTC, datetime, timedelta

import pytest

from gcmc_teach import InputError
from gcmc_teach.assignments.policy import HandIn, read_policy
from gcmc_teach.assignments.roster import Roster, Student
from gcmc_teach.assignments.settings import Settings
from tests.assignments.support import LESSON, NOTEBOOK

DUE = datetime(2030, 10, 7, 17, tzinfo=UTC)
DEADLINE = "[deadlines]\n01 = 2030-10-07 19:00:00+02:00\n"
DAILY = DEADLINE + "[late]\npercent_per_day = 10\nmost_percent = 35\ngrace_minutes = 5\n"
FLAT = DEADLINE + "[late]\npercent = 20\n"
ADA = '[[exception]]\nstudent = "ADA"\n'
ADA_1 = ADA + "assignment = 1\n"


@pytest.fixture
def policy(tmp_path):
    (tmp_path / "source" / LESSON).mkdir(parents=True)
    for path in (tmp_path / "nbgrader_config.py", tmp_path / "source" / LESSON / NOTEBOOK):
        path.touch()

    def read(text):
        (tmp_path / "course.toml").write_text(text)
        return read_policy(Settings(tmp_path), Roster(1, (Student("ada"), Student("bob"))))

    return read


@pytest.mark.parametrize(
    ("text", "hours", "flag", "percent"),
    [
        (DAILY, 0, True, 0),
        (DAILY, 5 / 60, None, 0),
        (DAILY, 6 / 60, None, 10),
        (DAILY, 24, None, 10),
        (DAILY, 25, None, 20),
        (DAILY, 500, None, 35),
        (DAILY + ADA + "extra_days = 2", 49, True, 10),
        (DAILY + ADA + "extra_days = 2\n" + ADA_1 + "extra_days = 3", 49, True, 0),
        (DAILY + ADA.replace("ADA", "bob") + "extra_days = 2", 49, True, 30),
        (DAILY + ADA_1 + "deadline = 2030-10-12", 49, True, 0),
        (DAILY + ADA_1 + "handed_in = 2030-10-07 20:00:00Z", None, True, 10),
        (DAILY + ADA + "extra_days = 30", None, True, 0),
        (DAILY, None, False, 0),
        (DAILY, None, True, "doubt"),
        (DAILY, None, None, "doubt"),
        (FLAT, None, True, 20),
        (FLAT + ADA + "extra_days = 2", None, True, "doubt"),
        ("[late]\npercent = 20\n" + ADA_1 + "deadline = 2030-10-09", None, True, "doubt"),
        ("[late]\npercent_per_day = 10", 30, True, "doubt"),
        (DEADLINE, None, True, 0),
        ("", 500, None, 0),
    ],
)
def test_what_lateness_costs(policy, text, hours, flag, percent):
    time = None if hours is None else DUE + timedelta(hours=hours)
    found = policy(text).lateness("ada", LESSON, HandIn(time, flag, DUE + timedelta(days=25)))
    assert ("doubt" if found.doubt else found.percent) == percent


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ('[deadlines]\n01 = "7/10/2030"', "without quotation marks"),
        ("[deadlines]\n02 = 2030-10-07", "no assignment '02'"),
        ("[late]\nper_day = 10", "did you mean percent_per_day"),
        ('[late]\npercent = "10%"', "must be a number"),
        ('[exception]\nstudent = "ada"', "two brackets"),
        ('[[exception]]\nstudent = "adda"', "not on the roster"),
        (ADA + 'mark = 3\nreason = "ill"', "assignment = 1"),
        (ADA_1 + "mark = 3", "reason"),
        (ADA_1 + 'variant = "bob"', "not a classmate's"),
        (2 * (ADA_1 + "extra_days = 1\n"), "two exceptions"),
    ],
)
def test_a_slip_is_refused(policy, text, phrase):
    with pytest.raises(InputError, match=phrase):
        policy(text)
