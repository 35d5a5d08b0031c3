"""A mistake is pointed at, and no text is ever run."""

import random
import re

import networkx as nx
import pytest

import gcmc_teach as gt
from tests.logic.plain import random_formula, subsets, true_sets


@pytest.mark.parametrize(
    ("text", "marked", "reason"),
    [
        ("connected(T)", "T", r"Formula\(text, T=\{\.\.\.\}\)"),
        ("connected(S, V)", "connected(S, V)", r"written connected\(A\)"),
        ("v in S", "v", "one that a loop brings in"),
        ("all(u in S for v in V)", "u", "a vertex is needed here: v"),
        ("all(é in S and N(é) for é in V)", "N(é)", "true or false"),
        ("all(u in S == u in V for u in V)", "S", "put truths in brackets"),
        ("any(True for S in V)", "S", "the name S is taken"),
        ("any(True for v in V for v in S)", "v", "the name v is taken"),
        ("any(True for u, v in V)", "u, v", "a loop is written"),
        ("all(S)", "S", r"all\(\.\.\. for v in A\)"),
        ("len(S) > len(V - S)", "len(V - S)", "a whole number from 0"),
        ("len(S) % 0 == 1", "0", "a whole number from 1"),
        ("len(S) == 1.5", "1.5", "a whole number"),
        ("S <= V", "S", r"only len\(A\)"),
        ("connected(S ^ V)", "S ^ V", "joined by -, & or |"),
        ("connected(S) # so\n and False", "#", "no meaning"),
        ("connected(S", "(", "never closed"),
        ("__import__('os').getcwd()", "__import__('os').getcwd()", "true or false"),
    ],
)
def test_a_mistake_is_marked_and_explained(text, marked, reason):
    with pytest.raises(gt.InputError, match=reason) as caught:
        gt.Formula(text)
    _, shown, marks = str(caught.value).splitlines()
    assert shown[marks.index("^") : len(marks)] == marked


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "empty"),
        (None, "is text"),
        ("True and " * 300 + "True", "at most 2,000 characters"),
        ("not " * 400 + "True", "at most 40 deep"),
        ("-" * 1990 + "1", "at most 40 deep"),
        ("(" * 900 + "True" + ")" * 900, "too many nested"),
        ("any(True " + " ".join(f"for v{k} in V" for k in range(9)) + ")", "at most 8 loops"),
        ("True\0", "no meaning"),
        ("True\ud800", "no meaning"),
    ],
    ids=range(9),
)
def test_a_formula_past_a_limit_is_refused(text, reason):
    with pytest.raises(gt.InputError, match=reason):
        gt.Formula(text)


def test_named_sets_are_checked():
    for sets, reason in [({"S": {1}}, "another name"), ({"T": "ab"}, "such as {'ab'}")]:
        with pytest.raises(gt.InputError, match=reason):
            gt.Formula("True", **sets)
    with pytest.raises(gt.InputError, match="the set T"):
        gt.solve(nx.path_graph(2), {}, gt.Formula("connected(T)", T=[5]))


def test_a_damaged_formula_is_refused_or_means_what_python_makes_of_it():
    rng, graph, accepted = random.Random(0), nx.path_graph(3), 0
    extra = [
        *"()[]{},:.%&|-*<>=!'\\~",
        "not",
        "in",
        "is",
        "for",
        "if",
        "lambda",
        "0",
        "x0",
        "S",
        "N",
    ]
    for _ in range(3000):
        words = re.findall(r"\w+|[=!<>]=|\S", random_formula(rng, 2))
        for _ in range(rng.randint(1, 2)):
            k = rng.randrange(len(words))
            words[k : k + rng.randint(0, 1)] = rng.sample([*extra, *words], rng.randint(0, 1))
        try:
            rule = gt.Formula(text := " ".join(words), T={1})
        except gt.InputError:
            continue
        accepted += 1
        found = {chosen for chosen in subsets(graph) if rule.is_feasible(graph, chosen)}
        assert found == true_sets(text, graph, T={1}), text
    assert 100 < accepted < 1500
