"""What a reader does in JupyterLab."""

import ast
import hashlib
import json
import re
from functools import partial

import nbformat
from jupyter_client import BlockingKernelClient
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from tests.kernels import ROOT
from tests.refresh import METADATA

PATIENCE = 180_000  # milliseconds; only a failing test waits this long

# What a scene draws and says, whatever is pointed at.
_MARKS = """scene => [...scene.querySelectorAll("g:not(.gcmc-rings) > *, .gcmc-words")]
    .map(e => e.textContent + ["x", "y", "height", "points", "style"].map(a => e.getAttribute(a)))
    .join()"""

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
        #: Every exception in the page's scripts, and every request that leaves the server.
        self.faults = []
        page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))
        page.on("request", self._note_request)

    def _note_request(self, request):
        if not request.url.startswith((self.server.url, "blob:", "data:")):
            self.faults.append(f"an outside request to {request.url}")

    def open_cells(self, stem, *sources):
        """Write a notebook of these code cells, and open it."""
        notebook = new_notebook(cells=list(map(new_code_cell, sources)), metadata=METADATA)
        nbformat.write(notebook, self.server.root / f"{stem}.ipynb")
        self.open(stem)

    def end_kernels(self):
        sessions, headers = f"{self.server.url}api/sessions", self.server.headers
        for session in self.page.request.get(sessions, headers=headers).json():
            self.page.request.delete(f"{sessions}/{session['id']}", headers=headers)

    def ask(self, expression):
        """The value of a Python expression in the notebook's kernel, by way of JSON."""
        headers = self.server.headers
        (session,) = self.page.request.get(f"{self.server.url}api/sessions", headers=headers).json()
        client = BlockingKernelClient()
        client.load_connection_file(self.server.runtime / f"kernel-{session['kernel']['id']}.json")
        client.start_channels()
        try:
            wanted = {"it": f"__import__('json').dumps({expression})"}
            reply = client.execute("", silent=True, user_expressions=wanted, reply=True, timeout=90)
        finally:
            client.stop_channels()
        answer = reply["content"]["user_expressions"]["it"]
        assert answer["status"] == "ok", answer
        return json.loads(ast.literal_eval(answer["data"]["text/plain"]))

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
        output = box.locator("xpath=ancestor::*[contains(@class, 'jp-Cell-outputArea')]")
        self.images = output.locator("img:visible")
        self.scene = box.locator(".gcmc-scene")
        self.note = self.scene.locator(".gcmc-words")
        self.tip = self.scene.locator(".gcmc-tip")

    def watch(self):
        """Bring the explorer into view, and start recording its height."""
        self.box.locator(".gcmc-scene svg").first.wait_for()
        # The site scrolls smoothly, and a gesture would miss a mark that is still on its way.
        self.box.evaluate("box => box.scrollIntoView({block: 'center', behavior: 'instant'})")
        self.picture()
        self.box.evaluate(_WATCH)

    def heights(self):
        return self.box.evaluate("box => [...box.heights]")

    def picture(self):
        """A digest of the one picture in the cell's output."""
        expect(self.images).to_have_count(0)
        self.settle()
        return self.scene.evaluate(_MARKS)

    def settle(self):
        """Wait until Python has answered every gesture, and the marks have stopped gliding."""
        expect(self.scene).not_to_have_attribute("data-busy", "true", timeout=PATIENCE)
        expect(self.scene).not_to_have_attribute("data-gliding", "true", timeout=PATIENCE)
        expect(self.note).not_to_contain_text("has a bug")

    def mark(self, key):
        return self.scene.locator(f"[data-key={json.dumps(key, ensure_ascii=False)}]")

    def centre(self, key):
        box = self.mark(key).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, key):
        self.box.page.mouse.click(*self.centre(key))
        self.settle()

    def drag(self, key, up=0, right=0, steps=5):
        mouse, (x, y) = self.box.page.mouse, self.centre(key)
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + right, y - up, steps=steps)
        mouse.up()
        self.settle()

    def slide(self, name, right):
        """Drag a slider's handle."""
        box, mouse = self.row(name).locator(".noUi-handle").bounding_box(), self.box.page.mouse
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + right, y, steps=5)
        mouse.up()
        self.settle()

    def gestures(self):
        """Some drags, clicks and presses that the scene offers."""

        def keys(selector):
            return self.scene.locator(selector).evaluate_all("all => all.map(e => e.dataset.key)")

        drags = [
            partial(self.drag, key, up, up) for key in keys("[role=slider]")[:2] for up in (30, -30)
        ]
        clicks = keys("[role=button]")[:6] + keys("button[aria-disabled=false]")[:3]
        return drags + [partial(self.click, key) for key in clicks]

    def accessibility_faults(self):
        """What axe-core finds wrong with the explorer."""
        self.box.page.add_script_tag(path=ROOT / "node_modules" / "axe-core" / "axe.min.js")
        found = self.box.evaluate("box => axe.run(box)")["violations"]
        return [(rule["id"], node["html"][:200]) for rule in found for node in rule["nodes"]]

    def row(self, name):
        return self.box.locator(f".gcmc-control-{name}")

    def changes(self, action, seconds=30):
        """Do something, and say whether the picture changed."""
        before = self.picture()
        action()
        for _ in range(10 * seconds):
            if self.picture() != before:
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
