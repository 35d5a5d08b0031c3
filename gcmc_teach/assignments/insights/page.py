"""The class's page. It stands alone, and whatever a student wrote, it runs and fetches nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from html import escape
from pathlib import Path
from statistics import fmean, quantiles

from gcmc_teach.assignments.generated import refresh
from gcmc_teach.assignments.grading.results import ExerciseResult
from gcmc_teach.assignments.grading.standing import MARKED, Standing
from gcmc_teach.assignments.insights.exercises import ExerciseSummary, spread, summarise
from gcmc_teach.assignments.insights.likeness import AlikePair, Supplied, alike_pairs
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.assignments.typesetting import typeset_plain
from gcmc_teach.assignments.variants import grade_id
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.marks import parse_notebook
from gcmc_teach.syllabus import LESSONS

_HEAD = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
"""
_MOST_MISTAKES, _MOST_PAIRS_IN_FULL, _MOST_LETTERS = 5, 50, 8000


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _cut(text: str, most: int = _MOST_LETTERS) -> str:
    return text[:most] + " …" * (len(text) > most)


def _bar(label: str, share: float | None, note: str = "") -> str:
    figure = "–" if share is None else f"{share:.0%}"
    kind = "low" if share is not None and share < 0.5 else ""
    return (
        f'<div class="row"><span>{label}</span><span class="track"><i class="{kind}" '
        f'style="width:{min(share or 0, 1):.1%}"></i></span><b>{figure}</b>'
        f'<span class="muted">{note}</span></div>'
    )


def _marks(rows: list[Standing]) -> Iterator[str]:
    counts = Counter(row.status for row in rows)
    told = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    told = f"{_count(len(rows), 'student')}: {told}. This page names them, so do not share it."
    yield f'<p class="muted">{told}</p>'
    scores, total = [row.score for row in rows if row.score is not None], rows[0].max_score
    if not scores:
        return
    yield "<h2>The spread of marks</h2>"
    if unfinished := sum(row.score is not None and row.status != MARKED for row in rows):
        yield (
            f'<p class="notice">{unfinished} of these {len(scores)} marks are not final. '
            "A proof counts for nothing until it is marked.</p>"
        )
    low, middle, high = quantiles(scores * (1 + (len(scores) == 1)), method="inclusive")
    figures = {
        f"median, of {total:g} points": f"{round(middle, 1):g}",
        "mean": f"{round(fmean(scores), 1):g}",
        "the middle half": f"{round(low, 1):g} to {round(high, 1):g}",
        "lowest and highest": f"{round(min(scores), 1):g} to {round(max(scores), 1):g}",
    }
    tiles = "".join(f"<div><b>{value}</b>{name}</div>" for name, value in figures.items())
    tenths = spread(scores, total)
    columns = "".join(
        f'<div>{count or ""}<i style="height:{130 * count / max(tenths):.0f}px"></i>'
        f"<span>{10 * tenth}–{10 * tenth + 10}</span></div>"
        for tenth, count in enumerate(tenths)
    )
    yield (
        f'<div class="spread"><figure><div class="columns">{columns}</div><figcaption>Students, '
        f'by per cent of the points</figcaption></figure><div class="tiles">{tiles}</div></div>'
    )


def _overview(summaries: list[ExerciseSummary]) -> Iterator[str]:
    yield "<h2>The share of each exercise's points that the class earned</h2>"
    for number, one in enumerate(summaries):
        full = sum(score >= round(one.points, 2) for score in one.scores)
        counts = {"in full": full, "blank": one.blank, "to mark": one.waiting}
        note = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
        yield _bar(f'<a href="#exercise-{number}">{escape(one.title)}</a>', one.mean_share, note)


def _exercise(number: int, one: ExerciseSummary) -> Iterator[str]:
    worth = f"{one.points:g} point{'s' * (one.points != 1)}"
    yield f'<section id="exercise-{number}"><h3>{escape(one.title)} <span>{worth}</span></h3>'
    out_of = one.ticked if one.by_hand else len(one.scores)
    show = typeset_plain if one.by_hand else escape
    if one.passed:
        what = "Steps that the marker ticked" if one.by_hand else "Parts passed"
        yield f"<h4>{what}</h4>"
    for name, count in one.passed.items():
        yield _bar(show(name), count / out_of, f"{count:g} of {out_of}")
    mistakes = one.commonest()
    if mistakes:
        yield f"<h4>The commonest {'comments' if one.by_hand else 'wrong answers'}</h4>"
    elif not one.passed:
        nothing = "No step has been ticked." if one.by_hand else "Nobody gave a wrong answer."
        yield f'<p class="muted">{nothing}</p>'
    for mistake in mistakes[:_MOST_MISTAKES]:
        part = f"<b>{escape(mistake.part)}:</b> " * bool(mistake.part)
        answer = f"<p>The answer of {escape(mistake.students[0])}:</p>"
        answer += f"<pre>{escape(_cut(mistake.answer))}</pre>"
        yield (
            f'<details><summary><b class="count">{len(mistake.students)}</b><span>{part}'
            f"{show(_cut(mistake.message, 500))}</span></summary>{answer * bool(mistake.answer)}"
            f'<p class="muted">{escape(", ".join(mistake.students))}</p></details>'
        )
    if rest := mistakes[_MOST_MISTAKES:]:
        most = _count(len(rest[0].students), "student")
        yield f'<p class="muted">And {len(rest)} more, each for at most {most}.</p>'
    yield "</section>"


