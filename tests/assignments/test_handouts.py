"""The one notebook that a class is given, as a student runs it."""

import json
import re

import nbformat
import pytest

from gcmc_teach.assignments import my_variant, visible_test, write_course
from gcmc_teach.assignments.course_file import private_ids
from gcmc_teach.assignments.handouts import _take_question, _with_calls
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.assignments.variants import derived
from gcmc_teach.exercises import bank
from tests.assignments.small import MINE, NUMBER, PRIVATE
from tests.assignments.support import LESSON, NOTEBOOK, SEED, cell, make_course

PRICE = "price-of-the-constraint"
PLAN = f'private = ["mine.py"]\n[01]\n{NUMBER} = 1\n{PRICE} = 12\n{MINE} = 8\n'


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("handouts")
    (root / "mine.py").write_text(PRIVATE)
    return make_course(root, ["ada", "bob"], PLAN)


@pytest.fixture
def nb(root, monkeypatch):
    monkeypatch.setattr(my_variant, "state", my_variant.VariantState())
    nb = nbformat.read(root / "release" / LESSON / NOTEBOOK, as_version=4)
    exec(cell(nb, "questions").source, {})
    return nb


def test_there_is_one_notebook_with_no_name_blank_or_secret_in_it(root, nb):
    assert [path.name for path in root.glob("release/**/*.*")] == [NOTEBOOK]
    nbformat.validate(nb)
    text = "\n".join(c.source for c in nb.cells if c.id != "questions")
    assert not any(word in text for word in ("<<", "case_seeds", "SOLUTION"))
    hidden = stored_roster(root).variant("ada").hidden
    secrets = [derived(PRICE, hidden, "hidden", 0), derived(PRICE, hidden, "receipt")]
    held = text + json.dumps(my_variant.state.course)
    assert not any(word in held for word in [str(SEED), hidden[:16], *secrets, "bob"])


@pytest.mark.parametrize("student", ["ada", " BOB ", "late"])
def test_the_notebook_shows_what_marking_will_ask(root, nb, student, monkeypatch):
    monkeypatch.setattr(my_variant, "present", (shown := []).append)
    my_variant.enter_id(student, joined_late=student == "late")
    variant, names = stored_roster(root).variant(student.strip(), private_ids(root)), {}
    given = {name: bank.find(name).given(variant.seed(name)) for name in (NUMBER, PRICE, MINE)}
    names["my_variant"] = my_variant
    for name in ("preamble", "answer", "question"):
        exec(cell(nb, f"{PRICE}-{name}").source, names)
    exec(cell(nb, f"{MINE}-preamble").source, names)
    assert names["n"] == given[MINE]["n"]
    assert {*map(frozenset, names["price_graph"].edges)} == {*map(frozenset, given[PRICE]["edges"])}
    assert f"exactly {given[PRICE]['best']}" in shown[0].data


def test_a_mistyped_id_stops_the_notebook(nb):
    my_variant.enter_id("ada")
    for typed, phrase in [("adda", "Nobody on the class list"), ("", "Type your id")]:
        with pytest.raises(AssertionError, match=phrase):
            my_variant.enter_id(typed)
        with pytest.raises(AssertionError, match="Enter your id"):
            visible_test(NUMBER, 3)


def test_a_late_student_needs_no_new_file_and_an_edit_is_passed_on(tmp_path):
    root = make_course(tmp_path / "course", ["ada"], f"[01]\n{PRICE} = 12")

    def question(student):
        nb = nbformat.read(root / "release" / LESSON / NOTEBOOK, as_version=4)
        exec(cell(nb, "questions").source, {})
        my_variant.enter_id(student, joined_late=True)
        return my_variant.text(PRICE, my_variant.state.course["questions"][PRICE])

    before = [question("ada"), question("late")]
    source = root / "source" / LESSON / NOTEBOOK
    source.write_text(source.read_text("utf-8").replace("is exactly", "is just"), "utf-8")
    (tmp_path / "roster.csv").write_text("id\nlate\nada\n")
    write_course(root, students=tmp_path / "roster.csv")
    assert before[0] != before[1] and "is exactly" in before[0]
    assert [question("ada"), question("late")] == [
        x.replace("is exactly", "is just") for x in before
    ]


def test_every_stub_gives_the_values_that_it_would_have_spelt_out(monkeypatch):
    state = my_variant.VariantState(chosen=lambda _: "a seed")
    monkeypatch.setattr(my_variant, "state", state)
    every = (e for m in bank.modules() for e in (*bank.exercises_of(m), *bank.credit_of(m)))
    for exercise in (e for e in every if "<<" in e.stub + e.preamble):
        code = f"{exercise.preamble}\n{exercise.stub}"
        exec(exercise.fill(code, "a seed"), spelt := {})
        exec(_with_calls(exercise.id, code), asked := {"my_variant": my_variant})
        for name in re.findall(r"(?m)^(\w+) = .*<<", code):
            values = (
                list(x.edges) if hasattr(x, "edges") else x for x in (spelt[name], asked[name])
            )
            assert next(values) == next(values), exercise.id


def test_a_question_is_not_cut_inside_a_list():
    prompt = nbformat.v4.new_markdown_cell("### Title\n\n*easy*\n\nFind:\n\n1. a\n\n2. <<b>>")
    assert _take_question([prompt]) == "Find:\n\n1. a\n\n2. <<b>>"
    assert prompt.source == "### Title\n\n*easy*"
