"""How soon the site's figures are alive, and then answer, with Chromium held to one core.

Run `make site` first.
"""

import os
import shutil
import tempfile
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from gcmc_teach.syllabus import LESSONS
from tests.benchmarks.harness import header, row
from tests.browser.lab import PATIENCE
from tests.browser.server import SCREEN
from tests.site.visiting import alive, live_figures, serving_site

# The page touches its first figure as soon as that is there, and notes when Python has answered.
_ALIVE = """window.alive = new Promise(resolve => new MutationObserver(() => {
    const figure = document.querySelector(".gcmc-explorer");
    figure?.dispatchEvent(new Event("pointermove"));
    if (figure?.dataset.alive) resolve(performance.now() / 1000);
}).observe(document, {subtree: true, childList: true, attributeFilter: ["data-alive"]}))"""

# From each gesture to the first frame that is painted with Python's answer. The gestures are a
# notch of each slider, and keys on the first three marks that drag and the first three that click.
_GESTURES = """async box => {
    const scene = box.querySelector(".gcmc-scene"), times = [];
    const pause = time => new Promise(resolve => setTimeout(resolve, time));
    const time = async act => {
        const start = performance.now();
        act();
        if (scene.dataset.busy !== "true") return;
        await new Promise(resolve => new MutationObserver(() => scene.dataset.busy === "true"
            || resolve()).observe(scene, {attributeFilter: ["data-busy"]}));
        await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
        times.push(performance.now() - start);
        await pause(300);
    };
    for (const [role, key] of [["slider", "ArrowUp"], ["button", "Enter"]])
        for (let k = 0; k < 3; k++)
            await time(() => {
                const mark = scene.querySelectorAll(`svg [role=${role}]`)[k];
                for (const type of ["keydown", "keyup"])
                    mark?.dispatchEvent(new KeyboardEvent(type, {key, bubbles: true}));
            });
    for (const input of box.querySelectorAll("[type=range]:enabled"))
        await time(() => {
            input.stepUp();
            for (const type of ["input", "change"]) input.dispatchEvent(new Event(type));
        });
    return times;
}"""


def measure(page):
    page.set_default_timeout(PATIENCE)
    page.add_init_script(_ALIVE)
    columns = ("alive, s", "gestures", "median, ms", "90th percentile, ms")
    header("The site, on one core", "page", *columns)
    for visit in ("empty cache", "warm cache"):
        page.goto("index.html")
        row(f"front page, {visit}", f"{page.evaluate('alive'):.1f}", "", "", "")
    starts, every = [], []
    for lesson in LESSONS:
        page.goto(address := f"notebooks/{lesson.stem}.html")
        starts.append(page.evaluate("alive"))
        times = []
        for figure in live_figures(page, f"{address}#"):
            alive(figure)
            times += figure.box.evaluate(_GESTURES)
        every += times
        row(lesson.label, f"{starts[-1]:.1f}", *summary(times))
    row("all lessons", f"{median(starts):.1f} (median)", *summary(every))


def summary(times):
    tail = quantiles(times, n=10, method="inclusive")[-1] if times[1:] else times[0]
    return len(times), f"{median(times):.0f}", f"{tail:.0f}"


def main():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    # A profile on disk has a visitor's cache. One in memory would not keep files this large.
    with serving_site() as site, tempfile.TemporaryDirectory() as profile, sync_playwright() as run:
        options = {"executable_path": path, "viewport": SCREEN, "base_url": site}
        with run.chromium.launch_persistent_context(profile, **options) as browser:
            measure(browser.new_page())


if __name__ == "__main__":
    main()
