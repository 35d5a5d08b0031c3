"""`my_answers` and progress say what the check says when the notebook is run from the top."""

import os
import textwrap

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gcmc_teach import InputError, exercises
from gcmc_teach.exercises import bank, my_answers, private, replay, student, verdicts
from gcmc_teach.exercises.marks import KEY, check_call, proof_cells, stub_digest
from gcmc_teach.exercises.stamps import stamp

#: Exercises `double-0` to `double-11`, each of which wants a function `double`.
BANK = """
from gcmc_teach.exercises.authoring import Implement, Proof

common = dict(title="Double", difficulty=1, prompt="Double it.", hints=[])
for k in range(12):
    globals()[f"double_{k}"] = Implement(
        id=f"double-{k}",
        stub="def double(n):\\n    raise NotImplementedError",
        solution="def double(n):\\n    return n + n",
        cases=lambda rng: ({"n": n} for n in range(4)),
        expected=lambda n: 2 * n,
        **common,
    )
proof = Proof(id="double-is-even", **common)
"""
RIGHT, WRONG = "def double(n): return 2 * n", "def double(n): return n"


@pytest.fixture
def home(tmp_path, monkeypatch):
    (file := tmp_path / "bank.py").write_text(textwrap.dedent(BANK))
    monkeypatch.setenv(private.VARIABLE, str(file))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setattr(bank, "_private", {})
    student.latest_checks.clear()
    (folder := tmp_path / "home").mkdir()
    yield folder
    student.latest_checks.clear()


def given(cell, exercise=None, role=None, stub=""):
    if exercise:
        cell.metadata[KEY] = {"exercise": exercise, "role": role, "stub": stub_digest(stub)}
    stamp(cell)
    return cell


def exercise(k, answer=None, above=(), between=(), check=None, below=()):
    """An exercise's cells, with the student's around them."""
    found = bank.find(f"double-{k}")
    cells = [given(new_code_cell(answer or found.stub), found.id, "answer", found.stub)]
    cells += map(new_code_cell, between)
    if check != "":
        cells.append(given(new_code_cell(check or check_call(found)), found.id, "check"))
    return [*map(new_code_cell, above), *cells, *map(new_code_cell, below)]


def save(path, *parts):
    first = new_code_cell("%matplotlib inline\nfrom gcmc_teach import exercises")
    nbformat.write(new_notebook(cells=[first, *(cell for part in parts for cell in part)]), path)


def test_every_way_to_a_passing_check_gives_the_answer_that_passed(home):
    (home / "mine.py").write_text("TWO = 2\ndef times(n): return TWO * n")
    recursive = "@functools.cache\ndef double(n): return n and 2 + double(n - 1)"
    ways = [
        {"above": ["from operator import *"], "answer": "def double(n): return mul(2, n)"},
        {"answer": "def double(n): return helper(n)", "between": ["def helper(n): return 2 * n"]},
        {"answer": f"%%time\n{RIGHT}"},
        {"answer": "two = []\ndef double(n): return n * len(two)", "between": ["two += 'ab'"]},
        {"check": 'exercises.check("double-4", lambda n: 2 * n)'},
        {"answer": "k = 2\ndef double(n): return k * n", "below": ["k = 3\ndouble = None"]},
        {"between": [RIGHT], "above": ["1 / 0", "this is not ( Python", "input()"]},
        {"answer": recursive, "above": ["import functools"]},
        {"answer": "import mine\ndef double(n): return mine.times(n)"},
        {"answer": RIGHT, "check": ""},
        {"answer": WRONG, "below": [RIGHT, 'exercises.check("double-10", double)']},
    ]
    save(home / "01.ipynb", *(exercise(k, **way) for k, way in enumerate(ways)))
    (home / "broken.ipynb").write_text("{")
    names = tuple(f"double-{k}" for k in range(len(ways)))
    parts = my_answers(*names, "double-11", folder=home)
    assert parts.mine == names, parts
    assert [parts[name](21) for name in parts] == [42] * 12
    assert "double-0: yours, from 01.ipynb" in repr(parts)
    assert "double-11: the package's (no notebook in this folder has it)" in repr(parts)
    assert "11 of 12" in parts._repr_html_()


def test_an_answer_that_the_check_does_not_pass_is_left_out_with_the_reason(home, monkeypatch):
    monkeypatch.setattr(replay, "SECONDS", 2)
    ways = [
        ({"answer": RIGHT, "between": [WRONG]}, "fails its check: 1 is too low"),
        ({"answer": WRONG, "below": [RIGHT]}, "fails its check"),
        ({"answer": RIGHT, "check": 'exercises.check("double-2", abs)'}, "fails its check"),
        ({"above": ["del double"], "answer": "def double(n:"}, "does not run: SyntaxError"),
        ({"answer": "def renamed(n): pass"}, "NameError: name 'double'"),
        ({"answer": "def double(n):\n    while True: pass"}, "ran for over 2 seconds"),
        ({"answer": "def double(n): import os; os._exit(1)"}, "crashed Python"),
        ({"between": ['exercises.hint("double-7")']}, "not attempted in 01.ipynb"),
        ({"answer": "g = (n for n in 'a')\ndef double(n): return g and 2 * n"}, "cannot be copied"),
        ({"answer": RIGHT}, "yours, from"),
    ]
    save(home / "01.ipynb", *(exercise(k, **way) for k, (way, _) in enumerate(ways)))
    parts = my_answers(*(f"double-{k}" for k in range(len(ways))), folder=home)
    assert parts.mine == ("double-9",)
    for (_, reason), note in zip(ways, parts.notes.values(), strict=True):
        assert reason in note


