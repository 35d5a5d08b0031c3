"""The parts of the site's build that need no Sphinx. `tests/site/` uses the built site."""

import json
import re
import runpy
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from docs.publish.blocks import Picture
from docs.publish.links import broken_links, for_site
from docs.publish.page.live import LiveFigure
from docs.publish.panels import stacked
from docs.publish.programs import program_of
from docs.publish.python import STAND_INS
from docs.publish.repository import Repository, find_repository, with_badge, without_badge
from gcmc_teach.explorer.still import StillFigure, scene_figure

OURS = Repository("owner/course")


@pytest.mark.parametrize(
    ("remote", "name"),
    [
        ("https://github.com/owner/course.git", "owner/course"),
        ("https://user:secret@github.com/owner/my.course/", "owner/my.course"),
        ("git@github.com:owner/course.git", "owner/course"),
        ("ssh://git@github.com:22/owner/course", "owner/course"),
        ("https://example.org/github.com/owner/course", None),
        ("../course", None),
        (None, None),
    ],
)
def test_the_address_comes_from_the_remote(remote, name, tmp_path, monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    subprocess.run(["git", "init", "-q", "-b", "trunk"], cwd=tmp_path, check=True)
    if remote:
        subprocess.run(["git", "remote", "add", "origin", remote], cwd=tmp_path, check=True)
    assert find_repository(tmp_path) == (name and Repository(name, "trunk"))


def test_a_workflow_gives_its_own_address(tmp_path, monkeypatch):
    for name, value in {"REPOSITORY": "a/b", "BASE_REF": "", "REF_NAME": "term/2"}.items():
        monkeypatch.setenv(f"GITHUB_{name}", value)
    assert find_repository(tmp_path).binder("01_x") == (
        "https://mybinder.org/v2/gh/a/b/term%2F2?urlpath=lab/tree/notebooks/01_x.ipynb"
    )


def test_a_new_badge_replaces_the_old_and_nothing_else():
    readme = "# Title\n\nWords.\n"
    twice = with_badge(with_badge(readme, Repository("old/name")), OURS)
    assert twice.count("Open on Binder") == 1 and f"]({OURS.binder()})" in twice
    assert without_badge(twice) == readme


def test_source_links_are_left_out_when_there_is_no_address():
    text = "[`m`](../gcmc_teach/m.py), [next](02_x.ipynb#a), `f[0](x)` and $[a](b)$"
    rest = ", [next](02_x.md#a), `f[0](x)` and $[a](b)$"
    assert for_site(text, "notebooks", None) == "`m`" + rest
    assert for_site(text, "notebooks", OURS) == f"[`m`]({OURS.source('gcmc_teach/m.py')}){rest}"


def test_broken_links_and_outside_requests_are_found(tmp_path):
    sound = '<p id="here"><a href="#here"></a><a href="https://example.org"></a>'
    faulty = ["gone.html", "a.html#there", "https://example.org/x.js"]
    links = '<a href="{}"></a><a href="{}"></a><script src="{}"></script>'.format(*faulty)
    (tmp_path / "a.html").write_text(sound + links)
    assert broken_links(tmp_path) == [f"a.html: {address}" for address in faulty]


def test_a_program_keeps_what_its_explorer_needs_and_no_more():
    cells = [
        "import a, b\nfrom c import d, e as f\nb.panel()",
        "x = 1\nx = [a.start()]\ny = d(x)\na.figure(x)",
        "def rule(y):\n    return f(y)\nfor k in range(2):\n    x.append(k)",
        "x[0] = 5\na.explorer(x, rule)",
    ]
    assert program_of(cells).split("\n") == [
        *("import a", "from c import e as f", "x = [a.start()]", "def rule(y):", "    return f(y)"),
        *("for k in range(2):", "    x.append(k)", "x[0] = 5", "shown = a.explorer(x, rule)"),
    ]


def stand_in(name):
    return SimpleNamespace(**runpy.run_path(str(STAND_INS / name)))


@pytest.mark.parametrize("seed", range(10))
def test_the_page_s_sparse_matrices_are_scipy_s(seed):
    rng, page = np.random.default_rng(seed), stand_in("scipy/sparse/__init__.py")
    entries = rng.integers(-2, 3, 12).astype(float), tuple(rng.integers(0, 7, (2, 12)))
    vector, rows = rng.random(7), rng.integers(0, 7, 4)

    def results(module):
        m = module.csr_array(entries, shape=(7, 7))
        m.eliminate_zeros()
        matrices = [m.T, abs(m), m[rows], m[:, rows], m[:, 2:], m[vector > 0.5]]
        matrices += [module.block_array([[m, module.eye_array(7)], [-m, m]])]
        matrices += [module.csc_array((m.data, m.indices, m.indptr), shape=(7, 7))]
        matrices += [m @ m.T, m + m.T, m / 4 - 2 * m.T, (m > 0) * 1.0, (m < 0) * 1.0]
        matrices += [module.block_diag([module.csr_array((1, 2)), m, module.diags_array(vector)])]
        arrays = [m.indptr, m.indices, m @ vector, vector @ m, m @ np.eye(7), m.sum(axis=1)]
        arrays += [m.max(), m.min(), m.sum(), m.diagonal(), module.csc_array(m).indices]
        return [matrix.toarray() for matrix in matrices] + arrays

    for ours, theirs in zip(results(page), results(sparse), strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-12)
    edges = np.ones(4), tuple(ends[:4] for ends in entries[1])
    ours = stand_in("scipy/sparse/csgraph.py").connected_components
    theirs = connected_components(sparse.csr_array(edges, shape=(7, 7)), directed=False)
    assert ours(page.csr_array(edges, shape=(7, 7)), False)[1].tolist() == theirs[1].tolist()


def new_board(arguments=""):
    return LiveFigure(f"import networkx as nx, gcmc_teach as gt\nshown = gt.explore({arguments})")


@pytest.mark.parametrize(
    ("arguments", "names"), [("size=5", "abcf"), ("nx.path_graph(5)", "0125")], ids=["grown", "own"]
)
def test_a_link_carries_the_board_s_instance(arguments, names):
    sent, opened, (a, b, c, new) = new_board(arguments), new_board(arguments), names
    sent.explorer.set(constraint="formula", formula="len(S) <= 2", temperature=0.35)
    clicks = [f"vertex {a}", "Add a vertex", "Join", f"vertex {new}", f"vertex {b}", "Remove"]
    for key in [*clicks, f"vertex {c}"]:
        sent.explorer.touch(key)
    sent.explorer.touch(f"lower {a} {b}", 14)
    assert "refusal" not in opened.answer({"link": sent.answer({"share": True})["link"]})
    one, other = sent.explorer.computed, opened.explorer.computed
    assert (list(one.graph), one.graph.edges) == (list(other.graph), other.graph.edges)
    assert one.pins == other.pins != {} and (one.weights == other.weights).all()
    assert one.result.z == pytest.approx(other.result.z, abs=1e-6)


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        ('{"size":', "cut short"),
        ("[" * 40_000, "damaged"),
        (" " * 60_000, "over 50,000 characters"),
        ({"tool": "Pin"}, 'no setting "tool"'),
        ({"size": 500}, "size cannot be 500"),
        ({"size": 4.5}, "size cannot be 4.5"),
        ({"seed": "1"}, 'seed cannot be "1"'),
        ({"temperature": float("nan")}, "temperature cannot be NaN"),
        ({"family": "own"}, 'family cannot be "own"'),
        ({"formula": 1}, "formula cannot be 1"),
        ({"added": ["<b>"]}, 'added cannot hold "<b>"'),
        ({"added": list(range(50))}, "the board holds 40"),
        ({"edges": [["a", "a", True]]}, "edges cannot hold"),
        ({"pins": [["z", True]]}, "pins cannot hold"),
        ({"pins": "a"}, "pins must be a list"),
        ({"weights": [["a", "b", -1]]}, "weights cannot hold"),
        ({"weights": [[["a"], "b", 1]]}, "weights cannot hold"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_link_is_refused_and_changes_nothing(link, reason):
    board = new_board("size=3")
    before = board.explorer.settings
    reply = board.answer({"link": link if isinstance(link, str) else json.dumps(link)})
    assert reason in reply["refusal"] and board.explorer.settings == before


def test_a_link_s_formula_is_read_and_never_run(tmp_path):
    formula = f"open({str(tmp_path / 'made')!r}, 'w')"
    board = new_board("size=3")
    reply = board.answer({"link": json.dumps({"constraint": "formula", "formula": formula})})
    assert reply["scene"]["alarm"] and not list(tmp_path.iterdir())


def test_a_stored_figure_says_where_its_panels_are_and_the_site_finds_their_ink(tmp_path):
    scene = StillFigure("Two <boxes>", legend=["in"])
    for sheet, width in zip(scene.band([1, 1], height=100), (200, 100), strict=True):
        sheet.box((150, 50), (width, 60), fill="ink")
    figure = scene_figure(scene)
    figure.image().save(tmp_path / "a.png")
    html = stacked(Picture("a.png", "", **figure.notes), tmp_path, "")
    widths = [int(width) for width in re.findall(r"--gcmc-width:(\d+)", html)]
    assert widths[:2] == pytest.approx([200, 100], abs=2) and len(widths) == 3
    assert "<b>Two &lt;boxes&gt;</b>" in html
