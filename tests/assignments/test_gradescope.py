"""The autograder's zip, run in the layout that Gradescope gives it."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from gcmc_teach.cli import main
from tests.assignments.small import NUMBER, SEARCH, small_course, work_of
from tests.assignments.support import LESSON

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Gradescope runs Linux")


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = small_course(tmp_path_factory.mktemp("gradescope") / "course", ["ada", "bob"])
    assert main(["grade", str(root), "1", "--gradescope"]) == 0
    return root


@pytest.fixture
def home(root, tmp_path):
    with zipfile.ZipFile(root / f"gradescope-{LESSON}.zip") as archive:
        archive.extractall(tmp_path / "source")
    shutil.copy(tmp_path / "source" / "run_autograder", tmp_path)
    (tmp_path / "submission").mkdir()
    return tmp_path


def results(home, nb, sid):
    (home / "submission" / "mine.ipynb").write_text(json.dumps(nb))
    users = [{"email": "someone@example.org", "name": "Some One", "sid": sid}]
    (home / "submission_metadata.json").write_text(json.dumps({"users": users}))
    subprocess.run(["bash", home / "run_autograder"], check=True)
    return json.loads((home / "results" / "results.json").read_text())


def test_the_autograder_marks_each_sender_on_their_own_variant(root, home):
    python = home / "source" / "venv" / "bin" / "python"  # in place of what setup.sh installs
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    nb = work_of(root, "ada", NUMBER, SEARCH)
    own = results(home, nb, "ADA")
    assert own["score"] == 3
    assert [(x["score"], x["max_score"]) for x in own["tests"]] == [(2, 2), (1, 1), (0, 8)]
    assert {test["visibility"] for test in own["tests"]} == {"after_published"}
    copied = results(home, nb, "bob")
    assert copied["score"] == 1 and "the questions for the id 'ada'" in copied["output"]
    assert "Tell your lecturer" in results(home, nb, None)["output"]


@pytest.mark.sweep
def test_setup_installs_all_that_the_autograder_needs(root, home):
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    subprocess.run(
        ["bash", home / "source" / "setup.sh"], check=True, env=os.environ | {"PATH": path}
    )
    assert results(home, work_of(root, "ada"), "ada")["score"] == 11
