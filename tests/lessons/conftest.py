import pytest

from gcmc_teach.explorer.board.widget import Board
from gcmc_teach.syllabus import LESSONS
from tests.lessons.notices import notices, shown_after


@pytest.fixture
def explorer(request):
    """What the notebook shows for the Notice that the test quotes, as yet untouched."""
    (stem,) = (lesson.stem for lesson in LESSONS if lesson.module == request.path.parent.name)
    (prompt,) = (place for text, place in notices(stem) if text.startswith(request.function.notice))
    shown = shown_after(stem, prompt)
    return shown.explorer if isinstance(shown, Board) else shown
