"""The manual's links, examples and cross-references."""

import pkgutil
import re

import pytest

from gcmc_teach.syllabus import LESSONS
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


@pytest.mark.parametrize(
    "page",
    ["README.md", "docs/api.md", "docs/board.md", "docs/constraints.md", "docs/architecture.md"],
)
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
    tests = re.findall(r'\]\(\.\./(tests/\S+) "(\w+)"\)', text)
    assert len(tests) == text.count("](../tests/"), "a link's title is the name of its test"
    assert [name for file, name in tests if f"def {name}(" not in read(file)] == []
    for name in re.findall(r"`([\w.]+)`", text.split("## ")[1]):
        assert pkgutil.resolve_name(f"gcmc_teach.{name}")


def test_every_result_of_the_paper_has_a_lesson_code_and_a_test():
    rows = [row.split("|")[1:-1] for row in read("docs/paper.md").split("## ")[1].splitlines()]
    rows, named = [row for row in rows if row][2:], set()
    for result, lesson, code, test in rows:
        assert "../notebooks/" in lesson and "`" in code and "../tests/" in test, result
        for kind, first, last in re.findall(r"(\w+?)s? (\d+)(?: (?:and|to) (\d+))?", result):
            named |= {(kind, k) for k in range(int(first), int(last or first) + 1)}
    counts = {"Theorem": 6, "Corollary": 2, "Lemma": 5, "Claim": 12, "Algorithm": 2}
    counts |= dict.fromkeys(["Observation", "Definition", "Assumption", "footnote"], 1)
    assert {(kind, k + 1) for kind in counts for k in range(counts[kind])} <= named
