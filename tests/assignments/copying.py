"""What the package's solutions earn when they are handed in and marked by `grade`."""

from nbgrader.api import Gradebook

from gcmc_teach.assignments.course_file import read_plan
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Proof
from tests.assignments.support import (
    LESSON,
    answered,
    grade,
    hand_in,
    handout,
    make_course,
    revealed,
)


def copied_share(root):
    """The share of a usual course's points for all that ships, with full marks for model proofs.

    The exercises of every assignment are set as one, which spares ten kernels in eleven.
    """
    plan = {e: worth for points in read_plan(root, True).values() for e, worth in points.items()}
    tested = {e.id: worth for e, worth in plan.items() if not isinstance(e, Proof)}
    make_course(root, ["copier"], "\n".join(["[01]", *(f"{k} = {v}" for k, v in tested.items())]))
    nb = handout(root, "copier")
    pasted = "\n".join(bank.find(name).solution for name in ("lp-build", "rounding-run"))
    hand_in(root, "copier", answered(nb, revealed(nb) | {"project-own-parts": pasted}))
    grade(root)
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}", "gcmc") as book:
        earned = book.find_submission(LESSON, "copier").score
    proofs = sum(worth for e, worth in plan.items() if isinstance(e, Proof) and e.explanation)
    return (earned + proofs) / sum(plan.values())
