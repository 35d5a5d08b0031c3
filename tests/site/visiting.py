"""What a visitor does on the site, and what they read there."""

import threading
from collections import Counter
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PATIENCE, LiveExplorer
from tests.kernels import ROOT

SITE = ROOT / "docs" / "_build" / "html"
#: Send a message to the Python of a page at the site's top, and wait for the reply.
ASK = """message => import('./_static/backend.js').then(({python}) => new Promise((done, fail) => {
    python.addEventListener("change", () => python.state === "failed" && fail(python.failure));
    python.ask(message).then(done, fail);
}))"""


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def serving_site():
    """The site's address. It is served from a folder, as on GitHub Pages."""
    assert (SITE / "index.html").is_file(), "run `make site` first"
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=SITE.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{SITE.name}/"
        server.shutdown()


def live_figures(page, address):
    page.goto(address)
    expect(page.locator("[data-opening] img")).to_have_count(0, timeout=PATIENCE)
    return [LiveExplorer(box) for box in page.locator(".gcmc-explorer").all()]


def alive(figure):
    """Come up to a figure, and wait until Python has answered for it."""
    figure.box.evaluate("box => box.scrollIntoView({block: 'center', behavior: 'instant'})")
    figure.note.hover()
    expect(figure.box).to_have_attribute("data-alive", "true", timeout=PATIENCE)
    figure.settle()


def agrees(board, python):
    """The board shows the weights and the chances of a `Board`."""
    texts = board.scene.locator("text[data-key]")
    shown = dict(texts.evaluate_all("all => all.map(e => [e.dataset.key, e.textContent])"))
    for (u, v), weight in python.weights.items():
        assert float(shown[f"lower {u} {v} text"]) == weight
        chance = python.result.cut_probability(u, v)
        assert float(shown[f"upper {u} {v} text"]) == pytest.approx(chance, abs=0.0051)


def words_of(scene):
    """All that is written in a scene's data."""
    sheets = [sheet for band in scene["bands"] for column in band for sheet in column]
    texts = [m.get("text", "") for sheet in sheets for m in sheet["marks"] if m["kind"] == "text"]
    return [scene["note"], *(sheet["title"] for sheet in sheets), *sorted(texts)]


def same_words(figure, explorer):
    """The page has the note, the titles and every label of the explorer's scene."""
    figure.settle()
    heads = figure.scene.locator(".gcmc-title").all_text_contents()
    labels = sorted(figure.scene.locator("svg text").all_text_contents())
    shown, wanted = [figure.note.text_content(), *heads, *labels], words_of(explorer.scene.data())
    there, here = Counter(map(_unspaced, shown)), Counter(map(_unspaced, wanted))
    assert there == here, f"only in the page: {there - here}; only in Python: {here - there}"


def _unspaced(text):
    return "".join(text.split())
