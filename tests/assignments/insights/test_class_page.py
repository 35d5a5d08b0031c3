"""The class's page, from results that are made up here."""

import random
import re

from gcmc_teach.assignments.grading.gradebook import CellMark
from gcmc_teach.assignments.grading.results import ExerciseResult, PartResult, SubmissionResult
from gcmc_teach.assignments.grading.standing import Standing
from gcmc_teach.assignments.insights.exercises import spread, summarise
from gcmc_teach.assignments.insights.likeness import Supplied, alike_pairs
from gcmc_teach.assignments.insights.page import class_page
from gcmc_teach.assignments.roster import Student
from tests.assignments.test_typesetting import parsed


def answer(text="", status="wrong", by_hand=False, **fields):
    return ExerciseResult("nb", "cell", "", "Title", 4, by_hand, text, status=status, **fields)


def row(student, result, score):
    found, marks = SubmissionResult(student, exercises=[result]), {result.key: CellMark(score)}
    return Standing(Student(student), "mine", 4, "marked", score=score, result=found, marks=marks)


def program(seed, lines=12):
    """Code with its own structure."""
    rng = random.Random(seed)
    terms = ["len(bag)", "bag[v]", "max(bag)", "v", "sum(bag) + 1", "min(v, 2)", "bag.get(v)"]
    forms = ["v = {} * {}", "if {} < {}: v = 0", "bag.add({} - {})", "while {} > {}: v -= 1"]
    return "\n".join(rng.choice(forms).format(*rng.sample(terms, 2)) for _ in range(lines))


def pairs_in(texts, supplied=(), **options):
    answers = {student: answer(text, **options) for student, text in texts.items()}
    return [pair.students for pair in alike_pairs(answers, Supplied(supplied))]


def test_a_disguised_copy_is_found_and_what_everyone_had_is_not():
    stub, shipped, idiom = program("stub", 30), program("shipped", 30), program("idiom", 10)
    texts = {f"s{k:02}": f"{stub}\n{idiom}\n{program(k, 16)}" for k in range(60)}
    texts |= dict.fromkeys(["stub1", "stub2"], stub) | dict.fromkeys(["pkg1", "pkg2"], shipped)
    texts["thief"] = texts["s07"].replace("bag", "nodes").replace("\n", "  # mine\n\n") + "\nx = 1"
    assert pairs_in(texts, [stub, shipped]) == [("s07", "thief")]
    assert ("pkg1", "pkg2") in pairs_in(texts, [stub])


def test_an_answer_that_many_find_is_chance_unless_it_is_long():
    texts = {f"s{k:02}": program(k) for k in range(40)}
    assert not pairs_in(texts | {f"r{k}": program("natural", 8) for k in range(15)})
    assert len(pairs_in(texts | {f"r{k}": program("ring", 30) for k in range(15)})) == 14


def test_a_reworded_proof_is_found():
    words = re.findall(r"\w+", "the a set cut edge so is every vertex bag of in has then weight")
    texts = {f"s{k:02}": " ".join(random.Random(k).choices(words, k=120)) for k in range(30)}
    texts["t"] = f"Clearly, {texts['s03'][:250].upper()} and hence {texts['s03'][270:]}"
    assert pairs_in(texts, by_hand=True) == [("s03", "t")]


def test_another_students_values_are_found_only_if_they_are_wrong():
    def found(supplied=(), **orders):
        answers = {
            student: answer(f"graph = {[*range(20)]}, {student!r}\norder = {order}", status)
            for student, (order, status) in orders.items()
        }
        pairs = alike_pairs(answers, Supplied(supplied), "graph = <<edges>>\norder = ...")
        return [pair.students for pair in pairs]

    up, down = [*range(16)], [*range(16, 0, -1)]
    assert found(b=(up, "passed"), a=(up, "wrong"), c=(down, "wrong")) == [("b", "a")]
    assert not found(a=(up, "passed"), b=(up, "passed"))
    assert not found(a=([1], "wrong"), b=([1], "wrong"))
    assert not found([f"example = {up}"], a=(up, "wrong"), b=(up, "wrong"))


def test_parts_and_mistakes_are_counted_across_variants():
    def tried(student, message):
        parts = [PartResult("size", 0.5, True), PartResult("cover", 0.5, not message, message)]
        result = answer("x = 1", "wrong" if message else "passed", parts=parts)
        return row(student, result, 2 if message else 4)

    messages = ["It is no set.", "{1, 2} misses ('a', 3).", "∅ misses ('b', 10).", ""]
    rows = [tried(f"s{k}", message) for k, message in enumerate(messages)]
    (summary,) = summarise([*rows, row("blank", answer(status="not attempted"), 0)])
    assert (summary.passed, summary.blank, summary.mean_share) == ({"size": 4, "cover": 1}, 1, 0.5)
    assert [(x.message, x.students) for x in summary.commonest()] == [
        (messages[1], ["s1", "s2"]),
        (messages[0], ["s0"]),
    ]
    assert spread([0, 0.29, 0.3, 2.99, 3, 3.5], 3) == [2, 1, 0, 0, 0, 0, 0, 0, 0, 3]


def test_a_students_text_stays_text():
    bad = "<img src=x onerror=alert(1)>"
    result = answer(f"{program(1)}\n{bad}\n{program(2)}", message=bad)
    rows = [row(f"{bad}{k}", result, 1) for k in range(2)]
    pairs = alike_pairs({one.student.id: result for one in rows}, Supplied([]))
    page = class_page("mine", rows, pairs)
    tags, attributes, text = parsed(page)
    assert "mark" in tags and not tags & {"img", "script"} and "src" not in attributes
    assert text.count(bad) > 4 and re.search("default-src 'none'", page)