def _highlighted(pair: AlikePair, side: int) -> str:
    text, pieces, done = _cut(pair.answers[side].answer), [], 0
    for start, end in pair.spans(side):
        pieces += [escape(text[done:start]), f"<mark>{escape(text[start:end])}</mark>"]
        done = end
    return "".join(pieces) + escape(text[done:])


def _evidence(pair: AlikePair) -> str:
    if not pair.shared:
        is_right = pair.answers[0].status == "passed"
        told = f"right for {pair.students[0]} alone" if is_right else "wrong for both"
        return f"the same values, {told}"
    usual = f", where {pair.usual:.0%} is usual" * bool(pair.usual)
    return f"{pair.share:.0%} in common{usual}"


def _pairs(pairs: list[AlikePair], rows: list[Standing]) -> Iterator[str]:
    yield '<h2 id="alike">Submissions that are alike beyond chance</h2>'
    yield (
        '<p class="muted">This leaves out what the course supplied and what many students wrote, '
        "and sees through renamed variables. Short answers are not compared. A pair here is a "
        "reason to read the two, and proves nothing.</p>"
    )
    names = {r.student.id: " · ".join(filter(None, [r.student.name, r.student.id])) for r in rows}
    by_students = defaultdict(list)
    for pair in pairs:
        by_students[tuple(sorted(pair.students))].append(pair)
    if not pairs:
        yield "<p>None was found.</p>"
    ranked = sorted(by_students.items(), key=lambda item: -sum(pair.share for pair in item[1]))
    for rank, (students, found) in enumerate(ranked):
        yield f"<section><h3>{' and '.join(escape(names[s]) for s in students)}</h3>"
        for pair in found:
            told = f"<b>{escape(pair.answers[0].title)}:</b> {escape(_evidence(pair))}"
            if rank >= _MOST_PAIRS_IN_FULL:
                yield f"<p>{told}</p>"
                continue
            sides = "".join(
                f"<div><b>{escape(student)}</b><pre>{_highlighted(pair, side)}</pre></div>"
                for side, student in enumerate(pair.students)
            )
            yield (
                f"<details{' open' * (rank == 0 and pair is found[0])}><summary><span>{told}"
                f'</span></summary><div class="sides">{sides}</div></details>'
            )
        yield "</section>"


def _alike(source: Path, rows: list[Standing]) -> list[AlikePair]:
    notebooks = {p.stem: parse_notebook(p.read_bytes())["cells"] for p in source.glob("*.ipynb")}
    cells = {(name, grade_id(c)): c["source"] for name, some in notebooks.items() for c in some}
    texts = [cell["source"] for some in notebooks.values() for cell in some]
    for lesson in LESSONS:
        if lesson.stem == source.name and lesson.module in bank.modules():
            for x in (*bank.exercises_of(lesson.module), *bank.credit_of(lesson.module)):
                texts += [x.stub, x.solution, x.explanation, *x.hints]
    answers: dict[tuple[str, str], dict[str, ExerciseResult]] = defaultdict(dict)
    for row in rows:
        for result in row.result.exercises if row.result else ():
            answers[result.key][row.student.id] = result
    supplied, pairs = Supplied(texts), []
    for (notebook, cell), given in answers.items():
        stub = cells.get((notebook, cell.removesuffix("test") + "answer"), "")
        pairs += alike_pairs(given, supplied, stub.partition("### BEGIN SOLUTION")[0])
    return pairs


def class_page(assignment: str, rows: list[Standing], pairs: list[AlikePair]) -> str:
    """The page, as HTML."""
    titles = {lesson.stem: lesson.title for lesson in LESSONS}
    title = escape(f"What the class learned: {titles.get(assignment, assignment)}")
    style, summaries = Path(__file__).with_name("page.css").read_text("utf-8"), summarise(rows)
    parts = [f"{_HEAD}<title>{title}</title>\n<style>\n{style}</style>\n<main><h1>{title}</h1>"]
    parts += [*_marks(rows), *_overview(summaries)]
    if count := len({frozenset(pair.students) for pair in pairs}):
        link = f'<a href="#alike">{_count(count, "pair")} of submissions</a>'
        parts.append(f'<p class="notice">Alike beyond chance: {link}.</p>')
    parts.append("<h2>Where it went wrong</h2>")
    parts.append(
        '<p class="muted">Messages that differ only in their values are counted together. '
        "Open one to see who got it, and an example.</p>"
    )
    for number, summary in enumerate(summaries):
        parts += _exercise(number, summary)
    return "\n".join([*parts, *_pairs(pairs, rows), "</main></html>\n"])


def write_class_page(settings: Settings, assignment: str, rows: list[Standing]) -> Path | None:
    """Write `class-ASSIGNMENT.html`, if any work has been marked."""
    path = settings.root / f"class-{assignment}.html"
    if not any(row.result and not row.result.failed for row in rows):
        path.unlink(missing_ok=True)
        return None
    pairs = _alike(settings.folder("source") / assignment, rows)
    refresh(path, class_page(assignment, rows, pairs))
    return path
