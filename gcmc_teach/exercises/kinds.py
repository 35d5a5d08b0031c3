"""The kinds of exercise. A file of the bank makes one such object for each exercise."""

import ast
import base64
import inspect
import random
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, ClassVar

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.parts import Part
from gcmc_teach.exercises.showing import show, show_in_lines

Case = Mapping[str, Any]

#: The seed of the checks and instances in the lessons. Assignments use others.
LESSON_SEED = "lesson"
DIFFICULTIES = {1: "★☆☆ warm-up", 2: "★★☆ standard", 3: "★★★ challenge"}
#: What a problem for credit is worth, unless it says otherwise.
CREDIT_POINTS = 12
_CARD = "card-"
_TEXTS = ("prompt", "explanation", "context", "preamble", "stub", "solution")


def _tidy(text: str) -> str:
    return textwrap.dedent(text).strip()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Exercise:
    """What every kind has. Texts are Markdown or source, and may be indented.

    `id` is stored in students' notebooks, so it never changes. `difficulty` is 1, 2 or 3, and
    `points` is twice that unless given. `context` and `preamble` stand in for the lesson where
    the exercise appears without it: the definitions that the prompt leans on, and the imports
    that the lesson has made by then. `off_limits` holds the dotted names of functions that
    would do the student's job, in which `*` stands for any text. `instance(rng)` gives values
    that vary with the seed: `<<name>>` in any text stands for one. Exercises that name the same
    `variant` are dealt the same values. `plant(rng)`, in place of `instance`, chooses an answer
    first, and returns the values that it fits and then the answer.
    """

    kind: ClassVar[str]

    id: str
    title: str
    difficulty: int
    prompt: str
    hints: Sequence[str]
    explanation: str = ""
    points: int = 0
    context: str = ""
    preamble: str = ""
    stub: str = ""
    solution: str = ""
    names: Sequence[str] = ()
    off_limits: Sequence[str] = ()
    instance: Callable[[random.Random], Case] | None = None
    plant: Callable[[random.Random], tuple[Case, Any]] | None = None
    variant: str = ""
    #: The variable in which a notebook keeps the seed, if its reader deals their own variant.
    #: As a blank, it stands for that seed.
    seed_name: str = ""
    parts: Sequence[Part] = ()
    for_credit: bool = False
    #: The aim of its lesson that a problem for credit tests. Without one, only old courses set it.
    aim: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", self.id) or len(self.id) > 40:
            raise InputError(f"the id {self.id!r} is not lower-case words-with-hyphens, up to 40")
        if self.difficulty not in DIFFICULTIES:
            raise InputError(f"{self.id}: the difficulty must be 1, 2 or 3")
        for name in ("hints", "names", "off_limits"):
            if isinstance(getattr(self, name), str):
                raise InputError(f"{self.id}: {name} must be a list of strings")
        for name in _TEXTS:
            self._set(name, _tidy(getattr(self, name)))
        self._set("hints", tuple(map(_tidy, self.hints)))
        if not all(isinstance(part, Part) for part in self.parts):
            raise InputError(f"{self.id}: parts must be a list of Part objects")
        if len({part.name for part in self.parts}) < len(self.parts):
            raise InputError(f"{self.id}: two parts have the same name")
        if self.parts and not isinstance(self, Implement | Construct):
            raise InputError(f"{self.id}: only Implement, FindTheBug and Construct have parts")
        self._set("parts", tuple(self.parts))
        self._set("variant", self.variant or self.id)
        if plant := self.plant:
            self._set("instance", lambda rng: plant(rng)[0])
        usual = CREDIT_POINTS if self.for_credit else 2 * self.difficulty
        self._set("points", self.points or usual)
        self._set("names", tuple(self.names or self._names_in_stub()))

    def __repr__(self) -> str:
        return f"<{self.kind}: {self.id}>"

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)

    def _names_in_stub(self) -> list[str]:
        """The variables that the stub leaves as `...`, or else its last function or class."""
        body = ast.parse(re.sub(r"<<\w+>>", "0", self.stub)).body
        blanks = [
            target.id
            for line in body
            if isinstance(line, ast.Assign) and ast.unparse(line.value) == "..."
            for target in line.targets
            if isinstance(target, ast.Name)
        ]
        defined = [line.name for line in body if isinstance(line, ast.FunctionDef | ast.ClassDef)]
        if not (blanks or defined):
            raise InputError(f"{self.id}: the stub needs a function, a class or `name = ...`")
        return blanks or defined[-1:]

    def rng(self, seed: object) -> random.Random:
        """A generator that is this exercise's own, and the same on every machine."""
        return random.Random(f"{self.variant} {seed}")

    def given(self, seed: object = LESSON_SEED) -> Case:
        """The values that the prompt states."""
        if self.plant and isinstance(seed, str) and seed.startswith(_CARD):
            return ast.literal_eval(base64.urlsafe_b64decode(seed.removeprefix(_CARD)).decode())
        return self.instance(self.rng(seed)) if self.instance else {}

    def card(self, seed: object) -> str:
        """A seed that spells out this seed's values, and so cannot lead to the planted answer."""
        if not self.plant:
            return str(seed)
        return _CARD + base64.urlsafe_b64encode(repr(planting(self, seed)[0]).encode()).decode()

    def fill(self, text: str, seed: object = LESSON_SEED) -> str:
        """One of the exercise's texts, with each `<<name>>` replaced by its value."""
        given = self.given(seed) if "<<" in text else {}

        def value(match: re.Match[str]) -> str:
            found = str(seed) if match[1] == self.seed_name else self._field(match[1], given)
            if self.for_credit and isinstance(found, list | dict):
                return show_in_lines(found)
            return found if isinstance(found, str) else show(found, limit=10_000)

        return re.sub(r"<<(\w+)>>", value, text)

    def _field(self, name: str, given: Case) -> Any:
        if name not in given:
            raise InputError(f"{self.id}: <<{name}>> is not among the values of its instance")
        return given[name]


