"""Pairs of answers that are more alike than those of students who worked apart.

An answer is cut into overlapping phrases. Code loses its comments, layout, names and values first.
Phrases that the course supplied are dropped. So are those that many students wrote, since chance
explains them; that also bounds the work for each student. A pair is listed if the phrases that
only they and a few others have make up most of what one of them wrote.
"""

import builtins
import keyword
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import median

from gcmc_teach.assignments.grading.results import NOT_ATTEMPTED, ExerciseResult

#: The tokens in a phrase of code, and the words in a phrase of prose.
_CODE_PHRASE, _PROSE_PHRASE = 12, 6
#: A pair needs so many rare phrases, which is about six lines of code or three of prose.
_FEWEST_PHRASES = 40
#: They must be this share of the shorter answer, and this many times the class's usual share.
_LEAST_SHARE, _TIMES_USUAL = 0.5, 2
#: So many values in the same order, or so many phrases with none different, are no coincidence.
_FEWEST_VALUES, _LONG = 16, 150

_CODE = re.compile(
    r"(?P<skip>#.*|\"\"\"(?s:.*?)\"\"\"|'''(?s:.*?)''')"
    r"|(?P<value><<\w+>>|\d[\w.]*|\"[^\"\n]*\"|'[^'\n]*')|(?P<name>\.?\w+)|\S"
)
_PROSE = re.compile(r"\w+")
_DATA = frozenset("0,:()[]{}-")
_KEPT = frozenset([*keyword.kwlist, *dir(builtins)])

#: A phrase is kept as its hash, which takes far less memory.
Phrase = int
Span = tuple[int, int]


def phrases(text: str, is_prose: bool) -> Iterator[tuple[Phrase, Span]]:
    """Each phrase, and where it is in the text. A stretch of mere data has none."""
    tokens, spans = [], []
    for found in (_PROSE if is_prose else _CODE).finditer(text[:50_000]):
        token, kind = found[0].lower() if is_prose else found[0], found.lastgroup
        if kind == "name" and token not in _KEPT and token[0] != ".":
            token = "x"
        if kind != "skip":
            tokens.append("0" if kind == "value" else token)
            spans.append(found.span())
    size = _PROSE_PHRASE if is_prose else _CODE_PHRASE
    words = [0, *accumulate(is_prose or token not in _DATA for token in tokens)]
    for start in range(len(tokens) - size + 1):
        if words[start + size] - words[start] > 2:
            end = start + size
            yield hash(tuple(tokens[start:end])), (spans[start][0], spans[end - 1][1])


