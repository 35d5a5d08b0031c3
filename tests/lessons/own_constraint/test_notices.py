"""What lesson 12 tells its reader to do, and then to notice."""

from itertools import combinations

from tests import reference
from tests.lessons.notices import (
    assert_no_dot_is_under_the_line,
    cells,
    click,
    keys,
    notice,
    numbers,
    read,
    shown_after,
)


@notice("The set {a, b, f} is one")
def test_the_first_draft_misses_a_path_of_two_edges(explorer):
    assert click(explorer, "af").note == "S = {a, b, f} is not feasible, but the tables accept it."
    states = read(explorer, "remark")
    assert "{a, b}" in states["1"] and "{b, f}" in states["3"]


@notice("The second draft gives")
def test_the_second_draft_is_wrong_only_where_the_tree_branches(explorer):
    assert explorer.note.startswith("S = {a, c, d} is not feasible, but the tables accept it")
    assert set(explorer.computed.tables.graph["a"]) >= set("cd")
    explorer.set(constraint="Dissociation")
    shown = {v for v, tip in read(explorer, "vertex", "tip").items() if tip.startswith("Take")}
    assert (
        "{a, c, d} is not feasible, and the tables reject it"
        in click(explorer, shown ^ set("acd")).note
    )
    explorer.set(constraint="SecondDraft", family="path")
    for shape, wrong in [("narrow", False), ("that of solve", True), ("one bag", False)]:
        assert bool(keys(explorer.set(shape=shape), "row")) == wrong
    for draft in explorer.extremes("constraint"):
        assert not keys(explorer.set(family="2-tree", constraint=draft), "row")


@notice("With b alone")
def test_a_partner_shuts_out_the_other_neighbours(explorer):
    chances = read(click(explorer, "b"), "note")
    assert all(float(chances[v]) > 0 for v in "acf")
    chances = read(click(explorer, "f"), "note")
    assert chances["a"] == chances["c"] == "0"
    assert_no_dot_is_under_the_line(explorer.touch("lower d g", 100))


@notice("It is the whole graph")
def test_g_needs_every_vertex(explorer):
    assert max(len(bag.split(",")) for bag in read(explorer, "bag").values()) == 3
    for others in reference.all_subsets("abcdef"):
        note = explorer.set(chosen=others | {"g"}).note
        assert ("is feasible" in note) == (len(others) == 6)


def test_a_backbone_links_a_to_e_and_owes_c():
    stem = "12_your_own_constraint"
    (do,) = (k for k, cell in enumerate(cells(stem)) if "**Do.** Add a and e" in cell.source)
    explorer = shown_after(stem, do)
    assert read(explorer, "remark")["0"] == "chosen {c}\nparts {{c}}\nowed {a, e}"
    assert read(click(explorer, "aec"), "remark")["0"] == "chosen {a, e}\nparts {{a, e}}\nowed {c}"


@notice("The left side can supply")
def test_a_count_of_2_is_shared_in_three_ways(explorer):
    shares = set()
    for pair in combinations("bfdg", 2):
        counts = numbers(click(explorer.reset(), set("bd") ^ set(pair)).note)
        assert counts[:2] == [0, 2]
        shares.add(counts[2] + counts[4])
    assert shares == {0, 1, 2}
