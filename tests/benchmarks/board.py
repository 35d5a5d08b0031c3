"""How soon the board answers, in JupyterLab and Chromium, with all three held to one core."""

import os
from itertools import chain
from statistics import median, quantiles
from urllib.parse import urlsplit

from tests.benchmarks.harness import header, row
from tests.benchmarks.slow_link import SlowLink
from tests.browser.server import own_lab

#: The slow link: seconds of delay in each direction, and its bandwidth.
DELAY, BITS_PER_SECOND = 0.1, 10e6
CASES = [
    ("tree", 8, "independent_set"),
    *(("tree", 12, name) for name in ("independent_set", "dominating_set", "connected")),
    ("cycle", 12, "vertex_cover"),
    ("cycle", 12, "dominating_set"),
    ("2-tree", 12, "independent_set"),
    ("2-tree", 12, "connected"),
]

_COINS = "from gcmc_teach.lessons import observation\nobservation.explorer()"

# A scene of one mark, which shows what a trip to the kernel takes with next to nothing to draw.
_ONE_MARK = """from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.scene import Drag, Scene

def draw(x):
    scene, drag = Scene(str(x)), Drag(x, range(99), lambda x: {"x": x})
    scene.band([1], 372)[0].box((99, 200), (30, 30), fill="value", key="handle", drag=drag)
    return scene

Explorer("One mark", [Held("x", 0)], draw)"""

# From the reader's event to the first frame that is painted with the answer.
_STOPWATCH = """scene => {
    let start;
    for (const name of ["pointermove", "click"])
        addEventListener(name, event => { start = event.timeStamp }, true);
    scene.addEventListener("gcmc-shown", () => requestAnimationFrame(() =>
        setTimeout(() => scene.times.push(performance.now() - start))));
    scene.times = [];
}"""


def timed(board, action, pause):
    """The milliseconds from the last event of `action` to its picture."""
    board.scene.evaluate("scene => { scene.times = [] }")
    action()
    board.box.page.wait_for_timeout(pause)  # polling at once would take a share of the one core
    board.box.page.wait_for_function("s => s.times.length", arg=board.scene.element_handle())
    board.settle()
    return board.scene.evaluate("scene => scene.times[0]")


def drags(board, key):
    mouse, (x, y) = board.box.page.mouse, board.centre(key)
    mouse.move(x, y)
    mouse.down()
    times = [timed(board, lambda k=k: mouse.move(x, y - 7 * k), 120) for k in range(1, 16)]
    mouse.up()
    board.settle()
    board.click("Reset")
    return times


def changes_of_graph(board, size):
    """Remove one vertex after another, starting each time from the whole graph."""
    mouse, times = board.box.page.mouse, []
    board.click("Remove")
    for vertex in "abcdefghijkl"[size - 6 : size]:
        place = board.centre(f"vertex {vertex}")
        times.append(timed(board, lambda place=place: mouse.click(*place), 600))
        board.click("Undo")
        board.box.page.wait_for_timeout(500)  # the page takes in the LP
    board.click("Pin")
    return times


def opened(lab, link, source):
    link.is_on = False
    lab.page.goto("about:blank")
    lab.end_kernels()
    lab.open_cells("board", source)
    (board,) = lab.run_all(1)
    board.watch()
    board.scene.evaluate(_STOPWATCH)
    return board


def spread(times):
    return [round(median(times)), round(quantiles(times, n=10)[-1])]


def measure(board, link, size=0, key="handle"):
    """The times of a drag and of removals, on loopback and then over the slow link."""
    times = []
    for link.is_on in (False, True):
        times.append([drags(board, key), changes_of_graph(board, size) if size else []])
    return times


def report(name, columns, times):
    cells = [(*spread(moves), round(median(gone)) if gone else "") for moves, gone in times]
    row(name, columns, *cells[0], *cells[1])


def main():
    if hasattr(os, "sched_setaffinity"):  # which the server, its kernel and Chromium inherit
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    names = ("drag: median", "90%", "removal: median")
    slow = (f"slow link, {names[0]}", *names[1:])
    header("The board, in ms", "instance", "columns", *names, *slow)
    pooled = [[[], []], [[], []]]
    with own_lab() as lab:
        link = SlowLink(urlsplit(lab.server.url).port, DELAY, BITS_PER_SECOND)
        lab.server.url = f"http://127.0.0.1:{link.port}/"
        for family, size, constraint in CASES:
            call = f"gt.explore(family={family!r}, size={size}, constraint={constraint!r})"
            board = opened(lab, link, f"import gcmc_teach as gt\nboard = {call}\nboard")
            columns = lab.ask("board.explorer.computed.softener.columns")
            times = measure(board, link, size)
            report(f"{family}, {size}, {constraint}", f"{columns:,}", times)
            for whole, part in zip(chain(*pooled), chain(*times), strict=True):
                whole += part
        report("all eight", "", pooled)
        report("the two coins", "", measure(opened(lab, link, _COINS), link, key="lp 0 1"))
        report("one mark, drawn by Python", "", measure(opened(lab, link, _ONE_MARK), link))


if __name__ == "__main__":
    main()
