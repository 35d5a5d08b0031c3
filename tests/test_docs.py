"""The manual's links, examples and cross-references."""

import pkgutil
import re

import pytest

from gcmc_teach.lessons import LESSONS
from tests.kernels import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LINK = re.compile(r"\[([^]]*)\]\(([^)#\s]*)#?([^)\s]*)\)")


def read(page):
    return (ROOT / page).read_text("utf-8")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", read(page))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for _, target, anchor in LINK.findall(re.sub(r"(?s)```.*?```", "", read(page))):
        if "://" not in target:
            path = page.parent / target if target else page
            assert path.exists(), target
            assert not anchor or anchor in anchors(path), anchor


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"(?s)```python\n(.*?)```", read(page))
    assert examples
    exec("\n".join(examples), {})


def test_the_readme_lists_every_lesson_and_page():
    wanted = {f"notebooks/{x.stem}.ipynb" for x in LESSONS} | {f"docs/{p.name}" for p in PAGES[1:]}
    assert wanted <= {target for _, target, _ in LINK.findall(read("README.md"))}


def test_the_map_of_the_paper_names_real_tests_and_code():
    text = read("docs/paper.md")
    for words, target, _ in LINK.findall(text):
        if target.startswith("../tests/"):
            assert f"def test_{words.replace(' ', '_')}(" in read(f"docs/{target}"), words
    for name in re.findall(r"`([\w.]+)`", text.split("## ")[1]):
        assert pkgutil.resolve_name(f"gcmc_teach.{name}")
