"""With a roster, the usual marks follow the building and the proofs, and not what can be copied."""

import pytest

from gcmc_teach.assignments.course_file import read_plan
from gcmc_teach.assignments.plan import algorithm_parts, copyable_share
from gcmc_teach.exercises.kinds import Implement, Proof
from tests.assignments.copying import copied_share
from tests.assignments.support import make_course


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return read_plan(tmp_path_factory.mktemp("empty"), has_roster=True)


def share(plan, counts):
    rows = [(lesson, *row) for lesson, points in plan.items() for row in points.items()]
    return sum(worth for x, e, worth in rows if counts(x, e)) / sum(worth for *_, worth in rows)


def test_building_the_algorithm_and_the_project_earn_half_even_without_their_proofs(plan):
    def builds(lesson, exercise):
        if lesson.is_project:
            return not isinstance(exercise, Proof)
        transitions = exercise.for_credit and isinstance(exercise, Implement)
        return transitions or exercise.id in algorithm_parts()

    assert share(plan, builds) >= 1 / 2


def test_proofs_earn_a_fifth(plan):
    assert share(plan, lambda _, exercise: isinstance(exercise, Proof)) >= 1 / 5


def test_the_project_is_the_main_piece_of_credit(plan):
    assert max(plan, key=lambda lesson: sum(plan[lesson].values())).is_project


def test_worked_solutions_and_model_proofs_earn_at_most_a_quarter(plan):
    shipped = share(plan, lambda _, exercise: exercise.solution or exercise.explanation)
    assert 0 < shipped <= copyable_share(plan) <= 1 / 4


def test_problems_that_test_no_aim_are_not_set(plan):
    dropped = {"elimination-backwards", "partition-from-its-merges", "tree-from-its-windows"}
    assert dropped.isdisjoint(exercise.id for points in plan.values() for exercise in points)


def test_a_lecturer_is_warned_of_points_that_can_be_copied(tmp_path):
    with pytest.warns(UserWarning, match="50% of the course's points can be copied"):
        make_course(tmp_path / "c", ["ada"], "[01]\nhard-on-a-star = 5\nprice-to-order = 5")


@pytest.mark.sweep
def test_handing_in_all_that_ships_earns_what_is_expected(plan, tmp_path):
    assert copied_share(tmp_path / "course") == pytest.approx(copyable_share(plan))
