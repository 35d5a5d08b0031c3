"""The Save and Restore buttons, in JupyterLab and in Notebook 7."""

import re
import shutil

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from tests.browser.lab import PATIENCE, Lab
from tests.kernels import NOTEBOOKS
from tests.refresh import METADATA
from tests.work.student import LESSON, RIGHT, answer, sources

PANEL = "from gcmc_teach import work\nwork.panel()"


def open_progress(lab):
    lab.open("progress")
    lab.choose("Run", "runmenu:run-all")
    lab.page.get_by_role("button", name="Save my work").wait_for()
    expect(lab.page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0, timeout=PATIENCE)


def type_into(cell, text):
    cell.locator(".cm-content").click()
    cell.page.keyboard.press("Control+End")
    cell.page.keyboard.insert_text(text)


def save(lab, file):
    with lab.page.expect_download() as download:
        lab.page.get_by_role("button", name="Save my work").click()
    download.value.save_as(file)
    return file.read_text()


def restore(lab, file):
    with lab.page.expect_file_chooser() as chooser:
        lab.page.get_by_role("button", name="Restore…").click()
    chooser.value.set_files(file)


def start_afresh(lab):
    for name in (LESSON, "progress.ipynb"):
        shutil.copy(NOTEBOOKS / name, lab.server.root)


def test_one_click_saves_and_one_restores(lab, tmp_path):
    page, root, file = lab.page, lab.server.root, tmp_path / "work.json"
    report = page.locator(".jp-Notebook .gcmc-work [role=status]")
    answer(root / LESSON)
    open_progress(lab)
    expect(page.locator(".jp-Notebook")).to_contain_text("1 solved")
    type_into(page.locator(".jp-CodeCell").last, "  # only on screen")
    assert "# only on screen" in save(lab, file)
    lab.screenshot("work-saved")

    page.goto("about:blank")
    start_afresh(lab)
    open_progress(lab)
    (tmp_path / "cut.json").write_bytes(file.read_bytes()[:200])
    restore(lab, tmp_path / "cut.json")
    expect(report).to_contain_text("Nothing was changed", timeout=PATIENCE)
    assert RIGHT not in sources(root / LESSON)
    restore(lab, file)
    dialog = page.locator("dialog.gcmc-work")
    expect(dialog).to_contain_text(f"{LESSON}: 1 cell restored", timeout=PATIENCE)
    lab.screenshot("work-restored")
    dialog.get_by_role("button", name="Close").click()
    expect(page.locator(".jp-CodeCell").last).to_contain_text("# only on screen")
    assert RIGHT in sources(root / LESSON)
    assert lab.faults == []
    start_afresh(lab)


def test_unsaved_changes_in_another_tab_are_named(lab, tmp_path):
    page = lab.page
    open_progress(lab)
    page.get_by_role("link", name="06 Sherali–Adams").click()
    type_into(page.locator(".jp-CodeCell:visible", has_text="from gcmc_teach").first, "  # mine")
    page.locator(".lm-TabBar-tab", has_text="progress.ipynb").click()
    assert "# mine" not in save(lab, tmp_path / "work.json")
    expect(page.locator(".gcmc-work-warning").first).to_contain_text(f"{LESSON} has unsaved")
    start_afresh(lab)


def open_window(lab, name, *cells):
    """A notebook of these cells, in a window of Notebook 7."""
    notebook = new_notebook(cells=[*map(new_code_cell, cells)], metadata=METADATA)
    nbformat.write(notebook, lab.server.root / name)
    window = Lab(lab.page.context.new_page(), lab.server, lab.screenshots)
    window.page.goto(f"{lab.server.url}notebooks/{name}?token={lab.server.token}")
    window.page.locator(".jp-NotebookKernelLogo img").wait_for()
    window.page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()
    if PANEL in cells:
        window.choose("Run", "runmenu:run-all")
        window.page.get_by_role("button", name="Save my work").wait_for()
    return window


def test_in_notebook_7_other_windows_are_saved_and_reloaded_or_else_named(lab, tmp_path):
    names, file = ("silent.ipynb", "other.ipynb", "here.ipynb"), tmp_path / "work.json"
    windows = [open_window(lab, name, "1", *[PANEL] * (name != names[0])) for name in names]
    first_cells = [window.page.locator(".jp-CodeCell").first for window in windows]
    for name, cell in zip(names, first_cells, strict=True):
        type_into(cell, f"  # typed in {name}")
    text = save(here := windows[-1], file)
    assert [f"typed in {name}" in text for name in names] == [False, True, True]
    warnings = here.page.locator(".gcmc-work-warning")
    expect(warnings.first).to_contain_text("silent.ipynb is open in another window")
    here.screenshot("work-notebook-7")

    type_into(first_cells[1], " and later")
    restore(here, file)
    report = here.page.locator(".gcmc-work [role=status]")
    expect(report).to_contain_text("other.ipynb: restored", timeout=PATIENCE)
    expect(first_cells[1]).not_to_contain_text("and later", timeout=PATIENCE)
    assert "and later" in sources(kept := lab.server.root / "other (before restore).ipynb")[0]
    for path in (kept, *(lab.server.root / name for name in names)):
        path.unlink()


def test_reports_and_buttons_are_legible_in_the_dark_theme(lab):
    page = lab.page
    lab.open_cells(
        "reports",
        "from gcmc_teach import exercises, work\nwork.panel()",
        'exercises.check("sa-another-obstacle", (0, 0, 1))\n'
        'exercises.check("cut-by-hand", ...)\n'
        'exercises.check("most-opposed-table", lambda p, q: 1 / 0)\n'
        'exercises.check("connected-set-search", lambda graph, chosen: True)',
        "work.status()",
    )
    page.set_viewport_size({"width": 1366, "height": 1900})
    lab.choose("Run", "runmenu:run-all")
    page.get_by_text("Only saved notebooks are read").wait_for()
    page.get_by_role("menuitem", name="Settings", exact=True).click()
    page.get_by_text("Theme", exact=True).hover()
    page.get_by_text("JupyterLab Dark", exact=True).click()
    try:
        expect(page.locator("body[data-jp-theme-light=false]")).to_have_count(1, timeout=PATIENCE)
        expect(page.locator("#jupyterlab-splash")).to_have_count(0, timeout=PATIENCE)
        lab.screenshot("work-dark")
        boxes = page.locator(".jp-OutputArea :is(.mathjax_ignore, .gcmc-work):visible")
        inks = boxes.evaluate_all("all => all.map(e => getComputedStyle(e).color)")
        assert len(inks) == 6 and all(min(map(int, re.findall(r"\d+", x)[:3])) > 200 for x in inks)
    finally:
        for file in lab.server.root.parent.glob("settings/**/themes.jupyterlab-settings"):
            file.unlink()
        (lab.server.root / "reports.ipynb").unlink()
