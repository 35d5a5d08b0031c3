"""The fixtures `new_folder` and `run`."""

import pytest

from gcmc_teach.cli import main
from gcmc_teach.work.folder import copy_notebooks, course_source


@pytest.fixture
def new_folder(tmp_path):
    """Makes a folder of today's lessons, as `gcmc-teach lab` does."""

    def make(name):
        copy_notebooks(course_source(), tmp_path / name)
        return tmp_path / name

    return make


@pytest.fixture
def run(capsys):
    """Runs `gcmc-teach work`, and returns all that it printed."""

    def command(*arguments, succeeds=True):
        assert (main(["work", *map(str, arguments)]) == 0) == succeeds, capsys.readouterr()
        return "".join(capsys.readouterr())

    return command


@pytest.fixture(autouse=True)
def own_memory(tmp_path_factory, monkeypatch):
    """Remembered verdicts stay out of the user's own folders."""
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.getbasetemp() / "jupyter-data"))
