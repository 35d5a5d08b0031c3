"""The reference is generated from the docstrings, so each public name needs a full one."""

import doctest
import inspect
import re

import networkx as nx
import pytest

import gcmc_teach as gt

NAMES = [name for name in gt.__all__ if callable(getattr(gt, name))]
METHODS = [
    f"{name}.{method}"
    for name in ("Constraint", "Result", "TreeDecomposition")
    for method, member in inspect.getmembers(getattr(gt, name), inspect.isroutine)
    if not method.startswith("_") and (inspect.isfunction(member) or inspect.ismethod(member))
]
#: Users get these from the package, and never call them.
NEVER_CALLED = {"Constraint", "InputError", "Result", "SolverError", "TooLargeError"}
ORDER = ["Parameters", "Attributes", "Returns", "Raises", "See Also", "Notes", "Examples"]


def find(name):
    owner, _, method = name.partition(".")
    return getattr(getattr(gt, owner), method) if method else getattr(gt, owner)


def sections(name):
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(find(name)))
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(section):
    """The names that a section describes. Each needs a type, and a description below it."""
    heads = re.findall(r"(?m)^(\S.*) : \S.*\n    \S", section)
    return [name.lstrip("*") for head in heads for name in head.split(", ")]


@pytest.mark.parametrize("name", NAMES + METHODS)
def test_a_summary_is_followed_by_the_usual_sections(name):
    summary, blank, *_ = inspect.getdoc(find(name)).splitlines()
    assert summary.endswith(".") and not blank
    assert list(sections(name)) == [title for title in ORDER if title in sections(name)]


@pytest.mark.parametrize("name", [name for name in NAMES + METHODS if name not in NEVER_CALLED])
def test_every_argument_and_the_result_are_described(name):
    signature, found = inspect.signature(find(name)), sections(name)
    arguments = [argument for argument in signature.parameters if argument != "self"]
    assert sorted(entries(found.get("Parameters", ""))) == sorted(arguments)
    if not inspect.isclass(find(name)):
        assert ("Returns" in found) == (signature.return_annotation not in (None, "None"))
    assert name in METHODS or "InputError" in found["Raises"]


def test_every_field_of_a_result_is_described():
    fields = [field for field in gt.Result.__dataclass_fields__ if not field.startswith("_")]
    assert entries(sections("Result")["Attributes"]) == fields


@pytest.mark.parametrize("name", NAMES)
def test_an_example_runs_with_only_the_package_and_networkx(name):
    known = {"gt": gt, "nx": nx} | {public: getattr(gt, public) for public in gt.__all__}
    example = doctest.DocTestParser().get_doctest(sections(name)["Examples"], known, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


def test_the_one_name_that_has_no_docstring_lists_its_values_in_a_comment():
    assert set(gt.__all__) - set(NAMES) == {"CONSTRAINTS"}
    source = inspect.getsource(gt.constraints.names)
    comment = re.search(r"(?m)(?:^#:.*\n)+(?=CONSTRAINTS)", source)[0]
    assert tuple(re.findall(r'"(\w+)"', comment)) == gt.CONSTRAINTS