def test_a_run_changes_no_file_and_shows_nothing(home, capfd):
    (home / "data.txt").write_text("2")
    (home.parent / "beside.txt").write_text("1")
    above = [
        "import os\nk = int(open('data.txt').read()) * int(open('../beside.txt').read())",
        "os.remove('data.txt')\nwith open('out.txt', 'w') as file: file.write(str(k))\nprint(k)",
        f"open({str(home / 'data.txt')!r}, 'w')",
        "open('../beside.txt', 'w')",
        "open('01.ipynb', 'w')",
        "k = int(open('out.txt').read())",
    ]
    save(home / "01.ipynb", exercise(0, "def double(n): return k * n", above))
    before = {path: path.read_bytes() for path in [*home.iterdir(), home.parent / "beside.txt"]}
    assert my_answers("double-0", folder=home).mine == ("double-0",)
    assert {path: path.read_bytes() for path in {*home.iterdir(), *before}} == before
    assert capfd.readouterr() == ("", "")


def test_a_notebook_runs_only_if_touched_and_changed_and_only_as_far_as_needed(home, monkeypatch):
    runs = []

    def counted(folder, name, sources, ids):
        runs.append(list(sources.values())[-1])
        return replay.replay(folder, name, sources, ids)

    def mine():
        return my_answers("double-0", "double-1", folder=home).mine

    monkeypatch.setattr(verdicts, "replay", counted)
    save(home / "01.ipynb", exercise(0), exercise(1), exercise(2, RIGHT))
    assert (mine(), runs) == ((), [])
    (home / "mine.py").write_text(RIGHT)
    for later in ("1", "2"):
        save(home / "01.ipynb", exercise(0, "from mine import *", below=[later]), exercise(1))
        assert (mine(), runs) == (("double-0",), ['exercises.check("double-0", double)'])
    (home / "mine.py").write_text(WRONG)
    assert mine() == ()


def test_notebooks_that_fetch_from_each_other_come_to_an_end(home):
    def fetching(k, other):
        fetch = f'parts = exercises.my_answers("double-{other}", "double-{k}")'
        return exercise(k, f'def double(n): return parts["double-{other}"](n) - extra', [fetch])

    save(home / "01.ipynb", [new_code_cell("extra = len('')")], fetching(0, 1))
    save(home / "02.ipynb", exercise(1, RIGHT), [new_code_cell("extra = 0")], fetching(2, 0))
    assert my_answers("double-0", folder=home).mine == ("double-0",)
    # The worked solution now stands in for the part, and an answer may not lean on that.
    save(home / "02.ipynb", [new_code_cell("extra = 0")], fetching(1, 0))
    assert "uses the worked solution" in my_answers("double-0", folder=home).notes["double-0"]


def test_the_newest_passing_copy_counts_unless_this_kernel_has_checked_one(home, monkeypatch):
    save(home / "copy.ipynb", exercise(0, RIGHT))
    os.utime(home / "copy.ipynb", (0, 0))
    save(home / "01.ipynb", exercise(0))
    monkeypatch.chdir(home)
    exercises.check("double-0", ...)
    assert my_answers("double-0").notes == {"double-0": "yours, from copy.ipynb"}
    exercises.check("double-0", abs)
    assert my_answers("double-0").mine == ()
    exercises.check("double-0", live := lambda n: n * 2)
    assert my_answers("double-0")["double-0"] is live
    with pytest.raises(InputError, match="no folder"):
        my_answers("double-0", folder=home / "absent")


@pytest.mark.parametrize(
    ("answer", "added", "expected"),
    [
        (None, [], []),
        ("Since 2 | 2n.", [], ["Since 2 | 2n."]),
        (None, [new_markdown_cell("One."), new_code_cell("# Two.")], ["One.", "# Two."]),
        ("YOUR ANSWER HERE", [new_markdown_cell("Below.")], ["Below."]),
        (None, [new_code_cell('exercises.hint("double-is-even")'), new_code_cell("")], []),
    ],
)
def test_a_proof_is_all_that_was_written_under_its_prompt(home, answer, added, expected):
    proof = bank.find("double-is-even")
    cells = [
        new_markdown_cell("A note above."),
        given(new_markdown_cell("Prove it."), proof.id, "prompt"),
        given(new_markdown_cell(answer or proof.stub), proof.id, "answer", proof.stub),
        *added,
        given(new_markdown_cell("## The next section")),
        new_markdown_cell("A note on that."),
    ]
    assert [cell.source for cell in proof_cells(cells, proof.id)] == expected
    save(home / "01.ipynb", cells)
    state = verdicts.verdicts(home, [proof])[proof.id].state
    assert state == ("written" if expected else "untouched")
