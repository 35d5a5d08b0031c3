"""What a reader does in JupyterLab."""

import hashlib
import re

from playwright.sync_api import expect

PATIENCE = 180_000  # milliseconds; only a failing test waits this long

# The bytes of a loaded picture. Its address is no guide: it is new after every message.
_PIXELS = """async image => {
    await image.decode();
    const bytes = new Uint8Array(await (await fetch(image.src)).arrayBuffer());
    return Array.from(new Uint8Array(await crypto.subtle.digest("SHA-1", bytes))).join();
}"""

# Records every height that an explorer takes, however briefly.
_WATCH = """box => {
    box.heights = new Set([box.offsetHeight]);
    new ResizeObserver(() => box.heights.add(box.offsetHeight)).observe(box);
}"""


class Lab:
    """One tab of JupyterLab."""

    def __init__(self, page, server, screenshots):
        self.page, self.server, self.screenshots = page, server, screenshots
        page.set_default_timeout(PATIENCE)

    def open(self, stem):
        workspace = hashlib.sha256(stem.encode()).hexdigest()[:8]
        address = f"{self.server.url}lab/workspaces/{workspace}/tree/{stem}.ipynb"
        self.page.goto(f"{address}?token={self.server.token}")
        self.page.locator(".jp-Notebook .jp-Cell").first.wait_for()
        # The toolbar's indicator says "idle" before there is a kernel, when Run All does nothing.
        self.page.locator("#jp-main-statusbar").get_by_text(
            re.compile(r"Python.*\| Idle")
        ).wait_for()

    def broken_maths(self):
        """The formulas that MathJax could not read, once every cell's prose is on the page."""
        cells = self.page.locator(".jp-MarkdownCell")
        prose = cells.locator(".jp-RenderedMarkdown").filter(has=self.page.locator("*"))
        expect(prose).to_have_count(cells.count(), timeout=PATIENCE)
        errors = self.page.locator("mjx-merror, [data-mjx-error]")
        return errors.evaluate_all("all => all.map(e => e.dataset.mjxError ?? e.textContent)")

    def choose(self, menu, command):
        self.page.get_by_role("menuitem", name=menu, exact=True).click()
        self.page.locator(f".lm-Menu-item[data-command='{command}']").click()

    def run_all(self, explorers):
        """Choose Run All Cells, wait for the end, and return the explorers."""
        self.choose("Run", "runmenu:run-all")
        boxes = self.page.locator(".gcmc-explorer")
        errors = self.page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
        boxes.or_(errors).first.wait_for()
        waiting = self.page.locator(".jp-InputPrompt", has_text="*")
        expect(waiting).to_have_count(0, timeout=PATIENCE)
        assert errors.all_inner_texts() == []
        expect(boxes).to_have_count(explorers, timeout=PATIENCE)
        return [LiveExplorer(box) for box in boxes.all()]

    def screenshot(self, name, part=None):
        if self.screenshots:
            (part or self.page).screenshot(path=self.screenshots / f"{name}.png")


class LiveExplorer:
    """An explorer on the page."""

    def __init__(self, box):
        self.box = box
        self.images = box.locator("xpath=ancestor::*[contains(@class, 'jp-Cell-outputArea')]//img")

    def watch(self):
        """Bring the explorer into view, and start recording its height."""
        self.box.scroll_into_view_if_needed()
        self.picture()
        self.box.evaluate(_WATCH)

    def heights(self):
        return self.box.evaluate("box => [...box.heights]")

    def picture(self):
        """A digest of the one picture in the cell's output."""
        expect(self.images).to_have_count(1)
        return self.images.evaluate(f"image => ({_PIXELS})(image).catch(() => null)")

    def changes(self, action, seconds=30):
        """Do something, and say whether the picture changed."""
        before = self.picture()
        action()
        for _ in range(10 * seconds):
            if self.picture() not in (before, None):
                return True
            self.box.page.wait_for_timeout(100)
        return False

    def nudge(self, row):
        """Move the control in `row` by one notch."""
        if (handle := row.locator(".noUi-handle")).count():
            now, most = (float(handle.get_attribute(f"aria-value{k}")) for k in ("now", "max"))
            handle.press("ArrowLeft" if now >= most else "ArrowRight")
        elif (menu := row.locator("select")).count():
            index = menu.evaluate("menu => (menu.selectedIndex + 1) % menu.length")
            menu.select_option(index=index)
        else:
            row.locator("input[type=checkbox], button").first.click()

    def upload(self, row, file):
        with self.box.page.expect_file_chooser() as chooser:
            row.locator("button").first.click()
        chooser.value.set_files({"name": file.name, "mimeType": "text/csv", "buffer": file.content})
