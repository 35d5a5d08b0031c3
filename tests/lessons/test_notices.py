"""Every Notice in the course has a test, and every such test has its Notice."""

from importlib import import_module

import pytest

from gcmc_teach.syllabus import LESSONS
from tests.lessons.notices import cells, notices


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_the_notices_and_their_tests_match(lesson):
    tests = vars(import_module(f"tests.lessons.{lesson.module}.test_notices")).values()
    quotes = tuple(test.notice for test in tests if hasattr(test, "notice"))
    texts = [text for text, _ in notices(lesson.stem)]
    assert len(texts) == sum(cell.source.count("**Notice") for cell in cells(lesson.stem))
    untested = [text[:60] for text in texts if not text.startswith(quotes)]
    stale = [quote for quote in quotes if sum(text.startswith(quote) for text in texts) != 1]
    assert (untested, stale) == ([], [])
