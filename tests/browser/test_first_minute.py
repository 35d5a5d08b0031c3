"""The tour as `gcmc-teach lab` opens it, on a laptop's screen and with no settings of ours."""

import pytest
from playwright.sync_api import expect

from gcmc_teach.work.folder import TOUR
from tests.browser.lab import PATIENCE, LiveExplorer
from tests.browser.server import serving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("shipped"), as_shipped=True) as running:
        yield running


def opened(lab):
    board = LiveExplorer(lab.page.locator(".gcmc-explorer"))
    for part in (board.row("family"), board.tip, board.note):
        expect(part).to_be_in_viewport(ratio=1, timeout=PATIENCE)
    return board


def test_the_board_opens_alive_and_in_view_and_keeps_its_edits_over_a_reload(lab):
    lab.page.goto(f"{lab.server.url}?token={lab.server.token}")
    board = opened(lab)
    expect(board.tip).to_contain_text("Drag an orange weight")
    expect(lab.page.locator("#filebrowser")).to_be_hidden()
    expect(lab.page.get_by_text("Jupyter news")).to_have_count(0)
    lab.screenshot("first-minute")
    board.drag("handle", up=60)
    board.click("vertex a")
    lab.page.keyboard.press("Control+s")
    expect(lab.page.get_by_text("Saving completed")).to_be_visible(timeout=PATIENCE)
    lab.page.reload()
    board = opened(lab)
    expect(board.mark("handle")).to_have_attribute("aria-valuenow", "12")
    expect(board.mark("note a")).to_have_text("in")
    board.click("Undo")
    expect(board.mark("note a")).not_to_have_text("in")
    assert lab.faults == []


def test_a_tour_whose_first_cell_was_changed_is_not_run(lab):
    text = (lab.server.root / TOUR).read_text("utf-8")
    (lab.server.root / "changed").mkdir()
    changed = text.replace('"gt.explore()"', '"gt.explore(size=3)"', 1)
    (lab.server.root / "changed" / TOUR).write_text(changed, "utf-8")
    lab.open("changed/00_tour")
    lab.page.wait_for_timeout(3000)
    assert lab.ask("'gt' in globals()") is False
