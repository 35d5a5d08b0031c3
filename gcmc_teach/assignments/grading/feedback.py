"""Each student's page of feedback, and the zip in which the platform takes the pages back."""

import io
import zipfile
from html import escape

from gcmc_teach.assignments.grading.gradebook import CellMark
from gcmc_teach.assignments.grading.results import NOT_ATTEMPTED, ExerciseResult
from gcmc_teach.assignments.grading.standing import MARKED, Standing
from gcmc_teach.assignments.names import file_name
from gcmc_teach.assignments.typesetting import typeset_plain

# The page stands alone, and whatever a student's code has put in it, it runs and fetches nothing.
_PAGE = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
  max-width: 50em; margin: 2em auto; padding: 0 1em }}
h1 {{ font-size: 1.5em; margin-bottom: 0 }}
h2 {{ font-size: 1.1em; display: flex; justify-content: space-between; gap: 2em;
  margin: 1.6em 0 .5em; padding-top: .8em; border-top: 1px solid #ddd }}
h2 span {{ white-space: nowrap }}
.total {{ font-size: 1.5em; margin: .6em 0 0 }}
.said {{ white-space: pre-wrap; border-left: 4px solid #0072b2; background: #0072b21f;
  padding: .5em .9em; margin: .5em 0 }}
summary {{ color: #555; cursor: pointer; margin-top: .4em }}
details pre {{ white-space: pre-wrap; background: #f5f5f5; padding: .6em .9em; margin: .4em 0 }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


def _section(result: ExerciseResult, mark: CellMark) -> str:
    score = "not yet marked" if mark.score is None else f"{round(mark.score, 2):g}"
    parts = [f"<h2>{escape(result.title)} <span>{score} / {result.points:g}</span></h2>"]
    if result.status == NOT_ATTEMPTED:
        parts.append("<p>Not attempted.</p>")
    elif result.html:
        parts.append(result.html)
    elif result.message:
        parts.append(f'<div class="said">{escape(result.message)}</div>')
    if not result.by_hand and mark.by_hand is not None:
        parts.append("<p>The marker has set these points by hand.</p>")
    if mark.comment:
        said = "\n".join(map(typeset_plain, mark.comment.split("\n")))
        parts.append(f'<div class="said"><b>From the marker.</b>\n{said}</div>')
    if result.status != NOT_ATTEMPTED and result.answer:
        answer = f"<pre>{escape(result.answer)}</pre>"
        parts.append(f"<details><summary>Your answer</summary>{answer}</details>")
    return "\n".join(parts)


def page(row: Standing, title: str) -> str:
    """What the student got, and why."""
    whose = " · ".join(filter(None, [row.student.name, row.student.id]))
    total = f"<b>{row.score or 0:g}</b> of {row.max_score:g} points"
    total += "" if row.status == MARKED else " so far. This mark is not final."
    parts = [f"<div>{escape(whose)}</div>", f'<p class="total">{total}</p>']
    remarks = [f"{remark[0].upper()}{remark[1:].rstrip('.')}." for remark in row.remarks]
    if row.raw_score not in (None, row.score):
        cost = f" Lateness cost {row.penalty:g}." if row.penalty else ""
        remarks.append(f"The exercises below add up to {row.raw_score:g}.{cost}")
    parts += [f"<div>{escape(remark)}</div>" for remark in remarks]
    for result in row.result.exercises if row.result else ():
        parts.append(_section(result, row.marks.get(result.key, CellMark())))
    return _PAGE.format(title=escape(title), body="\n".join(parts))


def zip_of(pages: list[tuple[Standing, str]]) -> bytes:
    """The pages, each named as its download was. Work that came by hand has a folder by id."""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for row, text in pages:
            start = row.delivery.reply_to or f"{file_name(row.student.id)}/"
            archive.writestr(zipfile.ZipInfo(f"{start}feedback.html"), text, zipfile.ZIP_DEFLATED)
    return data.getvalue()
