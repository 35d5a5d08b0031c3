"""The project as it is installed outside the checkout, and the pins that Binder uses."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import networkx as nx
import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
LEFT_OUT = shutil.ignore_patterns("__pycache__", "_build")
COPY_NOTEBOOKS = """
import gcmc_teach
from gcmc_teach.cli.lab import prepare
print(*prepare(None), gcmc_teach.__file__, sep="\\n")
"""
RUN_A_LESSON = """
import json
from IPython import InteractiveShell

shell = InteractiveShell.instance()
for name in ("00_tour", "03_independent_set"):
    for cell in json.load(open(f"gcmc-course/{name}.ipynb", encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            shell.run_cell("".join(cell["source"]), silent=True).raise_error()
shell.run_cell("import gcmc_teach as gt; board = gt.explore()").raise_error()
print(shell.user_ns["board"].explorer.touch("handle", 20).note)
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A copy of the work tree, so that changes not yet committed are tested too."""
    copy = tmp_path_factory.mktemp("project")
    for name in ("gcmc_teach", "notebooks", "docs"):
        shutil.copytree(ROOT / name, copy / name, ignore=LEFT_OUT)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    (copy / "notebooks" / ".ipynb_checkpoints").mkdir(exist_ok=True)
    (copy / "notebooks" / ".ipynb_checkpoints" / "draft.ipynb").write_text("{}")
    return copy


def wheel(project):
    """Built by way of the source distribution, which must therefore be complete as well."""
    run(
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        "--outdir",
        project.parent / "dist",
        project,
    )
    return next((project.parent / "dist").glob("*.whl"))


def git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    plain = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    plain["GIT_CONFIG_GLOBAL"] = os.devnull
    author = ("-c", "user.name=test", "-c", "user.email=test@localhost")
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "Test"]):
        run("git", *step, cwd=project, env=plain)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_solves_the_tour_and_carries_the_notebooks(project, tmp_path, source):
    site = tmp_path / "site"
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-compile")
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, source(project))
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site), "PYTHONUTF8": "1"}}

    *_, folder, tour, imported = run(sys.executable, "-c", COPY_NOTEBOOKS, **outside).splitlines()
    assert Path(imported).is_relative_to(site)
    assert Path(folder, tour) == tmp_path / "gcmc-course" / "00_tour.ipynb"
    copies = {path.name: path.read_bytes() for path in Path(folder).glob("*.ipynb")}
    assert {name: data.replace(b"](reference/", b"](../") for name, data in copies.items()} == {
        path.name: path.read_bytes() for path in project.glob("notebooks/*.ipynb")
    }
    links = re.findall(r"\]\(((?:\.\.|reference)/[^)#]+)", b"".join(copies.values()).decode())
    assert "reference/gcmc_teach/lessons/tour/__init__.py" in links
    assert [link for link in links if not Path(folder, link).is_file()] == []
    assert not list(site.rglob(".ipynb_checkpoints")) and not list(site.rglob("publish"))
    assert "b–e went from 2 to 20" in run(sys.executable, "-c", RUN_A_LESSON, **outside)

    nx.write_graphml(nx.florentine_families_graph(), tmp_path / "families.graphml")
    options = ("--weights", "hops", "--constraint", "connected", "--json")
    script = shutil.which("gcmc-teach", path=site / "bin")
    result = json.loads(run(script, "solve", "families.graphml", *options, **outside))
    assert result["value"] == 163 <= result["upper_bound"]


def test_binder_pins_every_dependency_within_its_range():
    text = "".join(path.read_text() for path in (ROOT / "binder").glob("*.txt"))
    pins = dict(re.findall(r"^([\w-]+)==([\w.]+)", text, re.MULTILINE))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    binder = (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-")
    for requirement in map(Requirement, project["dependencies"]):
        if not requirement.marker or requirement.marker.evaluate({"python_version": binder}):
            assert pins[requirement.name] in requirement.specifier
