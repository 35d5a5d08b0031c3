"""The explorer in which a reader meets their constraint."""

from functools import partial

from gcmc_teach.exercises.kinds import LESSON_SEED
from gcmc_teach.explorer import Explorer, Slider
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.graph import graph_view, places_for
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.families import make_graph
from gcmc_teach.lessons.project.assembly import rule_for
from gcmc_teach.lessons.project.judge.rules import GroupRule
from gcmc_teach.runtime.words import set_text


def explorer(name: object = LESSON_SEED) -> Explorer:
    """A graph whose vertices are clicked in and out of S, with the groups that this makes."""
    controls = [
        Slider("size", 3, 12, 9, label="vertices"),
        Slider("seed", 0, 20, 1),
        Held("chosen", frozenset({0, 2, 3, 6, 7}), forget=()),
    ]
    return Explorer("Your constraint", controls, partial(_draw, rule_for(name)))


def _draw(rule: GroupRule, size: int, seed: int, chosen: frozenset[int]) -> Scene:
    graph = make_graph("2-tree", size, seed)
    within = chosen.intersection(graph)
    groups, faults = (sorted(map(sorted, f(graph, within))) for f in (rule.groups, rule.faults))
    verdict = "is feasible" if not faults else rule.verdict(graph, within)
    scene = Scene(f"S = {set_text(within)} {verdict}. Click a vertex to move it across the cut.")
    left, right = scene.band([3, 2], 300)

    def touch(v: int) -> Touch:
        tip = f"{v} has type {v % 5} and {rule.word} {rule.values_of([v])[0]}"
        return {"click": {"chosen": chosen ^ {v}}, "tip": tip}

    links = graph.copy()
    links.remove_edges_from(loose := [edge for edge in graph.edges if not rule.is_link(*edge)])
    graph_view(
        left,
        links,
        within,
        title=f"Filled: S. Dashed: not a link. Beside a vertex: its {rule.word}",
        bad_vertices=[v for fault in faults for v in fault],
        extra_edges=loose,
        notes={v: rule.values_of([v])[0] for v in graph},
        touch=touch,
        places=places_for(left, graph),
    )
    rows = [(set_text(group), "fails" if group in faults else "passes") for group in groups]
    title = f"The groups, which lie {'in' if rule.inside else 'outside'} S"
    styles = {k: "violation" for k, group in enumerate(groups) if group in faults}
    rows_view(right, ("group", "test"), rows, title=title, styles=styles)
    return scene