@lru_cache(maxsize=10_000)
def planting(exercise: Exercise, seed: object) -> tuple[Case, Any]:
    """The values and the answer that this seed plants. They are shared, so change neither."""
    assert exercise.plant
    return exercise.plant(exercise.rng(seed))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Implement(Exercise):
    """Write a function or a class, which is run on many cases.

    `cases(rng)` yields dicts, smallest first, whose values are the arguments in order. For a
    call of another shape, `run(answer, **case)` makes it and returns what is to be judged.
    Both work on a copy of the case. Then either `expected(**case)` gives the one right result,
    or `judge(got, **case)` raises `Wrong`. An entry of a case whose name starts with an
    underscore is for these two alone: the answer does not get it, and no report shows it.
    """

    kind = "implement"

    cases: Callable[..., Iterable[Case]]
    expected: Callable[..., Any] | None = None
    judge: Callable[..., None] | None = None
    run: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.expected is None) == (self.judge is None):
            raise InputError(f"{self.id}: give either `expected` or `judge`")
        if len(self.names) > 1 and self.run is None:
            raise InputError(f"{self.id}: an answer with several names needs `run`")

    def cases_for(self, seed: object, case_seed: object) -> Iterable[Case]:
        """The cases of `case_seed`, for the question as `seed` states it."""
        rng = self.rng(case_seed)
        if len(inspect.signature(self.cases).parameters) == 1:
            return self.cases(rng)
        return self.cases(rng, **self.given(seed))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FindTheBug(Implement):
    """As `Implement`, but the stub is complete and wrong."""

    kind = "find the bug"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Predict(Exercise):
    """Work out a number, `value(**instance)`, for which `<<answer>>` stands in any text.

    `mistakes(**instance)` maps likely wrong numbers to what the student should be told.
    """

    kind = "predict"

    value: Callable[..., Any]
    mistakes: Callable[..., Mapping[Any, str]] = field(default=lambda **_: {})
    tolerance: float = 1e-3

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("solution", self.solution or f"{self.names[0]} = <<answer>>")

    def _field(self, name: str, given: Case) -> Any:
        return self.value(**given) if name == "answer" else super()._field(name, given)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FindCounterexample(Exercise):
    """Give an object that refutes a claim. `judge(*answers, **instance)` raises `Wrong`."""

    kind = "find a counterexample"

    judge: Callable[..., None]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Construct(Exercise):
    """Give objects with stated properties. Each part's `judge(*answers, **instance)` tests one."""

    kind = "construct"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.parts or any(part.judge is None or part.when for part in self.parts):
            raise InputError(f"{self.id}: give parts, each with a `judge` and without `when`")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Proof(Exercise):
    """Write a short proof. `explanation` is the model answer, and nothing is checked."""

    kind = "prove"

    stub: str = "*Not attempted. Double-click this cell and write your proof in its place.*"
    rubric: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.rubric, Mapping) or not all(
            isinstance(step, str) and isinstance(weight, int) and weight > 0
            for step, weight in self.rubric.items()
        ):
            raise InputError(f"{self.id}: the rubric maps each step to a whole number from 1")
        self._set("rubric", {" ".join(step.split()): w for step, w in self.rubric.items()})

    def rubric_text(self, points: float | None = None) -> str:
        """The rubric as a Markdown list, with its weights scaled to add up to `points`."""
        scale = (self.points if points is None else points) / (sum(self.rubric.values()) or 1)
        worth = {step: round(weight * scale, 2) for step, weight in self.rubric.items()}
        return "\n".join(f"- **{p:g} point{'s' * (p != 1)}.** {step}" for step, p in worth.items())

    def _names_in_stub(self) -> list[str]:
        return []
