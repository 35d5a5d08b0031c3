"""Cells that will not stop, and a command that is stopped."""

import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest
from nbformat.v4 import new_code_cell

from gcmc_teach.assignments.grading import gradebook
from gcmc_teach.cli import main
from tests.assignments.small import SEARCH, mark_proof, small_course, work_of
from tests.assignments.support import grade, hand_in, marks


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    root = small_course(tmp_path_factory.mktemp("stopping") / "course", ["ada", "bob"])
    hand_in(root, "ada", work_of(root, "ada", SEARCH, proof="First."))
    grade(root)
    mark_proof(root, "ada", 2, "Good.")
    return root


@pytest.fixture
def root(marked, tmp_path):
    return shutil.copytree(marked, tmp_path / "course")


def starting_with(root, *sources):
    nb = work_of(root, "bob")
    nb.cells[:0] = map(new_code_cell, sources)
    hand_in(root, "bob", nb)


def test_a_cell_that_will_not_stop_costs_only_itself(root):
    with (root / "nbgrader_config.py").open("a") as config:
        config.write("c.Execute.timeout = 2\n")
    deaf = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
    starting_with(root, deaf, "while True: print('x' * 1000)")
    bob = grade(root)["bob"]
    assert bob["score"] == "11.0"
    assert "cell 1 ran out of time" in bob["notes"] and "cell 2 was stopped" in bob["notes"]


@pytest.mark.skipif(sys.platform == "win32", reason="It has no such signals.")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_no_process_outlives_the_command_which_needs_no_path(root, name, tmp_path):
    started = tmp_path / "started"
    sleeper = "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(300)'])"
    starting_with(
        root,
        f"import subprocess, sys\nchild = {sleeper}\nopen({str(started)!r}, 'w')\nchild.wait()",
    )
    command = subprocess.Popen(
        [sys.executable, "-m", "gcmc_teach", "grade", root, "1"], env=os.environ | {"PATH": ""}
    )
    while not started.exists():
        assert command.poll() is None
        time.sleep(0.1)
    family = psutil.Process(command.pid).children(recursive=True)
    command.send_signal(getattr(signal, name))
    command.wait(120)

    def alive():
        return [p for p in family if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]

    deadline = time.monotonic() + 60
    while alive() and time.monotonic() < deadline:
        time.sleep(0.1)
    assert len(family) >= 3 and not alive()


@pytest.mark.parametrize("write", ["save_result", "refresh"])
@pytest.mark.parametrize("is_first_back", [False, True])
def test_a_run_that_dies_before_any_write_loses_no_mark(root, write, is_first_back, monkeypatch):
    def die(*_):
        raise KeyboardInterrupt

    first = (root / "submitted").rename(root / "first")
    hand_in(root, "ada", work_of(root, "ada", proof="Second."))
    with monkeypatch.context() as patch:
        patch.setattr(gradebook, write, die)
        assert main(["grade", str(root), "1"]) == 130
    if not is_first_back:
        assert marks(grade(root))["ada"] == ("11.0", "not yet marked")
    shutil.rmtree(root / "submitted")
    first.rename(root / "submitted")
    assert marks(grade(root))["ada"] == ("3.0", "marked")
