"""The options of `gcmc-teach assignments` and `gcmc-teach grade`."""

from argparse import ArgumentParser
from collections.abc import Callable


def add_teaching_commands(
    command: Callable[[str, str], ArgumentParser], whole_number: Callable[[str], int]
) -> None:
    """Add the two commands, each through `command(name, summary)`."""
    add = command("assignments", "write the exercises as an nbgrader course").add_argument
    add("directory", metavar="DIR", help="the course; no file that you edited is overwritten")
    add("--students", metavar="ROSTER", help="a class list, to give each student their own variant")
    add("--encoding", metavar="NAME", help="of the roster, such as cp1250, if it is not UTF-8")
    add("--sheet", metavar="NAME", help="of the roster, if it is a workbook with several")
    add(
        "--seed",
        type=whole_number,
        metavar="N",
        help="varies the instances (default: 0, or with a roster a random secret)",
    )

    add = command("grade", "mark an assignment, and write the feedback and grades.csv").add_argument
    add("course", metavar="COURSE", help="the folder that `assignments` wrote")
    add("assignment", metavar="ASSIGNMENT", help="such as 01_the_problem, or 1")
    add("--from", dest="download", metavar="ZIP", help="the download from Canvas or Moodle")
    add("--worksheet", metavar="FILE", help="Moodle's grading worksheet, for who is who, and when")
    add("--gradescope", action="store_true", help="only write an autograder zip for Gradescope")
    add("--again", action="store_true", help="also run unchanged submissions again")
