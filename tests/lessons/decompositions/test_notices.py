"""What lesson 02 tells its reader to do, and then to notice."""

from functools import cache

import networkx as nx

from gcmc_teach.examples import example_graph
from tests.lessons.notices import (
    bars,
    click,
    notice,
    numbers,
    read,
    titles,
)


@notice("The root needs c")
def test_one_click_breaks_each_axiom(explorer):
    assert "All three axioms hold" in explorer.note
    for vertex, node, axiom in [
        ("c", 0, "connectedness"),
        ("f", 3, "vertex coverage"),
        ("d", 4, "edge coverage"),
        ("f", 4, "connectedness"),
    ]:
        explorer.reset().touch(f"vertex {vertex}").touch(f"node {node}")
        assert explorer.scene.alarm and axiom in explorer.note
        assert not explorer.touch(f"node {node}").scene.alarm
    assert "connectedness" in explorer.reset().touch("node 0").note


@notice("From g you can reach only k")
def test_no_edge_joins_two_branches(explorer):
    graph, _ = explorer.computed
    assert nx.node_connected_component(graph.subgraph(set(graph) - set("bcf")), "g") == set("gk")
    bags = {bag: node for node, bag in read(explorer, "bag").items()}
    branch = read(explorer.touch(f"node {bags['b, c, f']}"), "note")
    assert branch["g"] == branch["k"]
    for bag, node in bags.items():
        branch = read(explorer.touch(f"node {node}"), "note")
        assert set(branch) == set(graph) - set(bag)
        assert all(branch[u] == branch[v] for u, v in graph.subgraph(branch).edges)


@notice("It can.")
def test_eliminating_by_hand(explorer):
    assert "added 2 edges" in explorer.touch("vertex d").note
    assert "{a, c, e, f, g}" in explorer.touch("vertex b").touch("vertex c").note
    assert "vertex c" not in explorer.scene.clicks
    for v in "aefg":
        explorer.touch(f"vertex {v}")
    assert "has width 4. Some order does better" in explorer.note
    explorer.reset()
    for _ in example_graph():
        explorer.touch("Take one with the fewest neighbours")
    assert "has width 2. No order does better" in explorer.note


@notice("It does not: the worst leaf")
def test_what_balancing_does_to_the_way_to_a_leaf(explorer):
    def depths():
        return [numbers(title)[-1] for title in titles(explorer)[1:]]

    assert 2 * depths()[1] < depths()[0]
    for kind, worst in [("narrow", 13), ("balanced", 10)]:
        decided = {node: numbers(tip)[0] for node, tip in read(explorer, kind, "tip").items()}
        assert (
            f"{worst} of the 14" in explorer.touch(f"{kind} {max(decided, key=decided.get)}").note
        )
    explorer.set(family="path", size=8)
    assert depths() == [7, 3]
    explorer.set(size=16)
    assert depths() == [15, 4]


@notice("Only if you start with b")
def test_only_b_lets_the_reader_match_the_package(explorer):
    graph, _ = explorer.computed

    @cache
    def fewest(vertices):
        parts = map(frozenset, nx.connected_components(graph.subgraph(vertices)))
        return max((1 + min(fewest(part - {v}) for v in part) for part in parts), default=0)

    assert [v for v in graph if graph.degree[v] >= 3] == ["a", "b", "e"]
    assert [v for v in graph if 1 + fewest(frozenset(graph) - {v}) <= 4] == ["b"]
    assert explorer.touch("Split as gt.decompose does").note.count("at most 4") == 2
    explorer.reset()
    left = [frozenset(graph)]
    for part in left:
        v = min(sorted(part), key=lambda v: fewest(part - {v}))
        if len(part) > 1:
            click(explorer, v)
            left += map(frozenset, nx.connected_components(graph.subgraph(part - {v})))
    assert explorer.settings["order"][0] == "b" and bars(explorer)[:2] == [4, 4]
    tips = read(explorer.set(family="2-tree"), "vertex", "tip")
    assert {tuple(numbers(tip)) for tip in tips.values()} == {(11,)}
