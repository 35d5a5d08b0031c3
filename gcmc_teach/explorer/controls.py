"""The controls of an explorer, as plain descriptions. `widgets.py` puts them on screen.

A control's range, options and starting value may each be a function instead. Its parameters
name the settings that it needs, from controls listed earlier, or `computed` for the result of
the explorer's expensive stage: `Slider("vertex", 0, lambda size: size - 1)`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any, NamedTuple, Self

from gcmc_teach.families import FAMILIES

PAPER_CONSTRAINTS = ("independent_set", "vertex_cover", "dominating_set", "connected")
#: The largest upload, in bytes.
MAX_UPLOAD = 20 * 2**20


@dataclass(frozen=True)
class Control:
    """What all controls share. `name` is the setting's keyword, and `label` its caption.

    A control is greyed out unless it is `enabled`, as a seed should be where nothing is random.
    """

    name: str
    _: KW_ONLY
    label: str = ""
    enabled: Any = True

    @property
    def caption(self) -> str:
        return self.label or self.name.replace("_", " ")

    def resolved(self, call: Callable[[Callable[..., Any]], Any]) -> Self:
        """This control, with each function among its fields replaced by its result."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(self, **{k: call(v) for k, v in values.items() if callable(v)})

    def start(self) -> Any:
        """The setting before the reader touches the control."""
        raise NotImplementedError

    def nearest(self, wanted: Any) -> Any:
        """`wanted` if the control can take it, and otherwise the best that it can."""
        return wanted

    def extremes(self) -> list[Any]:
        """The settings at which a test should try the control."""
        raise NotImplementedError

    def describe(self, value: Any) -> str:
        """A setting in words."""
        return str(value)


@dataclass(frozen=True)
class Slider(Control):
    """A number from `low` to `high`. It is whole unless `step` is a float."""

    low: Any
    high: Any
    value: Any = None
    step: Any = 1

    def start(self) -> Any:
        return self.nearest(self.low if self.value is None else self.value)

    def nearest(self, wanted: Any) -> Any:
        value = max(self.low, min(wanted, self.high))
        return round(float(value), 10) if isinstance(self.step, float) else int(value)

    def extremes(self) -> list[Any]:
        return list(dict.fromkeys([self.nearest(self.low), self.nearest(self.high)]))


@dataclass(frozen=True)
class Step(Slider):
    """A slider over the steps of a process, with buttons to go back, go on and play."""


@dataclass(frozen=True)
class Choice(Control):
    """One of `options`: hashable values, or a mapping from captions to them."""

    options: Any
    value: Any = None

    @property
    def entries(self) -> list[tuple[str, Any]]:
        """Each option's caption and value."""
        if isinstance(self.options, Mapping):
            return [(str(caption), value) for caption, value in self.options.items()]
        return [(str(value).replace("_", " "), value) for value in self.options]

    def extremes(self) -> list[Any]:
        values = [value for _, value in self.entries] or [None]
        return values if len(values) <= 8 else [values[0], values[len(values) // 2], values[-1]]

    def start(self) -> Any:
        values = [value for _, value in self.entries] or [None]
        return self.value if self.value in values else values[0]

    def nearest(self, wanted: Any) -> Any:
        return wanted if any(wanted == value for _, value in self.entries) else self.start()

    def describe(self, value: Any) -> str:
        return next((caption for caption, option in self.entries if option == value), "none")


@dataclass(frozen=True)
class Toggle(Control):
    """On or off."""

    value: Any = False

    def start(self) -> bool:
        return bool(self.value)

    def extremes(self) -> list[Any]:
        return [False, True]

    def describe(self, value: Any) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Request(Toggle):
    """A button that asks for slow work. The setting is True from a press until any other move."""

    def describe(self, value: Any) -> str:
        return "pressed" if value else "not pressed"


@dataclass(frozen=True)
class TextBox(Control):
    """A line of text, which is taken at Enter or on leaving the box. It is hidden unless `enabled`.

    What was typed is dropped when a setting named in `forget` changes. With that, and a function
    as `value`, a menu of examples can fill the box.
    """

    value: Any = ""
    forget: Sequence[str] = ()

    def start(self) -> str:
        return str(self.value)

    def extremes(self) -> list[Any]:
        return [self.start()]


@dataclass(frozen=True)
class Held(Control):
    """A setting with no control of its own: gestures on a scene change it.

    It goes back to `value` when a setting named in `forget` changes. By default those are the
    controls listed before it that the reader can see. Undo skips it unless it is `undone`.
    """

    value: Any = None
    forget: Sequence[str] | None = None
    undone: bool = True

    def start(self) -> Any:
        return self.value

    def extremes(self) -> list[Any]:
        return [self.value]


class UploadedFile(NamedTuple):
    """A file that the reader has uploaded. It is held in memory only."""

    name: str
    content: bytes


@dataclass(frozen=True)
class Upload(Control):
    """A file from the reader's computer: an `UploadedFile`, or None until there is one.

    `accept` lists the endings to offer, as in ".csv,.txt". Tests upload `example`.
    """

    accept: str = ""
    example: UploadedFile = UploadedFile("edges.csv", b"a,b\nb,c\nc,d\nd,a\nd,e\ne,f\n")

    def start(self) -> None:
        return None

    def extremes(self) -> list[Any]:
        return [None, self.example]

    def describe(self, value: Any) -> str:
        return "none" if value is None else value.name


def instance_controls(
    *,
    family: str = "tree",
    size: int = 12,
    seed: int = 0,
    constraint: str = "connected",
    sizes: tuple[Any, Any] = (4, 16),
    families: Sequence[str] = FAMILIES,
    constraints: Sequence[str] | Mapping[str, Any] = PAPER_CONSTRAINTS,
) -> list[Control]:
    """The usual controls for an instance: `family`, `constraint`, `size` and `seed`.

    With no `families`, or no `constraints`, that control is left out.
    """
    choices = [
        Choice("family", families, family, label="graph family"),
        Choice("constraint", constraints, constraint),
    ]
    sliders = [Slider("size", *sizes, size, label="vertices"), Slider("seed", 0, 20, seed)]
    return [*(choice for choice in choices if choice.options), *sliders]
