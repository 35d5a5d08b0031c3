"""Ties a test to a Notice of a lesson, and reads a scene as a reader would.

A test in `NAME/test_notices.py` quotes the opening words of its Notice in `@notice`. The fixture
`explorer` is then what the notebook's own cell shows under that Notice's Predict and Do.
"""

import ast
import re
from functools import cache
from itertools import groupby, product

import nbformat

from gcmc_teach.explorer.scene import TICK
from tests.kernels import NOTEBOOKS

_NOTICE = re.compile(r"\*\*Notice\.?\*\*\s+(?:- )?")
_PROMPT = re.compile(r"\*\*(Predict|Do)\.\*\*")


def notice(opening):
    """Mark a test as the one for the Notice that begins with these words."""

    def mark(test):
        test.notice = opening
        return test

    return mark


@cache
def cells(stem):
    return nbformat.read(NOTEBOOKS / f"{stem}.ipynb", as_version=4).cells


def notices(stem):
    """The text of each Notice, with the place of the cell that holds its Predict or Do."""
    found, prompt = [], None
    for place, cell in enumerate(cells(stem)):
        if cell.cell_type == "markdown":
            for k, part in enumerate(_NOTICE.split(cell.source)):
                if k:
                    found.append((" ".join(part.split()), prompt))
                if _PROMPT.search(part):
                    prompt = place
    return found


def _names(statement):
    """The names that a statement binds, and those that it takes from elsewhere."""
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name for alias in statement.names}, set()
    nodes = list(ast.walk(statement))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    stored = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    used = {name.id for name in names} - stored - {n.arg for n in nodes if isinstance(n, ast.arg)}
    return {statement.name} if hasattr(statement, "name") else stored, used


def shown_after(stem, place):
    """The value of the first code cell after `place`. Of those above, only what it names is run."""
    code = [(k, cell.source) for k, cell in enumerate(cells(stem)) if cell.cell_type == "code"]
    *kept, last = next(ast.parse(source).body for k, source in code if k > place)
    above = [line for k, source in code if k < place for line in ast.parse(source).body]
    wanted = _names(ast.Module([*kept, last], []))[1]
    for statement in reversed(above):
        bound, used = _names(statement)
        if bound & wanted:
            kept.insert(0, statement)
            wanted = wanted - bound | used
    names = {"__name__": "__main__"}
    exec(compile(ast.Module(kept, []), stem, "exec"), names)
    return eval(ast.unparse(last), names)


def click(explorer, vertices):
    """Click these vertices, one after another."""
    for v in vertices:
        explorer.touch(f"vertex {v}")
    return explorer


def keys(explorer, kind):
    """The keys of the marks of one kind that can be clicked."""
    return [key for key in explorer.scene.clicks if key.startswith(f"{kind} ")]


def play(explorer):
    """Wait until the scene stops moving by itself."""
    while TICK in explorer.scene.clicks:
        explorer.touch(TICK)
    return explorer


def read(explorer, kind, field="text"):
    """The `field` of each mark that has the key "`kind` name", by name."""
    marks = (mark for sheet in explorer.scene.sheets for mark in sheet.marks if field in mark)
    named = ((mark.get("key", "").partition(" "), mark[field]) for mark in marks)
    return {name: value for (first, _, name), value in named if first == kind}


def numbers(text):
    """The numbers in a text, without their signs."""
    return [float(n.replace(",", "")) for n in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?|\.\d+", text)]


def bars(explorer):
    """The number on each bar, in reading order."""
    return [numbers(text)[0] for text in read(explorer, "total").values()]


def dots(explorer, kind="dot"):
    """For each pair, its z and its chance of being cut, as its dot tells them to two places."""
    tips = read(explorer, kind, "tip").items()
    return {pair: numbers(re.search(r"\b[zD] = .*", tip)[0])[:2] for pair, tip in tips}


def assert_no_dot_is_under_the_line(explorer, kind="dot"):
    assert min(chance - z / 2 for z, chance in dots(explorer, kind).values()) >= -0.0076


def titles(explorer):
    return [sheet.title for sheet in explorer.scene.sheets]


def table(explorer, sheet):
    """The words in each row of the table on a sheet, below its headings."""
    marks = [mark for mark in explorer.scene.sheets[sheet].marks if "text" in mark]
    marks.sort(key=lambda mark: mark["at"][::-1])
    return [[m["text"] for m in row] for _, row in groupby(marks, lambda m: m["at"][1])][1:]


def failing_unions(explorer, left, right):
    """Try a gluing diagram with so many sets a side, and a grey one. Only a grey set may fail."""
    failing = {
        (one, other): explorer.note
        for one, other in product(range(left + 1), range(right + 1))
        if explorer.touch(f"left {one}").touch(f"right {other}").scene.alarm
    }
    assert (len(keys(explorer, "left")), len(keys(explorer, "right"))) == (left + 1, right + 1)
    assert all(one == left or other == right for one, other in failing)
    assert {(left, 0), (0, right)} <= set(failing)
    return failing
