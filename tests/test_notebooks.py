"""The notebooks as they are stored, which is how GitHub shows them."""

import json
import re
from urllib.parse import unquote

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from gcmc_teach.explorer.output import WIDGET_VIEW
from gcmc_teach.syllabus import LESSONS
from tests import refresh
from tests.course import explorer_makers
from tests.kernels import NOTEBOOKS, ROOT

MACHINE_PATH = re.compile(
    r"(?<![\w.:/])/(home|root|Users|tmp|work|usr|var)/|site-packages|\b[A-Z]:\\Users"
)


@pytest.fixture(scope="module", params=LESSONS, ids=lambda lesson: lesson.stem)
def lesson(request):
    return request.param


@pytest.fixture(scope="module")
def notebook(lesson):
    return nbformat.read(NOTEBOOKS / f"{lesson.stem}.ipynb", as_version=4)


def cells(notebook, kind):
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def outputs(notebook):
    return [output for cell in cells(notebook, "code") for output in cell.outputs]


def test_the_table_lists_every_notebook():
    stems = sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))
    assert stems == sorted([*(lesson.stem for lesson in LESSONS), "progress"])


def test_it_has_a_title_and_names_its_helper_module(lesson, notebook):
    assert notebook.cells[0].source.startswith("# ")
    prose = "\n".join(cell.source for cell in cells(notebook, "markdown"))
    assert re.search(rf"lessons[./]{lesson.module}\b", prose)


def test_its_first_code_cell_is_all_that_an_exercise_needs(lesson, notebook):
    first = cells(notebook, "code")[0].source
    if lesson.number:  # the tour opens on the board, and has no exercises
        assert re.search(r"from gcmc_teach import .*\bexercises\b", first)
        assert first.endswith("work.panel()")


def test_every_picture_has_alt_text(notebook):
    pictures = [output for output in outputs(notebook) if "image/png" in output.get("data", {})]
    assert all(len(output.metadata["image/png"]["alt"]) > 15 for output in pictures)


def test_it_was_run_from_the_top_without_complaint(notebook):
    counts = [cell.execution_count for cell in cells(notebook, "code") if cell.source.strip()]
    assert counts == list(range(1, len(counts) + 1))
    for output in outputs(notebook):
        assert output.output_type != "error" and output.get("name") != "stderr"


def test_every_explorer_leaves_a_picture(lesson, notebook):
    bundles = [output.get("data", {}) for output in outputs(notebook)]
    pictured = {bundle.get("text/plain") for bundle in bundles if "image/png" in bundle}
    makers = explorer_makers(lesson)
    assert "explorer" in makers
    assert {repr(make()) for make in makers.values()} <= pictured


def test_it_is_as_the_refresh_leaves_it(notebook):
    assert notebook.metadata == refresh.METADATA  # so there is no widget state
    assert all(WIDGET_VIEW not in output.get("data", {}) for output in outputs(notebook))


def test_it_names_no_path_of_a_machine(notebook):
    texts = [cell.source for cell in notebook.cells]
    for output in outputs(notebook):
        texts.append(output.get("text", ""))
        texts += [text for kind, text in output.get("data", {}).items() if kind.startswith("text/")]
    assert [text for text in texts if MACHINE_PATH.search(text)] == []


def test_it_is_small_and_so_are_its_cells(notebook):
    assert len(json.dumps(notebook)) < 1_500_000
    assert [c.source for c in cells(notebook, "code") if len(c.source.splitlines()) > 30] == []


def test_its_links_lead_somewhere(notebook):
    for cell in cells(notebook, "markdown"):
        prose = re.sub(r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$", "", cell.source, flags=re.S)
        for target in re.findall(r"\]\(([^)#\s]+)[^)]*\)", prose):
            if "://" not in target:
                path = (NOTEBOOKS / unquote(target)).resolve()
                assert path.exists() and path.is_relative_to(ROOT), target


def write(path, *sources):
    nbformat.write(new_notebook(cells=[new_code_cell(source) for source in sources]), path)
    return path


def test_refreshing_shows_a_figure_once_and_changes_nothing_the_second_time(tmp_path):
    path = write(
        tmp_path / "a.ipynb",
        "from gcmc_teach.explorer.still import Scene, StillFigure\nStillFigure('a')",
        "import matplotlib.pyplot as plt\nplt.close(plt.figure())\nStillFigure('b')",
        "from gcmc_teach.explorer import Explorer\nExplorer('e', [], lambda: Scene())",
    )
    stored = refresh.refresh(path)
    kinds = [[sorted(output.data) for output in cell.outputs] for cell in stored.cells]
    picture = ["image/png", "text/plain"]
    assert kinds == [[picture], [picture], [picture, ["text/html"]]]
    first = path.read_bytes()
    refresh.refresh(path)
    assert path.read_bytes() == first


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import warnings; warnings.warn('old', DeprecationWarning, 2)", "DeprecationWarning"),
        ("import sys; print('hm', file=sys.stderr)", "wrote to stderr"),
    ],
)
def test_a_notebook_that_complains_is_left_as_it_was(tmp_path, capsys, source, cause):
    path = write(tmp_path / "a.ipynb", source)
    before = path.read_bytes()
    assert refresh.main([str(path)]) == 1
    assert cause in capsys.readouterr().err and path.read_bytes() == before
