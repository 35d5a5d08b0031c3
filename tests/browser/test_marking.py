"""Two markers mark two questions by keyboard, in the notebook that `grade` writes."""

import warnings

from playwright.sync_api import expect

from tests.assignments.small import PROOF
from tests.assignments.support import LESSON, answered, grade, hand_in, handout, make_course
from tests.assignments.test_typesetting import NOT_TEXT
from tests.browser.lab import PATIENCE, Lab, LiveExplorer

PRIVATE = """
from gcmc_teach.exercises.authoring import Proof

MINE = Proof(
    id="own-number", title="Your own number", difficulty=1, hints=[], for_credit=True,
    instance=lambda rng: {"n": rng.randrange(10**6)}, prompt="Show that twice <<n>> is even.",
    explanation="Its half is <<n>>.", rubric={"Halves it.": 1, "Concludes.": 3},
)
"""
PLAN = f'private = ["mine.py"]\n[01]\n{PROOF} = 6\nown-number = 4\n'
TEXT = "\n\n".join([r"Take $S \subseteq V$. Then $$c(S) = \sum_{u \in S} w_u.$$", *NOT_TEXT])


class Marker:
    def __init__(self, lab):
        self.page = lab.page
        lab.open(f"course/proofs-{LESSON}")
        lab.choose("Run", "runmenu:run-all")
        self.box = lab.page.locator(".gcmc-marking")
        self.box.locator(".step").first.wait_for()
        self.box.locator(".whose").click()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            expect(self.box).to_have_attribute("data-busy", "false", timeout=PATIENCE)

    def says(self, **parts):
        for name, text in parts.items():
            expect(self.box.locator(f".{name}")).to_contain_text(text, timeout=PATIENCE)


def test_proofs_are_marked_by_keyboard_and_nothing_is_lost(lab):
    (root := lab.server.root / "course").mkdir()
    (root / "mine.py").write_text(PRIVATE)
    with warnings.catch_warnings(action="ignore"):
        make_course(root, ["s1001,Ada Quill", "s1002,Ben Rook"], PLAN)
    for student in ("s1001", "s1002"):
        answers = {PROOF: TEXT, "own-number": f"It is. {student}"}
        hand_in(root, student, answered(handout(root, student), answers))
    grade(root)
    fetched = []
    lab.page.on("request", lambda request: fetched.append(request.url))

    first = Marker(lab)
    cells = lab.page.locator(".jp-Cell").count()
    first.says(left="2 of 2 left", proof="<script>window.ran = 1</script>")
    assert first.box.locator(".proof math[display=block]").bounding_box()["height"] > 20
    first.press("Enter")
    first.says(notice="Tick a step first")
    first.press("a", "c")  # To JupyterLab these would mean "add a cell" and "copy".
    lab.page.keyboard.type("Say why 1 and a matter.")
    first.press("Enter", "Enter")
    first.says(left="1 of 2 left", whose="Proof 2 of 2")
    assert lab.page.locator(".jp-Cell").count() == cells
    assert LiveExplorer(first.box).accessibility_faults() == []

    # The second marker opens the same notebook, and so shares its kernel.
    other = Lab(lab.page.context.browser.new_page(), lab.server, None)
    second = Marker(other)
    second.press("n")
    second.says(model="Its half is", proof="It is. [name]")
    model = second.box.locator(".model").inner_text()
    second.press("2", "2", "1")
    second.says(score="2.5 / 4")
    first.press("0", "p", "2", "Enter")
    second.press("Enter")
    expect(second.box.locator(".model")).not_to_have_text(model, timeout=PATIENCE)
    second.press("2", "p", "-", ".", "5", "Enter", "Enter")
    second.says(notice="This question is finished")
    lab.screenshot("marking", first.box)
    assert not lab.page.evaluate("window.ran") and not [x for x in fetched if "picture" in x]
    assert lab.faults == other.faults == []

    lab.page.on("dialog", lambda dialog: dialog.accept())
    lab.page.keyboard.press("q")
    lab.page.goto("about:blank")  # without waiting for Python's answer
    second.press("n")
    second.says(score="2 / 6", state="begun")
    expect(second.box.locator(".comment")).to_have_value("Say why 1 and a matter.")
    second.press("Enter")
    second.says(notice="Every proof is marked")
    other.page.close()
    rows = grade(root).values()
    assert sorted((row["score"], row["status"]) for row in rows) == [
        ("4.5", "marked"),
        ("8.5", "marked"),
    ]
