"""The site as a visitor reads it. `test_figures.py` works its figures."""

import re

import pytest
from playwright.sync_api import expect

from gcmc_teach.exercises.bank import exercises_of
from gcmc_teach.syllabus import LESSONS
from tests.browser.lab import PATIENCE
from tests.kernels import NOTEBOOKS
from tests.site.visiting import SITE, live_figures

PAGES = sorted(
    path.relative_to(SITE).as_posix() for path in SITE.rglob("*.html") if "slides" not in path.parts
)
ONLY_IN_A_NOTEBOOK = re.compile(
    r"not attempted|run all cells|run (the|this) (notebook|cell)|double-click this cell", re.I
)
LOADED = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"
#: The least scale at which a panel is drawn.
SMALLEST = """Math.min(1, ...[...document.querySelectorAll("[style*='--gcmc-width'] svg")].map(
    svg => svg.clientWidth / getComputedStyle(svg).getPropertyValue("--gcmc-width")))"""


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_a_lesson_has_its_explorers_and_its_solutions_folded(lesson):
    html = (SITE / "notebooks" / f"{lesson.stem}.html").read_text("utf-8")
    explorers = (NOTEBOOKS / f"{lesson.stem}.ipynb").read_bytes().count(b"<Explorer: ")
    assert html.count("data-opening=") == explorers
    exercises = exercises_of(lesson.module) if lesson.number else ()
    folded = html.count('<details class="fold">\n<summary>Solution')
    assert folded == sum(not exercise.for_credit for exercise in exercises)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_and_whole_and_fits_a_phone(page, name):
    page.set_viewport_size({"width": 375, "height": 700})
    live_figures(page, name)
    page.evaluate("Promise.all([...document.images].map(i => (i.loading = 'eager', i.decode())))")
    assert page.evaluate(LOADED) < 2_000_000 and page.workers == []
    assert page.evaluate(SMALLEST) > 0.6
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
        page.context.route("**/python/**", lambda route: route.abort())  # it changes no size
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


def test_the_arrows_turn_the_slides_after_a_click_on_a_figure(page):
    page.context.route("**/python/**", lambda route: route.abort())
    figure = live_figures(page, f"slides/{LESSONS[1].stem}.html")[0]
    number = figure.box.evaluate(
        "box => +box.closest('section').dataset.place.match(/(\\d+) \\//)[1]"
    )
    page.goto(f"slides/{LESSONS[1].stem}.html#{number}")
    figure.scene.locator("svg [role]").last.click(force=True)
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(f"#{number + 1}$"), timeout=PATIENCE)


def test_the_front_page_leads_to_the_book_the_sheets_and_the_slides(page):
    page.goto("index.html")
    expect(page.locator(".extras a[href='course.pdf']")).to_be_in_viewport()
    page.locator(".extras").get_by_text("Slides").click()
    for words in ("Problem sheet", "Slides"):
        expect(page.locator("article").get_by_role("link", name=words).first).to_be_visible()


def test_the_book_and_a_sheet_for_each_lesson_are_there():
    files = [SITE / "course.pdf", *(SITE / "sheets" / f"{x.stem}.pdf" for x in LESSONS[1:])]
    assert all(file.read_bytes().startswith(b"%PDF") for file in files)
