"""The site as a visitor uses it, with no Python behind the page."""

import re

import pytest
from playwright.sync_api import expect

import gcmc_teach as gt
from gcmc_teach.exercises.bank import exercises_of
from gcmc_teach.syllabus import LESSONS
from tests.browser.lab import PATIENCE, LiveExplorer
from tests.kernels import NOTEBOOKS
from tests.site.conftest import SITE

PAGES = sorted(
    path.relative_to(SITE).as_posix() for path in SITE.rglob("*.html") if "slides" not in path.parts
)
ONLY_IN_A_NOTEBOOK = re.compile(
    r"not attempted|run all cells|run (the|this) (notebook|cell)|double-click this cell", re.I
)
LOADED = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"


def live_figures(page, address):
    page.goto(address)
    expect(page.locator("[data-frames] img")).to_have_count(0, timeout=PATIENCE)
    return [LiveExplorer(box) for box in page.locator(".gcmc-explorer").all()]


def agrees(board, python):
    board.settle()
    for (u, v), weight in python.weights.items():
        assert float(board.mark(f"lower {u} {v} text").text_content()) == weight
        shown = float(board.mark(f"upper {u} {v} text").text_content())
        assert shown == pytest.approx(python.result.cut_probability(u, v), abs=0.0051)


def test_the_front_page_opens_on_a_board_that_agrees_with_python(page):
    (board,), python = live_figures(page, "index.html"), gt.explore()
    assert board.box.bounding_box()["y"] < 200
    agrees(board, python)
    board.drag("handle", up=100)
    weight = float(board.mark("lower b e text").text_content())
    assert weight > 15
    python.explorer.touch("handle", weight)
    agrees(board, python)
    board.click("vertex d")
    python.explorer.touch("vertex d")
    agrees(board, python)

    board.click("Run")  # a third kind of move, for which the first is given up
    expect(page.get_by_text("your earlier moves were taken back")).to_be_visible()
    expect(board.note).to_contain_text(re.compile(r"The run ends with S = \{.*d"), timeout=PATIENCE)
    board.click("Undo")
    agrees(board, python)
    board.click("Reset")
    board.click("1,000 runs")
    expect(board.note).to_contain_text("After 1,000 runs", timeout=PATIENCE)
    board.box.get_by_label("constraint").select_option(label="connected")
    agrees(board, gt.explore(constraint="connected"))
    assert board.accessibility_faults() == []


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_a_lesson_s_explorers_answer_and_its_solutions_fold(page, lesson):
    figures = live_figures(page, f"notebooks/{lesson.stem}.html")
    assert len(figures) == (NOTEBOOKS / f"{lesson.stem}.ipynb").read_bytes().count(b"<Explorer: ")
    for figure in figures:
        figure.watch()
        slider = figure.box.locator("input").first
        moves = [*figure.gestures(), lambda: slider.press("End"), lambda: slider.press("Home")]  # noqa: B023
        assert any(figure.changes(move, seconds=1) for move in moves)
    solutions = page.locator("details:not([open]) > summary", has_text="Solution")
    exercises = exercises_of(lesson.module) if lesson.number else ()
    assert solutions.count() == sum(not exercise.for_credit for exercise in exercises)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_and_whole_and_fits_a_phone(page, name):
    page.set_viewport_size({"width": 375, "height": 700})
    live_figures(page, name)
    page.evaluate("Promise.all([...document.images].map(i => (i.loading = 'eager', i.decode())))")
    assert page.evaluate(LOADED) < 2_000_000
    assert page.locator(".katex-error, .math:not(:has(.katex))").all_text_contents() == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    if name.startswith(("index", "notebooks")):
        assert not ONLY_IN_A_NOTEBOOK.search(page.locator("article").text_content())


def test_search_finds_a_lesson_and_the_reference(page):
    page.goto("index.html")
    page.get_by_placeholder("Search").fill("decompose")
    page.keyboard.press("Enter")
    results = page.locator("#search-results")
    expect(results).to_contain_text("02. Tree decompositions", timeout=PATIENCE)
    expect(results).to_contain_text("gcmc_teach.decompose")


def test_the_board_follows_the_dark_theme(page):
    page.emulate_media(color_scheme="dark")
    (board,) = live_figures(page, "index.html")
    expect(board.note).to_have_css("color", "rgb(236, 238, 240)")
    page.evaluate("document.body.dataset.theme = 'light'")
    expect(board.note).to_have_css("color", "rgb(34, 38, 43)")


@pytest.mark.parametrize("live", [False, True], ids=["saved", "served"])
@pytest.mark.parametrize("lesson", LESSONS[1:11], ids=lambda lesson: lesson.stem)
def test_no_slide_overflows(page, lesson, live, tmp_path):
    name = f"slides/{lesson.stem}.html"
    if live:
        live_figures(page, name)
    else:
        (tmp_path / "alone.html").write_bytes((SITE / name).read_bytes())
        page.goto((tmp_path / "alone.html").as_uri())
    slides, overflowing = page.locator("section").all(), []
    assert len(slides) >= 8 and page.locator(".katex-error").count() == 0
    for number, slide in enumerate(slides, 1):
        expect(slide).to_be_visible()
        page.evaluate("document.fonts.ready.then(() => dispatchEvent(new Event('resize')))")
        overflowing += [number] * (slide.get_attribute("data-overflows") != "false")
        page.keyboard.press("ArrowRight")
    assert overflowing == []


def test_the_book_and_a_sheet_for_each_lesson_are_there():
    files = [SITE / "course.pdf", *(SITE / "sheets" / f"{x.stem}.pdf" for x in LESSONS[1:])]
    assert all(file.read_bytes().startswith(b"%PDF") for file in files)