class Supplied:
    """The phrases of the texts that every student had, such as stubs and worked solutions."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.values = "\n".join(map(_values, texts))
        self.phrases = {
            p for text in texts for prose in (True, False) for p, _ in phrases(text, prose)
        }

    def own(self, answer: ExerciseResult) -> set[Phrase]:
        """The phrases that the student added."""
        found = phrases(answer.answer, answer.by_hand)
        return {phrase for phrase, _ in found if phrase not in self.phrases}


@dataclass(frozen=True)
class AlikePair:
    """Two students' answers to one exercise.

    `share` is that of the shorter answer's own phrases which are `shared` and rare, and `usual` is
    the median of that, over the class, between a student and the classmate nearest to them. With
    nothing `shared`, the two gave the same values, and they are wrong for at least one.
    """

    students: tuple[str, str]
    answers: tuple[ExerciseResult, ExerciseResult]
    shared: frozenset[Phrase] = frozenset()
    share: float = 1.0
    usual: float = 0.0

    def spans(self, side: int) -> list[Span]:
        """The stretches of one of the two answers that are shared."""
        merged: list[Span] = []
        answer = self.answers[side]
        for phrase, (start, end) in phrases(answer.answer, answer.by_hand):
            if phrase in self.shared:
                overlaps = merged and start <= merged[-1][1]
                merged.append((merged.pop()[0] if overlaps else start, end))
        return merged


def _most_holders(class_size: int) -> int:
    """A phrase is rare if no more students than this have it."""
    return min(12, max(4, class_size // 8))


def _same_phrases(answers: Mapping[str, ExerciseResult], supplied: Supplied) -> Iterator[AlikePair]:
    own = {student: frozenset(supplied.own(answer)) for student, answer in answers.items()}
    # Copies of one long answer count once, or a large ring would make its phrases look common.
    firsts: dict[frozenset[Phrase], str] = {}
    twins = {s: firsts.setdefault(p, s) for s, p in own.items() if len(p) >= _LONG}
    twins = {student: first for student, first in twins.items() if student != first}
    holders = defaultdict(list)
    for student in (student for student in own if student not in twins):
        for phrase in own[student]:
            holders[phrase].append(student)
    rare, candidates, nearest = _most_holders(len(answers)), [], []
    for student in (s for s in own if s not in twins and len(own[s]) >= _FEWEST_PHRASES):
        lists = (holders[phrase] for phrase in own[student])
        counts = Counter(other for some in lists if len(some) <= rare for other in some)
        del counts[student]
        shares = {
            other: count / min(len(own[student]), len(own[other]))
            for other, count in counts.items()
            if len(own[other]) >= _FEWEST_PHRASES
        }
        nearest.append(max(shares.values(), default=0.0))
        candidates += [
            (student, other, share)
            for other, share in shares.items()
            if student < other and counts[other] >= _FEWEST_PHRASES and share >= _LEAST_SHARE
        ]
    # In a small class the copies themselves would be the usual.
    usual = median(nearest) if len(nearest) >= 12 else 0.0
    for a, b, share in [*candidates, *((first, twin, 1.0) for twin, first in twins.items())]:
        if share >= min(_TIMES_USUAL * usual, 0.9):
            shared = frozenset(p for p in own[a] & own[b] if b in twins or len(holders[p]) <= rare)
            yield AlikePair((a, b), (answers[a], answers[b]), shared, share, usual)


def _values(code: str) -> str:
    return " ".join(found[0] for found in _CODE.finditer(code) if found.lastgroup == "value")


def _same_values(
    answers: Mapping[str, ExerciseResult], supplied: Supplied, stub: str
) -> Iterator[AlikePair]:
    """An answer that is copied from another variant is the same data, and wrong."""
    groups = defaultdict(list)
    # The rest of the cell is the student's own instance, which a copy need not change.
    for name in re.findall(r"(?m)^(\w+) = \.\.\.", stub)[-1:]:
        assignment = re.compile(rf"(?m)^{name} *=.*(?:\n(?![A-Za-z_]).*)*")
        for student, answer in answers.items():
            values = _values("".join(assignment.findall(answer.answer[:50_000])[-1:]))
            is_telling = len(listed := values.split()) >= _FEWEST_VALUES and len({*listed}) > 3
            if is_telling and values not in supplied.values:
                groups[values].append(student)
    for group in groups.values():
        first, *others = sorted(group, key=lambda student: answers[student].status != "passed")
        if answers[first].status == "passed" or len(group) <= _most_holders(len(answers)):
            for other in (other for other in others if answers[other].status != "passed"):
                yield AlikePair((first, other), (answers[first], answers[other]))


def alike_pairs(
    answers: Mapping[str, ExerciseResult], supplied: Supplied, stub: str = ""
) -> list[AlikePair]:
    """The pairs among the answers to one exercise, by student, with the most alike first.

    Of a group that is all alike, only enough pairs are listed to join it up.
    """
    answers = {student: x for student, x in answers.items() if x.status != NOT_ATTEMPTED}
    found = [*_same_values(answers, supplied, stub), *_same_phrases(answers, supplied)]
    groups, pairs = {student: [student] for student in answers}, []
    for pair in sorted(found, key=lambda pair: (-pair.share, pair.students)):
        small, large = sorted((groups[student] for student in pair.students), key=len)
        if small is not large:
            large += small
            groups |= dict.fromkeys(small, large)
            pairs.append(pair)
    return pairs
