"""What the latest release's README, manual and notebooks show is still there.

`public_names.txt` has a line for each such name with its parameters and members, and one for each
exercise with the names that it asks for. Running this module prints those lines for given names.
"""

import dataclasses
import inspect
import pkgutil
import sys
from pathlib import Path

import pytest

from gcmc_teach.exercises import bank
from tests.kernels import ROOT

_LINES = Path(__file__).with_name("public_names.txt").read_text().splitlines()
RECORD = {name: set(parts) for name, *parts in map(str.split, _LINES)}


def _parameters(value):
    """Each as name@position, or as name= if it can only be given by keyword."""
    if inspect.isfunction(value) or inspect.ismethod(value):
        for place, parameter in enumerate(inspect.signature(value).parameters.values()):
            by_keyword = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD)
            if parameter.name != "self":
                yield parameter.name + ("=" if by_keyword else f"@{place}")


def parts_of(name):
    """A word for each parameter and member."""
    if name.startswith("exercise:"):
        return {",".join(bank.find(name.removeprefix("exercise:")).names) or "proof"}
    value = pkgutil.resolve_name(name)
    parts = set(_parameters(value))
    ours = [b for b in getattr(value, "__mro__", ()) if b.__module__.startswith("gcmc_teach")]
    for member in {m for base in ours for m in (*vars(base), *inspect.get_annotations(base))}:
        written_here = member == "__init__" and not dataclasses.is_dataclass(value)
        if written_here or not member.startswith("_"):
            parameters = _parameters(getattr(value, member, None))
            parts |= {f".{member}", *(f".{member}:{parameter}" for parameter in parameters)}
    return parts


@pytest.mark.parametrize("name", RECORD)
def test_it_is_there_or_is_a_lessons_helper_that_the_changelog_names(name):
    try:
        assert RECORD[name] <= parts_of(name)
    except (AssertionError, AttributeError, ImportError):
        assert name.startswith("gcmc_teach.lessons.")
        assert f"`{name.removeprefix('gcmc_teach.lessons.')}`" in (ROOT / "CHANGELOG.md").read_text(
            "utf-8"
        )


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(name, *sorted(parts_of(name)))
